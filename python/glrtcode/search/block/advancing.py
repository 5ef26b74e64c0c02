"""The search's compiled loop: screen a block, then follow the lock and judge each trigger in turn."""

from ..._support.jit import compiled_once, inlined
from ..._support.machine import item
from ..._support.reference import by_reference
from ..soft.watching import absorbs, earn, is_soft, next_trigger, ration, waive_ration
from .arbiter import examine, is_outearned
from .gate import gate_block
from .lock import follow, release, report
from .rationing import ALLOWANCE, is_due, note_piece, refill
from .records import ACQUIRED, BLOCK, PIECE, SKIPPED, Bench, Screen, State, Tables
from .runs import begin_block, pieces_ahead
from .screen import screen_block


@inlined
def _is_ripe(state: State, now: int) -> bool:
    lock = state.lock[0]
    return (
        lock.code >= 0 and not lock.announced and state.paths[0].peak >= lock.hold and now >= lock.hold_until
    )


@inlined
def _is_calm(state: State) -> bool:
    """Whether pieces without a trigger change nothing, but for the words that they bring the lock."""
    clock, lock = state.clock[0], state.lock[0]
    is_busy = is_soft(state) or clock.resting or clock.crowd > 0 or clock.allowance < ALLOWANCE
    return not is_busy and (lock.code < 0 or lock.announced)


@compiled_once
def advance(
    all_tables: Tables, all_screen: Screen, all_state: State, all_bench: Bench, stop: int, final: bool
) -> None:
    """Search up to ``stop``, or until events need collecting. ``final`` ends any lock."""
    tables, screen = by_reference(all_tables), by_reference(all_screen)
    state, bench = by_reference(all_state), by_reference(all_bench)
    clock, lock = state.clock[0], state.lock[0]
    while clock.position + PIECE <= stop and clock.events < BLOCK:
        pieces = pieces_ahead(clock, stop)
        if clock.is_gated:
            gate_block(tables, screen, clock, pieces)
        else:
            begin_block(screen, clock, pieces)
        screen_block(tables, screen, clock, pieces)
        piece = 0
        while piece < pieces:
            earliest = clock.position + PIECE * (piece + 1)
            if _is_calm(state):
                while piece + 1 < pieces and item(screen.heads, piece) < 0:
                    piece += 1
            now, number, unexplained = clock.position + PIECE * (piece + 1), screen.heads[piece], 0
            while True:  # the lock, old or new, catches up before each trigger is judged
                if lock.code >= 0 and lock.due <= now:
                    waive_ration(state)
                    follow(tables, state, earliest, now)
                earliest = now
                if number >= 0:
                    trigger = screen.triggers[number]
                    number = trigger.next
                    if is_soft(state) and absorbs(tables, state, trigger, screen.lanes[trigger.lane]):
                        continue
                elif is_soft(state) and next_trigger(tables, state, now, screen.triggers[clock.triggers]):
                    trigger = screen.triggers[clock.triggers]
                else:
                    break
                history = screen.lanes[trigger.lane]
                if not is_outearned(state, trigger, history):
                    unexplained += 1
                    if is_due(clock, history, trigger):
                        ration(state, True)
                        examine(tables, state, bench, trigger, history, now)
            if _is_ripe(state, now):
                report(state, ACQUIRED, now)
            is_skipped = clock.resting and screen.dull_runs[1, piece] == SKIPPED
            note_piece(clock, unexplained, is_skipped and lock.code < 0)
            refill(state, now, screen.tested)
            earn(state)
            piece += 1
        clock.position += PIECE * pieces
        if clock.position % BLOCK == 0:
            clock.is_settled = lock.code >= 0 and lock.announced
            is_recent = lock.code >= 0 or lock.floor > clock.position - BLOCK
            clock.locked_at = clock.position if is_recent else clock.locked_at
    if final and lock.code >= 0 and clock.position + PIECE > stop:
        release(tables, state, stop)
