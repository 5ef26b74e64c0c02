"""From a confirmed frame to a result and its definition."""

import dataclasses

from ..._support.inputs import to_list
from ...algebra import gf2
from ...codes.code import Code
from ...codes.layout import Layout
from ...definitions import catalogue
from ..checks import Checks
from ..confirming import Confirmation
from ..proposal import Document, Finding
from ..result import Recovered
from ..stacking import as_yaml
from . import equivalence, spaces
from .anatomy import Anatomy
from .frame import Frame, arrange
from .naming import name_of
from .protocols import matching_protocol
from .remarks import ranges

_HEADING = ("version", "name", "description", "left_out")  # the keys that say nothing of the words
_SPARE_WORDS = 16  # beyond k, after which a dimension is missed once in 65,000 times


def as_checks(frame: Frame) -> Checks:
    """Fixed and repeated bits are no evidence of a code."""
    coded = spaces.union(frame.parts)
    rows = tuple(check for check in frame.checks if check.bit_count() > 2 and check & coded)
    return Checks(frame.period, frame.offset, rows, gf2.syndrome(rows, frame.mask))


def _depth(layout: Layout) -> int | None:
    """How many words are interleaved bit by bit."""
    depth, n = len(layout.slots), len(layout.slots[0].positions)
    regular = all(
        slot.positions == tuple(range(at, n * depth, depth)) for at, slot in enumerate(layout.slots)
    )
    return depth if regular and depth > 1 else None


def _is_inverted(code: Code) -> bool:
    ones = (1 << code.n) - 1
    return not code.holds_all_ones and not any(
        gf2.syndrome(code.checks, s.masks[0] ^ ones) for s in code.layout.slots
    )


def _frame_keys(code: Code) -> dict[str, object]:
    """Inversion is left out, as every search tries both polarities."""
    layout, depth, inverted = code.layout, _depth(code.layout), _is_inverted(code)
    words: list[dict[str, object]] = []
    for slot in layout.slots:
        unbroken = slot.positions == tuple(range(slot.first, slot.end))
        place: dict[str, object] = {"start": slot.first} if unbroken else {"positions": list(slot.positions)}
        words.append({} if depth else place)
        if slot.masks[0] and not inverted:
            words[-1]["masks"] = [hex(gf2.reverse(slot.masks[0], code.n))]
    if layout.period == code.n and words == [{"start": 0}]:
        return {}
    frame: dict[str, object] = {"period": layout.period, **({"interleave": depth} if depth else {})}
    return {"frame": frame | ({"words": words} if any(words) else {})}


def _layout_notes(code: Code) -> list[str]:
    layout, notes = code.layout, []
    if depth := _depth(layout):
        notes.append(f"interleaved {depth} words deep")
    elif len(layout.slots) > 1:
        notes.append(
            f"{len(layout.slots)} words in each frame, from bits {ranges(s.first for s in layout.slots)}"
        )
    elif layout.span > layout.period:
        notes.append(f"each word shares {layout.span - layout.period} of its bits with the next")
    elif code.n < layout.period:
        notes.append(f"the word is at bits {ranges(layout.slots[0].positions)} of the frame")
    masks = [hex(gf2.reverse(slot.masks[0], code.n)) for slot in layout.slots]
    if _is_inverted(code):
        notes.append("the bits are inverted")
    elif any(slot.masks[0] for slot in layout.slots):
        shown = ", ".join(masks[:8]) + ", ..." * (len(masks) > 8)
        notes.append(f"masked: XOR with {shown} gives codewords (a mask on the message bits cannot be seen)")
    return notes


def _bit_notes(frame: Frame, code: Code) -> list[str]:
    anatomy = Anatomy.of(frame.checks, frame.width)
    fixed = to_list(spaces.places_of(anatomy.fixed))
    values = "".join(str(frame.mask >> at & 1) for at in fixed)
    unprotected = to_list(spaces.places_of((1 << frame.period) - 1 & ~spaces.union(frame.checks)))
    notes = [f"fixed bits: {ranges(fixed)}{f' ({values})' * (len(values) <= 64)}"] if fixed else []
    notes += [f"repeated bits: {ranges(anatomy.repeats)}"] if anatomy.repeats else []
    notes += [f"unprotected bits: {ranges(unprotected)}"] if unprotected else []
    is_scant = frame.words < min(code.k + _SPARE_WORDS, 2**code.k * 3 // 4)
    if is_scant or Anatomy.of(code.checks, code.n).fixed:
        why = f"only {frame.words} different words were seen" if is_scant else "some bits are fixed"
        notes.append(f"k is at least {code.k}: {why}, so some checks may be the messages' and not the code's")
    return notes


def _describe_words(frame: Frame, confirmed: Confirmation, complete: bool) -> Finding:
    frame, code = arrange(frame)
    offset, distance = frame.offset, equivalence.minimum_distance(code)
    name = name_of(code, distance)
    keys, same_as = {**name.keys, **_frame_keys(code)}, name.same_as
    notes = [*name.notes, *_layout_notes(code), *_bit_notes(frame, code)]
    match = matching_protocol(frame)
    if match and (match.code.n, match.code.k) == (code.n, code.k) and not match.further:
        # The listed definition also knows the order of the message bits, and masks that were not seen.
        listed = catalogue.document(match.code.name)
        keys = {key: value for key, value in listed.items() if key not in _HEADING}
        same_as, offset = match.code.name, match.offset
        if offset != frame.offset and frame.width == frame.period:  # bits count from the protocol's first
            notes = [*name.notes, *_bit_notes(frame.cut_at(offset - frame.offset), code)]
    elif match:
        notes.append(
            f"has all the checks of {match.code.name} (from offset {match.offset}), and {match.further} more"
        )
    if not complete:
        notes.append(f"k is at most {code.k}: the noise may hide further checks")
    period = code.layout.period
    result = Recovered(
        "block", code.n, code.k, period, offset % period, confirmed.start, confirmed.stop, confirmed.ber,
        confirmed.evidence, same_as, as_yaml({"version": 1, "name": "recovered", **keys}),
    )  # fmt: skip
    result = dataclasses.replace(result, notes=tuple(notes), details={"distance": distance})
    block: Document = {"block": {"code": {"name": same_as or "recovered", **keys}}}
    return Finding(result, ({"invert": {}}, block) if _is_inverted(code) else (block,), complete=complete)


def describe(frame: Frame, confirmed: Confirmation, complete: bool) -> Finding:
    inside = frame.differentiated()
    finding = _describe_words(inside or frame, confirmed, complete)
    if not inside:
        return finding
    notes = ("the bits are differentially coded", *finding.result.notes)
    result = dataclasses.replace(finding.result, definition="", notes=notes)
    return Finding(result, ({"differential": {}}, *finding.layers), complete=complete)
