"""Text that is values from end to end: digits, hex, numbers, or one column of a table."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from ..._support.inputs import Array, InputError, brief
from .layout import SEPARATORS, TextLayout, numbers, split_rows, tokens, unwrap
from .pieces import REMARK

_NIBBLES = np.full(256, 255, np.uint8)
_NIBBLES[list(b"0123456789abcdef")] = range(16)


def _values(text: str, layout: TextLayout) -> Array:
    """Bits for digits and hex, and otherwise numbers. Raises ValueError for anything else."""
    if layout.kind == "table":
        rows = split_rows([line.strip(" ") for line in text.split("\n") if tokens(line)], layout.delimiter)
        if any(len(row) != layout.columns for row in rows):
            raise ValueError
        return numbers([row[layout.column] for row in rows], layout.decimal_comma)
    if layout.kind == "numbers":
        return numbers(text.split() if layout.decimal_comma else tokens(text), layout.decimal_comma)
    if layout.kind == "hex":
        text = re.sub(r"0x([0-9a-f]+)", lambda match: match[1].zfill(layout.hex_width), text)
    spacing = SEPARATORS + ("_:-" if layout.kind == "hex" else "_")
    digits: Array = _NIBBLES[np.frombuffer(text.encode().translate(None, spacing.encode()), np.uint8)]
    if len(digits) and digits.max() > (15 if layout.kind == "hex" else 1):
        raise ValueError
    return np.unpackbits(digits[:, None], axis=1)[:, 4:].ravel() if layout.kind == "hex" else digits


def _fault(line: str, layout: TextLayout) -> str:
    """The part of a bad line to show."""
    if layout.kind in ("digits", "hex"):
        digits = "01" if layout.kind == "digits" else "0-9a-fx:-"
        if match := re.search(f"[^{re.escape(SEPARATORS)}_{digits}]", line):
            return line[match.start() : match.start() + 12]
    for field in tokens(line) if layout.kind == "numbers" else ():
        try:
            numbers([field], False)
        except ValueError:
            return field
    return line


def _up_to_fault(lines: list[str], start: int, layout: TextLayout) -> Iterator[Array]:
    """The values of the lines before the bad one, and then its error."""
    for number, line in enumerate(lines, start):
        try:
            yield _values(line, layout)
        except ValueError:
            wanted = {"digits": "0 or 1", "hex": "hex digits"}.get(layout.kind, "a number")
            found = brief(_fault(line, layout))
            raise InputError(f"line {number}: expected {wanted}, found {found}") from None


def read_values(pieces: Iterable[str], layout: TextLayout) -> Iterator[Array]:
    line = 1
    for piece in pieces:
        text = piece.split("\n", layout.header + 1 - line)[-1] if line <= layout.header else piece
        after = line + piece.count("\n")
        start, line = min(after, max(line, layout.header + 1)), after
        if start <= layout.header:
            continue
        if any(mark in text for mark in "#%/`:"):
            text = REMARK.sub("", text)
        if any(mark in text for mark in "=:(pb"):
            text = unwrap(text, layout.kind == "hex")
        try:
            yield _values(text, layout)
        except ValueError:
            yield from _up_to_fault(text.split("\n"), start, layout)
