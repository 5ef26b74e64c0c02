"""The monitor block."""

import collections
import dataclasses
import threading
from collections.abc import Iterator, Sequence

import numpy as np
import pmt
from gnuradio import gr

from .._support.inputs import Array, InputError, brief, choice
from ..codes.code import Code
from ..codes.framing import data_of
from ..definitions.loader import CodesSpec, load_codes
from ..layers.stack import Stack
from ..search.detection import Detection
from ..search.finder import Decoded, Event
from ..search.monitoring import Monitor, ended
from ..search.rehearsal import rehearse, rehearse_decoders
from ..search.words import Words
from .additions import Additions
from .farewell import FarewellBlock
from .messages import Pmt, dictionary, pdu

KEPT = 10_000  # detections
_BATCH_BYTES = 1 << 23  # shared among the codes, since stop() and the getters wait for a call to end


def _message(event: Event) -> Pmt:
    fields = {"event": event.kind, "position": event.position, **dataclasses.asdict(event.detection)}
    if event.kind == "misfit":
        fields["reason"] = event.detection.settings.get("reason", "")
    return dictionary(fields)


class monitor(FarewellBlock):
    """Watch bits for any of ``codes``, at every alignment and polarity. The bits pass through.

    Events go out on the port "events" and as tags, and what only resembles a code on the port "misfits".
    The port "pdus" gets one PDU for each word of the locked code: its corrected "messages" bits, the "data"
    among them that no earlier word holds, or the corrected "words", as ``payload`` says. It also gets each
    checked frame, and each piece of a decoded stream. A message to the port "codes" adds a code.

    With ``soft`` the stream is floats of any scale, positive for a 1. ``line_codes`` is as for ``scan``.
    """

    @staticmethod
    def _load(code: str) -> object:
        return load_codes(code)

    def __init__(
        self,
        codes: CodesSpec = None,
        false_alarm_rate: float = 1e-9,
        *,
        payload: str = "messages",
        soft: bool = False,
        line_codes: bool | None = None,
    ) -> None:
        self._payload = choice("payload", payload, ("messages", "words", "data"))
        if soft not in (False, True) or line_codes not in (None, False, True):
            raise InputError(f"soft and line_codes must be True or False, not {brief((soft, line_codes))}")
        self._soft = bool(soft)
        codes = list(codes) if isinstance(codes, Iterator) else codes  # they are read twice
        self._engine = Monitor(codes, false_alarm_rate, line_codes=line_codes)
        rehearse(codes, self._soft)
        self._ended: collections.deque[Detection] = collections.deque(maxlen=KEPT)
        self._turn = threading.Lock()  # getters and setters come from other threads
        kind = np.float32 if soft else np.uint8
        super().__init__("glrtcode_monitor", kind, gr.py_io_signature(0, 1, [kind]), bits=not soft)
        share = _BATCH_BYTES // self._kind.itemsize // min(16, len(self._engine.codes))
        self._most_items = min(self._most_items, share)
        self._register_ports("events", "pdus", "misfits")
        self._additions = Additions(self._add_code, self._warn)
        self._listen("codes", self._on_code)

    def set_false_alarm_rate(self, false_alarm_rate: float) -> None:
        with self._turn:
            self._engine.set_false_alarm_rate(false_alarm_rate)

    def detections(self) -> list[Detection]:
        """The latest 10,000 detections, as ``scan`` would give them for the bits so far."""
        with self._turn:
            return [*self._ended, *ended(self._engine.preview())]

    def current(self) -> Detection | None:
        """The open detection, with its figures so far."""
        with self._turn:
            return self._engine.current()

    def start(self) -> bool:
        super().start()
        heard = self._has_listener("pdus")
        self._engine.on_words = self._publish_words if heard else None
        self._engine.on_decoded = self._publish_decoded if heard else None
        if heard:
            rehearse_decoders(self._engine.codes, self._soft)
        return True

    def _on_code(self, message: Pmt) -> None:
        self._additions.take(message, flowing=self._read > 0)

    def _add_code(self, code: Code | Stack) -> None:
        Monitor(code, self._engine.false_alarm_rate)  # fills the caches, while the stream flows on
        rehearse(code, self._soft)
        rehearse_decoders([code], self._soft)
        with self._turn:
            self._engine.add_code(code)

    def _usable(self, items: Array, position: int) -> Array:
        if not self._soft:
            return super()._usable(items, position)
        finite = np.isfinite(items)
        if not finite[0]:
            raise InputError(f"soft symbol {position} is {items[0]}")
        return items[: finite.argmin() or None]

    def _process(self, items: Array, connected: bool) -> Sequence[Array]:
        bits, soft = ((items > 0).view(np.uint8), items) if self._soft else (items, None)
        with self._turn:
            self._report(self._engine.feed(bits, soft), connected)
        return [items]

    def _end_of_stream(self) -> None:
        with self._turn:
            self._report(self._engine.finish(), False)

    def _report(self, events: list[Event], tagged: bool) -> None:
        self._ended.extend(ended(events))
        for event in events:
            port = "misfits" if event.kind == "misfit" else "events"
            is_tag = tagged and port == "events"
            if is_tag or self._has_listener(port):
                message = _message(event)
                self._publish(port, [message])
                if is_tag:
                    self._tag(0, event.position - 1, pmt.intern(event.kind), message)

    def _publish_words(self, words: Words) -> None:
        bits, errors = words.decoded(self._payload != "words")
        rows = data_of(words.code, bits, words.first) if self._payload == "data" else list(bits)
        slots, pdus = len(words.code.layout.slots), []
        for index, (row, count) in enumerate(zip(rows, errors, strict=True)):
            start, slot = words.bounds(index)[0], (words.first + index) % slots
            pdus.append(pdu({"code": words.code.name, "start": start, "slot": slot, "errors": count}, row))
        self._publish("pdus", pdus)

    def _publish_decoded(self, piece: Decoded) -> None:
        meta = {"code": piece.code, "start": piece.start, "errors": piece.errors, "packed": piece.is_frame}
        self._publish("pdus", [pdu(meta, np.packbits(piece.bits) if piece.is_frame else piece.bits)])
