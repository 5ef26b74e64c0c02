"""The cells of a table's lines, and the ones that ``--column`` names."""

import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from .layout import split_rows


@dataclass(frozen=True)
class Table:
    delimiter: str
    width: int
    names: tuple[str, ...]  # in lower case; none without a header

    def cells(self, line: str) -> list[str]:
        return [cell.strip() for cell in split_rows([line.strip(" ")], self.delimiter)[0]]

    def indices(self, wanted: str) -> tuple[int, ...] | None:
        """Those of a name or a number from 1, or of several with commas between."""
        known = [*self.names, *map(str, range(1, self.width + 1))]
        parts = [wanted.lower()] if wanted.lower() in known else wanted.lower().split(",")
        if not all(part in known for part in parts):
            return None
        return tuple(known.index(part) % self.width for part in parts)

    def title(self, index: int) -> str:
        return repr(self.names[index]) if self.names else str(index + 1)


def table_of(lines: Sequence[str]) -> Table:
    """Lines with no delimiter in common are cut at their spaces."""
    filled = [line.lower() for line in lines if line.strip()]
    common = (mark for mark in "\t;,|" if 2 * sum(mark in line for line in filled) > len(filled))
    delimiter = next(common, " ")
    rows = list(map(Table(delimiter, 0, ()).cells, filled))
    width = statistics.mode(map(len, reversed(rows))) if rows else 0
    first = next((row for row in rows if len(row) == width), [])
    is_header = not any(re.fullmatch(r"(?=.*\d)(?:0x)?[0-9a-f .:+-]{3,}|\d+", cell) for cell in first)
    return Table(delimiter, width, tuple(name.strip("#% ") for name in first) if is_header else ())
