"""The block that works out the CRC or checksum of the PDUs that it is sent."""

import math
import threading

import pmt

from .._support.inputs import InputError, probability, whole
from ..recovery.packets.lists import FALSE_ALARM_RATE, MAX_PACKET_BITS, recover_packets
from ..recovery.packets.result import PacketCheck
from .farewell import FarewellBlock
from .messages import Pmt, dictionary

_MOST_PACKETS = 2000  # in a window
_GROWTH = 0.25  # the share of new packets that starts a search, once there is an answer or they are many
_FEW = 40  # packets, up to which each new one starts a search
_FINISHED = "search finished"  # which the search's thread sends to the block


class packet_recoverer(FarewellBlock):
    """Take PDUs on the port "pdus", and publish each check that they carry on "model".

    A PDU holds bytes, or one bit a byte. The latest ``window`` different ones are searched on another thread.
    ``false_alarm_rate`` is shared by all the searches of the block's life.
    """

    def __init__(self, false_alarm_rate: float = FALSE_ALARM_RATE, window: int = 200) -> None:
        self._rate = probability("false_alarm_rate", false_alarm_rate)
        self._window = whole("window", window, 2, _MOST_PACKETS)
        self._packets: dict[bytes, None] = {}
        self._new = self._searches = 0
        self._search: threading.Thread | None = None
        self._results: list[PacketCheck] = []
        self._published: set[tuple[str, str | None, int]] = set()
        self._has_warned = False
        super().__init__("glrtcode_packet_recoverer", None, None)
        self._register_ports("model")
        self._listen("pdus", self._on_pdu)

    def results(self) -> list[PacketCheck]:
        """Of the latest search, candidates included."""
        return list(self._results)

    def _on_pdu(self, message: Pmt) -> None:
        if pmt.is_symbol(message) and pmt.symbol_to_string(message) == _FINISHED:
            self._collect()
        else:
            self._keep(message)
        is_settled = len(self._packets) > _FEW or bool(self._published)
        if not self._search and self._new >= max(1, math.ceil(_GROWTH * len(self._packets)) * is_settled):
            self._begin()

    def _keep(self, message: Pmt) -> None:
        payload = pmt.cdr(message) if pmt.is_pair(message) else message
        if not pmt.is_u8vector(payload) or not 0 < pmt.length(payload) <= MAX_PACKET_BITS // 8:
            if not self._has_warned:
                self._warn(f"passing over messages that are not PDUs of 1 to {MAX_PACKET_BITS // 8} bytes")
            self._has_warned = True
        elif (packet := bytes(pmt.u8vector_elements(payload))) not in self._packets:
            self._packets[packet] = None
            self._new += 1
            if len(self._packets) > self._window:
                del self._packets[next(iter(self._packets))]

    def _begin(self) -> None:
        self._new, self._searches = 0, self._searches + 1
        rate = self._rate / (self._searches * (self._searches + 1))  # these sum to the whole rate
        self._search = threading.Thread(target=self._solve, args=(list(self._packets), rate), daemon=True)
        self._search.start()

    def _solve(self, packets: list[bytes], rate: float) -> None:
        try:
            self._results = recover_packets([list(packet) for packet in packets], rate)
        except InputError as error:
            self._warn(str(error))
        finally:
            self._post(pmt.intern("pdus"), pmt.intern(_FINISHED))

    def _collect(self) -> None:
        if self._search:
            self._search.join()
            self._search = None
        for result in self._results:
            model = (result.rule, result.model, result.covers[0])
            if result.confirmed and model not in self._published:
                self._published.add(model)
                fields = {
                    key: value for key, value in result.as_dict().items() if key not in ("failed", "matrix")
                }
                self._publish("model", [dictionary(fields)])

    def _end_of_stream(self) -> None:
        self._collect()
        if self._new:
            self._begin()
            self._collect()
