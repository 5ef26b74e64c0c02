"""Tables that hold a waveform: a column of durations, or one of times with a row for each change of level."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .columns import Table, table_of
from .pieces import REMARK

TIME = re.compile(r"^\W*(?:time|t\b|seconds)", re.MULTILINE)
DURATION = re.compile(r"raw_?data|pulse|duration|timing|\bgaps?\b|width|[\[(_ ][uµμ]s\b")
_UNIT = re.compile(r"(?<=\d) ?[nuµμm]?s$")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+")
_TITLE_LINES = 30
_CHANGING = 0.99  # of the rows must change some channel; four channels of random bits do in 0.94


@dataclass(frozen=True)
class Picking:
    """Which cells of a line are its numbers, and how they are written."""

    table: Table
    columns: tuple[int, ...]  # of the durations, or of the times and the levels
    unit: str  # after each duration or time
    comma: str  # what one within a number stands for

    def split(self, line: str) -> tuple[str, list[str]]:
        """As ``timing.split_label`` does."""
        cells = _cells(self.table, line)
        if not any(cells):
            return "", []
        picked = (cells[index] if index < len(cells) else "" for index in self.columns)
        return "", [cell.removesuffix(self.unit).replace(",", self.comma) for cell in picked]


def _cells(table: Table, line: str) -> list[str]:
    return [cell.strip('"') for cell in table.cells(REMARK.sub("", line))]


def _level_column(table: Table, rows: list[list[str]], wanted: str | None) -> int | None:
    """A logic analyser writes a row whenever any of its channels changes, and at no other time."""
    channels = [at for at, cells in enumerate(zip(*rows, strict=True)) if set(cells) == {"0", "1"}]
    states = [[row[at] for at in channels] for row in rows]
    changes = sum(map(list.__ne__, states, states[1:]))
    chosen = channels if wanted is None else [at for at in table.indices(wanted) or () if at in channels]
    return chosen[0] if len(chosen) == 1 and changes + 1 >= _CHANGING * (len(rows) - 1) else None


def _columns(table: Table, rows: list[list[str]], title: str, wanted: str | None) -> tuple[int, ...]:
    if table.width == 1:
        return (0,) if wanted is None and DURATION.search(title) else ()
    if times := [at for at, name in enumerate(table.names) if TIME.search(name)]:
        level = _level_column(table, rows, wanted)
        if level is not None:
            return times[0], level
    named = [at for at, name in enumerate(table.names) if DURATION.search(name) and at not in times]
    is_alone = sum(any(map(str.isdigit, cell)) for cell in rows[-1]) == 1  # no other column has numbers
    is_chosen = is_alone if wanted is None else table.indices(wanted) == tuple(named)
    return tuple(named) if len(named) == 1 and is_chosen else ()


def picking_of(lines: Sequence[str], wanted: str | None) -> Picking | None:
    """``lines`` are the first ones, in lower case, and ``wanted`` is the user's ``--column``."""
    title = "\n".join(lines[:_TITLE_LINES])
    if not re.search(r"time|seconds|\bt\b", title) and not DURATION.search(title):
        return None
    table = table_of(lines)
    rows = [row for line in lines if len(row := _cells(table, line)) == table.width][bool(table.names) :]
    if not rows or not (columns := _columns(table, rows, title, wanted)):
        return None
    unit = match[0] if (match := _UNIT.search(rows[-1][columns[0]])) else ""
    numbers = [row[columns[0]].removesuffix(unit) for row in rows]
    with_comma = [number for number in numbers if "," in number]
    are_thousands = len(with_comma) < len(numbers) and all(map(_THOUSANDS.fullmatch, with_comma))
    return Picking(table, columns, unit, "" if are_thousands else ".")
