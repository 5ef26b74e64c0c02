"""Lines in which one field carries the data, among labels, times and remarks."""

import re
import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..._support.inputs import InputError, brief
from .columns import Table
from .layout import unwrap
from .places import Line, Place, scores
from .row import Row
from .runs import Run, plain, runs_of
from .spelling import Groups, spelling_of

_REMARK_LINE = re.compile(r"\s*(?:#(?!\d+:? )|//|%|;|```)")
# A semicolon is a table's delimiter, unless it has a space beside it or closes a frame opened by a star.
_REMARK = re.compile(r"(?://|(?<!\w)#(?!\d)|#\s|(?<!\w)%|\s;|;\s|\[[a-z]+:[^\]]*\]\s*$).*")
_STARRED = re.compile(r"(\*[0-9a-f]+;).*")
_LIST_OF_ROWS = re.compile(
    r"""\s*(?:\w+ *= *)?[\[(]?(?:\s*(["'])(?:0x)?[0-9a-fA-F ]{4,}\1\s*,?){3,}[\])]?;?\s*"""
)
BETWEEN_RECORDS = re.compile(r'(?<=\}), ?(?=\{")|(?<=/>)(?=<\w)')  # of JSON or XML that is all on one line
_VALUE = re.compile(r"\w*\d\w*|\b[a-f]+\b")
_NO_FRAME = ("", False)  # as ``_frame`` gives it for a run that is alone on its line
_DIGITS = {2: ("0 or 1", "01"), 10: ("bytes", "0-9"), 16: ("hex digits", "0-9a-f")}  # in words, and as a set
_LEAST_DIGITS = 4  # in a usual row
_SURE_DIGITS = 8  # a run this long with a letter in it is no accident
_USUAL_SHARE = 0.2  # of the digits, for a frame to be a usual one


@dataclass(frozen=True)
class Cutting:
    """What is removed from a line before its runs are looked at."""

    remarks: bool
    table: Table | None = None
    columns: tuple[int, ...] = ()

    def lines(self, number: int, text: str) -> list[Line]:
        if _REMARK_LINE.match(text):
            return []
        if self.table:
            cells = self.table.cells(text)
            text = " ".join(cells[index] for index in self.columns if index < len(cells))
        is_list = _LIST_OF_ROWS.fullmatch(text)
        parts = re.split(r"""["']\s*,""", text) if is_list else BETWEEN_RECORDS.split(text)
        cut = [_STARRED.sub(r"\1", plain(part)) for part in parts]
        cut = [_REMARK.sub("", part) for part in cut] if self.remarks else cut
        return [Line(number, part, runs_of(part)) for part in cut if part.strip()]


def _frame(line: Line, run: Run) -> tuple[str, bool]:
    """What is around a run: the words before it, and whether any follow."""
    before = _VALUE.sub("0", unwrap(line.text[: run.start], True))
    return " ".join(re.findall(r"[\w~]+", before)), bool(re.search(r"[\w~]", line.text[run.stop :]))


