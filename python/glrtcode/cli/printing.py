"""Output that the commands share."""

import contextlib
import json
import math
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

TOO_SHORT = 64  # bits, below which finding nothing says nothing


def printable(text: str) -> str:
    """Escape control characters, so that a file or code name cannot steer the terminal or forge a line."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def say(text: str, aside: bool = False) -> None:
    """Print one line, past any progress bar. An aside goes to standard error."""
    stream, bars = sys.stderr if aside else sys.stdout, sys.modules.get("tqdm")
    with bars.tqdm.external_write_mode() if bars else contextlib.nullcontext():
        print(printable(text), file=stream, flush=True)


def complain(problem: str) -> int:
    say(f"glrtcode: {problem}", aside=True)
    return 2


def say_table(rows: Sequence[Sequence[object]]) -> None:
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    for row in rows:
        say("  ".join(str(cell).ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def say_json(fields: dict[str, Any]) -> None:
    """JSON has no infinity, so a figure past the range of a float is null."""
    say(
        json.dumps(
            {k: None if isinstance(v, float) and not math.isfinite(v) else v for k, v in fields.items()}
        )
    )


@contextlib.contextmanager
def progress_bar(total: int | None, unit: str) -> Iterator[Callable[[float], object]]:
    """Yield the function that advances a bar, which shows on a terminal once the work has taken a second."""
    if not sys.stderr.isatty():
        yield lambda count: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=unit, unit_scale=True, delay=1, leave=False) as bar:
        yield bar.update
