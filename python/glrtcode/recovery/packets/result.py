"""What ``recover_packets`` reports, and the words that it is reported in."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass

from .check import Check, cut
from .crc import Crc
from .linear import Linear
from .places import Span, from_start
from .solver import Fit

_WORTH = 0.75  # of its field's bits that a further packet adds to the evidence, about


@dataclass(frozen=True)
class PacketCheck:
    """One check that the packets carry, or with ``confirmed`` false, may carry.

    ``covers`` and ``field`` are [start, stop) in bits. Where the packets differ in length, a negative number
    counts from the end, and a stop of 0 is the end.
    """

    kind: str  # "crc", "checksum" or "linear"
    width: int
    rule: str  # in words
    covers: list[int]
    field: list[int]
    packets: int  # different ones
    passed: int
    evidence: float  # nats, after paying for every hypothesis
    confirmed: bool
    needs: int  # about how many more packets would confirm a candidate
    failed: list[int]  # the lines of the packets that do not pass, from 1
    byte_order: str = "big"  # of the field
    mask: str | None = None  # what must be undone before the rule applies, in words
    sync: str | None = None  # where rows had to be lined up: the bits that positions count from
    poly: int | None = None
    init: int | None = None
    refin: bool | None = None
    refout: bool | None = None
    xorout: int | None = None
    same_as: str | None = None  # the catalogue's name
    model: str | None = None  # in RevEng's notation
    matrix: list[int] | None = dataclasses.field(default=None, repr=False)  # a mask for each check bit
    python: str = dataclasses.field(default="", repr=False)  # defines check(packet), which gives the value
    notes: list[str] = dataclasses.field(default_factory=list, repr=False)

    def as_dict(self) -> dict[str, object]:
        """The keys of the JSON report."""
        return dataclasses.asdict(self)


def _shown(span: Span, lengths: set[int]) -> list[int]:
    return list(span if len(lengths) > 1 else from_start(*span, min(lengths)))


def _function(
    sync: str | None, before: list[str], covers: Sequence[int], body: list[str], ragged: bool
) -> str:
    """``ragged`` packets end within a byte, so the caller has to say where."""
    lines = [
        'bits = "".join(f"{byte:08b}" for byte in packet)' + "[:bit_count]" * ragged,
        *[f'bits = bits[bits.index("{sync}") :]'] * bool(sync),
        *before,
        f"bits = bits[{covers[0]}:{covers[1] or ''}]",
        *body,
    ]
    return "\n    ".join([f"def check(packet: bytes{', bit_count=None' * ragged}) -> int:", *lines]) + "\n"


def _describe_linear(rule: Linear, base: PacketCheck, lengths: set[int]) -> PacketCheck:
    width, positions = len(rule.parities), [parity.position for parity in rule.parities]
    constant = int("".join(str(parity.constant) for parity in rule.parities), 2)
    body = [
        f"matrix = [{', '.join(f'{row:#x}' for row in rule.matrix())}]",
        'parities = [bin(row & int(bits, 2)).count("1") % 2 for row in matrix]',
        f'return int("".join(map(str, parities)), 2) ^ {constant:#x}',
    ]
    notes = []
    if width < rule.field[1] - rule.field[0]:
        notes.append(f"The check bits are {', '.join(map(str, positions))}.")
    if rule.unsettled:
        notes.append(
            f"{rule.unsettled} bits were fixed or followed from others, so their part is unknown. "
            "Packets in which they change on their own would settle it."
        )
    if len(lengths) > 1:
        notes.append(f"The rule is for packets of {rule.length} bits; the others are listed as failing.")
    return dataclasses.replace(
        base,
        kind="linear",
        width=width,
        rule=f"a linear rule: {'each of ' + str(width) + ' bits' if width > 1 else 'one bit'} is a parity of "
        "covered bits" + f", then XOR {constant:#x}" * bool(constant),
        covers=list(rule.covers),
        field=list(rule.field),
        matrix=rule.matrix(),
        python=_function(base.sync, [], rule.covers, body, False),
        notes=notes,
    )


def _cover_doubts(check: Check, sound: Sequence[str]) -> list[str]:
    start = check.layout.covers[0]
    edge = {packet[max(0, start - 8) : start] for packet in sound} if start > 0 else set()
    opening = {cut(packet, check.layout.covers)[:8] for packet in sound}
    if len(sound) < 2 or 1 not in (len(edge), len(opening)):
        return []
    return [
        "The cover starts among bits that never change, so it could start elsewhere among them with other "
        "constants. A packet in which they differ would settle it."
    ]


def _describe_check(check: Check, base: PacketCheck, sound: Sequence[str], lengths: set[int]) -> PacketCheck:
    layout, rule, mask = check.layout, check.rule, check.mask
    covers = _shown(layout.covers, lengths)
    ragged = min(covers) < 0 or not covers[1]
    ragged &= bool(base.sync) or any(length % 8 for length in lengths)
    doubts = rule.doubts({len(cut(packet, layout.covers)) for packet in sound})
    result = dataclasses.replace(
        base,
        kind=rule.kind,
        width=layout.width,
        rule=rule.words() + (f"; {mask.words()}" if mask else ""),
        covers=covers,
        field=_shown(layout.field, lengths),
        byte_order="little" if layout.little else "big",
        mask=mask.words() if mask else None,
        python=_function(base.sync, mask.python() if mask else [], covers, rule.python(), ragged),
        notes=doubts + _cover_doubts(check, sound),
    )
    if not isinstance(rule, Crc):
        return result
    named = rule.named()
    return dataclasses.replace(
        result,
        poly=rule.poly,
        init=rule.init,
        refin=rule.refin,
        refout=rule.refout,
        xorout=rule.xorout,
        same_as=named.names[0] if named else None,
        model=rule.notation(),
        notes=rule.aliases() + result.notes,
    )


def describe(fit: Fit, lines: dict[str, list[int]], threshold: float, sync: str | None = None) -> PacketCheck:
    """``lines`` gives the lines of each different packet, and ``threshold`` the bits that confirm a check.

    The packets may have been cut to begin with the bits ``sync``.
    """
    verdict, lengths = fit.verdict, set(map(len, lines))
    sound = [packet for packet, passed in zip(lines, verdict.passed, strict=True) if passed]
    failed = [
        line for found, ok in zip(lines.values(), verdict.passed, strict=True) if not ok for line in found
    ]
    evidence = verdict.evidence * math.log(2)
    base = PacketCheck("", 0, "", [], [], len(lines), len(sound), evidence, fit.confirmed, 0, sorted(failed))
    base = dataclasses.replace(base, sync=sync)
    if isinstance(fit.check, Linear):
        result = _describe_linear(fit.check, base, lengths)
    else:
        result = _describe_check(fit.check, base, sound, lengths)
    notes = result.notes + [
        f"The same packets also fit {rival.rule.words()}. Packets in which more bits change would decide."
        for rival in fit.rivals
    ]
    if verdict.is_dull and not fit.confirmed:
        notes.append(
            "These packets are too much alike: a counter or a slowly changing reading could fit as well. "
            "The further packets must differ in other bits."
        )
    needs = max(1, math.ceil((threshold - verdict.evidence) / (_WORTH * result.width)))
    return dataclasses.replace(result, notes=notes, needs=0 if fit.confirmed else needs)
