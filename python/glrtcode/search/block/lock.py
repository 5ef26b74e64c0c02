"""The lock: follow one lane word by word, and report when it is acquired and when it ends."""

from ..._support.jit import helper, inlined
from .lanes import bounds, extend_path, has_ended, last_word, score_word, start_path
from .records import ACQUIRED, LOST, PIECE, Lane, Lock, State, Tables


@inlined
def locked_lane(lock: Lock) -> Lane:
    return Lane(lock.code, lock.offset, lock.inverted)


@inlined
def evidence_to(state: State, word: int) -> float:
    """The lock's evidence, had it ended no later than this word."""
    lock = state.lock[0]
    return 0.0 if word < lock.first else float(state.peaks[min(word, lock.next - 1) & state.peaks.size - 1])


@inlined
def word_before(tables: Tables, lock: Lock, position: int) -> int:
    """The lock's last word that lies mostly before ``position``."""
    return last_word(tables, locked_lane(lock), position + tables.codes[lock.code].extent // 2)


@inlined
def earned(tables: Tables, state: State, start: int, stop: int) -> float:
    """What the lock's evidence gained between two places in the stream."""
    lock = state.lock[0]
    return evidence_to(state, word_before(tables, lock, stop)) - evidence_to(
        state, word_before(tables, lock, start)
    )


@helper
def report(state: State, kind: int, at: int) -> None:
    lock, clock = state.lock[0], state.clock[0]
    event = state.events[clock.events]
    clock.events += 1
    event.kind, event.at = kind, min(at, clock.end)
    event.code, event.offset, event.inverted = lock.code, lock.offset, lock.inverted
    event.first, event.last, event.distance = lock.first, lock.last, lock.distance
    event.evidence = state.paths[0].peak
    lock.announced = True


@helper
def release(tables: Tables, state: State, at: int) -> None:
    """End the lock at its best last word. The next one cannot begin before that."""
    lock = state.lock[0]
    if not lock.announced:
        report(state, ACQUIRED, at)
    report(state, LOST, at)
    lock.floor = bounds(tables, locked_lane(lock), lock.last)[1]
    lock.code = -1


@inlined
def cut_back(state: State, word: int) -> None:
    """Give up the words after this one."""
    lock, path, mask = state.lock[0], state.paths[0], state.peaks.size - 1
    if word < lock.last:
        path.peak, lock.last = evidence_to(state, word), word
        while (
            lock.last > max(lock.first, lock.next - mask) and state.peaks[lock.last - 1 & mask] == path.peak
        ):
            lock.last -= 1
        lock.distance = state.distances[lock.last & mask]


@inlined
def begin(tables: Tables, state: State, lane: Lane, first: int, proof: int, won: int) -> None:
    lock = state.lock[0]
    lock.code, lock.offset, lock.inverted = lane.code, lane.offset, lane.inverted
    lock.first, lock.last, lock.next, lock.proof, lock.won = first, first, first, proof, won
    lock.announced, lock.distance, lock.recent = False, 0, lane.code
    lock.due, state.clock[0].refilled_to = bounds(tables, lane, first)[1], 0
    state.distances[first - 1 & state.distances.size - 1] = 0
    start_path(state.paths[0])


@inlined
def follow(tables: Tables, state: State, earliest: int, position: int) -> None:
    """Score the lock's words that are complete at ``position``. It ends no sooner than ``earliest``."""
    lock, path, clock, mask = state.lock[0], state.paths[0], state.clock[0], state.peaks.size - 1
    lane, code = locked_lane(lock), tables.codes[lock.code]
    while lock.due <= min(position, clock.end):
        word = lock.next
        distance = score_word(tables, state, lane, word, state.word)
        distance += state.distances[word - 1 & mask]
        best = extend_path(path, state.word)
        state.peaks[word & mask], state.distances[word & mask] = path.peak, distance
        if best == path.peak:
            lock.last, lock.distance = word, distance
        elif word > lock.won and (
            has_ended(path, best, code.groups)
            or (word - lock.last) * code.period > clock.lookback * code.slots
        ):
            release(tables, state, max(earliest, (lock.due + PIECE - 1) // PIECE * PIECE))
            return
        lock.next, lock.due = word + 1, bounds(tables, lane, word + 1)[1]
