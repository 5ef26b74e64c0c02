"""Scanning one capture, in this process or on a worker."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from dataclasses import dataclass, field

from .._support.inputs import InputError
from ..captures.capture import Capture, Reading
from ..captures.opening import open_capture
from ..search.structure import Structure
from .scan_search import Finding, OnPayload, Search, Settings

_CLEARLY_MORE = 1.1  # times the evidence of a likelier guess, for a guess to win over it


@dataclass
class Report:
    form: str = ""
    bits: int = 0
    findings: list[Finding] = field(default_factory=list)  # final detections, and misfits
    structure: Structure = field(default_factory=Structure)
    is_sound: bool = False
    no_signal: str | None = None  # why a sound gave no bits
    rate: float | None = None
    datatype: str | None = None
    bits_per_item: int = 1
    error: str | None = None
    interrupted: bool = False

    @property
    def found(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.kind == "lost"]


class Listener:
    """Hears of a scan as it goes. This one keeps the detections in the report."""

    on_payload: OnPayload | None = None

    def read(self, size: float) -> None:
        """More bytes have been read."""

    def opened(self, capture: Capture) -> None:
        """The capture's form is known, and its search is about to start."""

    def heard(self, report: Report, findings: list[Finding]) -> None:
        report.findings += [finding for finding in findings if finding.kind in ("lost", "misfit")]

    def settled(self, capture: Capture, reading: Reading, bits: int) -> None:
        """The search is over, and this was the best way to read these many bits."""


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C back, so that it cannot fall between finding a detection and reporting it."""
    if (
        threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGINT) != signal.default_int_handler
    ):
        yield
        return
    caught: list[int] = []
    signal.signal(signal.SIGINT, lambda number, frame: caught.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if caught:
        raise KeyboardInterrupt


@contextlib.contextmanager
def reporting(report: Report) -> Iterator[None]:
    """Whatever ends the work early is noted in the report."""
    try:
        yield
    except InputError as error:
        report.error = str(error)
    except BrokenPipeError:
        raise
    except IsADirectoryError:
        report.error = "is a folder with no captures in it"
    except OSError as error:
        report.error = error.strerror or str(error)
    except KeyboardInterrupt:
        report.interrupted = True


def report_on(capture: Capture) -> Report:
    report = Report(
        capture.describe(None), is_sound=bool(capture.baud), no_signal=capture.no_signal, rate=capture.rate
    )
    report.datatype, report.bits_per_item = capture.datatype, capture.bits_per_item
    return report


def _search(capture: Capture, settings: Settings, share: float, listener: Listener) -> tuple[Report, Reading]:
    report, search = report_on(capture), Search(capture, settings, share, listener.on_payload)
    with reporting(report):
        for chunk in capture.chunks:
            with _uninterrupted():
                report.structure.feed(chunk.bits)
                report.bits += len(chunk.bits)
                listener.heard(report, search.feed(chunk))
    listener.heard(report, search.finish())
    report.form = capture.describe(None)
    return report, search.reading or capture.readings[0]


def _is_explained(report: Report, others: list[Report]) -> bool:
    """Whether most of the time in which it found a code belongs to the others' detections."""
    mine, theirs = ([f.seconds for r in rs for f in r.found if f.seconds] for rs in ([report], others))
    shared = sum(max(0, min(a[1], b[1]) - max(a[0], b[0])) for a in mine for b in theirs)
    return 2 * shared >= sum(stop - start for start, stop in mine)


def _search_guesses(guesses: list[Capture], settings: Settings, listener: Listener) -> Report:
    """One channel can carry two rates, so every guess that adds something is kept."""
    tried: list[tuple[Report, Reading]] = []
    for capture in guesses:
        tried.append(_search(capture, settings, 1 / len(guesses), Listener()))
        if (last := tried[-1][0]).error or last.interrupted:
            break
    merits = [
        sum(f.detection.evidence for f in r.found) / _CLEARLY_MORE**at for at, (r, _) in enumerate(tried)
    ]
    kept: list[int] = []
    for at in sorted(range(len(tried)), key=lambda at: -merits[at]):
        if not kept or not _is_explained(tried[at][0], [tried[other][0] for other in kept]):
            kept.append(at)
    best, reading = tried[kept[0]]
    for at in kept:
        report = tried[at][0]
        if listener.on_payload and report.found and not last.interrupted:
            quiet = Listener()  # payloads are not held, so those of a guess cost a second pass
            quiet.on_payload = listener.on_payload
            last.interrupted = _search(guesses[at], settings, 1 / len(guesses), quiet)[0].interrupted
        findings, report.findings = report.findings, []
        listener.heard(best, findings)
    listener.settled(guesses[kept[0]], reading, best.bits)
    best.error, best.interrupted = last.error, last.interrupted
    return best


def scan_capture(path: str, settings: Settings, listener: Listener | None = None) -> Report:
    """Whatever ends the scan early, the report keeps what was found until then."""
    ending, listener = Report(), listener or Listener()
    report = ending
    with reporting(ending), open_capture(path, settings.input, listener.read) as guesses:
        listener.opened(guesses[0])
        if len(guesses) > 1:
            report = _search_guesses(guesses, settings, listener)
        else:
            report, reading = _search(guesses[0], settings, 1, listener)
            listener.settled(guesses[0], reading, report.bits)
    report.error, report.interrupted = report.error or ending.error, report.interrupted or ending.interrupted
    report.datatype = None if path == "-" else report.datatype
    return report
