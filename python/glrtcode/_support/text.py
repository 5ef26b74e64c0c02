"""Text as people save it: any Unicode encoding, with or without a byte-order mark."""

import codecs
from pathlib import Path

from .inputs import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


_LOOKED_AT = 512  # bytes
_MOSTLY_ASCII = 0.9  # of the characters have a zero high byte, in UTF-16 with no mark


def encoding_of(head: bytes) -> str:
    """The encoding that a file's first bytes show, supposing that it is text."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:_LOOKED_AT:2], head[1:_LOOKED_AT:2]
    if odd and odd.count(0) > _MOSTLY_ASCII * len(odd) and 0 not in even:
        return "utf-16-le"
    if odd and even.count(0) > _MOSTLY_ASCII * len(even) and 0 not in odd:
        return "utf-16-be"
    return "utf-8"


def read_text(path: Path, limit: int) -> str:
    """Read a regular file of at most ``limit`` bytes, with every line end as a newline."""
    try:
        if path.exists() and not path.is_file():
            raise InputError("is not a regular file")
        if path.stat().st_size > limit:
            raise InputError(f"is larger than the limit of {limit >> 20} MiB")
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"is not valid {encoding} text") from None
        # A legacy code page: everything that defines a code is ASCII, so only remarks can suffer.
        text = data.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ").rstrip("\x1a")
