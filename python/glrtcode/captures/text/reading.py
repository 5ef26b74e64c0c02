"""From text to a stream of bits."""

import numpy as np

from ..._support.text import encoding_of
from ..byte_stream import Bytes
from ..capture import Capture, Chunk
from ..readings import row_readings
from ..slicing import sliced_capture
from .durations import Pulses, durations
from .fields import Fields
from .layout import TextLayout, layout_of
from .pieces import REMARK, decoded, pieces, whole_lines
from .row import Row
from .rows import Rows, open_rows
from .timing import stated_rate, timing_of
from .values import read_values


def _wrapped_layout(rows: Rows) -> TextLayout | None:
    """The layout of rows that are only a wrapped stream of digits, which can be read many lines at once."""
    shape, first = rows.shape, rows.first
    if not (isinstance(shape, Fields) and first) or len({len(row.bits) for row in first[:-1]}) > 1:
        return None
    digits, size = ("01", 1) if shape.spelling.base == 2 else ("0123456789abcdef", 4)
    body = "".join(REMARK.sub("", "\n".join(rows.lines[first[0].line - 1 :])).lower().split())
    if body.strip(digits) or size * len(body) != sum(len(row.bits) for row in first):
        return None
    return TextLayout("digits" if size == 1 else "hex", header=first[0].line - 1)


def _chunk(rows: list[Row]) -> Chunk:
    return Chunk(np.concatenate([row.bits for row in rows]), rows=np.array([len(row.bits) for row in rows]))


def _rows_capture(rows: Rows) -> Capture:
    readings = row_readings([len(row.bits) for row in rows.first])
    tried = "joined, and each length by itself" if len(readings) > 1 else ""
    return Capture(f"text, {rows.words}", (_chunk(batch) for batch in rows.batches if batch), readings, tried)


def _values_capture(data: Bytes, layout: TextLayout) -> Capture:
    chunks = read_values(pieces(decoded(data, encoding_of(data.head))), layout)
    label = f"text after {layout.header} header line(s)," if layout.header else "text,"
    if layout.kind in ("digits", "hex"):
        words = "digits 0 and 1" if layout.kind == "digits" else "hex, top bit first"
        return Capture(f"{label} {words}", map(Chunk, chunks))
    label += f" column {layout.column + 1}," * (layout.kind == "table")
    return sliced_capture(label, chunks, "write them in hex")


def _head(data: Bytes) -> str:
    *starts, last = pieces(decoded([data.opening()], encoding_of(data.head)))
    whole = "".join(starts)
    return whole if len(whole) > len(last) else whole + last  # the last piece may be a value cut in two


def read_pulses(data: Bytes, form: str | None, column: str | None) -> Pulses | None:
    """None, with nothing consumed, unless the text is durations or edge times."""
    if form not in (None, "durations"):
        return None
    timing = timing_of(_head(data).split("\n"), form is not None, column)
    if timing is None:
        return None
    lines = whole_lines(decoded(data, encoding_of(data.head)))
    return Pulses(timing.words, timing.start, durations(lines, timing))


def read_text_capture(data: Bytes, form: str | None, column: str | None) -> Capture:
    if rows := open_rows(data, form == "hex", column):
        layout = _wrapped_layout(rows)
        return _values_capture(data, layout) if layout else _rows_capture(rows)
    head = _head(data)
    layout = layout_of(head, form == "hex", column)
    capture = _values_capture(data, layout)
    capture.sample_rate = stated_rate(head.split("\n"), layout.header)
    if capture.sample_rate and layout.kind == "digits":
        capture.sample = next(read_values([head], layout), None)
    return capture
