"""NumPy's .npy files, read in pieces."""

import io
import math

import numpy as np

from .._support.inputs import InputError
from . import foreign
from .byte_stream import Bytes, without
from .capture import Capture
from .samples import typed_capture

MAGIC = b"\x93NUMPY"


def npy_capture(data: Bytes, form: str | None) -> Capture:
    header, npy = io.BytesIO(data.head), np.lib.format
    try:
        read = npy.read_array_header_1_0 if npy.read_magic(header) == (1, 0) else npy.read_array_header_2_0
        shape, by_column, kind = read(header)
    except Exception:  # NumPy lets its tokenizer's errors through
        raise InputError("is not a valid .npy file: its header cannot be read") from None
    if kind.kind == "c":
        raise InputError(foreign.IQ)
    if kind.kind not in "biuf" or min(shape, default=0) < 0:
        raise InputError(f"holds an array of {kind} with shape {shape}, not bits or soft symbols")
    if sum(size > 1 for size in shape) > 1 and (by_column or shape[-1] == 2):
        raise InputError(
            f"holds an array of shape {shape} whose order in time is unclear; save it as one row"
        )
    body = without(data, [(0, header.tell())], header.tell() + math.prod(shape) * kind.itemsize)
    return typed_capture(f".npy, {kind.name}", body, np.dtype("u1") if kind.kind == "b" else kind, form)
