"""How the runs that carry the data are spelt: their base, their dropped zeros, and labels at their ends."""

import itertools
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..._support.inputs import Array
from ...algebra.bits import bits_of, bits_of_bytes, bits_of_hex
from .row import is_binary
from .runs import Run

Groups = tuple[str, ...]
MOST = 0.8  # of the lines: room for a title or a spoilt line among ten
_WORDS = ("add", "bad", "fed")  # that end a line more often as words than as hex
_WORD_DIGITS = 6  # beside a group this long, one or two digits are not of its kind
_LEAST_ONES = 0.15  # of bits beside other digits; hex with many zeros has fewer
_MAX_LABELS = 4  # at each end
_CHANCE_DIGITS = 9  # that many hex digits are all decimal less than once in 50 times


@dataclass(frozen=True)
class Spelling:
    base: int = 16
    leading: int = 0  # groups that are labels
    trailing: int = 0
    width: int = 0  # digits that a group has once its leading zeros are back; 0 where none are dropped
    is_one_group: bool = False

    def trimmed(self, groups: Groups) -> Groups:
        if groups[-1] in _WORDS and sum(len(group) == 3 for group in groups) == 1 < len(groups):
            groups = groups[:-1]
        for _ in range(self.leading):
            groups = groups[1:] if len(groups) > 1 and _could_label(groups[0]) else groups
        for _ in range(self.trailing):
            groups = groups[:-1] if len(groups) > 1 and _could_label(groups[-1]) else groups
        if self.base == 2:
            return _binary_part(groups)
        longest = max(groups, key=len)
        labels = [group for group in groups if _could_label(group) and 2 * len(group) < len(longest)]
        if self.is_one_group and len(labels) == len(groups) - 1:
            return (longest,)
        return groups

    def bits(self, groups: Groups) -> Array:
        """Raises ValueError for digits of another base."""
        if self.base == 10:
            return bits_of_bytes(bytes(map(int, groups)))
        digits = "".join(group.zfill(self.width) for group in groups)
        if self.base == 2 and not is_binary(digits):
            raise ValueError
        return bits_of(digits) if self.base == 2 else bits_of_hex(digits)


def _most(verdicts: Sequence[object]) -> bool:
    return sum(map(bool, verdicts)) >= MOST * len(verdicts)


def _could_label(group: str) -> bool:
    """A number, or a word such as "bad" that cannot be whole bytes."""
    return group.isdigit() or (group.isalpha() and len(group) in (1, 3, 5))


def _binary_part(groups: Groups) -> Groups:
    """The longest stretch of 0 and 1; or all, where a group of the same width has another digit."""
    others = {len(group) for group in groups if not is_binary(group)}
    if any(is_binary(group) and len(group) > 2 and len(group) in others for group in groups):
        return groups
    stretches = itertools.groupby(groups, lambda group: len(group) not in others and is_binary(group))
    found = (tuple(stretch) for good, stretch in stretches if good)
    return max(found, key=lambda stretch: len("".join(stretch)), default=groups)


def _counts_up(column: list[str], is_apart: bool) -> bool:
    """Whether it numbers the lines. 00 to 09 could be a byte of the packets, unless it stands apart."""
    numbers = [int(group) for group in column if group.isdigit() and len(group) < 20]
    steps = [after - before == 1 for before, after in itertools.pairwise(numbers)]
    is_decimal = min(map(len, column)) == 1 or any(number % 10 == 9 for number in numbers[:-1])
    return len(steps) > 1 and _most(steps) and (is_decimal or is_apart)


