"""The stream of bytes that every reader draws on."""

import io
import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import BinaryIO

from .._support.inputs import InputError
from .capture import Progress, no_progress

CHUNK = 1 << 18  # bytes
_BEAT = 7800  # bytes: a multiple of the size of one value in each binary form, and in the usual text forms
HEAD = 8 * _BEAT  # bytes that a form is recognised from
_LIVE_HEAD = 512  # a pipe is not kept waiting for more than this

_VALUE_SIZES = (24, 25, 26)  # bytes: each usual size of a value divides one of these


def _is_silent(data: bytes) -> bool:
    """Whether it is one value over and over."""
    return any(data[size:] == data[:-size] for size in _VALUE_SIZES)


class Bytes:
    """A stream that can be looked at before it is read. ``read`` returns what is there, up to a size."""

    def __init__(self, read: Callable[[int], bytes], progress: Progress = no_progress, size: int = 0) -> None:
        self._read, self.progress = read, progress
        self.file: BinaryIO | None = None  # that it is read from, where that can be jumped in
        self.position = 0  # after the bytes handed on
        self.size = size  # 0 where it is unknown
        self.head = self._gather()
        # A capture may open with any amount of silence, which tells nothing. Look at what follows it.
        self._pending, self._silent_heads = self.head, 0
        while self._pending == self.head and len(self.head) == HEAD and _is_silent(self.head):
            self._pending, self._silent_heads = self._gather(), self._silent_heads + 1

    def opening(self) -> bytes:
        """The start of the stream, with any long silence cut down to a little."""
        if not self._silent_heads:
            return self.head
        start = 0
        while self._pending.startswith(self.head[:_BEAT], start):
            start += _BEAT
        return self.head[:_BEAT] + self._pending[start:]

    def _gather(self) -> bytes:
        data = b""
        while len(data) < HEAD and (more := self._read(HEAD - len(data))):
            data += more
            if len(data) >= _LIVE_HEAD and not _is_silent(data):
                break
        return data

    def __iter__(self) -> Iterator[bytes]:
        silence = itertools.repeat(self.head, self._silent_heads)
        for data in itertools.chain(silence, [self._pending], iter(lambda: self._read(CHUNK), b"")):
            self.position += len(data)
            self.progress(len(data))
            yield data


def without(data: Iterable[bytes], skips: list[tuple[int, int]], size: int) -> Iterator[bytes]:
    """The first ``size`` bytes, less the (first, count) ranges in ``skips``."""
    at = 0
    for chunk in data:
        kept = chunk[: max(0, size - at)]
        for first, count in reversed(skips):
            if first < at + len(kept) and first + count > at:
                kept = kept[: max(0, first - at)] + kept[first + count - at :]
        at += len(chunk)
        yield kept
    if at < size:
        raise InputError(f"is cut short: it has {at} of its {size} bytes")


class _Joined(io.RawIOBase):
    def __init__(self, pieces: Iterable[bytes]) -> None:
        self._pieces, self._rest = filter(None, pieces), memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        rest = self._rest or memoryview(next(self._pieces, b""))
        size = min(len(buffer), len(rest))
        buffer[:size], self._rest = rest[:size], rest[size:]
        return size


def reader_of(pieces: Iterable[bytes]) -> io.BufferedReader:
    """Pieces of any size, as a file."""
    return io.BufferedReader(_Joined(pieces))
