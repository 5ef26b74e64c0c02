"""The scheduler's buffers, by address.

GNU Radio's own way to make arrays of them takes 30 us a call. And NumPy gives up the GIL for each copy, which
another block then keeps for far longer than the copy takes.
"""

import ctypes
from collections.abc import Sequence

import numpy as np

from .._support.inputs import Array

_pointer_in = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
_move = ctypes.PYFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t)(
    ("memmove", ctypes.pythonapi)
)


class Items:
    """An array that is filled from the scheduler's buffers, or drained into them, from its start on."""

    def __init__(self, array: Array) -> None:
        self.array = array.ravel()
        self.moved, self.left = 0, array.size
        self._address, self._size = self.array.ctypes.data, array.itemsize

    def fill(self, buffer: object, first: int, count: int) -> None:
        """The buffer must hold ``count`` items from number ``first`` on."""
        size = self._size
        _move(self._advance(count), _pointer_in(buffer, None) + first * size, count * size)

    def drain(self, buffer: object, room: int) -> int:
        """Returns how many items went."""
        count = min(room, self.left)
        _move(_pointer_in(buffer, None), self._advance(count), count * self._size)
        return count

    def _advance(self, count: int) -> int:
        if not 0 <= count <= self.left:
            raise IndexError(f"{count} items do not fit in {self.left}")
        address = self._address + self.moved * self._size
        self.moved, self.left = self.moved + count, self.left - count
        return int(address)


def queued(waiting: Sequence[Items], made: Sequence[Array], kinds: Sequence[np.dtype]) -> list[Items]:
    """What was ``made`` for each output, behind what is still ``waiting`` for it."""
    if waiting:
        made = [np.concatenate([old.array[old.moved :], new]) for old, new in zip(waiting, made, strict=True)]
    return [Items(array.astype(kind, copy=False)) for array, kind in zip(made, kinds, strict=False)]
