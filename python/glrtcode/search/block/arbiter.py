"""The second stage: judge each trigger, and let the explanations of one span compete for the lock.

A rival that explains the lock's whole span better supersedes it. One that explains only what comes
after some point must gain a whole threshold there, and then takes over from that point.
"""

import math
from enum import IntEnum, auto

from ..._support.jit import helper, inlined
from .claims import Claim, read_claim
from .guard.examination import passes
from .guard.window import Window
from .lanes import bounds, last_word
from .lock import begin, cut_back, locked_lane, release, report, word_before
from .rationing import note_failure, note_reading
from .records import SUPERSEDED, TINY, Bench, Lane, LaneHistory, State, Tables, Trigger
from .rules import Rule, applies

# In nats.
_HEALTHY = 5.0  # a lock less far below its peak is still earning
_FAILING = 12.0  # and one this far below is not waited for
_BETTER = 1.0  # by which a rival must lead to supersede
_CLOSE = 2.5  # a rival nearer than this delays the announcement
# In thresholds.
_WINDOW, _LONG_WINDOW = 4, 24  # the worth of the words that an examination reads
_PATIENCE, _MOST_PATIENCE = 2.0, 3.0  # the evidence at which a lock is announced


class _Verdict(IntEnum):
    LOSES = auto()
    UNOPPOSED = auto()
    SUPERSEDES = auto()
    TAKES_OVER = auto()


@inlined
def _newest_word(tables: Tables, state: State, lane: Lane, end: int) -> int:
    lock, clock, extent = state.lock[0], state.clock[0], tables.codes[lane.code].extent
    earning = lock.code >= 0 and state.paths[0].drop < _FAILING * tables.codes[lock.code].groups
    if earning and applies(clock, Rule.EQUAL_WORDS):
        start, stop = bounds(tables, locked_lane(lock), lock.next)
        if stop - end <= extent:
            end = min(end, start + extent // 2)
    return last_word(tables, lane, min(end, clock.end))


@inlined
def _doubt(tables: Tables, state: State, lane: Lane) -> int:
    """The factor by which a difference from the lock may be overstated."""
    same_code = lane.code == state.lock[0].code
    return tables.codes[lane.code].groups if same_code and applies(state.clock[0], Rule.SHARED_ERRORS) else 1


@inlined
def _verdict(tables: Tables, state: State, lane: Lane, claim: Claim) -> _Verdict:
    """What a rival has earned, if it can pass the guard."""
    lock = state.lock[0]
    if lock.code < 0:
        return _Verdict.UNOPPOSED
    needed = state.thresholds[lane.code] * _doubt(tables, state, lane)
    # The lock keeps its early words if they are worth a detection: by themselves, where the rival
    # begins after the lock's proof, and otherwise over what the rival would make of them.
    apart = word_before(tables, lock, bounds(tables, lane, claim.first)[0]) >= lock.proof
    if claim.gain - claim.lead >= (state.thresholds[lock.code] - _HEALTHY if apart else needed):
        return _Verdict.TAKES_OVER if claim.gain >= needed else _Verdict.LOSES
    return _Verdict.SUPERSEDES if claim.lead > _BETTER else _Verdict.LOSES


@inlined
def _set_hold(tables: Tables, state: State, now: int) -> None:
    """Say when a new lock may be announced."""
    lock, clock = state.lock[0], state.clock[0]
    code, threshold = tables.codes[lock.code], state.thresholds[lock.code]
    large = code.groups > 1 and code.k > TINY
    patient = (tables.codes.size > 1 or large) and applies(clock, Rule.PATIENCE)
    lock.hold = threshold * _PATIENCE if patient else threshold + _BETTER
    one_frame_will_do = large or (code.slots > 1 and code.extent > code.n)
    lock.hold_until = (
        now + code.extent if one_frame_will_do and applies(clock, Rule.LATER_ALIGNMENTS) else now
    )


@inlined
def _note_close_rival(tables: Tables, state: State, lane: Lane, claim: Claim) -> None:
    lock, close = state.lock[0], _CLOSE * _doubt(tables, state, lane)
    if lock.code >= 0 and claim.lead > -close and applies(state.clock[0], Rule.CLOSE_RIVAL):
        most = _MOST_PATIENCE * state.thresholds[lane.code] * tables.codes[lane.code].groups
        lock.hold = max(lock.hold, min(state.paths[0].peak + close, most))


@helper
def examine(
    tables: Tables, state: State, bench: Bench, trigger: Trigger, history: LaneHistory, now: int
) -> None:
    """Give the rival the lock if it has earned it."""
    index, lock, clock = trigger.code + 0, state.lock[0], state.clock[0]  # + 0 widens the integer
    code, threshold = tables.codes[index], state.thresholds[index]
    lane = Lane(index, (trigger.end - code.span) % code.period, (trigger.lane - code.lane0) // code.lanes)
    last = _newest_word(tables, state, lane, trigger.end)
    reach = _LONG_WINDOW if history.promising and applies(clock, Rule.LONG_WINDOW) else _WINDOW
    claim = read_claim(tables, state, lane, last, threshold * reach)
    oldest = claim.first  # the guard looks no further back
    note_reading(clock, claim.words if lock.code < 0 else 0)
    _note_close_rival(tables, state, lane, claim)
    hopeless = claim.lead <= _BETTER and claim.gain < (_BETTER if claim.cut_short else threshold)
    if claim.cut_short or not hopeless:
        note_failure(clock, history, trigger, last - oldest)  # until it has won
    if hopeless:
        return
    if lock.code >= 0 and claim.cut_short:
        claim = read_claim(tables, state, lane, last, math.inf)
        note_failure(clock, history, trigger, last - claim.first)
    verdict = _verdict(tables, state, lane, claim)
    if verdict == _Verdict.LOSES:
        return
    takes_over = verdict == _Verdict.TAKES_OVER
    first, proof = claim.after if takes_over else claim.first, last
    oldest = max(first, oldest)
    if verdict == _Verdict.SUPERSEDES and lane.code == lock.code and applies(clock, Rule.INHERITED_PROOF):
        proof = last_word(tables, lane, bounds(tables, locked_lane(lock), lock.proof)[1])
    elif not passes(tables, state, bench, Window(lane, oldest, last + 1 - oldest), history, takes_over):
        return
    if takes_over:
        cut_back(state, word_before(tables, lock, bounds(tables, lane, first)[0]))
        release(tables, state, now)
    elif verdict == _Verdict.SUPERSEDES and lock.announced:
        report(state, SUPERSEDED, now)
    elif verdict == _Verdict.UNOPPOSED and claim.cut_short:
        first = read_claim(tables, state, lane, last, math.inf).first
    begin(tables, state, lane, first, min(last, max(first, proof)), last)
    _set_hold(tables, state, now)
    lock.number, lock.lane, history.failures = lock.number + 1, trigger.lane, 0


@inlined
def is_outearned(state: State, trigger: Trigger, history: LaneHistory) -> bool:
    """Whether the lock gained as much as the rival did since that last fired. Most triggers end here."""
    lock, path = state.lock[0], state.paths[0]
    if lock.code < 0:
        return False
    earned = path.peak - history.rival_peak if history.rival == lock.number else 0.0
    history.rival, history.rival_peak = lock.number, path.peak
    return bool(
        trigger.lane == lock.lane or (lock.announced and path.drop < _HEALTHY and earned >= trigger.gain)
    )
