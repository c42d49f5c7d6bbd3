"""The one place where a user's file is opened, unpacked and decoded.

The encoding is not left to charset-normalizer, whose statistics need prose. In tables of 3 to 300 rows of Western town
names in Windows-1252 it chose a wrong code page 80 times in 100 (version 3.5), which misspells names unnoticed. So
text that is not Unicode is read as Windows-1252, and refused where that gives nonsense. A code page with other letters
in the same places, such as the Czech or the Turkish, can pass unnoticed, and then misspells names.
"""

import codecs
import gzip
import re
import unicodedata
import zlib
from pathlib import Path

from environments.errors import InputError, located
from environments.limits import MAX_EDGES, MAX_FILE_BYTES, check_size

MAX_LINES = 5 * MAX_EDGES
# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# What other code pages, or damaged UTF-8, look like when they are read as Windows-1252: long runs of accents,
# a symbol or a capital inside a word, or the two halves of a UTF-8 letter.
NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0–—]{4}|[A-Za-z][‚ƒ„†‡ˆ‰‹›˜¡¢£¤¥¦§¨¬¯±³¶¸¹¼½¾¿÷][A-Za-z]|[a-z][À-ÖØ-ÞŒŽŠŸ][a-z]{0,2}\b|[ÃÂ][\xa1-\xbf]"
)
DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
OPENING_FENCE = re.compile(r"```\w*(?=\n)")


def read_text(path: Path) -> str:
    """A file's text with plain line ends, however it was saved. Errors name the file."""
    with located(path):
        return decode(unpack(path))


def unpack(path: Path) -> bytes:
    """A file's content, unpacked if it is gzipped, and within the size limit either way."""
    try:
        if path.is_dir():
            raise InputError("this is a folder; name a file")
        check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            packed = file.peek(2)[:2] == b"\x1f\x8b"
            data = (gzip.GzipFile(fileobj=file) if packed else file).read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except InputError:
        raise
    except (OSError, EOFError, ValueError, zlib.error) as error:
        raise InputError(f"it cannot be read: {getattr(error, 'strerror', None) or error}") from None
    check_bytes(len(data))
    return data


def check_bytes(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"it holds more than {MAX_FILE_BYTES // 10**6} MB, which is the limit")


def decode(data: bytes) -> str:
    marked = next((encoding for mark, encoding in MARKS.items() if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data) or "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or marked:
            raise _undecodable(data[: error.start].count(b"\n")) from None
        text = _in_code_page(data)
    # DOS programs end a file with Ctrl-Z, and some pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise _not_text(text.count("\n", 0, text.index("\0")))
    # Text copied from a README or a chat comes in a code fence. Its lines are left blank, and so keep their numbers.
    if (fence := OPENING_FENCE.match(text)) and text.rstrip().endswith("\n```"):
        text = text[fence.end() :].rstrip().removesuffix("```")
    if not text.strip():
        raise InputError("the file is empty")
    # macOS may store an accent apart from its letter, and a name must match however it was typed.
    return unicodedata.normalize("NFC", text)


def lines_of(text: str) -> list[str]:
    check_size("lines", text.count("\n"), MAX_LINES)
    return text.split("\n")


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:200].rstrip(b"\0")
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return encoding
    return None


def _in_code_page(data: bytes) -> str:
    """Text that is not UTF-8: in the encoding that it declares as XML, or else in Windows-1252 if that is plausible."""
    if b"\0" in data.rstrip(b"\0"):
        raise _not_text(data.count(b"\n", 0, data.index(0)))
    declared = match[1].decode() if (match := DECLARED_ENCODING.match(data[:200])) else "utf"
    is_declared = not declared.lower().startswith("utf")
    try:
        text = data.decode(declared if is_declared else "cp1252")
        text.encode()
    except (UnicodeError, LookupError) as error:
        raise _undecodable(data.count(b"\n", 0, getattr(error, "start", 0))) from None
    if not is_declared and (odd := NOT_WESTERN.search(text)):
        raise _undecodable(text.count("\n", 0, odd.start()))
    return text


def _not_text(lines_before: int) -> InputError:
    return InputError(f"line {lines_before + 1}: it holds a zero byte, so this is not a text file, or is a damaged one")


def _undecodable(lines_before: int) -> InputError:
    return InputError(f"line {lines_before + 1}: the text is not UTF-8, UTF-16 or Windows-1252; save the file as UTF-8")
