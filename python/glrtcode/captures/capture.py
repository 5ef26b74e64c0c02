"""What every reader returns."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from .._support.inputs import Array

MAX_STATED_RATE = 1e15  # items a second; a file that states more is taken to state nothing
Progress = Callable[[float], object]  # is told of each further amount read: bytes, or seconds of a sound


def no_progress(size: float) -> None:
    """Progress that nobody is shown."""


class Chunk(NamedTuple):
    bits: Array  # one a byte
    soft: Array | None = None  # float32 of any scale, less the threshold: positive for a 1
    rows: Array | None = None  # the lengths of the lines that the bits were written in


class Reading:
    """One stream that is drawn from a capture's chunks; this one is the bits as they come.

    Readings of one ``way`` share the bits out between them. Those of different ways are rivals.
    """

    def __init__(self, words: str = "", way: int = 0) -> None:
        self.words, self.way = words, way

    def take(self, chunk: Chunk) -> Chunk:
        return chunk

    def locate(self, position: int) -> int:
        """Where a bit of this stream is in the capture."""
        return position

    def row_start(self, position: int) -> int:
        """Where the row that holds a bit begins, in this stream."""
        return 0

    def forget(self, but: int | None) -> None:
        """Only recent bits, and this one, will be asked about from now on."""


@dataclass
class Capture:
    form: str  # in words, for the report; reading on may add to it
    chunks: Iterable[Chunk]  # with soft values in all or in none; a sound's can be read again
    readings: list[Reading] = field(default_factory=lambda: [Reading()])
    tried: str = ""  # in words: the rival ways to read it
    rate: float | None = None  # bits per second, where it is known
    # Of a file of items:
    datatype: str | None = None  # SigMF's name for them, where SigMF can describe the file
    bits_per_item: int = 1
    # Jumps to shortly before a later bit, and returns the number of bits jumped.
    skip: Callable[[int], int] | None = None
    # In case the values are samples of a waveform:
    sample: Array | None = None  # the first of them
    values: Iterator[Array] | None = None  # all, unsliced, where they are not two levels; instead of chunks
    sample_rate: float | None = None
    # Of a guess at a sound's symbols:
    baud: float | None = None
    seconds: Callable[[int], float] | None = None  # the time of a bit that has been read
    no_signal: str | None = None  # why there are no bits

    def describe(self, reading: Reading | None) -> str:
        """The form in words, in one reading or in all."""
        return ", ".join(filter(None, (self.form, reading.words if reading else self.tried)))
