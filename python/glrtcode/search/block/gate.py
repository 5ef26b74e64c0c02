"""The screen for a long list of codes: find the lanes that may be rising, and score only those.

probes.py chooses the checks and the levels, misses.py tests the words, tallies.py counts their hits, and
waking.py scores the lanes that have many.
"""

from ..._support.jit import helper
from .misses import fill_planes, find_misses
from .records import BLOCK, PIECE, Clock, Screen, Tables
from .resting import choose_resting, mark_rests
from .runs import begin_block, run_length
from .tallies import tally
from .waking import resume


@helper
def _gate_run(tables: Tables, screen: Screen, clock: Clock, index: int, start: int, count: int) -> None:
    code, history = tables.codes[index], screen.codes[index]
    history.since = history.since if start == history.until else start
    history.until, history.screened = start + count, history.screened + count
    lead = (tables.taps[code.tap0].delay + 7) // 8 * 8  # the frame's first word ends this much earlier
    gate = tables.gates[history.gate]
    find_misses(tables, screen, gate, start - lead - clock.position >> 3, lead + count >> 3)
    for inverted in range(code.polarities):
        resume(tables, screen, clock, index, code.lane0 + inverted * code.lanes, start, start + count)
        tally(tables, screen, clock, index, inverted, lead, start, start + count)


@helper
def gate_block(tables: Tables, screen: Screen, clock: Clock, pieces: int) -> None:
    """Begin the next block, and screen it for the codes whose gates are in use."""
    if clock.position % BLOCK == 0:
        choose_resting(tables, screen, clock)
    begin_block(screen, clock, pieces)
    if clock.resting:
        mark_rests(screen, clock, pieces)
    fill_planes(screen.packed, clock.position - clock.base >> 3, PIECE // 8 * pieces, screen.planes)
    for index in range(tables.codes.size):
        history, first = screen.codes[index], 0
        while history.is_gated and first < pieces:
            count = run_length(screen, clock, tables.codes[index], history.resting, first, pieces)
            if count:
                _gate_run(tables, screen, clock, index, clock.position + PIECE * first, count)
            first += max(1, count // PIECE)
