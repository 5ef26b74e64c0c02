"""Python's state for a scheduler's thread, kept between calls.

GNU Radio makes one for each call into Python and frees it after. From Python 3.11 that maps and unmaps a
stack twice for each buffer, which costs more than most blocks' work, and interrupts the other cores.
"""

import ctypes
import threading

_ensure = ctypes.PYFUNCTYPE(ctypes.c_int)(("PyGILState_Ensure", ctypes.pythonapi))
_release = ctypes.PYFUNCTYPE(None, ctypes.c_int)(("PyGILState_Release", ctypes.pythonapi))


class ThreadState:
    """The scheduler calls a block's start() and stop() on the thread that does its work."""

    def __init__(self) -> None:
        self._tokens: dict[int, int] = {}  # by thread, since only its own may release one

    def keep(self) -> None:
        if threading.get_ident() not in self._tokens:
            self._tokens[threading.get_ident()] = _ensure()

    def release(self) -> None:
        if (token := self._tokens.pop(threading.get_ident(), None)) is not None:
            _release(token)
