"""Checks on the frames that follow a repeated sync word in a stream."""

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..._support.inputs import Array, to_list
from ...algebra.bits import bit_string
from ..block.bch_generators import field_degree_of
from ..proposal import Document, Finding, Priced, Remark, Step
from ..result import Recovered
from ..sample import Sample
from . import syncs
from .check import Check, cut
from .crc import Crc
from .finders import Scope
from .result import PacketCheck, describe
from .solver import Fit, solve
from .table import Table

_MOST_BITS = 1 << 22  # in which the sync word is looked for
_MOST_FRAMES = 300
_LONGEST_OPEN = 1100  # bits after the fixed ones in which a frame may end, where nothing marks its end
_THRESHOLD = 20.0  # bits of evidence, for a check to be passed on at all
_CUTTING_PRICE = 20.0  # bits: the way to cut, and a length or a length byte's place
_COST, _LENGTH_EFFORT = 0.4, 1 / 8  # nominal seconds of a full search, and the part of one for a length byte
_AFTER_LENGTH = 32  # bits that a length byte may leave uncounted
_LENGTH_BYTES = 3  # after the fixed bits, in which it is looked for
_MOST_CUTTINGS = 12
_USUAL_WIDTHS = (8, 16, 24, 32, 64)
_MOSTLY = 0.8  # of the frames must bear out a way to cut; the others may be spoilt
_LONGEST_WORD = 32  # fixed bits that a definition takes for its sync word
_SHOWN_BITS = 64  # of the fixed ones, in the report
_LEAST_COVER = 1.5  # bits covered for each bit of a packet's check; a lower rate is a block code's


@dataclass(frozen=True)
class _Cutting:
    starts: Array
    lengths: Array
    scope: Scope
    words: str


def _by_length_byte(bits: Array, sync: syncs.Sync, gaps: Array) -> list[_Cutting]:
    """For each byte near the start that could count the frame's bytes, the shortest frames first."""
    cuttings = []
    for at in range(max(0, len(sync.fixed) - 7), len(sync.fixed) + 8 * (_LENGTH_BYTES - 1) + 1):
        rows = bits.take(sync.starts[:, None] + at + np.arange(8), mode="clip")
        for byte in (rows, rows[:, ::-1], 1 - rows, 1 - rows[:, ::-1]):
            counts = np.packbits(byte, axis=1)[:, 0].astype(np.int64)
            fits = (counts > 0) & (at + 8 * counts <= gaps + _AFTER_LENGTH)
            if fits.mean() > _MOSTLY and len(set(to_list(counts))) > 1:
                skip, scope = at % 8, Scope(_LENGTH_EFFORT, linear=False)
                words = f"their length is in the byte at bit {at - skip}"
                lengths = at - skip + 8 + 8 * counts + _AFTER_LENGTH
                cuttings.append(_Cutting(sync.starts + skip, lengths, scope, words))
    return sorted(cuttings, key=lambda cutting: np.median(cutting.lengths))[:_MOST_CUTTINGS]


def _period(gaps: Array) -> int:
    """The gap that most frames have, or 0."""
    return int(np.median(gaps)) if np.mean(gaps == np.median(gaps)) > 0.5 else 0


