"""Text in pieces and in lines, so that memory does not grow with the file."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator

from ..._support.inputs import InputError
from ..._support.text import encoding_of
from ..byte_stream import CHUNK

# A remark, but not a spreadsheet's #N/A or #DIV/0!; or a note such as [Pause: 900 samples].
REMARK = re.compile(r"(?:#(?!n/a|[a-z/0]+[!?])|%|//|```)[^\n]*|\[[a-z]+:[^\]\n]*\]?", re.IGNORECASE)
_SPELLINGS = {**dict.fromkeys("\xa0\u202f\u2009\u3000", " "), "\u2212": "-", "\ufeff": "", "\u200b": ""}
_LOOKED_AT, _MOSTLY_DIGITS = 8192, 0.75  # characters, and the share of them that makes any file text
_LINES_A_CONTROL = 10  # in text, for each stray control character
_COLOUR = re.compile(r"\x1b\[[0-9;]*[mK]")  # as a terminal's log has it
_LONG_LINE = 500  # characters, past which a line of values is not waited for
_MAX_ROW = 1 << 24  # characters in a line that must be read whole


def is_text(head: bytes) -> bool:
    """Whether it is all printable, or nearly all digits and spacing, whatever its titles are in."""
    text = _COLOUR.sub("", head.decode(encoding_of(head), errors="replace").rstrip("\x1a"))
    opening = text[:_LOOKED_AT]
    if len(re.findall(r"[0-9a-fA-Fx.,;+\- \t\r\n]", opening)) > _MOSTLY_DIGITS * len(opening):
        return True
    if len(set(text)) <= 2 and len(text) > 8:  # a packed preamble, which happens to spell UUUU or ~~~~
        return False
    lines, controls = text.count("\n"), len(re.findall(r"[\0-\x08\x0e-\x1f\x7f]", text))
    if len(re.findall(r"\d", text)) >= lines >= _LINES_A_CONTROL * max(1, controls):
        return True  # a table in any code page, where other bytes would have 27 controls for each line end
    return bool(head) and not controls and text.count("\ufffd") <= len(text) // (5 if lines else 50)


def decoded(data: Iterable[bytes], encoding: str) -> Iterator[str]:
    """The text, with plain line ends, spaces and minus signs."""
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    lines = io.IncrementalNewlineDecoder(decoder, translate=True)
    for chunk in data:
        text = lines.decode(chunk).replace("\x1a", "")
        for odd, plain in () if text.isascii() else _SPELLINGS.items():
            text = text.replace(odd, plain)
        yield text
    yield lines.decode(b"", final=True)


def pieces(texts: Iterable[str]) -> Iterator[str]:
    """Lower-case text, cut after a line or, in a very long line, between values."""
    rest = ""
    for more in texts:
        text = rest + more.lower()
        cut = text.rfind("\n") + 1
        if len(text) - cut > _LONG_LINE and not REMARK.search(text, cut):
            cut = max(text.rfind(mark) + 1 for mark in "\n \t,;")
            cut = len(text) if len(text) - cut > _LONG_LINE else cut  # one run of digits
        if len(text) - cut > 4 * CHUNK:
            raise InputError(f"has a remark longer than {4 * CHUNK} characters")
        yield text[:cut]
        rest = text[cut:]
    yield rest


def whole_lines(texts: Iterable[str]) -> Iterator[list[str]]:
    """The lines that each piece of text completes, without a terminal's colours."""
    rest = ""
    for text in texts:
        done, newline, rest = (rest + text).rpartition("\n")
        if len(rest) > _MAX_ROW:
            raise InputError(f"has a line longer than {_MAX_ROW} characters; save its digits by themselves")
        yield _COLOUR.sub("", done).split("\n") if newline else []
    yield [_COLOUR.sub("", rest)]
