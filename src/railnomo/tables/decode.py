"""Bytes to text: by the file's own mark, by ``--encoding``, or by a code page that spells words."""

import codecs
import re

from railnomo.errors import InputError
from railnomo.tables.rows import FORMATS
from railnomo.tables.text import quoted

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_EAST_ASIAN = ("gbk", "big5", "cp932", "cp949")
_OFFERED = ("cp874", "cp1252", "cp1250", "cp1251", "cp852", "mac-roman", *_EAST_ASIAN)
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19]")
_FIELD = re.compile(rb'[^,;\t\r\n"]+')
_PUNCTUATION = "\xa0–—‘’“”«»°·…€£§"
_THAI_RUN = re.compile("[ก-๛]+")
_THAI_MISSPELT = re.compile(
    "(?<![ก-ฮ])[ัิ-ฺ็]"  # a vowel sign with no consonant to sit on
    "|(?<![ก-ฮัิ-ู])[่-์]"  # a tone mark likewise
    "|[เ-ไ](?![ก-ฮเ])"  # a leading vowel that leads nothing
    "|(?<![ก-ฮ่-๋าํ])[ะาำ]"  # a following vowel that follows nothing
    "|[ฃฅฦ๎๏๚๛]"  # letters out of use
)


def marked_codec(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark declares."""
    return next((codec for mark, codec in _MARKS if data.startswith(mark)), None)


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, tuple[str, ...]]:
    """Return a file's text, and a sentence for the user if its code page was inferred."""
    marked = marked_codec(data)
    if encoding is not None:
        encoding = _known(encoding)
    codec = marked or encoding or _unmarked_utf16(data)
    if codec:
        try:
            text = data.decode(codec)
        except UnicodeError as error:
            before = data[: getattr(error, "start", 0)]
            row = before.decode(codec if marked else "latin-1", "replace").count("\n") + 1
            cure = "Save it again as UTF-8" + ("." if marked else ", or give another --encoding.")
            raise InputError(f"{name}, row {row}: the text is not {codec}. {cure}") from None
        _refuse_binary(text, name)
        return text, ()
    _refuse_binary(data[:4096].decode("latin-1"), name)
    try:
        return data.decode("utf-8"), ()
    except UnicodeDecodeError as error:
        return _by_code_page(data, name, error.start)


def _known(encoding: str) -> str:
    # Python knows windows-874 only as cp874.
    codec = re.sub(r"(?i)^windows[-_ ]?(?=\d)", "cp", encoding.strip())
    try:
        "a".encode(codec)
        if codecs.lookup(codec).name.endswith(("escape", "idna", "punycode")):
            raise LookupError(codec)
    except (LookupError, ValueError):
        raise InputError(
            f"Unknown --encoding {quoted(encoding)}. Try utf-8, utf-16, {', '.join(_OFFERED)}."
        ) from None
    return codec


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators put a zero in every second byte of UTF-16."""
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > max(min(len(data), 4096) / 10, 8 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _refuse_binary(text: str, name: str) -> None:
    start = text[:4096]
    # Fixed-width exports pad with NULs, so those count only where they are most of the file.
    padding = start.count("\x00")
    if len(_CONTROLS.findall(start)) - padding > max(2, len(start) / 50) or (
        padding > 0.9 * len(start)
    ):
        raise InputError(f"{name} is not a text file. Save the table as {FORMATS}.")


def _by_code_page(data: bytes, name: str, fault: int) -> tuple[str, tuple[str, ...]]:
    nearby = data[max(0, fault - 200) : fault + 65536]
    fields = [field for field in _FIELD.findall(nearby) if not field.isascii()]
    for codec, kind, spells in (
        ("cp874", "Thai", _spells_thai),
        ("cp1252", "Western", _spells_western),
        ("cp850", "Western DOS", _spells_western),
    ):
        try:
            text = data.decode(codec)
        except UnicodeDecodeError:
            continue
        if spells(b"\n".join(fields).decode(codec)):
            return text, (
                f"Not UTF-8: read in the {kind} code page {codec}, as in "
                f"{quoted(fields[0].decode(codec))}. If that is misspelt, give --encoding.",
            )
    readings = []
    for codec in _OFFERED:
        try:
            readings.append(f"\n  --encoding {codec:<9}  {quoted(fields[0].decode(codec))}")
        except UnicodeDecodeError:
            continue
    row = len(data[: fault + 1].splitlines())
    raise InputError(
        f"{name}, row {row}: the text is not UTF-8, and its code page is unclear. "
        f"Save it as UTF-8, or give the --encoding that spells it properly:{''.join(readings)}"
    )


def _spells_thai(text: str) -> bool:
    runs = _THAI_RUN.findall(text)
    letters = sum(map(len, runs))
    # Western accents come out as Thai letters too, but singly and inside Latin words.
    inside_latin = len(re.findall("[A-Za-z][ก-๎]|[ก-๎][A-Za-z]", text))
    # The byte pairs of common Chinese and Korean characters can spell Thai by chance.
    paired = all(re.fullmatch(rb"(?:[\xb0-\xd7].)+", run.encode("cp874")) for run in runs)
    return (
        not paired
        and inside_latin <= len(runs) / 4
        and (letters >= 2 * len(runs) or all(run.isdigit() for run in runs))
        and len(_THAI_MISSPELT.findall(text)) <= letters / 100
    )


def _spells_western(text: str) -> bool:
    if re.search(r"[^\x00-\x7f\xa0]{4}", text):
        return False
    for match in re.finditer(r"[^\x00-\x7f]", text):
        letter, at = match[0], match.start()
        before, after = text[at - 1 : at], text[at + 1 : at + 2]
        if letter in _PUNCTUATION:
            if letter not in "\xa0–—’·" and before.isalpha() and after.isalpha():
                return False
        elif not letter.isalpha() or letter in "ƒˆµ" or (letter.isupper() and before.islower()):
            return False
    return True
