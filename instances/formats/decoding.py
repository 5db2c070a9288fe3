"""From a file to its text, however it was saved."""

import codecs
import re
import stat
from pathlib import Path

from ..errors import input_error, warn
from ..limits import MAX_FILE_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = "is not text in UTF-8, UTF-16, Windows-1252 or GB18030; save it as UTF-8"


def read_bytes(path: Path) -> bytes:
    """The content of a file of an accepted size."""
    try:
        status = path.stat()
        is_large = stat.S_ISREG(status.st_mode) and status.st_size > MAX_FILE_BYTES
        with path.open("rb") as file:
            content = (
                b""
                if is_large
                else file.read(status.st_size + 1 if status.st_size else MAX_FILE_BYTES + 1)
            )
    except OSError as error:
        raise input_error(path, f"cannot be read: {error.strerror}") from error
    if is_large or len(content) > MAX_FILE_BYTES:
        raise input_error(path, f"is larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
    return content


def decode(content: bytes, source: object) -> str:
    """The text, without a byte-order mark and with plain line ends."""
    try:
        text = content.decode(_encoding(content, source))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise input_error(source, _NOT_TEXT, f"line {line}") from error
    if "\0" in (text := text.lstrip("\ufeff").rstrip("\x1a\0")):
        raise input_error(source, _NOT_TEXT)
    # The standard benchmark files end lines in CR CR LF.
    return re.sub(r"\r{1,2}\n|\r", "\n", text)


def _encoding(content: bytes, source: object) -> str:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    even, odd = content[:400:2].count(0), content[1:400:2].count(0)
    if max(even, odd) > len(content[:400]) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    if _decodes(content, "utf-8"):
        return "utf-8"
    lenient = content[:1_000_000].decode(errors="replace")
    if len(re.findall("[^\0-\x7f\ufffd]", lenient)) > 3 * lenient.count("\ufffd"):
        return "utf-8"  # with a stray byte, which is reported; in a code page all would be garbled
    candidates = [name for name in ("cp1252", "gb18030") if _decodes(content, name)]
    name = _likelier(content) if len(candidates) == 2 else (*candidates, "utf-8")[0]
    if candidates:
        warn(source, f"not UTF-8, so read as {name}; if names look wrong, save it as UTF-8.")
    return name


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _likelier(content: bytes) -> str:
    """Western accents stand alone among plain letters; common Chinese characters are byte pairs.

    General detectors need more text than the few names in a table of numbers.
    """
    runs = re.findall(rb"[\x80-\xff]+", content[:1_000_000])
    paired = sum(len(run) for run in runs if len(run) >= 4)
    paired += 2 * len(
        re.findall(rb"(?<![a-zA-Z\x80-\xff])[\xa1-\xff]{2}(?![a-z\x80-\xff])", content[:1_000_000])
    )
    return "gb18030" if 2 * paired >= sum(map(len, runs)) else "cp1252"
