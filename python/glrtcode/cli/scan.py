"""``glrtcode scan``."""

import argparse
import contextlib
import math
import sys
from pathlib import Path

from .._support.inputs import InputError, whole
from ..captures import listing, recordings
from ..captures.capture import Capture, Progress, Reading
from ..definitions.loader import load_selection
from ..search.monitoring import check_rate
from .input_options import add_input_options, input_options
from .printing import progress_bar, say
from .scan_job import Listener, Report, scan_capture
from .scan_outputs import Outputs, add_output_options, targets_of
from .scan_pieces import Span
from .scan_report import Printer
from .scan_search import Finding, Settings
from .scan_workers import Workers, on_cores, plan, reports_of


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a capture, a folder of them, or - for standard input")
    add(
        "--codes",
        action="append",
        help="names or files, with commas between; 'all' is the catalogue (default)",
    )
    add("--false-alarm-rate", type=float, default=1e-9, metavar="RATE", help="per random bit (1e-9)")
    add(
        "--line-codes",
        action=argparse.BooleanOptionalAction,
        help="also look through differential, Manchester and repeated bits (on for the catalogue only)",
    )
    add("--hard", action="store_true", help="slice soft symbols, and ignore how sure each is")
    add_input_options(parser)
    add("--bit-rate", type=float, metavar="RATE", help="bits per second, for times in seconds")
    add("--json", action="store_true", help="print one JSON object a line for each detection")
    add_output_options(parser)
    add("--sigmf", action="store_true", help="add the detections to each capture's SigMF metadata")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=int, default=1, metavar="N", help="scan on N cores")
    where.add_argument("--scheduler", metavar="ADDRESS", help="scan on the Dask cluster with this scheduler")


class _Live(Listener):
    """Prints detections as they end, and keeps them only for --sigmf, so that memory stays flat."""

    def __init__(
        self, printer: Printer, options: argparse.Namespace, outputs: Outputs, advance: Progress
    ) -> None:
        self._printer, self._outputs, self._advance = printer, outputs, advance
        self._keeps, self._announces = options.sigmf, "-" in options.files
        self._has_bit_rate = options.bit_rate is not None
        self._open = False
        self.on_payload = outputs.add if outputs.wants_payloads else None

    def read(self, size: float) -> None:
        self._advance(size)

    def opened(self, capture: Capture) -> None:
        if self._has_bit_rate and capture.baud:
            raise InputError("has its own times, so --bit-rate does not apply; --baud sets the symbol rate")
        self._outputs.check(capture)

    def heard(self, report: Report, findings: list[Finding]) -> None:
        if self._keeps:
            super().heard(report, findings)
        for finding in findings:
            self._printer.hear(report, finding)
            if finding.kind == "lost":
                self._outputs.add_detection(finding.detection)
        if events := [finding for finding in findings if finding.kind != "misfit"]:
            self._open, last = events[-1].kind == "acquired", events[-1].detection
            if self._announces and self._open:
                say(f"acquired {last.code} from bit {last.start}", aside=True)
        if not self._open:
            self._printer.quiet_until(report.bits)

    def settled(self, capture: Capture, reading: Reading, bits: int) -> None:
        self._outputs.add_symbols(capture, reading, bits)


class _NothingRead(Exception):
    """Leaves earlier files at the places of the outputs as they were."""


class _Command:
    def __init__(self, options: argparse.Namespace, paths: list[str]) -> None:
        whole("--jobs", options.jobs, 1, 4096)
        if options.bit_rate is not None and not 0 < options.bit_rate < math.inf:
            raise InputError(f"--bit-rate must be positive, not {options.bit_rate}")
        if "-" in paths and (options.scheduler or sys.stdin is None):
            raise InputError("standard input is closed, or would have to be read on a cluster")
        self._options, self._paths, self._targets = options, paths, targets_of(options, paths)
        rate, how = check_rate(options.false_alarm_rate), input_options(options)
        codes, named, everything = load_selection(options.codes)
        # Workers get the definitions themselves, since they may not have the files.
        specs = ["all"] * everything + [code for code in codes if code.identity in named]
        self._settings = Settings(specs, rate, how, options.line_codes, options.hard)
        self._printer = Printer(self._settings, [code.name for code in codes], options.json, options.bit_rate)
        self.is_good = True

    def run(self, advance: Progress) -> None:
        address, jobs = self._options.scheduler, self._options.jobs
        paths, settings = self._paths, self._settings
        if address:
            from .scan_cluster import on_cluster

            with on_cluster(address) as workers:
                self._scan_on(workers, plan(paths, settings, workers.count), advance)
            return
        is_serial = jobs == 1 or "-" in paths or self._targets
        spans = [] if is_serial else plan(paths, settings, jobs)
        if (tasks := sum(len(own) or 1 for own in spans)) > 1:
            with on_cores(settings, min(jobs, tasks)) as workers:
                self._scan_on(workers, spans, advance)
            return
        for path in paths:
            self._scan_here(path, advance)

    def _scan_here(self, path: str, advance: Progress) -> None:
        self._printer.begin(path)
        with contextlib.suppress(_NothingRead), contextlib.ExitStack() as stack:
            outputs = Outputs(self._targets, self._options.payload, stack)
            report = scan_capture(path, self._settings, _Live(self._printer, self._options, outputs, advance))
            if not report.bits and (report.error or report.interrupted):
                raise _NothingRead
        try:
            self._conclude(path, report)
        finally:  # after Ctrl-C too
            outputs.finish(path, report, self._options.bit_rate)

    def _scan_on(self, workers: Workers, spans: list[list[Span]], advance: Progress) -> None:
        with contextlib.closing(reports_of(self._paths, spans, self._settings, workers, advance)) as reports:
            for path, report in reports:
                self._printer.begin(path)
                for finding in report.findings:
                    self._printer.hear(report, finding)
                self._conclude(path, report)

    def _conclude(self, path: str, report: Report) -> None:
        """Annotate and finish one file's report."""
        if self._options.sigmf and not report.error:
            try:
                found = [finding.detection for finding in report.found]
                recordings.annotate(Path(path), found, report.datatype, report.bits_per_item)
            except (InputError, OSError) as error:
                report.error = str(error)
        self._printer.finish(report)
        if report.interrupted:
            raise KeyboardInterrupt
        self.is_good &= not report.error


def run(options: argparse.Namespace) -> int:
    paths = listing.expand(options.files)
    command = _Command(options, paths)
    with progress_bar(sum(map(listing.size_of, paths)) or None, "B") as advance:
        command.run(advance)
    return 0 if command.is_good else 2
