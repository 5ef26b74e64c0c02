"""Propose CRCs and LFSR digests: share out trials of ``euclid`` among the layouts, and fit the best."""

import functools
import itertools
from collections.abc import Iterator

import numpy as np

from ..._support.inputs import Array
from ...algebra import gf2
from ...layers.crc import MAX_WIDTH
from . import crc, digest, euclid, names
from .check import Check, Layout, Rule, cut, storage_price
from .evidence import independent, rough_evidence
from .places import Places, Taken, cheapest_pairs, is_free
from .residues import degree, divisors
from .table import Table

# At full effort, on packets of up to _SHORT bits. Longer ones get less, as a GCD's time grows faster.
_LAYOUTS, _SHORT = 16_000, 320
_FEWEST_LAYOUTS, _LEAST_SCALE, _LONG = 8, 0.15, 2048  # the part of the search that is kept up to _LONG bits
_PLACES_FOR_ALL = 3  # the likeliest, where even the rarest shape is tried
_TRIALS = 1000  # for each packet, over a layout's rank, within these bounds:
_FEWEST_TRIALS, _MOST_TRIALS = 2, 400  # with 60% corrupt, 1 trial in 50 starts with four sound packets
_RANKED, _LEADS, _DIVISORS = 400, 24, 6
_HOPELESS = -12  # bits of rough evidence, even if the polynomial and one constant turn out to be listed
_LISTED_PLACES = 60
_SHAPE = np.dtype(
    [*((name, np.int64) for name in ("mode", "width", "size", "little", "refin", "refout")), ("price", float)]
)


