"""Messages that wait for room in their receivers' queues.

GNU Radio has no back-pressure for messages. A receiver without a handler, such as PDU to Tagged Stream,
loses what exceeds ``max_messages``, and may quit with a full queue once its sender has finished. The queue
of one with a handler grows without end.
"""

import collections
import gc
import threading
import time
from collections.abc import Callable, Iterable, Sequence

import pmt
from gnuradio import gr

from .messages import Pmt

PAUSE = 1e-3  # seconds that a block sleeps when it can only wait for a receiver
PATIENCE = 30.0  # seconds; a throttle at 1200 items a second holds a stock buffer's share for 27
_LAST_PATIENCE = 1.0  # seconds
_STOCK_LIMIT = 100  # messages: the scheduler's own value where the preferences have none


def _primitives(candidates: Iterable[object]) -> dict[str, gr.block]:
    unwrapped = (vars(c).get("gateway") if isinstance(c, gr.gateway.gateway_block) else c for c in candidates)
    return {block.alias(): block for block in unwrapped if isinstance(block, gr.block)}


def _find(alias: str, peers: Sequence[object]) -> gr.block | None:
    """The scheduler names a receiver but does not hand it out, so look among the blocks that Python holds."""
    if block := _primitives(peers).get(alias):
        return block
    graphs = [graph for graph in gc.get_objects() if issubclass(type(graph), gr.hier_block2)]
    return _primitives(member for graph in graphs for member in list(vars(graph).values())).get(alias)


class _Receiver:
    def __init__(self, subscription: Pmt, peers: Sequence[object], warn: Callable[[str], None]) -> None:
        self._alias, self._port = pmt.symbol_to_string(pmt.car(subscription)), pmt.cdr(subscription)
        self._peers, self._warn = peers, warn
        self._block: gr.block | None = None
        self._sent = self._taken = 0
        self._moved = time.monotonic()
        self._given_up = False

    def count_one(self) -> None:
        if not self._sent:
            self._block, self._moved = _find(self._alias, self._peers), time.monotonic()
        self._sent += 1
        if self._block is None and self._sent == _STOCK_LIMIT:
            self._warn(
                f"cannot watch the queue of {self._alias}, which may drop messages in a burst; "
                "keep that block as an attribute of its flowgraph or hierarchical block"
            )

    def backlog(self, patience: float) -> int:
        """The messages in its queue, or 0 where waiting for it is of no use."""
        if self._block is None or self._block.detail().done():
            return 0
        waiting: int = self._block.nmsgs(self._port)
        if not waiting or self._sent - waiting != self._taken:
            self._taken, self._moved = self._sent - waiting, time.monotonic()
            self._given_up &= waiting > 0
        elif not self._given_up and time.monotonic() > self._moved + patience:
            self._given_up = True
            self._warn(
                f"{self._alias} has taken no message for {patience:g} s; going on, so it may lose some"
            )
        return 0 if self._given_up else waiting


class Outbox:
    """Sends in order, and never fills a queue beyond half of GNU Radio's limit, as others may share it."""

    def __init__(self, send: Callable[[str, Pmt], None], warn: Callable[[str], None]) -> None:
        self.peers: list[object] = []  # the blocks named in msg_connect calls
        self._send, self._warn = send, warn
        self._queue: collections.deque[tuple[str, Pmt]] = collections.deque()
        self._receivers: dict[str, list[_Receiver]] = {}
        self._turn = threading.Lock()
        self._level, self._patience = 1, PATIENCE

    def __bool__(self) -> bool:
        return bool(self._queue)

    def address(self, listeners: dict[str, list[Pmt]]) -> None:
        """``listeners`` has each port's subscribers, as pairs of a block's alias and its port."""
        if any(listeners.values()):
            self._level = max(1, gr.prefs().get_long("DEFAULT", "max_messages", _STOCK_LIMIT) // 2)
        self._patience = PATIENCE
        self._receivers = {
            port: [_Receiver(pair, self.peers, self._warn) for pair in pairs]
            for port, pairs in listeners.items()
        }

    def hurry(self) -> None:
        """The stream has ended, and nothing can interrupt a wait any more."""
        self._patience = min(self._patience, _LAST_PATIENCE)

    def put(self, port: str, messages: Iterable[Pmt]) -> None:
        self._queue.extend((port, message) for message in messages)

    def deliver(self) -> None:
        """Send what there is room for now."""
        room: dict[str, int] = {}
        with self._turn:
            while self._queue:
                port, message = self._queue[0]
                if port not in room:
                    room[port] = self._level - self._backlog(port)
                if room[port] <= 0:
                    return
                room[port] -= 1
                self._queue.popleft()
                for receiver in self._receivers.get(port, ()):
                    receiver.count_one()
                self._send(port, message)

    def is_settled(self) -> bool:
        """Whether the receivers have taken every message."""
        return not self._queue and not any(map(self._backlog, self._receivers))

    def _backlog(self, port: str) -> int:
        return max([0, *(receiver.backlog(self._patience) for receiver in self._receivers.get(port, ()))])
