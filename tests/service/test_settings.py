import pytest

from benchmarks.receiver import SECRET
from service.callbacks import refusal
from service.settings import ApiSettings
from worker.settings import SettingError


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DLBP_API_KEYS", "hush"),
        ("DLBP_API_KEYS", "erp:"),
        ("DLBP_API_KEYS", "a:hush,b:hush"),
        ("DLBP_API_KEYS", ","),
        ("DLBP_CALLBACK_HOSTS", "erp.example"),
        ("DLBP_ALLOWED_HOSTS", "http://dlbp.example"),
        ("DLBP_ALLOW_OPEN_ACCESS", "maybe"),
        ("DLBP_MAX_QUEUED_JOBS", "0"),
        ("DLBP_JOB_RETENTION_SECONDS", "7d"),
    ],
)
def test_a_wrong_setting_is_named_and_no_secret_is_repeated(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(SettingError, match=name) as error:
        ApiSettings.from_environment()
    assert "hush" not in error.value.message


@pytest.mark.parametrize(
    ("url", "is_allowed"),
    [
        ("https://erp.example/hook?a=1", True),
        ("http://ERP.example:8080", True),
        ("http://[::1]:9000/", True),
        ("http://[::1]:9001/", False),
        ("https://erp.example.other.example/", False),
        ("https://erp.example@other.example/", False),
        ("https://other.example\\@erp.example/", False),
        ("https://user:word@erp.example/", False),
        ("https://erp.example:99999/", False),
        ("https://erp.example/a\r\nb", False),
        ("ftp://erp.example/", False),
        ("http://[", False),
    ],
)
def test_only_plain_urls_on_listed_hosts_may_be_called(monkeypatch, url, is_allowed):
    monkeypatch.setenv("DLBP_CALLBACK_HOSTS", "erp.example, [::1]:9000")
    monkeypatch.setenv("DLBP_WEBHOOK_SECRET", SECRET)
    assert (refusal(url, ApiSettings.from_environment()) is None) == is_allowed
