"""Text that a spreadsheet saved: Unicode, or a Windows code page, which the file does not name.

Statistical detectors fail on a table that is all digits but for a few names. So each code page is
tried, and one is believed if it gives words of a single language.
"""

import codecs
import json
import re
from contextlib import suppress

from schemas.common.errors import MalformedInputError
from schemas.common.words import quoted
from schemas.readers.findings import Findings
from schemas.readers.tables.headings.meanings import meaning_of

_WESTERN = ("äöüß", "àâæçéèêëîïôœùûüÿ", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé")
_CYRILLIC = "".join(map(chr, range(0x430, 0x450)))
# In the order in which they are believed: (code page, its name, the letters of each language).
_CODE_PAGES = (
    ("cp1252", "Western European", _WESTERN),
    ("cp1254", "Turkish", ("çğıİöşüâîû",)),
    ("cp1250", "Central European", ("ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")),
    ("cp1251", "Cyrillic", (_CYRILLIC + "ёєіїўґ", _CYRILLIC + "ђѓѕјљњћќџ")),
    ("cp1253", "Greek", ("".join(map(chr, range(0x390, 0x3CF))),)),
    ("cp1252", "Western European", ("".join(_WESTERN),)),
)
_SIGNS = "€£¥¢°µ²³¼½¾±×÷§©®™«»‹›„“”‘’‚´–—…•·ªº¿¡‰\u00a0\u00adØ"
_SIGN_INSIDE_A_WORD = re.compile(r"[^\W\d_][£¥¢¼½¾±§©®«»‹›¿¡³][^\W\d_]")
_OTHER_SCRIPT_BESIDE_LATIN = re.compile("[A-Za-z][\u0370-\u04ff]|[\u0370-\u04ff][A-Za-z]")
_ALL_ACCENTS = re.compile("[\u00c0-\u024f]{5}|(?<![^\\W\\d_])[\u00c0-\u024f]{4}(?![^\\W\\d_])")
# Two-byte scripts look like this.
_ACCENT_AMONG_SIGNS = re.compile("[\u00a1-\u00bf][\u00c0-\u04ff][\u00a1-\u00bf]|[\u0400-\u04ff][°·±µ][\u0400-\u04ff]")
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80\x82][\x80-\xbf]")
_REMEDY = "Save the file as UTF-8, or name its encoding."


def decode_table(content: bytes, encoding: str | None, findings: Findings) -> str:
    chosen = _known(encoding) if encoding else json.detect_encoding(content)
    try:
        return content.decode(chosen).removeprefix("\ufeff")
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        cause = f"Line {line} is not valid {chosen}"
    if encoding or chosen != "utf-8":
        raise MalformedInputError(f"{cause}. {_REMEDY}")
    if _has_korean_headings(text := content.decode("cp949", "replace")):
        findings.note("The text was read as Windows-949 (Korean), as its headings suggest.")
        return text
    if _UTF8_LETTER.search(content):
        raise MalformedInputError(f"{cause}, though other lines seem to be. {_REMEDY}")
    for code_page, name, alphabets in _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            if _is_plausible(text := content.decode(code_page), alphabets):
                word = next(match[0] for match in re.finditer(r"[^\s,;|\"]+", text) if not match[0].isascii())
                reading = f"Windows-{code_page[2:]} ({name})"
                findings.note(f"The text was read as {reading}. If {quoted(word)} is wrong, name the encoding.")
                return text
    raise MalformedInputError(f"{cause}, and no Windows code page clearly fits it. {_REMEDY}")


def _has_korean_headings(text: str) -> bool:
    return "\ufffd" not in text and any(map(meaning_of, re.findall("[\uac00-\ud7a3]{2,}", text[:2000])))


def _known(encoding: str) -> str:
    with suppress(LookupError, ValueError):
        name = codecs.lookup(encoding).name
        if re.match(r"utf-(8|16|32)|cp\d|iso|mac|koi|gb|big5|euc|shift|ascii", name):
            return name
    raise MalformedInputError(f"Unknown encoding {quoted(encoding)}. Try one like utf-8 or windows-1254.")


def _is_plausible(text: str, alphabets: tuple[str, ...]) -> bool:
    letters = {char for char in set(text) if not char.isascii() and char not in _SIGNS}
    return any(letters <= {*alphabet, *alphabet.upper()} for alphabet in alphabets) and not any(
        pattern.search(text)
        for pattern in (_SIGN_INSIDE_A_WORD, _OTHER_SCRIPT_BESIDE_LATIN, _ALL_ACCENTS, _ACCENT_AMONG_SIGNS)
    )