def _is_label(rows: list[Groups], is_listed: bool, is_end: bool) -> bool:
    """Whether the first group of the rows is an index, a time or a reading, and no part of the data.

    With ``is_end`` the rows are backwards, and a lone digit may be half a byte.
    """
    if not _most([len(row) > 1 and _could_label(row[0]) for row in rows]):
        return False
    column = [row[0] for row in rows if len(row) > 1 and _could_label(row[0])]
    rest = [group for row in rows for group in row[1:]]
    widths, others = set(map(len, column)), set(map(len, rest))
    beside = statistics.mode(len(row[1]) for row in rows if len(row) > 1)
    is_apart = max(widths) <= 2 and beside >= _WORD_DIGITS
    if _counts_up(column, is_apart):
        return True
    if all(map(is_binary, column)):
        is_flag = is_apart or (not is_end and widths == {1} and 1 not in others)
        return is_flag and not _most([is_binary(group) for group in rest])
    if _most([is_binary(group) and len(group) > 2 for group in rest]):
        return True
    is_unlikely_hex = sum(map(len, set(column))) >= _CHANCE_DIGITS
    if max(widths | {beside}) <= 2:  # bytes, with or without their leading zeros
        return not is_end and _most([len(group) == 1 for group in column]) and 1 not in others
    if widths == {beside}:
        return is_listed and is_unlikely_hex
    is_whole_bytes = len(widths) == 1 and min(widths) % 2 == 0
    is_padded = any(group[0] == "0" for group in column)
    return not is_whole_bytes or (not is_padded and (is_unlikely_hex or len(set(column)) == 1))


def _labels(rows: list[Groups], is_listed: bool, is_end: bool = False) -> int:
    count = 0
    while count < _MAX_LABELS and _is_label(rows, is_listed, is_end):
        count, rows = count + 1, [row[1:] or row for row in rows]
    return count


def _is_in_bits(rows: list[Groups]) -> bool:
    parts = ["".join(_binary_part(row)) for row in rows]
    is_lively = "".join(parts).count("1") > _LEAST_ONES * len("".join(parts))
    are_bits = [
        is_binary(part) and (part == digits or (is_lively and 2 * len(part) > len(digits)))
        for part, digits in zip(parts, map("".join, rows), strict=True)
    ]
    return _most(are_bits) and not all(len(group) == 2 for row in rows for group in row)


def _full_width(rows: list[Groups], is_marked: bool) -> int:
    """The width of a group, if shorter ones are numbers printed without their leading zeros."""
    groups = [group for row in rows for group in row]
    width = max(map(len, groups))
    if width % 2 or width > 16 or statistics.mode(map(len, groups)) not in (width, width - 1):
        return 2 if width == 1 and is_marked else 0
    has_zeros = any(len(group) > 1 and group[0] == "0" for group in groups)
    if all(len(row) == 1 for row in rows):
        return 0 if has_zeros or min(map(len, groups)) < (1 if is_marked else width - 2) else width
    if width > 2:
        is_uneven = _most([len(set(map(len, row))) > 1 for row in rows])  # fields of several widths
        return 0 if has_zeros or (is_uneven and not is_marked) else width
    if is_marked or any(len(group) == 1 for row in rows for group in row[:-1]):
        return width
    # Only last groups are short: half a byte, unless rows of as many groups end in a whole one.
    short, full = ({len(row) for row in rows if len(row[-1]) == size} for size in (1, 2))
    return width if short & full or (full and not has_zeros) else 0


def spelling_of(runs: Sequence[Run], is_hex: bool) -> Spelling:
    """``is_hex`` is the user's word for it."""
    rows, is_listed = [run.groups for run in runs], runs[-1].joint == ","
    is_marked = _most([run.is_marked for run in runs])
    if not (is_hex or is_marked) and _are_decimal_bytes(rows):
        return Spelling(base=10)
    spelling = Spelling()
    if not is_marked:
        spelling = Spelling(leading=_labels(rows, is_listed))
        backwards = [spelling.trimmed(row)[::-1] for row in rows]
        spelling = replace(spelling, trailing=_labels(backwards, is_listed, True))
    rows = [spelling.trimmed(row) for row in rows]
    if not (is_hex or is_marked) and _is_in_bits(rows):
        return replace(spelling, base=2)
    spelling = replace(spelling, is_one_group=_most([len(row) == 1 for row in rows]))
    return replace(spelling, width=_full_width([spelling.trimmed(row) for row in rows], is_marked))


def _are_decimal_bytes(rows: list[Groups]) -> bool:
    groups = [group for row in rows for group in row]
    are_bytes = all(group.isdigit() and len(group) <= 3 and int(group) < 256 for group in groups)
    return are_bytes and any(len(g) == 3 for g in groups) and not all(map(is_binary, groups))
