"""Files from GNU Radio's File Meta Sink: segments of items, each with a header before it or in FILE.hdr.

A header is a serialised PMT dictionary. Its few fixed fields are read here, so that GNU Radio is not needed.
"""

import io
import re
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .._support.inputs import InputError
from . import foreign
from .byte_stream import CHUNK, Bytes, reader_of
from .capture import MAX_STATED_RATE, Capture
from .forms import BYTE_FORMS
from .raw import datatype_of, raw_capture
from .samples import typed_capture

DETACHED = ".hdr"  # added to the data file's whole name
_FIXED = 149  # bytes, before the user's own dictionary
_MAX_HEADER = 1 << 24  # bytes
_TYPES = ("u1", "<i2", "<i4", "<i4", "<i8", "<f4", "<f8")  # in the order of gr_file_types
_LABEL = "File Meta Sink"


class _Header(NamedTuple):
    size: int  # its own, in bytes
    data_size: int  # 0 where the sink was never closed
    kind: np.dtype
    rate: float


def is_header(head: bytes) -> bool:
    return re.match(rb"\x09\x07\x02\0[\x04-\x07]", head) is not None and b"\2\0\4strt" in head[:_FIXED]


def _field(fixed: bytes, name: str, layout: str) -> float:
    """After a key come a byte for the value's type, and the value; for a boolean, that byte is all."""
    key = b"\2" + struct.pack(">H", len(name)) + name.encode()
    try:
        value: float = struct.unpack_from(layout, fixed, fixed.index(key) + len(key))[0]
    except (ValueError, struct.error):
        raise InputError(f"has a {_LABEL} header that is damaged or cut short at {name!r}") from None
    return value


def _parse(fixed: bytes) -> _Header:
    size, data_size = (int(_field(fixed, name, ">xQ")) for name in ("strt", "bytes"))
    number, item_size = (int(_field(fixed, name, ">xi")) for name in ("type", "size"))
    if not (0 <= number < len(_TYPES) and _FIXED <= size <= _MAX_HEADER):
        raise InputError(f"has a {_LABEL} header that is damaged")
    # The sink's defaults say complex floats whatever it is fed, so the item's size has the last word.
    kind = np.dtype(_TYPES[number])
    if item_size % kind.itemsize:
        kind = np.dtype({1: "u1", 2: "<i2"}.get(item_size, _TYPES[number]))
    if _field(fixed, "cplx", "B") == 0 and item_size >= 2 * kind.itemsize:  # PMT's true is 0
        raise InputError(foreign.IQ)
    return _Header(size, data_size, kind, _field(fixed, "rx_rate", ">xd"))


def _segments(file: io.BufferedReader, kind: np.dtype) -> Iterator[bytes]:
    fixed = file.read(_FIXED)
    while fixed:
        header = _parse(fixed)
        if header.kind != kind:
            raise InputError(f"changes from {kind.name} to {header.kind.name} items; split it first")
        file.read(header.size - _FIXED)
        left = header.data_size
        while left:
            if not (data := file.read1(min(left, CHUNK))):
                raise InputError(f"is cut short: its last segment lacks {left} of {header.data_size} bytes")
            left -= len(data)
            yield data
        fixed = file.read(_FIXED)
        if not header.data_size and not is_header(fixed):
            yield fixed
            yield from iter(lambda: file.read1(CHUNK), b"")
            return


def _capture(header: _Header, data: Bytes, form: str | None) -> Capture:
    if header.kind.itemsize == 1 and form in (None, "u8", "i8", *BYTE_FORMS):  # "byte" could be any of them
        capture = raw_capture(data, form, f"{_LABEL}, ")
    else:
        capture = typed_capture(f"{_LABEL}, {header.kind.name}", data, header.kind, form)
    is_stated = 0 < header.rate < MAX_STATED_RATE and header.rate != 1  # the sink's default
    capture.rate = header.rate * capture.bits_per_item if is_stated else None
    return capture


def inline_capture(data: Bytes, form: str | None) -> Capture:
    header = _parse(data.head[:_FIXED])
    capture = _capture(header, Bytes(reader_of(_segments(reader_of(data), header.kind)).read1), form)
    capture.datatype = None
    return capture


def detached_header(path: Path) -> bytes | None:
    """The first header of the data file at this path, if it has one beside it."""
    beside = Path(f"{path}{DETACHED}")
    if not beside.is_file():
        return None
    with beside.open("rb") as file:
        return fixed if is_header(fixed := file.read(_FIXED)) else None


def detached_capture(fixed: bytes, data: Bytes, form: str | None) -> Capture:
    header = _parse(fixed)
    capture = _capture(header, data, form)
    capture.datatype = capture.datatype or datatype_of(header.kind)
    return capture
