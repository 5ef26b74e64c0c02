"""Printing what a scan finds, as it finds it."""

import dataclasses
import shlex
from dataclasses import dataclass

from ..search.detection import Detection
from .printing import TOO_SHORT, complain, say, say_json
from .scan_job import Report
from .scan_misfits import Misfits
from .scan_search import Finding, Settings

_POLARITY = {None: "unknown", False: "upright", True: "inverted"}
_LEAST_GAP = 1024  # bits between two signals of one code; for a long code, eight periods
_DECIDED_WITHIN = 4096  # bits
_TITLES = ("code", "start", "stop", "offset", "polarity", "ber", "evidence", "slips")


@dataclass
class _Signal:
    """Detections of one code that follow closely, merged."""

    whole: Detection
    period: int
    seconds: tuple[float, float] | None
    last_offset: int
    slips: int = 0

    def is_over(self, position: int) -> bool:
        return position - self.whole.stop > max(_LEAST_GAP, 8 * self.period)

    def goes_on_in(self, found: Detection) -> bool:
        same = ("code", "inverted", "layers", "settings")
        return all(getattr(self.whole, key) == getattr(found, key) for key in same) and not self.is_over(
            found.start
        )

    def add(self, finding: Finding, seconds: tuple[float, float] | None) -> None:
        whole, found = self.whole, finding.detection
        weight = (found.stop - found.start) / max(found.stop - whole.start, found.stop - found.start)
        ber, evidence = whole.ber + (found.ber - whole.ber) * weight, whole.evidence + found.evidence
        self.whole = dataclasses.replace(whole, stop=found.stop, ber=ber, evidence=evidence)
        self.slips += found.offset != self.last_offset and finding.can_slip
        self.last_offset = found.offset
        self.seconds = (self.seconds[0], seconds[1]) if self.seconds and seconds else None


def _makeup(found: Detection) -> str:
    """A detection's layers and settings in words; nothing for a plain code."""
    layers = f"layers: {' > '.join(found.layers)}" if found.layers != [found.code] else ""
    settings = ", ".join(
        f"{key} {('no', 'yes')[value] if isinstance(value, bool) else value}"
        for key, value in found.settings.items()
    )
    return "; ".join(filter(None, (layers, settings)))


class Printer:
    """Prints each file's report in turn. With JSON, all but the detections goes to standard error."""

    def __init__(self, settings: Settings, names: list[str], as_json: bool, bit_rate: float | None) -> None:
        self._settings, self._names, self._json, self._bit_rate = settings, names, as_json, bit_rate
        self._width = max(map(len, names))
        self._has_said_searched = False
        self.begin("")

    def begin(self, name: str) -> None:
        self._name = name
        self._source: tuple[str, float | None] | None = None  # the reading and baud of the last rows
        self._signal: _Signal | None = None
        self._misfits = Misfits()

    def hear(self, report: Report, finding: Finding) -> None:
        if finding.kind == "misfit":
            self._misfits.add(finding.detection)
        elif finding.kind == "lost":
            self._detection(report, finding)

    def _detection(self, report: Report, finding: Finding) -> None:
        found, rate = finding.detection, self._bit_rate or report.rate
        seconds = finding.seconds or ((found.start / rate, found.stop / rate) if rate else None)
        if (finding.reading, finding.baud) != self._source:
            self._flush()
            self._source = finding.reading, finding.baud
            say(f"{self._name}: {finding.form}", self._json)
            if not self._json:
                self._row(*_TITLES, "seconds" if seconds else "")
        if self._json:
            times = dict(zip(("start_seconds", "stop_seconds"), seconds or (), strict=False))
            baud = {"baud": finding.baud} if finding.baud else {}
            say_json({"file": self._name, **dataclasses.asdict(found), **times, **baud})
        elif self._signal and self._signal.goes_on_in(found):
            self._signal.add(finding, seconds)
        else:
            self._flush()
            self._signal = _Signal(found, finding.period, seconds, found.offset)

    def quiet_until(self, position: int) -> None:
        """Nothing is open at this bit, so a signal that ended well before it can be printed."""
        if self._signal and self._signal.is_over(position - _DECIDED_WITHIN):
            self._flush()

    def finish(self, report: Report) -> None:
        self._flush()
        is_empty = self._source is None
        if report.error:
            complain(f"{self._name}: {report.error}")
        elif report.no_signal:
            self._note(f"{self._name}: {report.form}", f"  no code found: it {report.no_signal}")
        elif is_empty and report.bits < TOO_SHORT and not report.interrupted:
            self._note(f"{self._name}: {report.bits} bits, too short to tell")
        elif is_empty and report.bits:
            self._note(f"{self._name}: {report.form}", f"  no code found in {report.bits} bits")
            if not self._has_said_searched:
                self._note(f"  searched: {self._searched()}")
            self._has_said_searched = True
            self._explain(report)
        elif self._misfits.lines():
            self._note(*self._misfits.lines(), self._pointer())

    def _explain(self, report: Report) -> None:
        seen = report.structure.summary()
        self._note(f"  seen instead: {seen}", *self._misfits.lines())
        if report.structure.is_oversampled() and not report.is_sound:
            self._note("  if these are samples of a waveform, give their rate with --sample-rate")
        self._note(self._pointer())

    def _pointer(self) -> str:
        how, name = self._settings.input, self._name
        given = {"format": how.form, "column": how.column, "sample-rate": how.sample_rate, "baud": how.baud}
        flags = [f"--{flag}={value}" for flag, value in given.items() if value is not None]
        command = shlex.join(
            ["glrtcode", "recover", f"./{name}" if name != "-" and name[0] == "-" else name, *flags]
        )
        return f"  to work out a code that is not listed: {command}"

    def _searched(self) -> str:
        names, rate = self._names, self._settings.false_alarm_rate
        codes = (
            ", ".join(names)
            if len(names) <= 8
            else f"{len(names)} codes ('glrtcode codes' lists the catalogue)"
        )
        return f"{codes}, at every alignment and polarity, false-alarm rate {rate:g} per bit"

    def _note(self, *lines: str) -> None:
        for line in lines:
            say(line, self._json)

    def _flush(self) -> None:
        if signal := self._signal:
            whole = signal.whole
            times = "{:.3f} to {:.3f}".format(*signal.seconds) if signal.seconds else ""
            figures = _POLARITY[whole.inverted], f"{whole.ber:.4f}", f"{whole.evidence:.0f} nats"
            self._row(whole.code, whole.start, whole.stop, whole.offset, *figures, signal.slips, times)
            if makeup := _makeup(whole):
                say(f"    {makeup}")
        self._signal = None

    def _row(self, code: str, *cells: object) -> None:
        say(
            f"  {code:{self._width}}"
            + "{:>10} {:>10}  {:>6}  {:8}  {:>6}  {:>11}  {:>5}  {}".format(*cells).rstrip()
        )
