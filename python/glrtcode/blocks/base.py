"""What every block shares: the way around each of GNU Radio's traps for Python blocks."""

import inspect
import math
import time
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
import pmt
from gnuradio import gr

from .._support.inputs import Array, InputError, as_bits
from .buffers import Items, queued
from .checking import Checking
from .gathering import REFILL, Gatherer
from .messages import Pmt
from .outbox import PAUSE, Outbox
from .threads import ThreadState

Kind: TypeAlias = type[np.generic]  # of a stream's items
Outputs: TypeAlias = "Sequence[Kind] | gr.py_io_signature | None"
_BATCH_BYTES = 1 << 20  # the most that one call of an engine takes, unless the block says otherwise
_PRODUCED = int(gr.WORK_CALLED_PRODUCE)
_unowned: set["Block"] = set()


class Block(Checking, gr.basic_block):
    """One input, any outputs. A subclass carries partial words itself, and defines ``_process``."""

    def __init__(
        self, name: str, kind: Kind | None, outputs: Outputs, ratio: float = 1, bits: bool = True
    ) -> None:
        """``ratio`` is about how many items go in for one that comes out. ``bits`` checks the input.

        ``kind`` is None for a block with message ports only.
        """
        gr.basic_block.__init__(self, name, None if kind is None else [kind], outputs)
        self._ratio, self._takes_bits = ratio, bits
        self._kind, self._kinds = np.dtype(kind), list(self.out_sig())
        self._most_items = _BATCH_BYTES // self._kind.itemsize
        self._read = 0  # items processed
        self._written = [0, 0, 0]  # items, for each of the most outputs that a block has
        self._gathered = Gatherer(self._kind)
        self._waiting: list[Items] = []  # what did not fit in the outputs
        self._outbox = Outbox(self._send, self._warn)
        # The scheduler calls a block only while it has input. So while there is work in hand, the last
        # item taken stays in the input buffer, and this is 1.
        self._kept = 0
        self._listeners: dict[str, list[Pmt]] = {}
        self._fault: InputError | None = None  # of a bad item, which waits until those before it are out
        self._error: str | None = None
        self._thread = ThreadState()
        self.set_tag_propagation_policy(gr.TPP_DONT)

    def error(self) -> str | None:
        """Why the block ended its stream early, or None."""
        return self._error

    def _process(self, items: Array, connected: bool) -> Sequence[Array]:
        """Take all the items, and return what goes to each output, if they are ``connected``."""
        raise NotImplementedError

    def _usable(self, items: Array, position: int) -> Array:
        """The items before the first bad one, which still count. Raises if that comes first."""
        if self._takes_bits and items.max() > 1:
            if items[0] > 1:
                as_bits(items, position)
            return items[: np.argmax(items > 1)]
        return items

    def _place(self, port: int, position: int) -> int:
        """Which output item takes the tags of an input item. Both count from the block's first item."""
        return position

    def _register_ports(self, *ports: str) -> None:
        for port in ports:
            self._listeners[port] = []
            self.message_port_register_out(pmt.intern(port))

    def _listen(self, port: str, handler: Callable[[Pmt], None]) -> None:
        self.message_port_register_in(pmt.intern(port))
        self.set_msg_handler(pmt.intern(port), handler)

    def _has_listener(self, port: str) -> bool:
        return bool(self._listeners[port])

    def _publish(self, port: str, messages: Sequence[Pmt]) -> None:
        """The block takes no more input until its listeners have had room for these."""
        self._outbox.put(port, messages)
        self._deliver()

    def _deliver(self) -> None:
        self._outbox.deliver()

    def _send(self, port: str, message: Pmt) -> None:
        self.message_port_pub(pmt.intern(port), message)

    def _warn(self, text: str) -> None:
        gr.logger(self.alias()).warn(text)

    def _tag(self, port: int, position: int, key: Pmt, value: Pmt, source: Pmt | None = None) -> None:
        offset = self.nitems_written(port) + max(0, position - self._written[port])
        self.add_item_tag(port, offset, key, value, pmt.intern(self.alias()) if source is None else source)

    def to_basic_block(self) -> object:
        """GNU Radio holds no reference to a Python block, so the top block that connects this one must."""
        frame = inspect.currentframe()
        frames = [frame.f_back, frame.f_back.f_back] if frame and frame.f_back else []
        callers = [caller.f_locals for caller in frames if caller]
        if callers and callers[0].get("src") is self:  # in msg_connect
            self._outbox.peers.append(callers[0].get("dst"))
        owners = [caller.get("self") for caller in callers]
        if owner := next((owner for owner in owners if isinstance(owner, gr.top_block)), None):
            vars(owner).setdefault("_glrtcode_blocks", set()).add(self)
        else:
            _unowned.add(self)
        return super().to_basic_block()

    def start(self) -> bool:
        self._thread.keep()
        for port in self._listeners:
            listed = self.message_subscribers(pmt.intern(port))
            self._listeners[port] = [pmt.nth(i, listed) for i in range(pmt.length(listed))]
        self._outbox.address(self._listeners)
        return True

    def stop(self) -> bool:
        self._thread.release()
        try:
            if self._kept:
                self.consume(0, self._kept)
            self._kept = 0
            self._process_gathered(self.detail().noutputs())
            if self._fault and not self._error:
                raise self._fault
        except Exception as error:
            self._fail(error)
        return True

    def handle_forecast(self, room: int, inputs: int) -> list[int]:
        return [0 if self._waiting else 1]

    forecast = handle_forecast

    def handle_general_work(
        self, room: int, counts: Sequence[int], inputs: Sequence[object], outputs: Sequence[object]
    ) -> int:
        """What the scheduler calls. ``room`` is the most items that it and the user's limits allow out."""
        try:
            self._work(room, counts[0], inputs[0], outputs)
            return _PRODUCED if outputs else 0
        except Exception as error:  # one that escapes would hang run() for ever
            self._fail(error)
            return int(gr.WORK_DONE)

    def _fail(self, error: Exception) -> None:
        self._error = str(error) if isinstance(error, InputError) else repr(error)
        gr.logger(self.alias()).error(f"{self._error}; the stream ends here")

    def _work(self, room: int, count: int, source: object, outputs: Sequence[object]) -> None:
        if self._outbox:
            self._deliver()
        if self._fault and not self._is_busy():
            raise self._fault
        offered = min(count - self._kept, math.ceil(room * self._ratio) if outputs else room)
        taken = 0 if self._outbox or self._fault else self._take(source, offered, len(outputs))
        if due := not self._waiting and self._gathered.due():
            self._process_gathered(len(outputs))
        if self._waiting:
            self._write(outputs, room)
        elif not (taken or due):
            time.sleep(REFILL if self._gathered.count else PAUSE)
        unconsumed = self._kept + taken
        self._kept = min(unconsumed, int(self._is_busy() or self._fault is not None))
        self.gateway.consume(0, unconsumed - self._kept)

    def _is_busy(self) -> bool:
        return bool(self._gathered.count or self._waiting or not self._outbox.is_settled())

    def _take(self, source: object, count: int, outputs: int) -> int:
        """Gather up to ``count`` items, and move their tags. Returns how many."""
        if count <= 0 or (self._waiting and not self._gathered.is_fast(count)):
            return 0
        position = self._read + self._gathered.count
        count = self._gathered.add(source, self._kept, count, self._most_items)
        for tag in self.gateway.get_tags_in_window(0, self._kept, self._kept + count) if outputs else ():
            at = position + tag.offset - self.nitems_read(0) - self._kept
            for port in range(outputs):
                self._tag(port, self._place(port, at), tag.key, tag.value, tag.srcid)
        return count

    def _process_gathered(self, outputs: int) -> None:
        batch = self._gathered.take()
        while len(batch):
            try:
                items = self._usable(batch, self._read)
            except InputError as error:
                self._fault = error
                return
            made = self._process(items, outputs > 0)[:outputs]
            self._waiting, batch = queued(self._waiting, made, self._kinds), batch[len(items) :]
            self._read += len(items)

    def _write(self, outputs: Sequence[object], room: int) -> None:
        left = 0
        for port, made in enumerate(self._waiting[: len(outputs)]):
            count = made.drain(outputs[port], room)
            self._written[port] += count
            self.gateway.produce(port, count)
            left += made.left
        if not left:
            self._waiting = []
