"""Codes that text, counters or samples keep busy for nothing are screened there only now and then.

Such bits keep hundreds of lanes rising, and none passes the guard. After a whole block of that, with no lock
near, those codes skip the bits that go on showing simple structure, but for a sample of them. Where the
structure ends, as it does where most coded signals begin, every code is screened again.
"""

from ..._support.jit import helper
from .records import BLOCK, PIECE, SKIPPED, Clock, Screen, Tables
from .texture import CELL, judge_cell

_SAMPLE = 1024  # bits at the start of each block
_CROWDED = 1 / 256  # triggers a bit, of all codes together
# Words a bit that a distinctive code must have scored to rest. Its own signal does not reach this, even
# where that is one idle word, for a short message may follow.
_BUSY = 1 / 4
_LOCK_NEAR = 2 * BLOCK


@helper
def mark_rests(screen: Screen, clock: Clock, pieces: int) -> None:
    """Fill in the second row of dull runs, which the resting codes go by."""
    texture = screen.texture[0]
    for piece in range(pieces):
        at = clock.position + PIECE * piece
        if at % CELL == 0:
            judge_cell(texture, screen.packed, at - clock.base, screen.tested)
        is_skipped = texture.run > 0 and at % BLOCK >= _SAMPLE
        screen.dull_runs[1, piece] = SKIPPED if is_skipped else screen.dull_runs[0, piece]


@helper
def choose_resting(tables: Tables, screen: Screen, clock: Clock) -> None:
    """Between whole blocks, so that the cut of the stream changes nothing."""
    triggers, goes_on = 0.0, False
    for index in range(tables.codes.size):
        history = screen.codes[index]
        triggers += history.triggers / max(_SAMPLE, history.screened)
        history.resting = history.resting and history.screened < BLOCK // 2 and not clock.dull_run
        goes_on |= history.resting != 0  # the structure lasts, whatever the sample was like
    is_barren = clock.locked_at == 0 or clock.position >= clock.locked_at + _LOCK_NEAR
    clock.resting = is_barren and (goes_on or triggers > _CROWDED)
    for index in range(tables.codes.size):
        code, history = tables.codes[index], screen.codes[index]
        is_busy = history.work * code.slots > _BUSY * history.screened * code.period
        history.resting = (
            clock.resting and history.is_gated and (history.resting or is_busy or not code.distinctive)
        )
        history.work = history.screened = history.triggers = 0
