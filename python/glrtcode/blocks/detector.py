"""The detector block."""

from collections.abc import Sequence

import numpy as np

from .._inputs import Array, whole
from ..codes.loader import CodeSpec
from ..stream.decisions import WaldTest
from ..stream.framing import Framer
from ..theory.statistic import statistic_of
from .deciding import SequentialBlock


class detector(SequentialBlock):
    """The framer, the decoder and Wald's test in one block: bits in, decisions out."""

    def __init__(
        self,
        code: CodeSpec,
        p: float,
        pfa: float,
        pd: float,
        offset: int = 0,
        restart: bool = True,
        *,
        statistic: str = "auto",
    ) -> None:
        self._statistic = statistic_of(code, statistic)
        self._framer = Framer(self._statistic.code, whole("offset", offset))
        self._statistic.measure(np.zeros((1, self._statistic.code.n), np.uint8))  # compile now
        super().__init__("glrtcode_detector", np.uint8, WaldTest(self._statistic, p, pfa, pd, restart))

    def _process(self, items: Array, outputs: Sequence[Array]) -> tuple[int, Sequence[int]]:
        items = items[: self._framer.room(min(len(outputs[0]) if outputs else len(items), self._statistic.batch))]
        values = self._statistic.measure(self._framer.feed(items))
        self._decide(values, outputs)
        return len(items), [len(values)]

    def _place(self, port: int, position: int) -> int:
        return self._framer.word_at(position)
