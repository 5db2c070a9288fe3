"""From a file to its text, however it was saved."""

import codecs
import re
import stat
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import input_error, warn
from ..limits import MAX_FILE_BYTES
from .code_pages import likeliest

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_REMEDY = "save it as UTF-8, or name its encoding with --encoding"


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


def decode(content: bytes, source: object, encoding: str | None = None) -> str:
    """The text, without a byte-order mark and with plain line ends."""
    return decode_together({source: content}, encoding)[0]


def decode_together(contents: Mapping[Any, bytes], encoding: str | None = None) -> list[str]:
    """The texts of files that were saved together, and so share any code page."""
    names = {source: _evident(content, encoding) for source, content in contents.items()}
    if doubtful := [source for source, name in names.items() if name is None]:
        guess = likeliest(b"\n".join(contents[source] for source in doubtful))
        for source in doubtful if guess else ():
            names[source] = guess
            warn(source, f"not UTF-8, so read as {guess}; if names look wrong, {_REMEDY}.")
    return [_text(contents[source], source, name or "utf-8") for source, name in names.items()]


def check_encoding(name: str | None) -> None:
    """Refuse a name that is not that of a text encoding."""
    try:
        "a".encode(name or "utf-8")
    except (LookupError, ValueError) as error:
        message = f"unknown encoding {name!r}; expected one such as utf-8, cp1250 or shift_jis"
        raise input_error("--encoding", message) from error


def _text(content: bytes, source: object, encoding: str) -> str:
    message = f"is not text in {encoding.upper()}; {_REMEDY}"
    try:
        text = content.decode(encoding)
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise input_error(source, message, f"line {line}") from error
    if "\0" in (text := text.lstrip("\ufeff").rstrip("\x1a\0")):
        raise input_error(source, message)
    # The standard benchmark files end lines in CR CR LF.
    return re.sub(r"\r{1,2}\n|\r", "\n", text) if "\r" in text else text


def _evident(content: bytes, stated: str | None) -> str | None:
    """The encoding that the file marks, the user states or the bytes leave in no doubt."""
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    if stated:
        return stated
    even, odd = content[:400:2].count(0), content[1:400:2].count(0)
    if max(even, odd) > len(content[:400]) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    if is_utf8(content) or b"\0" in content.rstrip(b"\0"):
        return "utf-8"
    lenient = content[:1_000_000].decode(errors="replace")
    if len(re.findall("[^\0-\x7f\ufffd]", lenient)) > 3 * lenient.count("\ufffd"):
        return "utf-8"  # with a stray byte, which is reported; in a code page all would be garbled
    return None


def is_utf8(content: bytes) -> bool:
    """Whether the bytes are valid UTF-8, which text in a code page hardly ever is."""
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True
