"""Arrays of bits, one a byte with the first sent first: from and to text, bytes, numbers and signs."""

import numpy as np

from .._support.inputs import Array


def bits_of(digits: str) -> Array:
    """Of text that is all 0 and 1."""
    return np.frombuffer(digits.encode(), np.uint8) & np.uint8(1)


def bits_of_bytes(data: bytes | bytearray) -> Array:
    return np.unpackbits(np.frombuffer(data, np.uint8))


def bits_of_hex(digits: str) -> Array:
    return bits_of_bytes(bytes.fromhex(digits + "0" * (len(digits) % 2)))[: 4 * len(digits)]


def bit_string(bits: Array) -> str:
    return (bits.astype(np.uint8) + ord("0")).tobytes().decode()


def number_of(bits: Array) -> int:
    """The first bit is on top."""
    return int(bit_string(bits), 2)


def as_signs(bits: Array) -> Array:
    """1 for a 0 and -1 for a 1, so that a product of signs is a sum of bits."""
    signs: Array = 1 - 2 * bits.astype(np.float32)
    return signs


def low_bit_first(bits: Array) -> Array:
    """Each group of eight, reversed."""
    return bits.reshape(-1, 8)[:, ::-1].ravel()


def in_rows(items: Array, width: int) -> Array:
    """Whole rows only: what is left over is dropped."""
    return items[: len(items) - len(items) % width].reshape(-1, width)


def whole_units(held: Array, fresh: Array, unit: int) -> tuple[Array, Array]:
    """What was held back and what has come, cut into a multiple of ``unit`` and the rest to hold back."""
    items = np.concatenate([held, fresh])
    cut = len(items) - len(items) % unit
    return items[:cut], items[cut:]
