"""A lane's words: where they lie, what they score, and the best path through their scores.

Word u of a lane is slot u % slots of the frame that starts at offset + (u // slots) * period.
"""

from ..._support.inputs import Array
from ..._support.jit import inlined
from ..._support.machine import bits_at, item, load64, popcount, skip
from ..soft.word_scores import score_softly
from .records import RATES, Channel, CodeRecord, Lane, Path, SlotRecord, State, Tables

LIMB = 56  # bits of a word held in one integer
_ALTERNATING = 0x55555555555555
_SHORT_WORD, _LONG_WORD = 24, 28
_SWITCH = 8.0  # nats, to change error rate along a path
_DROP = 24.0  # a path has ended once it is this far below its peak at the rate that led there,
_ALL_DROP = 12.0  # and this far below at every rate


@inlined
def locate(tables: Tables, lane: Lane, word: int) -> tuple[int, int]:
    """The start of a word's frame, and its slot in the frame."""
    code = tables.codes[lane.code]
    frame = word if code.slots == 1 else word // code.slots
    return lane.offset + frame * code.period, word - frame * code.slots


@inlined
def bounds(tables: Tables, lane: Lane, word: int) -> tuple[int, int]:
    frame, index = locate(tables, lane, word)
    slot = tables.slots[tables.codes[lane.code].slot0 + index]
    return frame + slot.first, frame + slot.end


@inlined
def last_word(tables: Tables, lane: Lane, position: int) -> int:
    """The last word that is complete at ``position``."""
    code = tables.codes[lane.code]
    frame = (position - lane.offset - tables.slots[code.slot0].end) // code.period
    index, within = code.slots - 1, position - lane.offset - frame * code.period
    while tables.slots[code.slot0 + index].end > within:
        index -= 1
    return int(frame * code.slots + index)


@inlined
def limb_count(n: int) -> int:
    return (n + LIMB - 1) // LIMB


@inlined
def limb(positions: Array, slot: SlotRecord, packed: Array, frame: int, first: int, count: int) -> int:
    """Bits ``first`` onwards of a word. ``frame`` is where its frame starts in ``packed``."""
    if slot.contiguous:
        return int(bits_at(packed, frame + slot.first + first, count))
    value = 0
    for i in range(count):
        value |= bits_at(packed, frame + positions[slot.position0 + first + i], 1) << i
    return value


@inlined
def _from_idle(positions: Array, slot: SlotRecord, packed: Array, frame: int, n: int) -> int:
    """The distance from a word to the nearest constant or alternating one."""
    ones = odd = first = 0
    while first < n:
        count = min(LIMB, n - first)
        value = limb(positions, slot, packed, frame, first, count)
        ones += popcount(value)
        odd += popcount(value ^ _ALTERNATING & (1 << count) - 1)
        first += LIMB
    return min(min(ones, n - ones), min(odd, n - odd))


@inlined
def is_idle(
    tables: Tables, code: CodeRecord, slot: SlotRecord, packed: Array, frame: int, distance: int
) -> bool:
    """Whether a word is what an idle channel would give. A short word is judged with the bits before it."""
    if code.k == 1:  # both codewords are idle, so only a change between them shows the code
        middle = frame + tables.positions[slot.position0 + code.n // 2]
        return bool(bits_at(packed, middle, 1) == bits_at(packed, middle - code.period, 1))
    if code.n < _SHORT_WORD and slot.contiguous:
        recent = bits_at(packed, frame + slot.end - _SHORT_WORD, _SHORT_WORD)
        ones, odd = popcount(recent), popcount(recent ^ _ALTERNATING & (1 << _SHORT_WORD) - 1)
        return bool(max(abs(ones - _SHORT_WORD // 2), abs(odd - _SHORT_WORD // 2)) >= _SHORT_WORD // 2 - 2)
    if code.n >= _LONG_WORD and slot.contiguous and not code.regular:  # flags and other short patterns
        size = min(code.n, LIMB)
        bits, inside, lag = bits_at(packed, frame + slot.first, size), (1 << size) - 1, 5
        while lag <= 8:
            if popcount((bits ^ bits >> lag) & inside >> lag) <= min(2 * distance, 4):
                return True
            lag += 1
    return bool(_from_idle(tables.positions, slot, packed, frame, code.n) <= max(distance, code.near_idle))


@inlined
def syndrome_at(tables: Tables, channel: Channel, packed: Array, end: int) -> int:
    """That of the word that ends at ``end`` in ``packed``."""
    syndrome, table, stop = 0, channel.table0, channel.table0 + channel.tables
    last, shift = skip(packed, end >> 3), end & 7
    while table < stop:
        byte = load64(last, -item(tables.backs, table)) >> shift & 255
        syndrome ^= item(skip(tables.syndromes, table << 8), byte)
        table += 1
    return syndrome


@inlined
def score_word(tables: Tables, state: State, lane: Lane, word: int, scores: Array) -> int:
    """Fill in the word's score at each rate, and return its distance. An idle word earns nothing."""
    code, packed, base = tables.codes[lane.code], state.packed, state.clock[0].base
    frame, index = locate(tables, lane, word)
    slot = tables.slots[code.slot0 + index]
    end = frame - base + slot.end
    distance = 0
    a = b = c = d = 0.0
    group = 0
    while group < code.groups:  # Numba's range would leave work in these loops
        channel = tables.channels[tables.taps[code.tap0 + index * code.groups + group].channel]
        syndrome, group = syndrome_at(tables, channel, packed, end), group + 1
        level = item(tables.classes, channel.class0 + syndrome) >> 4 * lane.inverted & 15
        distance += level
        row = skip(tables.scores, RATES * (channel.score0 + level))
        a, b, c, d = a + row[0], b + row[1], c + row[2], d + row[3]
    scores[0], scores[1], scores[2], scores[3] = a, b, c, d
    if is_idle(tables, code, slot, packed, frame - base, distance):
        most = -code.idle_cost
        scores[0], scores[1], scores[2], scores[3] = min(a, most), min(b, most), min(c, most), min(d, most)
    elif state.soft.budget[0].in_use:
        score_softly(tables, state, lane, code.slot0 + index, frame - base, scores)
    return distance


@inlined
def start_path(path: Path) -> None:
    path.peak, path.drop, path.rate = 0.0, 0.0, 0
    for rate in range(RATES):
        path.sums[rate] = 0.0


@inlined
def extend_path(path: Path, scores: Array) -> float:
    """Take one more word, and return the best sum. It is a new peak if it equals path.peak."""
    sums = path.sums
    floor = max(max(sums[0], sums[1]), max(sums[2], sums[3])) - _SWITCH
    best, leader = -1e300, 0
    for rate in range(RATES):
        total = max(sums[rate], floor) + scores[rate]
        sums[rate] = total
        leader = rate if total > best else leader
        best = max(best, total)
    path.drop = max(0.0, path.drop - scores[path.rate])
    if best > path.peak:
        path.peak, path.drop, path.rate = best, 0.0, leader
    return best


@inlined
def has_ended(path: Path, best: float, groups: int) -> bool:
    """One error counts against every group that holds its bit, so the limits grow with the groups."""
    return bool(best < path.peak - _ALL_DROP * groups and max(path.drop, path.peak - best) > _DROP * groups)
