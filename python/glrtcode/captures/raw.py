"""Files that are items and nothing else."""

import os
from collections.abc import Callable
from fractions import Fraction
from typing import BinaryIO

import numpy as np

from .byte_stream import CHUNK, Bytes
from .capture import Capture
from .forms import KINDS
from .recognition import recognise
from .samples import byte_capture, items
from .slicing import sliced_capture


def datatype_of(kind: np.dtype) -> str | None:
    """SigMF's name for little-endian items, where it has one."""
    return None if kind.name == "int64" else f"r{kind.kind}{8 * kind.itemsize}" + "_le" * (kind.itemsize > 1)


def _skipper(file: BinaryIO, bits_per_byte: Fraction) -> Callable[[int], int]:
    """A Capture's ``skip`` for a file of items. What was read ahead still comes, before the target."""

    def skip(target: int) -> int:
        steps = int((target / bits_per_byte - file.tell()) // CHUNK)
        if steps <= 0:
            return 0
        file.seek(steps * CHUNK, os.SEEK_CUR)
        return int(steps * CHUNK * bits_per_byte)

    return skip


def raw_capture(data: Bytes, form: str | None, label: str = "") -> Capture:
    known = form or recognise(data.opening())
    kind = np.dtype(KINDS.get(known, "u1"))
    if known in KINDS:
        capture = sliced_capture(label + kind.name, items(data, kind))
    else:
        capture = byte_capture(label, items(data, kind), known, form is None)
    if known == "bits":
        capture.sample = np.frombuffer(data.opening(), kind)
    capture.datatype = datatype_of(kind)
    if data.file:
        capture.skip = _skipper(data.file, Fraction(capture.bits_per_item, kind.itemsize))
    return capture
