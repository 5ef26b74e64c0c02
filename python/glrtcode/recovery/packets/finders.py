"""Run the finders on a list, as it is and under each mask, and simplify what they find."""

import dataclasses
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from . import polynomial_search, sum_search
from .check import Check, cut
from .masks import INVERTED, WHITENERS, Mask
from .places import Taken, from_start, likely_places
from .table import Table

SEARCHED = 40  # packets, drawn from the list
_FEW = 6  # packets, below which the catalogue is tried outright
_SIDE_EFFORT = 1 / 16  # for each search under a mask
_REFITTED = 300  # packets that give the constants for the other lengths
_PROBES = 10  # sound packets, and as many failing ones, on which another description is tried
_MOST_STARTS = 48
_USUAL_HEADER = 0.75  # of the packets share a header that counts as fixed
_PLAINER = 2.5  # bits
_REACH = 32  # bits by which a cover that begins among changing bits may be begun earlier


@dataclass(frozen=True)
class Scope:
    effort: float = 1.0  # the part of the full search that is made
    open_end: bool = False  # the packets end somewhere before their rows do
    linear: bool = True  # a matrix may be an answer


def draw(packets: Sequence[str], count: int) -> list[str]:
    return random.Random(0).sample(packets, min(count, len(packets)))


def _masks(starts: Sequence[int]) -> list[Mask]:
    starts = list(dict.fromkeys(starts))
    return [INVERTED, *(dataclasses.replace(mask, start=start) for start in starts for mask in WHITENERS)]


class Finders:
    def __init__(self, packets: Sequence[str], taken: Taken, scope: Scope) -> None:
        self._packets, self._taken, self._effort = packets, taken, scope.effort
        self._table = Table(draw(packets, SEARCHED // 2 if scope.open_end else SEARCHED))
        self._places = likely_places(self._table, taken, scope.open_end)

    def under(self, mask: Mask | None, effort: float = 1.0) -> Iterator[Check]:
        if not len(self._places.start):  # frames in which nothing changes before their last byte
            return
        table = Table([mask.apply(packet) for packet in self._table.packets]) if mask else self._table
        if len(self._packets) < _FEW and not mask:
            yield from polynomial_search.listed(table, self._places)
        # On packets of one length, a mask only changes a linear rule's constant.
        finders = (sum_search.search, polynomial_search.search)[: 1 + (table.mixed or effort == 1)]
        for finder in finders if len(self._packets) > 1 else ():
            for check in finder(table, self._places, self._taken, self._effort * effort):
                yield dataclasses.replace(check, mask=mask)

    def masked(self) -> Iterator[Check]:
        table = self._table
        # On packets of one length, inversion only changes a sum's constant too.
        for mask in _masks([0, table.head // 8 * 8])[not table.mixed :]:
            yield from self.under(mask, _SIDE_EFFORT)
        alike = [packet for packet in self._packets if len(packet) == table.usual]
        if table.mixed and len(alike) > 2:  # these show a CRC under any mask
            part = Table(draw(alike, SEARCHED))
            places, effort = likely_places(part, self._taken), 2 * self._effort * _SIDE_EFFORT
            for check in polynomial_search.search(part, places, self._taken, effort):
                sound = list(filter(check.passes, part.packets))
                if widened := check.refit([*sound[:1], *draw(self._packets, _REFITTED)]):
                    yield widened


def _starts(check: Check, table: Table) -> list[int]:
    """Where else the cover could begin: a little earlier, or later among the bits that do not change."""
    start = check.layout.place.start
    if check.layout.place.first or start < 0:
        return [start]
    last = next((at for at in range(start, table.common) if table.is_changing(at)), table.common)
    first = 0 if start <= table.head else max(0, start - _REACH)
    _, stop = from_start(start, check.layout.place.stop, table.usual)
    near = [at for at in range(first, last + 1) if at % 4 in (0, start % 4, stop % 4)]
    return sorted(near, key=lambda at: min(at, last - at))[:_MOST_STARTS]


def _descriptions(check: Check, table: Table) -> Iterator[Check]:
    place = check.layout.place
    for start in _starts(check, table):
        layout = dataclasses.replace(check.layout, place=dataclasses.replace(place, start=start))
        whole_bytes = len(cut(table.packets[0], (start, place.stop))) % 8 == 0 and start >= 0
        for mask in dict.fromkeys([None, check.mask, *(_masks([start]) if whole_bytes else [INVERTED])]):
            yield Check(layout, check.rule, mask)


def _simplest(check: Check, sound: Sequence[str], failing: Sequence[str], length: int) -> Check:
    # One packet of each length comes first, as those settle the constants.
    sound = list(dict.fromkeys([*{len(packet): packet for packet in sound}.values(), *sound]))
    probes = [*sound[:_PROBES], *failing[:_PROBES]]

    def score(option: Check) -> float:
        return round(sum(map(option.passes, probes)) * check.layout.width - option.price(length), 6)

    options = _descriptions(check, Table(sound[:SEARCHED]))
    return max([check, *filter(None, (option.refit(sound[:_PROBES]) for option in options))], key=score)


def is_plainer(check: Check, other: Check) -> bool:
    """Whether its constants are so much simpler that chance is an unlikely reason."""
    mine, others = (each.rule.price() + (each.mask.price if each.mask else 0) for each in (check, other))
    return mine <= others - _PLAINER


def simplest(check: Check, packets: Sequence[str], length: int) -> Check:
    """The check, or a cheaper one that differs in its constants, its mask and where its cover begins."""
    sound: list[str] = []
    failing: list[str] = []
    for packet in draw(packets, len(packets)):
        (sound if check.passes(packet) else failing).append(packet)
    if not sound:
        return check
    # Packets that are corrupt in a fixed header pass a cover that leaves it out, and so hide the true one.
    start = max(0, check.layout.place.start)
    header, count = Counter(packet[:start] for packet in sound).most_common(1)[0]
    if _USUAL_HEADER * len(sound) <= count < len(sound):
        wider = _simplest(check, [packet for packet in sound if packet[:start] == header], failing, length)
        if is_plainer(wider, check):
            return wider
    return _simplest(check, sound, failing, length)
