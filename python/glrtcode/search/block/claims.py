"""What a rival's words are worth against the lock's."""

import math
from typing import NamedTuple

from ..._support.jit import helper
from .lanes import bounds, extend_path, has_ended, locate, score_word, start_path
from .lock import evidence_to, word_before
from .records import Lane, State, Tables

_HOPELESS = 30.0  # nats: a rival that has fallen this far behind is read no further back


class Claim(NamedTuple):
    """Read backwards from the rival's newest word."""

    first: int  # where it would start on its own
    lead: float  # its evidence from there, less all of the lock's
    after: int  # where it would take over from the lock
    gain: float  # and what that would add
    cut_short: bool  # reading stopped once the evidence was enough, and not at the start
    words: int  # that were read


@helper
def read_claim(tables: Tables, state: State, lane: Lane, last: int, most: float) -> Claim:
    lock, clock, path = state.lock[0], state.clock[0], state.paths[1]
    end, locked = bounds(tables, lane, last)[1], lock.code >= 0
    earliest = max(0, max(end - clock.lookback, lock.floor - tables.codes[lane.code].extent // 2))
    held = evidence_to(state, word_before(tables, lock, end)) if locked else 0.0
    first, after, gain, best_ahead = last, last, -math.inf, 0.0
    start_path(path)
    word = last
    while bounds(tables, lane, word)[0] >= earliest and path.peak < most:
        score_word(tables, state, lane, word, state.word)
        best = extend_path(path, state.word)
        if best == path.peak:
            first = word
        if locked:
            kept = word_before(tables, lock, bounds(tables, lane, word)[0])
            ahead = best - held + evidence_to(state, kept)
            best_ahead = max(best_ahead, ahead)
            if kept >= lock.proof and ahead > gain:
                after, gain = word, ahead
            whole_frames = locate(tables, lane, word)[1] == 0
            if whole_frames and ahead < best_ahead - _HOPELESS * tables.codes[lane.code].groups:
                break
        if has_ended(path, best, tables.codes[lane.code].groups):
            break
        word -= 1
    return Claim(first, path.peak - held, after, gain, path.peak >= most, last - word)
