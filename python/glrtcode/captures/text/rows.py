"""The rows of a text capture, read line by line in the shape that its first lines have."""

import contextlib
import copy
import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..._support.inputs import InputError
from ..._support.text import encoding_of
from ..byte_stream import HEAD, Bytes
from .fields import BETWEEN_RECORDS, Fields
from .pieces import REMARK, decoded, whole_lines
from .row import Row, Shape
from .shapes import shape_of

_LONG_FIELD = re.compile(r"""(?:=|": *)"[0-9a-fA-F]{1000}""")  # of XML or JSON, which may outlast the head
_BATCH = 1 << 21  # bits
_LEAST_UNPACKED = 32  # bytes that must all be 0 or 1 to be taken for one bit each


def _read(shape: Shape, batches: Iterable[list[str]]) -> Iterator[list[Row]]:
    """The rows before a bad line still come, and then its error."""
    numbers = itertools.count(1)
    for lines in itertools.chain(batches, [[""]]):
        rows: list[Row] = []
        size = 0
        try:
            for row in (row for line in lines for row in shape.read(next(numbers), line)):
                rows.append(row)
                size += len(row.bits)
                if size > _BATCH:
                    yield rows
                    rows, size = [], 0
        except InputError:
            yield rows
            raise
        yield rows


def _is_unpacked(row: Row) -> bool:
    return len(row.bits) % 8 == 0 and not row.bits.reshape(-1, 8)[:, :7].any()


def _unpacked(batches: Iterable[list[Row]]) -> Iterator[list[Row]]:
    for rows in batches:
        good = list(itertools.takewhile(_is_unpacked, rows))
        yield [Row(row.line, row.bits[7::8]) for row in good]
        if len(good) < len(rows):
            raise InputError(
                f"line {rows[len(good)].line}: expected 00 or 01, one bit a byte, as in the first lines; "
                "--format hex reads eight bits a byte"
            )


@dataclass
class Rows:
    shape: Shape
    words: str  # which part of the lines was taken
    lines: list[str]  # the first ones
    first: list[Row]  # their rows
    batches: Iterator[list[Row]]  # of all the rows, from the start


def _passed_over(shape: Shape, lines: list[str], rows: list[Row]) -> str:
    """Words for the first line, among lines of fields, that has no row and is no remark."""
    used = {row.line for row in rows}
    numbers = range(rows[0].line, rows[-1].line) if rows and isinstance(shape, Fields) else ()
    left = (n for n in numbers if n not in used and REMARK.sub("", lines[n - 1]).strip())
    return next((f"; lines without it, such as line {number}, are passed over" for number in left), "")


def open_rows(data: Bytes, is_hex: bool, column: str | None, expects_rows: bool = False) -> Rows | None:
    """None, with nothing consumed, where the text is not rows."""
    encoding, opening = encoding_of(data.head), data.opening()
    lines = [line for batch in whole_lines(decoded([opening], encoding)) for line in batch]
    if len(opening) >= HEAD and not (_LONG_FIELD.search(lines[-1]) or BETWEEN_RECORDS.search(lines[-1])):
        lines.pop()  # it may be cut short
    shape = shape_of(lines, is_hex, column, expects_rows)
    if shape is None:
        return None
    first: list[Row] = []
    with contextlib.suppress(InputError):  # the reader will come to it
        for rows in itertools.islice(_read(copy.deepcopy(shape), [lines]), 2):
            first += rows
    batches = _read(shape, whole_lines(decoded(data, encoding)))
    size, ones = sum(len(row.bits) for row in first), sum(int(row.bits.sum()) for row in first)
    if not is_hex and size > 8 * _LEAST_UNPACKED and ones and all(map(_is_unpacked, first)):
        [first] = _unpacked([first])
        return Rows(shape, f"{shape.words}, one bit a byte", lines, first, _unpacked(batches))
    return Rows(shape, shape.words + _passed_over(shape, lines, first), lines, first, batches)
