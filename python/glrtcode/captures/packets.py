"""A text file's rows as a list of packets."""

import contextlib
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .._support.inputs import InputError
from . import foreign
from .byte_stream import Bytes
from .forms import InputOptions
from .text.pieces import is_text
from .text.row import Row
from .text.rows import Rows, open_rows

MAX_ROWS = 200_000
MAX_BITS = 1 << 27
_LONGEST_PLAIN = 1 << 15  # bits; a longer row is a burst of the stream
_FIXED_BITS = 8  # that all rows share, as packets with an address do and a wrapped stream does not
_WRAPS = (240, 256, 288, 304, 320, 512)  # bits in the 60 to 128 hex digits at which programs wrap


class PacketList(NamedTuple):
    rows: list[Row]
    form: str  # which field was taken, for the report
    is_plain: bool  # plainly one packet a line, and not a stream that was wrapped


def _is_plain(text: Rows, rows: list[Row]) -> bool:
    sizes = [len(row.bits) for row in rows]
    if len(rows) < 2 or max(sizes) > _LONGEST_PLAIN:
        return False
    if not text.shape.is_bare or len(set(sizes[:-1])) > 1 or sizes[-1] > sizes[0]:
        return True
    if sizes[-1] < sizes[0]:
        return False
    if "hex" in text.words and sizes[0] not in _WRAPS:
        return True
    return int((np.ptp([row.bits for row in rows], axis=0) == 0).sum()) >= _FIXED_BITS


def _open(stack: contextlib.ExitStack, name: str | Path, options: InputOptions, expects_rows: bool) -> Rows:
    if options.form not in (None, "text", "hex"):
        raise InputError(f"--format {options.form} does not apply to a list of packets, which is text or hex")
    if options.baud or options.sample_rate:
        raise InputError("--baud and --sample-rate do not apply to a list of packets")
    file = sys.stdin.buffer if name == "-" else stack.enter_context(Path(name).open("rb"))  # noqa: SIM115
    data = Bytes(file.read)
    foreign.refuse_by_signature(data.head)
    if not data.head.strip():
        raise InputError("is empty")
    if not (options.form or is_text(data.opening())):
        raise InputError("is not text: write the packets one a line, in hex or as 0 and 1")
    text = open_rows(data, options.form == "hex", options.column, expects_rows)
    if text is None:
        raise InputError("has no rows of hex or of 0 and 1: write the packets one a line")
    return text


def _collect(text: Rows) -> PacketList:
    rows: list[Row] = []
    size = 0
    for batch in text.batches:
        rows += batch
        size += sum(len(row.bits) for row in batch)
        if len(rows) > MAX_ROWS or size > MAX_BITS:
            raise InputError(f"is past the limit of {MAX_ROWS} packets or {MAX_BITS} bits in one list")
    return PacketList(rows, f"text, {text.words}", _is_plain(text, rows))


def read_packets(name: str | Path, options: InputOptions) -> PacketList:
    """The name "-" is standard input."""
    with contextlib.ExitStack() as stack:
        return _collect(_open(stack, name, options, True))


def plain_packets(name: str | Path, options: InputOptions) -> PacketList | None:
    """The packets of a file that is plainly one a line. Any other, and a pipe, is left as a stream."""
    if name == "-" or not Path(name).is_file():
        return None
    with contextlib.suppress(InputError), contextlib.ExitStack() as stack:
        text = _open(stack, name, options, False)
        if _is_plain(text, text.first[:-1]) or _is_plain(text, text.first):
            packets = _collect(text)
            return packets if packets.is_plain else None
    return None
