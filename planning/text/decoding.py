"""Turn the bytes of a file into text, however its editor saved it."""

import codecs
import io
import logging
import re
from collections.abc import Iterator
from typing import IO

from planning.errors import InputError

logger = logging.getLogger(__name__)

WESTERN = "cp1252"
_CHUNK_BYTES = 2**24
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_WESTERN = re.compile(
    r"""
    [¡-ÿ]{4} | ƒ\S                # Cyrillic, Greek or East Asian words are all accents
    | [A-Za-z][£¥¹³¿][a-z]{2}     # Polish ones have signs among their letters
    | [a-z][ŽŠŸ‚„†‡]              # and so have those from DOS and old Macs
    | Ã[¡-¿] | â€                 # UTF-8 in part
    """,  # noqa: RUF001
    re.VERBOSE,
)


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text of the file `name`. `encoding` is its code page, should it not be Unicode."""
    return data.decode(detect_encoding(io.BytesIO(data), name, encoding))


def detect_encoding(file: IO[bytes], name: str, code_page: str | None = None) -> str:
    """An encoding that reads all of `file`: Unicode, else `code_page`, else Windows Western."""
    start = file.read(1024)
    if declared := _declared(start):
        if not _reads(file, declared):
            raise InputError(f"{name} starts as {declared.upper()}, but is damaged further on.")
        return declared
    if b"\0" in start.partition(b"\n")[0]:
        raise InputError(f"{name} is no text file.")
    if _reads(file, "utf-8"):
        return "utf-8"
    if code_page and _reads(file, code_page):
        return code_page
    if not code_page and _looks_western(file):
        logger.warning("%s is not UTF-8, so it is read as Windows Western (%s).", name, WESTERN)
        return WESTERN
    raise InputError(
        f"{name} stops being UTF-8 on line {_first_line_not_utf8(file)}, and does not look like "
        f"{code_page or WESTERN} either. Save it as UTF-8, or name its code page, such as cp1251, "
        "in the setting input.encoding."
    )


def _declared(start: bytes) -> str | None:
    """The encoding given away by a byte-order mark, or by the zero bytes of unmarked UTF-16."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _reads(file: IO[bytes], encoding: str) -> bool:
    try:
        for _ in _chunks(file, encoding):
            pass
    except UnicodeError:
        return False
    return True


def _looks_western(file: IO[bytes]) -> bool:
    return _reads(file, WESTERN) and not any(map(_NOT_WESTERN.search, _chunks(file, WESTERN)))


def _first_line_not_utf8(file: IO[bytes]) -> int:
    line = 1
    try:
        for text in _chunks(file, "utf-8"):
            line += text.count("\n")
    except UnicodeDecodeError as error:
        line += error.object.count(b"\n", 0, error.start)
    return line


def _chunks(file: IO[bytes], encoding: str) -> Iterator[str]:
    file.seek(0)
    return codecs.iterdecode(iter(lambda: file.read(_CHUNK_BYTES), b""), encoding)
