"""The block that works out an unlisted code on a live stream."""

import threading
from collections.abc import Sequence

import numpy as np

from .._support.inputs import Array, probability, whole
from ..recovery.driver import Search, time_limit
from ..recovery.result import Recovered
from ..recovery.sample import Sample
from .farewell import FarewellBlock
from .messages import dictionary

_FIRST_BITS = 4096  # before the first search
_MOST_BITS = 1 << 26  # in a window
_MOST_CHUNKS = 64  # kept apart, before they are joined and cut to the window


class _Attempt(threading.Thread):
    """One search, on its own thread."""

    def __init__(self, bits: Array, origin: int, false_alarm_rate: float, seconds: float) -> None:
        super().__init__(name="glrtcode recovery", daemon=True)
        self.search = Search(Sample.whole(bits), false_alarm_rate)
        self.size, self.origin, self._seconds = len(bits), origin, seconds
        self.cancelled = threading.Event()
        self.failure: Exception | None = None

    def run(self) -> None:
        try:
            self.search.run(self._seconds, self.cancelled.is_set)
        except Exception as error:  # the scheduler's thread reports it
            self.failure = error


class recoverer(FarewellBlock):
    """Work out the code in a stream of bits, and publish it on the port "codes", which a monitor's can take.

    It searches the latest ``window`` bits for up to ``seconds`` at a time, and never holds the stream up.
    After a result it rests, unless it is to ``keep_looking`` for other codes.
    """

    def __init__(
        self,
        false_alarm_rate: float = 1e-9,
        seconds: float = 60,
        window: int = 1 << 20,
        keep_looking: bool = False,
    ) -> None:
        self._rate = probability("false_alarm_rate", false_alarm_rate)
        self._seconds = time_limit("seconds", seconds)
        self._window = whole("window", window, _FIRST_BITS, _MOST_BITS)
        self._keep_looking = bool(keep_looking)
        self._chunks: list[Array] = []
        self._seen = self._searched = 0  # bits: in all, and when the last search began
        self._attempt: _Attempt | None = None
        self._results: list[Recovered] = []
        self._published: set[str] = set()
        super().__init__("glrtcode_recoverer", np.uint8, None)
        self._register_ports("codes")

    def results(self) -> list[Recovered]:
        """Of the latest search that found something. Positions count from the block's first bit."""
        return list(self._results)

    def stop(self) -> bool:
        super().stop()
        if self._attempt:  # stopped or locked; a stream that goes on is searched again
            self._attempt.cancelled.set()
            self._attempt.join()
            self._attempt, self._searched = None, 0
        return True

    def _is_resting(self) -> bool:
        return bool(self._results) and not self._keep_looking

    def _is_busy(self) -> bool:
        return super()._is_busy() or self._attempt is not None

    def _process(self, items: Array, connected: bool) -> Sequence[Array]:
        self._seen += len(items)
        if not self._is_resting():
            self._chunks.append(items.copy())
            if len(self._chunks) > _MOST_CHUNKS or self._seen % self._window < len(items):
                self._latest()
        return []

    def _latest(self) -> Array:
        self._chunks = [np.concatenate(self._chunks)[-self._window :]]
        return self._chunks[0]

    def _work(self, room: int, count: int, source: object, outputs: Sequence[object]) -> None:
        super()._work(room, count, source, outputs)
        # The bits have doubled, or are all new. Until the window is full, more bits are worth more than time.
        is_due = self._seen - self._searched >= min(max(_FIRST_BITS, self._searched), self._window)
        if attempt := self._attempt:
            if is_due and attempt.size < self._window and not attempt.search.findings:
                attempt.cancelled.set()
            if not attempt.is_alive():
                self._collect(attempt)
        if is_due and not self._attempt and not self._is_resting():
            self._begin()

    def _begin(self) -> _Attempt:
        bits, self._searched = self._latest(), self._seen
        self._attempt = _Attempt(bits, self._seen - len(bits), self._rate, self._seconds)
        self._attempt.start()
        return self._attempt

    def _collect(self, attempt: _Attempt) -> None:
        attempt.join()
        self._attempt = None
        if attempt.failure:
            raise attempt.failure
        if results := attempt.search.results_from(attempt.origin):
            self._results = results
            if results[0].definition not in self._published:
                self._published.add(results[0].definition)
                self._publish("codes", [dictionary(results[0].as_dict())])

    def _end_of_stream(self) -> None:
        if self._attempt:
            self._collect(self._attempt)
        if self._seen > self._searched and not self._is_resting():
            self._collect(self._begin())
