"""Packed bits at each of eight shifts, so that a vector can be loaded from any bit on."""

from .._support.inputs import Array
from .._support.jit import inlined
from .._support.machine import WIDE_BYTES, skip, vector_store, wide_bits

SLACK = WIDE_BYTES + 8  # bytes past the count that are read, and may be written


@inlined
def spread_planes(packed: Array, count: int, planes: Array, pitch: int) -> None:
    """Plane s, at byte s * ``pitch``, gets ``count`` bytes of the bits from bit s of ``packed`` on."""
    for shift in range(8):
        plane, at = skip(planes, shift * pitch), 0
        while at < count:
            vector_store(plane, at, wide_bits(skip(packed, at), shift))
            at += WIDE_BYTES