def _storages(width: int) -> list[tuple[int, bool]]:
    """The sizes and byte orders in which a value of this width may be kept."""
    size = -(-width // 8) * 8
    return list(dict.fromkeys([(width, False), (size, False), (size, size > 8)]))


@functools.cache
def _shapes(mixed: bool) -> Array:
    shapes = [
        (euclid.CRC, width, size, little, *turns, crc.shape_price(width, *turns) + storage_price(width, size))
        for width in range(crc.MIN_WIDTH, MAX_WIDTH + 1)
        for size, little in _storages(width)
        for turns in crc.REFLECTIONS
    ]
    # On packets of one length, a digest from the end is also one from the start.
    shapes += [
        (mode, width, width, little, *turns, digest.shape_price(width) + storage_price(width, width) - 2)
        for mode in (euclid.DIGEST_FROM_START, euclid.DIGEST)[: 1 + mixed]
        for width in digest.WIDTHS
        for little in (False, True)[: 1 + (width > 8)]
        for turns in crc.REFLECTIONS
    ]
    return np.array(shapes, _SHAPE)


def _is_codeword(shape: Array) -> Array:
    """Whether the block is one polynomial whatever the field's width, so that a GCD can show a wider CRC."""
    return np.asarray(
        (shape["mode"] == euclid.CRC)
        & (shape["size"] == shape["width"])
        & (shape["refin"] == shape["refout"])
        & ((shape["little"] == shape["refin"]) | (shape["size"] <= 8))
    )


def _plan(table: Table, places: Places, taken: Taken, effort: float) -> tuple[Array, Array, Array]:
    """The tasks, likeliest first, with the shape and the place of each."""
    length = float(np.sqrt(np.mean(table.lengths**2.0)))
    scale = effort * min(1, _SHORT / length) ** 1.5
    scale = max(scale, effort * _LEAST_SCALE * min(1, _LONG / length) ** 2)
    wanted, shapes = max(_FEWEST_LAYOUTS, int(_LAYOUTS * scale)), _shapes(table.mixed)
    padded = shapes["size"] > shapes["width"]  # the zeros leave few places for these
    crossed = (shapes["refin"] != shapes["refout"]) & (shapes["mode"] == euclid.CRC)  # rare, but cheap to try
    everything = _PLACES_FOR_ALL * (effort > 0.5 and length <= _LONG)
    efforts = shapes["price"] - 3 * padded - 2 * crossed - (shapes["size"] == 16)
    which, where = cheapest_pairs(efforts, places.effort, 4 * wanted, everything)
    shape = shapes[which]
    size, width = shape["size"], shape["width"]
    start, stop, field = places.spans(where, size)
    covered = places.room[where] - size
    useful = (
        (covered > 0)
        & ((covered % 8 == 0) | (shape["refin"] == 0) | (where < everything))
        & table.mostly_zero(field + shape["little"] * (size - 8), size - width)
        & (table.changing(field, size) > width // 4)
        & is_free((start, stop), field, size, taken, table.usual)
    )
    chosen = np.flatnonzero(useful & ((np.cumsum(useful) <= wanted) | (where < everything)))
    tasks: Array = np.zeros(len(chosen), euclid.TASK)
    for name in ("mode", "width", "size", "little", "refin", "refout"):
        tasks[name] = shape[name][chosen]
    tasks["start"], tasks["stop"], tasks["field"] = start[chosen], stop[chosen], field[chosen]
    # Few packets have few subsets, and a narrow check among many corrupt packets would prove nothing.
    most = np.clip(len(table.packets) ** 2 // np.where(tasks["width"] < 8, 32, 4), 1, _MOST_TRIALS)
    shares = scale * _TRIALS * len(table.packets) // np.arange(1, len(tasks) + 1)
    tasks["trials"] = np.minimum(np.maximum(shares, _FEWEST_TRIALS), most)
    return tasks, shape[chosen], where[chosen]


def _rule(task: np.void, width: int, divisor: int) -> Rule:
    poly, refin, refout = divisor ^ 1 << width, bool(task["refin"]), bool(task["refout"])
    if task["mode"] == euclid.CRC:
        return crc.Crc(width, poly, refin, refout)
    return digest.Digest(width, poly, refin, refout, bool(task["mode"] == euclid.DIGEST_FROM_START))


def search(table: Table, places: Places, taken: Taken, effort: float) -> Iterator[Check]:
    count = len(table.packets)
    tasks, shapes, where = _plan(table, places, taken, effort)
    orders = np.argsort(np.random.default_rng(0).random((_MOST_TRIALS, count)), axis=1)
    found = np.zeros((len(tasks), euclid.DIVISOR_LIMBS), np.uint64)
    rows = np.zeros((count + euclid.SCRATCH_ROWS, table.longest // 16 + 16), np.uint64)
    euclid.search(table.windows, table.lengths, orders, tasks, found, rows, np.zeros((2, count), np.int64))
    hits = np.flatnonzero(tasks["passed"])
    tasks, shapes, where = tasks[hits], shapes[hits], where[hits]
    gcds = gf2.from_limbs(found[hits])
    degrees = np.array([degree(gcd) for gcd in gcds], np.int64)
    can_grow = _is_codeword(shapes) & ~places.first[where] & (places.gap[where] == 0)
    can_grow &= (degrees <= MAX_WIDTH) & (degrees < places.room[where])
    can_grow &= (shapes["refin"] == 0) | (degrees % 8 == 0)
    widths = np.where(can_grow, degrees, tasks["width"])
    grown = widths - tasks["width"]
    lively = table.liveliness(tasks["field"] - grown, tasks["size"] + grown)
    constants = np.where(tasks["mode"] == euclid.CRC, 2 + table.mixed, 3)  # each as long as the field
    price = shapes["price"] + places.price[where] + lively * constants
    scores = rough_evidence(tasks["passed"], count, places.variety[where], lively, price)
    best = np.argsort(-scores, kind="stable")[:_RANKED]
    best = best[scores[best] > _HOPELESS - 2 * lively[best]]
    covers = [(int(task["start"]), int(task["stop"])) for task in tasks[best]]
    ranks = {span: independent([cut(packet, span) for packet in table.packets]) for span in set(covers)}
    telling = np.minimum(
        places.variety[where[best]], [ranks[span] for span in covers] / tasks["passed"][best]
    )
    scores = rough_evidence(tasks["passed"][best], count, telling, lively[best], price[best])
    seen = set()
    for number in best[np.argsort(-scores, kind="stable")[: 2 + int(_LEADS * effort)]]:
        task, place = tasks[number], places[where[number]]
        ordered = [table.packets[packet] for packet in orders[task["trial"]]]
        for width in {int(task["width"]), int(widths[number])}:
            size = width + int(task["size"] - task["width"])
            little = bool(task["little"] or (task["refin"] and width > task["width"]))
            options = divisors(gcds[number], width, 8 * _DIVISORS)
            options.sort(key=lambda divisor: divisor ^ 1 << width not in names.polynomials(width))
            for divisor in options[:_DIVISORS]:
                check = Check(Layout(place, width, size, little), _rule(task, width, divisor))
                if check not in seen and (fitted := check.refit(ordered)):
                    seen.add(check)
                    yield fitted


def listed(table: Table, places: Places) -> Iterator[Check]:
    """The catalogue's CRCs that every packet passes, which serves where they are too few for a GCD."""
    rules = [
        crc.Crc(named.width, named.poly, named.refin, named.refout, named.init, named.xorout)
        for named in names.catalogue()
    ]
    cheapest = [places[index] for index in np.argsort(places.price, kind="stable")[:_LISTED_PLACES]]
    for place, rule in itertools.product(cheapest, rules):
        for size, little in _storages(rule.width) if rule.width % 8 == 0 or place in cheapest[:4] else ():
            check = Check(Layout(place, rule.width, size, little), rule)
            if all(map(check.passes, table.packets)):
                yield check
