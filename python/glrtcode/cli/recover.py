"""``glrtcode recover``."""

import argparse
import math
import shlex
import sys
import time
from pathlib import Path

import numpy as np

from .._support.inputs import InputError, probability, whole
from .._support.storage import replacing
from ..captures.loading import Loaded, load_capture
from ..captures.packets import plain_packets
from ..codes.limits import MAX_LENGTH as LONGEST_WORD
from ..recovery import driver
from ..recovery.contest import Contest
from ..recovery.sample import Sample
from . import plots, recover_packets, recover_report
from .input_options import add_input_options, input_options
from .printing import progress_bar, say
from .targets import check_targets

_MOST_BITS = 1 << 26  # that are read: forty thousand words of the longest period searched by default
_FALSE_ALARM_RATE = 1e-9


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a capture, or - for standard input")
    add("--json", action="store_true", help="print one JSON object a line for each result")
    add("--save", type=Path, metavar="CODE.yml", help="write the definition, for scan --codes and the blocks")
    add("--plot", type=Path, metavar="FILE", help="draw the bits, one frame a row")
    add("--seconds", type=float, default=60, metavar="S", help="the time limit for a stream (60)")
    add(
        "--max-length",
        type=int,
        default=driver.MAX_LENGTH,
        metavar="N",
        help=f"the longest period tried in a stream, in bits ({driver.MAX_LENGTH})",
    )
    add("--false-alarm-rate", type=float, metavar="RATE", help="per run (1e-9, and 1e-3 for packets)")
    add("--packets", action="store_true", help="the file is one packet a line: find its CRC or checksum")
    add_input_options(parser)


def _check(options: argparse.Namespace) -> None:
    driver.time_limit("--seconds", options.seconds)
    whole("--max-length", options.max_length, 2, LONGEST_WORD)
    if options.false_alarm_rate is not None:
        probability("--false-alarm-rate", options.false_alarm_rate)
    if options.file == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    targets = {name: target for name in ("save", "plot") if (target := getattr(options, name))}
    if targets and options.packets:
        raise InputError(f"--{next(iter(targets))} is for a stream, and does not go with --packets")
    check_targets(targets, options.file)


def _load(options: argparse.Namespace) -> list[Loaded]:
    try:
        return load_capture(options.file, input_options(options), _MOST_BITS)
    except InputError as error:
        raise InputError(f"{options.file}: {error}") from None


def _search(contest: Contest, seconds: float) -> str:
    """Run it, and return why it was cut short, if it was."""
    began, shown = time.monotonic(), 0
    with progress_bar(math.ceil(seconds) if math.isfinite(seconds) else None, "s") as advance:
        try:
            for _ in contest.steps:
                elapsed = time.monotonic() - began
                advance(int(elapsed) - shown)
                shown = int(elapsed)
                if elapsed >= seconds:
                    return f"the time limit of {seconds:g} s"
        except KeyboardInterrupt:
            return "Ctrl-C"
    return ""


def _recover_stream(options: argparse.Namespace) -> int:
    readings = _load(options)
    streams = [Sample.whole(each.bits, None if each.soft is None else np.abs(each.soft)) for each in readings]
    contest = Contest(streams, options.false_alarm_rate or _FALSE_ALARM_RATE, options.max_length)
    ended_by = _search(contest, options.seconds)
    loaded, search = readings[contest.winner], contest.searches[contest.winner]
    recover_report.report(options.file, loaded, search, ended_by, options.json)
    definition = search.results[0].definition if search.results else ""
    if options.save and definition:
        with replacing(options.save) as file:
            file.write(definition.encode())
        say(f"  saved for: glrtcode scan --codes {shlex.quote(str(options.save))} FILE", options.json)
    elif options.save:
        say(f"  there is no definition to save, so {options.save} is not written", aside=True)
    if (
        (options.save or options.plot)
        and not search.results
        and plain_packets(options.file, input_options(options))
    ):
        say(
            "  this is one packet a line: to find their CRC or checksum, leave out --save and --plot",
            aside=True,
        )
    if options.plot:
        plots.draw_recovery(options.plot, options.file, recover_report.raster_of(search))
    return 130 if ended_by == "Ctrl-C" else 0


def run(options: argparse.Namespace) -> int:
    _check(options)
    if not (options.save or options.plot) and recover_packets.run(options):
        return 0
    return _recover_stream(options)
