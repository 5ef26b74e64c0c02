"""The decoder block."""

from collections.abc import Sequence

import numpy as np

from .._support.inputs import Array
from ..codes.framing import Framer
from ..codes.layout import Layout
from ..definitions.loader import CodeSpec
from ..theory.statistic import statistic_of
from .base import Block, Kind


class syndrome_decoder(Block):
    """Words in; each word's distance to its nearest codeword out, as an int.

    ``words`` adds an output of corrected words, and ``messages`` one of message bits after that.
    Where maximum-likelihood decoding is out of reach, the block says so, refuses those two, and puts
    out the statistic of check groups, which the tests take just the same.
    """

    def __init__(
        self, code: CodeSpec, words: bool = False, messages: bool = False, *, statistic: str = "auto"
    ) -> None:
        self._statistic = statistic_of(code, statistic)
        self._code = self._statistic.code
        self._framer = Framer(self._code, 0, Layout.plain(self._code.n))
        self._steps = (
            [self._statistic.measure]
            + [self._code.correct] * bool(words)
            + [self._code.decode] * bool(messages)
        )
        blank = np.zeros((1, self._code.n), np.uint8)
        self._widths = [step(blank).size for step in self._steps]  # which compiles them too
        kinds: list[Kind] = [np.int32] + [np.uint8] * (len(self._steps) - 1)
        super().__init__("glrtcode_syndrome_decoder", np.uint8, kinds, self._code.n / max(self._widths))
        self._most_items = min(self._most_items, self._statistic.batch * self._code.n)
        if statistic == "auto" and not self.is_ml():
            self._warn(
                f"maximum-likelihood decoding of {self._code.name} is out of reach; "
                f"the output is the {self._statistic.description}"
            )

    def is_ml(self) -> bool:
        """Whether the first output is the maximum-likelihood distance."""
        return self._statistic.name == "distance"

    def _process(self, items: Array, connected: bool) -> Sequence[Array]:
        words = self._framer.feed(items)
        return [step(words).ravel() for step in self._steps]

    def _place(self, port: int, position: int) -> int:
        width = self._widths[port]
        return position if width == self._code.n else position // self._code.n * width
