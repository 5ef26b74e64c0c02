"""Which shape a text's lines have, if they are rows of bits at all."""

import re
from collections.abc import Sequence

from ..._support.inputs import InputError, brief
from .columns import Table, table_of
from .counted import counted_shape
from .dumps import dump_shape
from .fields import Cutting, Fields, fields_at
from .places import DATA_NAMES
from .row import Shape
from .runs import plain, runs_of
from .spelling import MOST

_SAMPLE = 200  # lines that a field is chosen from
_SAMPLE_LINE = 2000  # characters of a long line of groups
_SYMBOL_NAMES = re.compile(r"(?:^|[\W_])(?:bits?|symbols?|soft|llr)(?:$|[\W_])")
_SYMBOL = re.compile(r"[-+]?(?:[01]|\d*[.,]\d.*)")
_MOST_COLUMNS = 64  # that are compared
_RIVAL = 0.8  # of the digits of the fullest column
_LEAST_SHARE = 0.05  # of the lines that must have the field; prose has the odd "face" and "1e6"


def _sample(lines: Sequence[str]) -> list[str]:
    start = next((at for at, line in enumerate(lines) if line.strip() and not line.startswith("#")), 0)
    cuts = (max(line.rfind(mark, _SAMPLE_LINE // 2, _SAMPLE_LINE) for mark in " ,") for line in lines)
    kept = zip(lines[: start + _SAMPLE], cuts, strict=False)
    return [
        line[:cut] if cut > 0 and len(line) > _SAMPLE_LINE and '"' not in line else line for line, cut in kept
    ]


def _named(lines: Sequence[str], table: Table, column: str, is_hex: bool, trusts: bool) -> Fields | None:
    if indices := table.indices(column):
        return fields_at(lines, Cutting(False, table, indices), None, is_hex, trusts)
    return fields_at(lines, Cutting(False), column.lower(), is_hex, True)


def _column_of(table: Table, lines: Sequence[str], index: int) -> list[str]:
    rows = [table.cells(line) for line in lines if line.strip()][bool(table.names) :]
    return [row[index] for row in rows if len(row) == table.width]


def _has_symbol_column(table: Table, lines: Sequence[str]) -> bool:
    """Whether a column's name and values say that it holds one symbol a row."""
    return any(
        all(map(_SYMBOL.fullmatch, _column_of(table, lines, index) or [""]))
        for index, name in enumerate(table.names)
        if _SYMBOL_NAMES.search(name)
    )


def _settled(fields: Fields, table: Table, lines: Sequence[str], is_hex: bool) -> Fields:
    """In a table, a column that is named as data wins, and two that are alike need the user's word."""
    if table.delimiter == " " or fields.is_bare or isinstance(fields.place, str):
        return fields
    sizes = {}
    for index in range(min(table.width, _MOST_COLUMNS)):
        found = [runs_of(plain(cell)) for cell in set(_column_of(table, lines, index))]
        if size := sum(len(runs[0].digits) for runs in found if len(runs) == 1 and runs[0].is_telling):
            sizes[index] = size
    named = [index for index in sizes if table.names and DATA_NAMES.search(table.names[index])]
    if len(named) == 1:
        return _named(lines, table, str(named[0] + 1), is_hex, False) or fields
    rivals = [index for index, size in sizes.items() if size > _RIVAL * max(sizes.values())]
    if len(rivals) > 1 and fields.samples[0][1].joint != ",":
        options = " or ".join(f"--column {table.title(index)}" for index in rivals[:6])
        both = ",".join(str(index + 1) for index in rivals[:6])
        raise InputError(f"has several columns that could be the rows; choose {options}, or --column {both}")
    taken = [run.digits for _, run in fields.samples]
    for index in sizes:  # a missing cell must not let its neighbour be taken
        cells = {cell.lower().replace(" ", "") for cell in _column_of(table, lines, index)}
        if sum(digits in cells for digits in taken) >= MOST * len(taken):
            return _named(lines, table, str(index + 1), is_hex, False) or fields
    return fields


def _best(lines: Sequence[str], is_hex: bool, trusts_numbers: bool) -> Fields | None:
    """Remarks are cut off, unless the data is in what looked like one."""
    cut = whole = fields_at(lines, Cutting(True), None, is_hex, trusts_numbers)
    if re.search(r"[#%;/\[]", "".join(lines)):
        whole = fields_at(lines, Cutting(False), None, is_hex, trusts_numbers)
    fields = cut if cut and (not whole or 2 * len(cut.samples) >= len(whole.samples)) else whole
    filled = sum(bool(line.strip()) and not line.lstrip().startswith("#") for line in lines)
    return fields if fields and len(fields.samples) >= _LEAST_SHARE * filled else None


def _are_symbols(fields: Fields, lines: Sequence[str]) -> bool:
    """Whether the digits are single values, as in a list, or in a table with a column for each channel."""
    line, run = fields.samples[0]
    is_labelled = run.joint == " " and re.search(r"[g-z]", line.text) and "-1" not in lines[line.number - 1]
    is_list = fields.group_width == 1 and fields.spelling.base == 2 and not is_labelled
    is_chance = sum(run.is_telling for _, run in fields.samples) < 2 and fields.usual_size < 16
    return is_list or fields.spelling.base == 10 or is_chance


def shape_of(lines: Sequence[str], is_hex: bool, column: str | None, expects_rows: bool) -> Shape | None:
    """None where the text is values, or nothing that can be read.

    With ``expects_rows`` the user has said that it is packets, so digits alone are taken for them too.
    """
    if column is None and (shape := counted_shape(lines) or dump_shape(lines)):
        return shape
    lines = _sample(lines)
    table = table_of(lines)
    if column is not None:
        fields = _named(lines, table, column, is_hex, is_hex or expects_rows)
        if fields is None and expects_rows:
            raise InputError(f"has no column {brief(column)} with rows of hex or bits")
        return fields
    fields = _best(lines, is_hex, False)
    if fields is None and (is_hex or expects_rows):
        fields = _best(lines, is_hex, True)
    if fields is None:
        return None
    if not (expects_rows or is_hex) and (_are_symbols(fields, lines) or _has_symbol_column(table, lines)):
        return None
    return _settled(fields, table, lines, is_hex)
