"""``glrtcode recover --packets``: which CRC or checksum do these packets carry?"""

import argparse
import math
import textwrap
from collections.abc import Sequence

from .._support.inputs import InputError
from ..algebra.bits import bit_string
from ..captures.packets import PacketList, plain_packets, read_packets
from ..recovery.packets.lists import FALSE_ALARM_RATE, checks_of
from ..recovery.packets.result import PacketCheck
from .input_options import input_options
from .printing import say, say_json

_MOST_LINES = 20  # of failing packets in the report; the JSON has them all
_FEWEST_WORDS = 100  # that are worth a search for a block code
_LABEL, _PAGE = 12, 110  # columns
_NOTHING = (
    "No check found among CRCs of 3 to 64 bits, sums, XORs, Fletcher, Adler, LFSR digests and linear rules.",
    "More packets help, above all ones in which many bits differ, and with nothing after the check.",
)


def _position(bits: int, unit: int) -> str:
    return str(bits // unit) if bits >= 0 else f"end{bits // unit}"


def _span(span: Sequence[int]) -> str:
    def shown(unit: int) -> str:
        return f"[{_position(span[0], unit)}, {_position(span[1], unit) if span[1] else 'end'})"

    return f"bits {shown(1)}" + (f", bytes {shown(8)}" if span[0] % 8 == span[1] % 8 == 0 else "")


def _entry(label: str, text: str) -> None:
    for number, line in enumerate(textwrap.wrap(text, _PAGE - _LABEL, break_on_hyphens=False)):
        say(f"  {'' if number else label:{_LABEL - 2}}{line}")


def _passes(check: PacketCheck) -> str:
    lines, rest = ", ".join(map(str, check.failed[:_MOST_LINES])), len(check.failed) - _MOST_LINES
    failing = f"; failing: line{'s' * (len(check.failed) > 1)} {lines}" + f" and {rest} more" * (rest > 0)
    return f"{check.passed} of {check.packets} packets" + failing * bool(check.failed)


def _evidence(check: PacketCheck, rate: float) -> str:
    text = f"{check.evidence:.1f} nats, after paying for all that was tried"
    if check.confirmed:
        return f"{text} ({-math.log(rate):.1f} confirm it, for a false-alarm rate of {rate:g})"
    more = f"{check.needs} more packet{'s' * (check.needs > 1)}"
    return f"{text}; about {more} would bring it to the {-math.log(rate):.1f} that confirm it"


def _report(check: PacketCheck, rate: float, in_full: bool) -> None:
    say("")
    _entry(
        "check" if check.confirmed else "candidate", check.rule + " (not confirmed)" * (not check.confirmed)
    )
    if check.model:
        say(f"  {'model':{_LABEL - 2}}{check.model}")
    order = ", low byte first" if check.byte_order == "little" else ", high byte first" * (check.width > 8)
    if check.sync:
        _entry("sync", f"the rows do not line up, so positions count from their first bits {check.sync}")
    _entry("field", _span(check.field) + order * (check.kind != "linear"))
    _entry("covers", _span(check.covers))
    _entry("passes", _passes(check))
    _entry("evidence", _evidence(check, rate))
    if in_full:
        for note in check.notes:
            _entry("note", note)
        say("")
        for line in check.python.splitlines():
            say(f"    {line}")


def _heading(options: argparse.Namespace, packets: PacketList) -> None:
    lengths = [len(row.bits) for row in packets.rows]
    sizes = f"{min(lengths)} to {max(lengths)}" if min(lengths) < max(lengths) else lengths[0]
    different = len({row.bits.tobytes() for row in packets.rows})
    say(f"{options.file}: {packets.form}", aside=options.json)
    say(
        f"  {len(lengths)} packet{'s' * (len(lengths) > 1)} of {sizes} bits"
        + f", {different} different" * (different < len(lengths))
        + ("" if options.packets else "; the file is plainly one packet a line, and is taken as such"),
        aside=options.json,
    )


def run(options: argparse.Namespace) -> bool:
    """Report on the file if it is a list of packets. Returns whether that settles it.

    Without ``--packets``, many rows of one length that show no check may still be the words of a code.
    """
    rate = options.false_alarm_rate or FALSE_ALARM_RATE
    try:
        packets = (read_packets if options.packets else plain_packets)(options.file, input_options(options))
        if packets is None:
            return False
        checks = checks_of(((row.line, bit_string(row.bits)) for row in packets.rows), rate)
    except InputError as error:
        raise InputError(f"{options.file}: {error}") from None
    _heading(options, packets)
    for number, check in enumerate(checks):
        if options.json:
            say_json({"file": options.file, **check.as_dict()})
        else:
            _report(check, rate, in_full=check.confirmed or not number)
    for line in () if checks else _NOTHING:
        say(f"  {line}", aside=options.json)
    may_be_words = len(packets.rows) >= _FEWEST_WORDS and len({len(row.bits) for row in packets.rows}) == 1
    return options.packets or any(check.confirmed for check in checks) or not may_be_words
