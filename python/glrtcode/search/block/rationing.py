"""Which triggers get examined when there are too many.

Text, counters and periodic bits keep hundreds of lanes firing, and each would fail again. A lane that
has failed therefore waits, for longer the more lanes are firing, and all failures draw on one allowance.
A code's own words silence the other lanes, so the wait is over within a few hundred bits of its start.
The allowance is refilled where the structure that used it up ends, as a signal may begin there.
"""

from ..._support.inputs import Array
from ..._support.jit import inlined
from .records import BLOCK, PIECE, Clock, LaneHistory, State, Trigger
from .texture import CELL, judge_cell

ALLOWANCE = 1 << 18  # in bits of stream: each adds one
_SKIPPED_ALLOWANCE, _SKIPPED_INCOME = 1 << 13, 1  # after a piece that the resting codes skip
_REFILL, _REFILL_CELLS = 1 << 13, 2  # after so many without structure
_REFILLS = 4  # in a row may end in no lock, and after them one in each block
_PRICE = 48  # of a failure, plus one for each word claimed; together a few tenths of a microsecond a unit
_WORDS_A_UNIT = 2  # that are only read, in search of a claim's start
_GLANCE = 24  # the price of any examination while codes rest, as many then end before they count as failures
_WAIT_PER_TRIGGER = 128  # bits, for each trigger in the last two pieces or so


@inlined
def note_piece(clock: Clock, triggers: int, is_skipped: bool) -> None:
    clock.crowd = clock.crowd // 2 + triggers
    most, income = (_SKIPPED_ALLOWANCE, _SKIPPED_INCOME) if is_skipped else (ALLOWANCE, PIECE)
    clock.allowance = min(most, clock.allowance + income)


@inlined
def refill(state: State, now: int, scratch: Array) -> None:
    clock, texture = state.clock[0], state.texture[0]
    if now % CELL == 0 and clock.allowance <= _REFILL:
        judge_cell(texture, state.packed, now - clock.base, scratch)
        if texture.run == -_REFILL_CELLS and clock.refilled_to < now + (_REFILLS - 1) * BLOCK:
            clock.allowance, clock.refilled_to = _REFILL, max(clock.refilled_to, now) + BLOCK


@inlined
def is_due(clock: Clock, lane: LaneHistory, trigger: Trigger) -> bool:
    if not trigger.streaking:
        lane.failures, lane.promising = 0, False
    wait = min(_WAIT_PER_TRIGGER * (clock.crowd - 1), 8 << 2 * min(lane.failures, 12)) if lane.failures else 0
    due = clock.allowance > 0 and trigger.end - lane.failed_at >= wait
    clock.allowance -= _GLANCE if due and clock.resting else 0
    return bool(due)


@inlined
def note_reading(clock: Clock, words: int) -> None:
    clock.allowance -= words // _WORDS_A_UNIT


@inlined
def note_failure(clock: Clock, lane: LaneHistory, trigger: Trigger, words: int) -> None:
    lane.failures, lane.failed_at = lane.failures + 1, trigger.end
    clock.allowance -= _PRICE + words