def _cuttings(bits: Array, sync: syncs.Sync, longest: int) -> Iterator[_Cutting]:
    gaps = np.diff(sync.starts, append=len(bits))
    usual = min(longest, len(sync.fixed) + _LONGEST_OPEN, int(np.median(gaps)))
    is_periodic, is_close = _period(gaps) > 0, np.median(gaps) < longest
    same = _Cutting(
        sync.starts, np.full(len(gaps), usual), Scope(open_end=True, linear=False), "of one length"
    )
    joined = _Cutting(sync.starts, gaps, Scope(linear=False), "each runs up to the next")
    in_bytes = np.mean((gaps - np.sort(gaps)[len(gaps) // 2]) % 8 == 0) > _MOSTLY
    is_joined = not is_periodic and is_close and in_bytes
    yield from [joined, same] if is_joined else [same]
    yield from () if is_periodic else _by_length_byte(bits, sync, gaps)
    if not is_periodic and not is_joined and is_close:
        yield joined


def _layers(check: Check, sound: list[str]) -> tuple[Document, ...]:
    """A definition can say it if a CRC ends a frame of one length, and fixed bits open the frame."""
    place, table = check.layout.place, Table(sound[:_MOST_FRAMES])
    fixed = max(syncs.WORD_BITS + 7, min(_LONGEST_WORD, table.head))
    start = place.start + max(0, fixed - place.start) // 8 * 8  # whole bytes later, to leave a word before it
    layout = dataclasses.replace(check.layout, place=dataclasses.replace(place, start=start))
    plain = not (table.mixed or place.first or place.gap or layout.size > layout.width)
    moved = Check(layout, check.rule).refit(sound[:1]) if plain and start <= table.head else None
    if not moved or not isinstance(rule := moved.rule, Crc) or not all(map(moved.passes, table.packets)):
        return ()
    if rule.refin and len(cut(sound[0], layout.covers)) % 8:
        return ()
    keys = {"width": rule.width, "polynomial": rule.poly, "init": rule.init, "xor_out": rule.xorout}
    orders = {
        "reflect_in": rule.refin,
        "reflect_out": rule.refout,
        "byte_order": ("big", "little")[layout.little],
    }
    word = sound[0][max(0, start - _LONGEST_WORD) : start]
    return {"sync": {"word": f"0b{word}", "length": len(sound[0]) - start}}, {"crc": keys | orders}


def _is_packet_check(results: list[PacketCheck]) -> bool:
    """Rather than a word of a cyclic block code, which the search for those describes better."""
    first = results[0]
    takes_in_sync = first.covers[0] < 8 and (first.init, first.xorout) == (0, 0)
    covered = first.covers[1] - first.covers[0] if first.covers[1] > 0 else math.inf
    is_usual = first.width in _USUAL_WIDTHS or first.same_as is not None or first.kind != "crc"
    if first.poly and not first.same_as and field_degree_of(1 << first.width | first.poly):
        return False
    return len(results) <= 2 and is_usual and covered >= _LEAST_COVER * first.width and not takes_in_sync


def _notes(result: PacketCheck) -> list[str]:
    lines = [
        result.rule,
        result.model,
        f"field {result.field} and cover {result.covers}, in bits of the frame",
    ]
    return [*filter(None, lines), f"{result.passed} of {result.packets} different frames pass", *result.notes]


def _finding(
    fits: list[Fit], frames: list[str], starts: list[int], cutting: _Cutting, sync: syncs.Sync
) -> Finding:
    checks = [fit.check for fit in fits if isinstance(fit.check, Check)]
    numbers: dict[str, list[int]] = {}
    for number, frame in enumerate(frames, 1):
        numbers.setdefault(frame, []).append(number)
    results = [describe(fit, numbers, _THRESHOLD) for fit in fits]
    end = max(check.layout.place.stop for check in checks) if cutting.scope.open_end else None
    sound = [
        (start, frame[:end]) for start, frame in zip(starts, frames, strict=True) if checks[0].passes(frame)
    ]
    period, size = _period(np.diff(starts)), np.mean([len(frame) for _, frame in sound])
    opening = sync.fixed[starts[0] - int(sync.starts[0]) :][:_SHOWN_BITS]
    notes = [f"{len(frames)} frames open with the bits {opening}; {cutting.words}"]
    result = Recovered(
        kind=results[0].kind,
        n=end,
        k=end and end - sum(result.width for result in results),
        period=period,
        offset=starts[0] % period if period else starts[0],
        start=sound[0][0],
        stop=sound[-1][0] + len(sound[-1][1]),
        ber=float(1 - (len(sound) / len(frames)) ** (1 / size)),
        evidence=0.0,
        same_as=results[0].same_as,
        notes=(*notes, *(line for each in results for line in _notes(each)), *results[0].python.splitlines()),
        details=results[0].as_dict() | {"sync": opening, "others": [each.as_dict() for each in results[1:]]},
    )
    layers = _layers(checks[0], [frame for _, frame in sound]) if len(checks) == 1 and end else ()
    return Finding(result, layers, complete=_is_packet_check(results))


def propose(sample: Sample, max_length: int) -> Iterator[Step]:
    bits = sample.bits[:_MOST_BITS]
    sync = syncs.in_stream(bits, max_length)
    yield len(bits) * 5e-8
    if not sync:
        return
    for cutting in _cuttings(bits, sync, max_length):
        whole = (cutting.starts + cutting.lengths <= len(bits)) & (cutting.lengths <= 2 * max_length)
        starts, lengths = to_list(cutting.starts[whole][:_MOST_FRAMES]), to_list(cutting.lengths[whole])
        frames = [
            bit_string(bits[start : start + length]) for start, length in zip(starts, lengths, strict=False)
        ]
        distinct = list(dict.fromkeys(frames))
        found = solve(distinct, _THRESHOLD, cutting.scope) if len(distinct) > 1 else []
        if fits := [fit for fit in found if fit.confirmed]:
            # The word's repeats pay for the word, and for no more: they are no evidence of a check.
            nats = fits[0].verdict.evidence * math.log(2)
            yield Priced(_finding(fits, frames, starts, cutting, sync), nats, _CUTTING_PRICE * math.log(2))
            return
        yield _COST * (0.5 + cutting.scope.effort)
    yield Remark(
        "frames",
        f"{len(sync.starts)} open with the bits {sync.fixed[:_SHOWN_BITS]}, but show no CRC or checksum",
    )
