"""Whether a text's numbers are the durations of pulses or the times of edges, judged from its first lines."""

import itertools
import re
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from ..._support.inputs import Array, InputError
from .layout import DECIMAL
from .timed_tables import DURATION, TIME, Picking, picking_of

Kind = Literal["signed", "unsigned", "edges"]  # unsigned durations are high and low in turn

_NUMBER = re.compile(DECIMAL)
_SPACING = re.compile(r"""[\s,;|"'\[\](){}]+""")
_LABEL = re.compile(r"\s*(?:[a-z_][\w. ]*(?:\[\d*\])? *[:=]|pulse\b|space\b)?")
_UNITS = {"ns": 1e-9, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ms": 1e-3}
_UNIT = re.compile(r"(?<![a-z])([nuµμm]s)\b")

_LEAST, _LEAST_FORCED = 16, 4  # numbers to judge from, without the user's word and with it
_MOST_LINES, _MOST_FIELDS = 2000, 4000  # that are looked at, and of each
_SHORTEST = 20  # microseconds; smaller whole numbers are symbols
_LONGEST = 0.1  # seconds; larger fractions are symbols
_SAME_LENGTH, _GAP = 1.4, 12  # times the shortest duration: up to which it is that one, and from which a gap
_OFF_MULTIPLE = 0.25  # of the shortest, by which nearly all durations may miss a multiple of it
_NEARLY_ALL, _ALTERNATING, _IN_USE = 0.9, 0.95, 0.02  # shares of the numbers
_UNEVEN_STEPS = 0.3  # the range of the steps in time over their median, below which the rows are samples
_LONG_PULSE, _LONG_GAP = 1.8, 4  # times a short pulse, and times a long one


class Timing(NamedTuple):
    kind: Kind
    unit: float  # seconds
    label: str  # that the lines of numbers begin with
    header: int  # lines
    start: float  # seconds: the first edge
    width: int  # numbers a line, for edges: the time, and perhaps the level after it
    split: Callable[[str], tuple[str, list[str]]]  # a line into its label and its numbers

    @property
    def words(self) -> str:
        unit = {1.0: "seconds", 1e-3: "milliseconds", 1e-6: "microseconds", 1e-9: "nanoseconds"}[self.unit]
        return f"text, {'edge times' if self.kind == 'edges' else 'pulse durations'} in {unit}"


def split_label(line: str) -> tuple[str, list[str]]:
    """A line's label and its other fields. A line that starts with a semicolon is a remark."""
    line = re.split(r"#|//|^;|```", line)[0]
    label = _LABEL.match(line)
    assert label
    return label[0].strip(), _SPACING.sub(" ", line[label.end() :]).split()


def are_numbers(fields: list[str]) -> bool:
    return bool(fields) and all(map(_NUMBER.fullmatch, fields))


def _multiples(sizes: Array) -> int:
    """How many multiples of the shortest duration are in use, or 0 if the sizes are not its multiples."""
    shortest = np.percentile(sizes, 10)
    if shortest <= 0:
        return 0
    ratios = sizes / np.median(sizes[sizes < _SAME_LENGTH * shortest])
    ratios = ratios[ratios < _GAP]
    if (abs(ratios - ratios.round()) < _OFF_MULTIPLE).mean() < _NEARLY_ALL:
        return 0
    return int((np.bincount(ratios.round().astype(int))[1:] > _IN_USE * len(ratios)).sum())


def _are_edges_with_levels(rows: list[list[float]], is_forced: bool, is_channel: bool) -> bool:
    """One channel of a table keeps its level in the rows where another changes."""
    if set(map(len, rows)) != {2} or len(rows) < 2:
        return False
    times, levels = np.array(rows).T
    steps = np.diff(times)
    if len(set(levels)) != 2 or not (steps > 0).all():
        return False
    changes = is_channel or (np.diff(levels) != 0).mean() > _NEARLY_ALL
    return is_forced or bool(changes and np.ptp(steps[1:-1]) > _UNEVEN_STEPS * np.median(steps))


def _are_signed(values: Array, has_title: bool) -> bool:
    """Soft symbols of a preamble alternate too, but have one size."""
    sizes = abs(values)
    shortest, short, long = np.percentile(sizes, [10, 20, 95])
    varies = _multiples(sizes) > 1 or (shortest >= _SHORTEST and long > _LONG_PULSE * short)
    return bool((values[1:] * values[:-1] < 0).mean() > _ALTERNATING and (varies or has_title))


def _are_unsigned(sizes: Array, has_title: bool, in_pairs: bool) -> bool:
    is_timed, passes_a_byte = has_title or np.percentile(sizes, 10) >= _SHORTEST, sizes.max() > 255
    has_gaps = passes_a_byte and sizes.max() > _LONG_GAP * np.percentile(sizes, 90)
    multiples, least = _multiples(sizes), 2 if has_gaps or has_title or in_pairs else 3
    if (has_title and sizes.min() > 0) or ((is_timed or sizes.max() < _LONGEST) and multiples >= least):
        return True
    if is_timed and passes_a_byte and multiples == 2 and (sizes == sizes.round()).all():
        raise InputError(
            "could be pulse durations or two levels; choose --format durations, or --format text for levels"
        )
    return False


def _kind(values: Array, has_title: bool, in_pairs: bool, is_forced: bool) -> Kind | None:
    if (np.diff(values) > 0).all():
        return "edges"
    if values.min() < 0:
        return "signed" if is_forced or _are_signed(values, has_title) else None
    return "unsigned" if is_forced or _are_unsigned(values, has_title, in_pairs) else None


def timing_of(lines: list[str], is_forced: bool, column: str | None) -> Timing | None:
    """``lines`` are the first ones, in lower case."""
    lines = lines[:_MOST_LINES]
    if not is_forced and not re.search("[2-9]", "".join(lines)):
        return None
    if (picking := picking_of(lines, column)) and (timing := _timing(lines, picking, False)):
        return timing
    return _timing(lines, None, is_forced) if column is None else None


def _timing(lines: list[str], picking: Picking | None, is_forced: bool) -> Timing | None:
    splitter, is_channel = (picking.split, len(picking.columns) == 2) if picking else (split_label, False)
    split = [(number, *splitter(line)) for number, line in enumerate(lines)]
    numeric = [(number, label, fields) for number, label, fields in split if are_numbers(fields)]
    label = max(numeric, key=lambda entry: len(entry[2]), default=(0, ""))[1]
    labels = ("pulse", "space") if label in ("pulse", "space") else (label, "")
    numeric = [entry for entry in numeric if entry[1] in labels]
    rows = [list(map(float, fields[:_MOST_FIELDS])) for _, _, fields in numeric]
    values = np.array(list(itertools.chain(*rows)))
    words = " ".join(field for _, _, fields in numeric for field in fields)
    is_digits = re.search(r"(?<![\d.e+-])(?:0\d|\d{20})", words) or not re.search("[2-9]", words)
    is_most = 2 * len(numeric) > sum(bool(fields) and name in labels for _, name, fields in split)
    if is_forced and (len(values) < _LEAST_FORCED or not is_most or not np.isfinite(values).all()):
        raise InputError("has no pulse durations or edge times: it should be lines of numbers")
    if not is_forced and (len(values) < _LEAST or not is_most or is_digits or not np.isfinite(values).all()):
        return None
    header, width = numeric[0][0], 2 if _are_edges_with_levels(rows, is_forced, is_channel) else 1
    if is_channel and width == 1:
        return None
    title, values = " ".join([*lines[:header], label, picking.unit if picking else ""]), values[::width]
    kind = _kind(values, bool(DURATION.search(title)), set(map(len, rows[:-1])) == {2}, is_forced)
    if kind is None:
        return None
    usual = np.median(np.diff(values) if kind == "edges" else abs(values))
    unit = _stated_unit(title) or (1e-6 if usual >= 1 else 1.0)
    return Timing(kind, unit, label, header, values[0] * unit * (kind == "edges"), width, splitter)


def _stated_unit(title: str) -> float | None:
    return _UNITS[named[1]] if (named := _UNIT.search(title)) else None


def stated_rate(lines: list[str], header: int) -> float | None:
    """The samples a second that a table's title states, or that its even column of times shows."""
    title = "\n".join(lines[:header])
    if stated := re.search(r"sample ?rate\W*(\d+(?:\.\d+)?) *([kmg]?)hz", title):
        return float(stated[1]) * 1000.0 ** " kmg".index(stated[2] or " ")
    times = [fields[0] for line in lines[header:] if len(fields := split_label(line)[1]) > 1]
    if not (TIME.search(title) and are_numbers(times[:-1])):
        return None
    span = (float(times[-2]) - float(times[0])) * (_stated_unit(title) or 1)
    return (len(times) - 2) / span if 0 < span < np.inf else None
