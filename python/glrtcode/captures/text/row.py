"""What the readers of each shape of line have in common."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from ..._support.inputs import Array


class Row(NamedTuple):
    line: int  # from 1
    bits: Array


class Shape(Protocol):
    """A way in which lines carry rows of bits."""

    @property
    def words(self) -> str:
        """Which part of a line is taken, for the report."""

    @property
    def is_bare(self) -> bool:
        """Whether lines hold nothing but their digits, and so could be one stream that was wrapped."""

    def read(self, number: int, line: str) -> Iterable[Row]:
        """The rows that a line completes. After the last line it is called with an empty one."""


def is_binary(digits: str) -> bool:
    return not digits.strip("01")
