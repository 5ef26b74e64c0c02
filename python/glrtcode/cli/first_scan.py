"""Sharing a first scan's compiling between two cores.

The block codes' search is one loop, which takes longer than all the other loops and the tables together.
"""

import logging
import os
import signal
import sys
import threading
from collections.abc import Callable
from pathlib import Path

from .._support import storage
from .._support.stamps import compiler_stamp, source_stamp
from ..codes.code import Code
from ..definitions.loader import load_codes
from ..layers.stack import Stack
from ..search.block import advancing, tables
from ..search.rehearsal import BLOCK_CODE, CONVOLUTIONAL_CODE, rehearse


def rehearse_block_search() -> None:
    rehearse(BLOCK_CODE)


def rehearse_other_searches() -> None:
    """All else that a scan of the whole catalogue needs."""
    codes = load_codes(None)
    tables.prepare(tuple(code for code in codes if isinstance(code, Code)))
    rehearse([CONVOLUTIONAL_CODE, *(code for code in codes if isinstance(code, Stack))])


def _quietly(work: Callable[[], None]) -> None:
    """Whatever goes wrong here, the main process meets again and reports."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logging.disable()
    try:
        work()
    except Exception:
        sys.exit(1)


def _can_share() -> bool:
    """A worker, of --jobs or of Dask, has no core to spare."""
    import multiprocessing

    if multiprocessing.parent_process() or threading.current_thread() is not threading.main_thread():
        return False
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else 1
    return cores > 1 and storage.can_cache()


def side_by_side(here: Callable[[], None], beside: Callable[[], None]) -> None:
    """Do ``here``, while a second process fills the caches with ``beside``, if there is a core for it."""
    import multiprocessing

    if not _can_share():
        here()
        beside()
        return
    second = multiprocessing.get_context("fork").Process(target=_quietly, args=[beside])
    second.start()
    try:
        here()
        second.join()
    finally:
        second.terminate()
        second.join()
    if second.exitcode:
        beside()


def _mark() -> storage.Entry:
    """It goes out of date with the loop that takes longest. Without it a scan is only slower."""
    return storage.Entry(
        storage.loop_folders(), "prepared", repr((compiler_stamp(), source_stamp(Path(advancing.__file__))))
    )


def is_prepared() -> bool:
    return _mark().load() is not None


def mark_prepared() -> None:
    _mark().save({})


def prepare_catalogue_scan() -> None:
    if not is_prepared() and _can_share():
        side_by_side(rehearse_block_search, rehearse_other_searches)
        mark_prepared()
