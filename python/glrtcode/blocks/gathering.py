"""Large batches for a fast stream, without large buffers."""

import math
import time

import numpy as np

from .._support.inputs import Array
from .buffers import Items

REFILL = 2e-5  # seconds that a fast source is given for more items
_MEMORY = 0.1  # seconds over which the stream's rate is measured
_DELAY = 0.05  # seconds: a batch holds no more of the stream than this, and waits no longer for it
_STALL = 2e-3  # seconds without an item, after which the stream has ended or is no longer backed up
_BACKLOG = 1 << 14  # bytes, half of a stock buffer's share: less at once means a slow or a limited stream


class Gatherer:
    """A call into an engine costs as much as some 50,000 bits, and the scheduler hands over 32,768.

    Larger buffers would cure that, but they are sized before the rate is known. They delay a slow stream
    by minutes, and override the limits that the user has set on the blocks on both sides. So items are
    gathered here, and only while they come fast.
    """

    def __init__(self, kind: np.dtype) -> None:
        self.count = 0  # items held
        # One store fills while what was made of the other goes out. Fresh memory would cost page faults.
        self._store: Array = np.zeros(0, kind)
        self._spare = self._store
        self._batch = Items(self._store)
        self._recent = 0.0  # items of about the last _MEMORY seconds, before this batch
        self._begun = self._latest = time.monotonic()

    def is_fast(self, count: int) -> bool:
        """Whether so many items would be part of a larger batch."""
        is_backed_up = count * self._store.itemsize >= _BACKLOG
        return self.count > 0 or (is_backed_up and self._worth_gathering() >= 2 * count)

    def add(self, buffer: object, first: int, count: int, most: int) -> int:
        """Take what the batch has room for, of ``count`` items in a scheduler's buffer. Returns how many."""
        if not self.count:
            size = min(most, self._worth_gathering() if self.is_fast(count) else count)
            self._recent, self._begun = self._recent_items(), time.monotonic()
            if len(self._store) < size:
                self._store = np.empty(most, self._store.dtype)
            self._batch = Items(self._store[:size])
        count = min(count, self._batch.left)
        self._batch.fill(buffer, first, count)
        self.count, self._latest = self._batch.moved, time.monotonic()
        return count

    def due(self) -> bool:
        deadline = min(self._begun + _DELAY, self._latest + _STALL)
        return self.count > 0 and (not self._batch.left or time.monotonic() > deadline)

    def take(self) -> Array:
        """The batch, which stays valid until the next one has been taken."""
        batch, self.count = self._store[: self.count], 0
        if len(batch):
            self._store, self._spare = self._spare, self._store
        self._recent += len(batch)
        return batch

    def _recent_items(self) -> float:
        return self._recent * math.exp((self._begun - time.monotonic()) / _MEMORY)

    def _worth_gathering(self) -> int:
        return int(self._recent_items() * _DELAY / _MEMORY)
