"""The files that a scan of one capture can write."""

import argparse
import contextlib
from pathlib import Path
from typing import BinaryIO

import numpy as np

from .._support.inputs import Array, InputError
from .._support.storage import replacing
from ..captures.capture import Capture, Reading
from ..codes.framing import data_of
from ..search.detection import Detection
from ..search.finder import Payload
from ..search.words import Words
from . import plots
from .printing import say
from .raster import Excerpt
from .scan_job import Report
from .targets import check_targets

_MOST_BARS = 4000  # in a plot, so that memory stays flat
_FILES = {
    "plot": "draw the evidence and error rate along the capture",
    "extract": "write the corrected message bits, one a byte",
    "frames": "write one line of hex for each frame that passes its checks",
    "kiss": "write the same frames as KISS",
    "symbols": "write the soft symbols of audio or a waveform, as float32",
}


def _kiss(frame: bytes) -> bytes:
    """A data frame for port 0, between FEND bytes, with FESC and FEND escaped."""
    return b"\xc0\0" + frame.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc") + b"\xc0"


_FRAME_WRITERS = {"frames": lambda frame: f"{frame.hex()}\n".encode(), "kiss": _kiss}


def add_output_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("output from one capture").add_argument
    for name, words in _FILES.items():
        add(f"--{name}", type=Path, metavar="FILE", help=words)
    add("--payload", choices=("messages", "words", "data"), help="what --extract writes (messages)")


def targets_of(options: argparse.Namespace, paths: list[str]) -> dict[str, Path]:
    """The files asked for, by option, once it is sure that they can be written without harm."""
    targets = {name: target for name in _FILES if (target := getattr(options, name))}
    if targets and (len(paths) > 1 or options.scheduler):
        raise InputError(f"--{next(iter(targets))} takes one capture, scanned on this machine")
    if options.payload and "extract" not in targets:
        raise InputError("--payload says what --extract writes, so give both")
    check_targets(targets, paths[0])
    return targets


class Outputs:
    """Each file appears when ``stack`` closes without an exception."""

    def __init__(self, targets: dict[str, Path], payload: str | None, stack: contextlib.ExitStack) -> None:
        from ..search.profile import Profile

        self._plot, self._profile = targets.get("plot"), Profile()
        self._files: dict[str, BinaryIO] = {
            name: stack.enter_context(replacing(target)) for name, target in targets.items() if name != "plot"
        }
        self._payload, self._excerpt, self._frames = payload, Excerpt(), 0
        self._bars: list[plots.Point] = []
        self._warned: set[str] = set()
        self.wants_payloads = bool(targets.keys() - {"symbols"})

    def check(self, capture: Capture) -> None:
        if "symbols" in self._files and not (capture.baud or capture.no_signal):
            raise InputError(
                "holds symbols already, so --symbols does not apply: it is for audio and waveforms"
            )

    def add(self, payload: Payload) -> None:
        if file := self._files.get("extract"):
            file.write((self._extracted(payload) if isinstance(payload, Words) else payload.bits).tobytes())
        if isinstance(payload, Words):
            if self._plot:
                self._profile.add(payload)
                self._excerpt.add(payload)
        elif payload.is_frame:
            self._frames += 1
            for name, encode in _FRAME_WRITERS.items():
                if file := self._files.get(name):
                    file.write(encode(np.packbits(payload.bits).tobytes()))
                    file.flush()  # for a reader at the end of a pipe

    def add_detection(self, found: Detection) -> None:
        """The words of a block code are plotted in detail. Any other detection is one bar."""
        if not self._plot or len(self._bars) == _MOST_BARS:
            return
        latest = reversed(self._profile.points)
        if not any(found.start < stop and start < found.stop for _, start, stop, _, _ in latest):
            self._bars.append((found.code, found.start, found.stop, found.evidence, found.ber))

    def _extracted(self, words: Words) -> Array:
        bits, corrected = words.decoded(self._payload != "words")
        if None in corrected and words.code.name not in self._warned:
            self._warned.add(words.code.name)
            say(f"{words.code.name} is too big for ML decoding, so its message bits are as received", True)
        return np.concatenate(data_of(words.code, bits, words.first)) if self._payload == "data" else bits

    def add_symbols(self, capture: Capture, reading: Reading, count: int) -> None:
        """Reads the sound again, but no further than the search did, since a pipe may never end."""
        chunks = iter(capture.chunks if "symbols" in self._files else ())
        while count > 0 and (chunk := next(chunks, None)):
            soft = reading.take(chunk).soft
            assert soft is not None
            self._files["symbols"].write(soft.astype("<f4").tobytes())
            count -= len(soft)

    def finish(self, name: str, report: Report, bit_rate: float | None) -> None:
        if not report.bits:
            return
        if self._files.keys() & _FRAME_WRITERS:
            hint = "" if self._frames else "; the messages of a code without frames are written by --extract"
            say(f"{self._frames} frame(s) written{hint}", aside=True)
        if self._plot:
            rate = bit_rate or report.rate
            plots.draw_capture(
                self._plot, name, report.bits, rate, self._profile, self._bars, self._excerpt.raster
            )
