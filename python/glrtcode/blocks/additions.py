"""Codes that arrive as messages while a monitor runs."""

import concurrent.futures
from collections.abc import Callable

import numpy as np
import pmt

from .._support.inputs import InputError, brief
from ..codes.code import Code
from ..definitions.loader import load_code
from ..layers.stack import Stack
from .messages import Pmt

_GRACE = 0.1  # seconds that the stream waits, so that a code which is quickly ready starts at the next bit


def spec_in(message: Pmt) -> str:
    """A name, a file or a definition: alone, as a dictionary's ``definition``, or as a pair's value."""
    try:
        value = pmt.to_python(message)
    except (ValueError, TypeError):
        value = None
    if isinstance(value, dict):
        value = value.get("definition")
    elif isinstance(value, tuple) and len(value) == 2:  # as a PDU, or from QT GUI Message Edit Box
        value = value[1]
    if isinstance(value, np.ndarray) and value.dtype == np.uint8:
        value = value.tobytes().decode(errors="replace")
    if not isinstance(value, str):
        raise InputError(
            "the message must be a name, a file, a definition, or a dictionary with the key 'definition', "
            f"not {brief(pmt.write_string(message))}"
        )
    return value if "\n" in value.strip() else value.strip()


class Additions:
    """Loads codes in the order of their messages, on a thread of its own, since tables can take seconds."""

    def __init__(self, add: Callable[[Code | Stack], None], warn: Callable[[str], None]) -> None:
        self._add, self._warn = add, warn
        self._worker = concurrent.futures.ThreadPoolExecutor(1, "glrtcode-codes")
        self._last: concurrent.futures.Future[None] | None = None

    def take(self, message: Pmt, flowing: bool) -> None:
        """Until bits are ``flowing`` there is nothing to hold up, so the code then applies from the first."""
        behind = self._last is not None and not self._last.done()
        self._last = self._worker.submit(self._load, message)
        if not behind:
            concurrent.futures.wait([self._last], _GRACE if flowing else None)

    def _load(self, message: Pmt) -> None:
        try:
            self._add(load_code(spec_in(message)))
        except Exception as error:  # whatever is wrong with one code, the search for the others goes on
            self._warn(f"no code was added: {error if isinstance(error, InputError) else repr(error)}")
