import time
from email.utils import formatdate

import pytest

from benchmarks.receiver import SECRET
from service.callbacks import refusal, seconds_to_wait
from service.settings import ApiSettings
from worker.cores import usable_cores
from worker.settings import SettingError, redis_url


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
    assert (refusal(url, "erp", ApiSettings.from_environment()) is None) == is_allowed


def test_an_unknown_option_in_the_stores_url_is_named_without_the_password(monkeypatch):
    monkeypatch.setenv("DLBP_REDIS_URL", "redis://:hush@127.0.0.1?socket_timout=5")
    with pytest.raises(SettingError, match="socket_timout") as error:
        redis_url()
    assert "hush" not in error.value.message


def test_retry_after_is_seconds_or_a_date_and_at_most_a_day():
    assert [seconds_to_wait(text) for text in ("120", "9" * 400, "-5", "soon", "")] == [120, 86_400, 0, 0, 0]
    assert 3000 < seconds_to_wait(formatdate(time.time() + 3600, usegmt=True)) <= 3600


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/", {"cpu.max": "max 100000"}, 6),
        ("0::/", {"cpu.max": "250000 100000"}, 2),
        ("0::/pods/ours", {"pods/cpu.max": "50000 100000", "pods/ours/cpu.max": "max 100000"}, 1),
        (
            "3:cpu,cpuacct:/docker/x",
            {"cpu,cpuacct/cpu.cfs_quota_us": "300000", "cpu,cpuacct/cpu.cfs_period_us": "100000"},
            3,
        ),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 6),
    ],
)
def test_the_cores_are_limited_by_affinity_and_by_quotas(monkeypatch, tmp_path, groups, files, cores):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: set(range(6)))
    for name, text in (
        {f"sys/fs/cgroup/{name}": text for name, text in files.items()} | {"proc/self/cgroup": groups}
    ).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert usable_cores(tmp_path) == cores
