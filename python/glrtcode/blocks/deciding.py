"""What the three deciding blocks share: their getters, messages and tags."""

from collections.abc import Sequence
from typing import cast

import numpy as np
import pmt
from gnuradio import gr

from .._support.inputs import Array
from ..stream.decisions import DECISION, Test
from .base import Block, Kind
from .messages import dictionary


def _fields(decisions: Array) -> list[dict[str, int | float]]:
    rows = cast(list[tuple[int | float, ...]], decisions.tolist())
    return [dict(zip(DECISION.names or (), values, strict=True)) for values in rows]


class DecidingBlock(Block):
    """The optional float output has one item a word, and carries the tags."""

    def __init__(self, name: str, kind: Kind, test: Test, ratio: float = 1) -> None:
        self._test = test
        super().__init__(name, kind, gr.py_io_signature(0, 1, [np.float32]), ratio, kind == np.uint8)
        self._register_ports("decisions")

    def set_p(self, p: float) -> None:
        self._test.change(p=p)

    def set_pfa(self, pfa: float) -> None:
        self._test.change(pfa=pfa)

    def counts(self) -> tuple[int, int]:
        """How many decisions so far were for H0 (random bits) and for H1 (the code)."""
        return self._test.counts

    def decisions(self) -> list[dict[str, int | float]]:
        """The latest 1024 decisions, oldest first, with the keys of the messages."""
        return _fields(self._test.recent)

    def _process(self, items: Array, connected: bool) -> Sequence[Array]:
        trace = np.empty(len(items) * connected, np.float32)
        made = self._test.feed(items, trace)
        if len(made) and (connected or self._has_listener("decisions")):
            messages = [dictionary(fields) for fields in _fields(made)]
            self._publish("decisions", messages)
            for word, message in zip(map(int, made["word"]), messages if connected else (), strict=False):
                self._tag(0, word, pmt.intern("decision"), message)
        return [trace]


class SequentialBlock(DecidingBlock):
    def set_pd(self, pd: float) -> None:
        self._test.change(pd=pd)
