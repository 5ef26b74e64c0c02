"""Message ports that can still deliver once the stream has ended."""

from collections.abc import Sequence
from typing import Any

import pmt

from .base import Block


class FarewellBlock(Block):
    """A block learns that its stream has ended only in stop(). By then the scheduler has told the
    block's listeners to finish, and most of them have. So while it runs, this block keeps its
    listeners off the scheduler's list, and tells them to finish itself, after its last messages.
    The scheduler subscribes them afresh at every start and unlock.
    """

    _listeners: dict[str, list[Any]]

    def _end_of_stream(self) -> None:
        raise NotImplementedError

    def _register_ports(self, *ports: str) -> None:
        self._listeners = {port: [] for port in ports}
        for port in ports:
            self.message_port_register_out(pmt.intern(port))

    def _has_listener(self, port: str) -> bool:
        return bool(self._listeners[port])

    def _subscribe(self, port: str, subscribed: bool) -> None:
        for listener in self._listeners[port]:
            (self.message_port_sub if subscribed else self.message_port_unsub)(pmt.intern(port), listener)

    def _publish(self, port: str, messages: Sequence[Any]) -> None:
        self._subscribe(port, True)
        try:
            super()._publish(port, messages)
        finally:
            self._subscribe(port, False)

    def start(self) -> bool:
        for port in self._listeners:
            listed = self.message_subscribers(pmt.intern(port))
            self._listeners[port] = [pmt.nth(i, listed) for i in range(pmt.length(listed))]
            self._subscribe(port, False)
        return super().start()

    def stop(self) -> bool:
        if self.detail().done():  # and not merely stopped or locked, after which the stream may go on
            try:
                self._end_of_stream()
            except Exception as error:
                self._fail(error)
            for port in self._listeners:
                self._subscribe(port, True)
            self.notify_msg_neighbors()
        return super().stop()