class Fields:
    """Made from the first lines, of which some must have a run at ``place``."""

    def __init__(self, lines: Sequence[Line], cutting: Cutting, place: Place, is_hex: bool) -> None:
        self.cutting, self.place = cutting, place
        placed = [(line, run) for line in lines if (run := line.at(place))]
        frames: Counter[tuple[str, bool]] = Counter()
        for line, run in placed:
            frames[_frame(line, run)] += len(run.digits)
        self._frames = {frame for frame, size in frames.items() if size >= _USUAL_SHARE * frames.total()}
        self._has_titles = sum(frames[frame] for frame in self._frames) > frames.total() / 2
        least = statistics.median_high(len(run.digits) for _, run in placed) / 3
        usual = [(line, run) for line, run in placed if _frame(line, run) in self._frames]
        pool = usual if self._has_titles else placed
        self.samples = [(line, run) for line, run in pool if len(run.digits) >= least] or placed
        self.spelling = spelling_of([run for _, run in self.samples], is_hex)
        rows = [self.spelling.trimmed(run.groups) for _, run in self.samples]
        self._sizes = {len("".join(row)) for row in rows}
        self.usual_size = statistics.median_high(len("".join(row)) for row in rows)
        self.group_width = statistics.mode(len(row[0]) for row in rows)
        self._checks_neighbours = 2 * sum(bool(self._spoilt_beside(*s)) for s in self.samples) < len(rows)
        self._first = self.samples[0][0].number
        has_labels = self.spelling.leading or self.spelling.trailing or cutting.table
        self.is_bare = self._frames == {_NO_FRAME} and not has_labels
        self.words = self._describe(rows[0])

    def _describe(self, first: Groups) -> str:
        base = {2: "0 and 1", 10: "decimal bytes", 16: "hex"}[self.spelling.base]
        if self.is_bare:
            return f"rows of {base}"
        shown = " ".join(first)
        shown = shown if len(shown) <= 24 else shown[:21] + "..."
        name = f" after {self.place!r}" if isinstance(self.place, str) else ""
        return f"rows of {base} from the field{name} that is {shown!r} in line {self._first}"

    def _is_data(self, line: Line, run: Run) -> bool:
        groups = self.spelling.trimmed(run.groups)
        size, frame = len("".join(groups)), _frame(line, run)
        if isinstance(self.place, str) or frame == _NO_FRAME:
            return frame in self._frames or run.is_telling or size in self._sizes
        if frame in self._frames and run == line.at(self.place):
            return len(groups) > 1 or size >= min(_LEAST_DIGITS, *self._sizes)
        if line.number < self._first and self._has_titles:
            return size in self._sizes and run.is_telling
        is_alike = size in self._sizes and len(groups[0]) == self.group_width and run == line.at(self.place)
        return is_alike or (run.is_telling and size >= min(_SURE_DIGITS, *self._sizes))

    def _spoilt_beside(self, line: Line, run: Run) -> str | None:
        """A neighbour that would be one of the run's groups, but for a letter that is no digit."""
        before, after = line.text[: run.start].split(" ")[-2:], line.text[run.stop :].split(" ")[:2]
        neighbours = [before[0] * (before[-1] == ""), after[-1] * (after[0] == "")]
        return next((word for word in neighbours if self._is_spoilt(word, {self.group_width})), None)

    def _is_spoilt(self, word: str, sizes: set[int]) -> bool:
        has_few_strays = 0 < len(re.findall("[g-z]", word)) <= 1 + len(word) // 16
        return len(word) in sizes and word.isalnum() and not word.isalpha() and has_few_strays

    def _error(self, number: int, text: str) -> InputError:
        wanted, digits = _DIGITS[self.spelling.base]
        stray = re.search(f"[^ {digits}]", text)
        start = stray.start() if stray else 0
        return InputError(f"line {number}: expected {wanted}, found {brief(text[start : start + 12])}")

    def read(self, number: int, line: str) -> Iterator[Row]:
        for part in self.cutting.lines(number, line):
            placed = part.at(self.place)
            others = [] if isinstance(self.place, str) else sorted(part.runs, key=lambda r: -len(r.digits))
            run = next((run for run in [placed, *others[:2]] if run and self._is_data(part, run)), None)
            nearest = run or (placed if placed and len(placed.groups) > 1 else None)
            if nearest and self._checks_neighbours and (spoilt := self._spoilt_beside(part, nearest)):
                raise self._error(number, spoilt)
            if run is None or len(run.digits) < min(self._sizes):
                for word in re.findall(r"\w{6,}", part.text):
                    if self._is_spoilt(word.removeprefix("0x"), self._sizes):
                        raise self._error(number, word)
            if run:
                groups = self.spelling.trimmed(run.groups)
                try:
                    bits = self.spelling.bits(groups)
                except ValueError:
                    raise self._error(number, " ".join(groups)) from None
                yield Row(number, bits)


def fields_at(
    texts: Sequence[str], cutting: Cutting, name: str | None, is_hex: bool, trusts_numbers: bool
) -> Fields | None:
    """The best field that ``cutting`` leaves, or the one with this name, if it is long enough to be rows."""
    lines = [line for number, text in enumerate(texts, 1) for line in cutting.lines(number, text)]
    scored = scores(lines, trusts_numbers)
    if not scored or (name and name not in scored):
        return None
    fields = Fields(lines, cutting, name or max(scored, key=scored.__getitem__), is_hex)
    return fields if fields.usual_size >= _LEAST_DIGITS else None
