"""Which words fail a code's probes. A few bits of a check take one XOR, for 2048 words at once."""

from collections.abc import Sequence

from ..._support.inputs import Array
from ..._support.jit import helper, inlined
from ..._support.machine import (
    WIDE_BYTES,
    Vector,
    item,
    lowest_bit,
    skip,
    vector_and,
    vector_or,
    vector_store,
    vector_xor,
    wide_fill,
    wide_load,
)
from ..adders import add_three, add_two, digit
from ..planes import spread_planes
from .records import GATE_SPAN, PITCH, PLANE_BITS, PLANES, PROBE_CHECKS, Gate, Probe, Screen, Tables

_STEP = 4 * WIDE_BYTES  # bytes of each plane that are probed at a time
FAILURE_BYTES = (PROBE_CHECKS + 1) * _STEP
_MOST_COUNTED = 7  # in three digits


def sources_of(places: Sequence[int]) -> list[int]:
    """Where the planes hold the sums of these bits of the stream, counted from the history's start."""
    sources, left = [], sum(1 << place for place in places)
    while left:
        first = (left & -left).bit_length() - 1
        pattern = left >> first & (1 << PLANE_BITS) - 1
        sources.append((8 * (pattern >> 1) + first % 8) * PITCH + first // 8)
        left ^= pattern << first
    return sources


@inlined
def fill_planes(packed: Array, first: int, count: int, planes: Array) -> None:
    """Plane s has ``count`` bytes of the stream from bit s of byte ``first`` on, and the history before.

    Plane 8 p + s has each of those bits summed with those after it that p's bits select.
    """
    size = GATE_SPAN // 8 + count
    spread_planes(skip(packed, first - GATE_SPAN // 8), size + 1, planes, PITCH)
    for plane in range(8, PLANES):
        later = lowest_bit(plane >> 3)  # the pattern's first bit; the rest are done
        shift, at = plane % 8 + later + 1, 0
        rest, added = skip(planes, (plane ^ 8 << later) * PITCH), skip(planes, shift % 8 * PITCH + shift // 8)
        while at < size:
            vector_store(planes, plane * PITCH + at, vector_xor(wide_load(rest, at), wide_load(added, at)))
            at += WIDE_BYTES


@inlined
def _find_failures(tables: Tables, probe: Probe, planes: Array, failed: Array) -> None:
    """A row for each check, of the words that fail it."""
    sources, bounds, check = tables.sources, skip(tables.source_bounds, probe.check0), 0
    source, checks, parities = item(bounds, 0), probe.checks, probe.parities
    while check < checks:
        a = b = c = d = digit(parities, check)
        stop = item(bounds, check + 1)
        while source != stop:
            plane, source = skip(planes, item(sources, source)), source + 1
            a, b = vector_xor(a, wide_load(plane, 0)), vector_xor(b, wide_load(plane, WIDE_BYTES))
            c = vector_xor(c, wide_load(plane, 2 * WIDE_BYTES))
            d = vector_xor(d, wide_load(plane, 3 * WIDE_BYTES))
        at = check * _STEP
        for part in (a, b, c, d):
            vector_store(failed, at, part)
            at += WIDE_BYTES
        check += 1
    for at in range(0, _STEP, WIDE_BYTES):  # checks are counted in pairs
        vector_store(failed, checks * _STEP + at, wide_fill(0))


@inlined
def _invert_rows(failed: Array, rows: int) -> None:
    while rows:
        row, rows = skip(failed, _STEP * lowest_bit(rows)), rows & rows - 1
        for at in range(0, _STEP, WIDE_BYTES):
            vector_store(row, at, vector_xor(wide_load(row, at), wide_fill(-1)))


@inlined
def _too_many(failed: Array, checks: int, trapped: int) -> Vector:
    """The words that fail more than ``trapped`` checks. The count starts so high that it then overflows."""
    bias, at, over = _MOST_COUNTED - trapped, 0, wide_fill(0)
    ones, twos, fours = digit(bias, 0), digit(bias, 1), digit(bias, 2)
    while at < checks * _STEP:
        ones, carry = add_three(wide_load(failed, at), wide_load(failed, at + _STEP), ones)
        if trapped > 1:  # LLVM makes two loops of it
            twos, carry = add_two(twos, carry)
            fours, carry = add_two(fours, carry)
        over, at = vector_or(over, carry), at + 2 * _STEP
    return over


@helper
def find_misses(tables: Tables, screen: Screen, gate: Gate, first: int, count: int) -> None:
    """For the words that end in ``count`` bytes from byte ``first`` of the block."""
    done, failed = 0, screen.failures
    while done < count:
        number, summed, parities = gate.probe0, -1, 0
        while number < gate.probe0 + gate.probes:
            probe, number = tables.probes[number], number + 1
            if probe.check0 == summed:
                _invert_rows(failed, probe.parities ^ parities)
            else:
                _find_failures(tables, probe, skip(screen.planes, first + done), failed)
            summed, parities = probe.check0, probe.parities
            out, at = skip(screen.misses, probe.row * PITCH + done), 0
            while at < _STEP:
                missed = _too_many(skip(failed, at), probe.checks, probe.trapped)
                vector_store(out, at, missed if probe.is_first else vector_and(missed, wide_load(out, at)))
                at += WIDE_BYTES
        done += _STEP
