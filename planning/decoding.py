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
    [À-ÿ]{4} | ƒ\S                # Cyrillic, Greek or Japanese words are all accents
    | [A-Za-z][£¥¹³¿][a-z]{2}     # Polish ones have signs among their letters
    | [a-z][ŽŠŸ‚„†‡]              # and so have those from DOS and old Macs
    | Ã[¡-¿] | â€                 # UTF-8 in part
    """,  # noqa: RUF001
    re.VERBOSE,
)
_ADVICE = "Save it as UTF-8, or name its code page, such as cp1251, in the setting input.encoding."


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text of the file `name`. `encoding` is its code page, should it not be Unicode."""
    return data.decode(detect_encoding(io.BytesIO(data), name, encoding))


def detect_encoding(file: IO[bytes], name: str, code_page: str | None = None) -> str:
    """An encoding that reads all of `file`: Unicode, else `code_page`, else Windows Western."""
    if declared := _declared(file.read(1024)):
        if not _reads(file, declared):
            raise InputError(
                f"{name} starts as {declared.upper()} text, but is damaged further on."
            )
        return declared
    if _reads(file, "utf-8"):
        return "utf-8"
    if not _reads(file, code_page or WESTERN):
        raise InputError(f"{name} is text in neither UTF-8 nor {code_page or WESTERN}. {_ADVICE}")
    if code_page:
        return code_page
    if any(_NOT_WESTERN.search(text) for text in _chunks(file, WESTERN)):
        raise InputError(f"{name} is not UTF-8, and does not look like {WESTERN}. {_ADVICE}")
    logger.warning("%s is not UTF-8, so it is read as Windows Western (%s).", name, WESTERN)
    return WESTERN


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
        return not any("\0" in text for text in _chunks(file, encoding))
    except UnicodeError:
        return False


def _chunks(file: IO[bytes], encoding: str) -> Iterator[str]:
    file.seek(0)
    return codecs.iterdecode(iter(lambda: file.read(_CHUNK_BYTES), b""), encoding)
