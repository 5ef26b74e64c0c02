"""From a lattice of clean words to the code, its bursts and its messages."""

import dataclasses
import math
from collections import Counter
from itertools import pairwise

import numpy as np

from ..._support.inputs import Array
from ...algebra.nats import best_stretch, count_cost
from ...codes.reed_solomon import BIT_ORDERS, ReedSolomon
from ...layers.invert import Invert
from ...layers.reed_solomon import ReedSolomonLayer
from ...search.detection import Detection
from ...search.finder import Decoded, Event
from ...search.reed_solomon import ReedSolomonFinder
from ...search.reed_solomon_scores import read_blocks
from ..names import as_document, named_layers
from ..proposal import Finding, Priced
from ..result import Recovered
from ..sample import Sample
from .roots import MOST_WORDS, codes_with, descriptions, shared_roots, trimmed
from .sightings import Lattice, Try

MOST_BITS = 1 << 21  # about the words sighted, which are decoded and searched inside
_TRIED_BLOCKS, _TRIED_BITS = 16, 1 << 13  # at least, on each side of them, on which a code is first tried
_PROMISING_NATS = 15  # beyond the code's price and that of its start
_BURST_RATE = 1e-9  # of false bursts a bit, once the code is known
_FORMS = 6 * 30 * 2 * 2 * 2  # sizes of field, polynomials, bit orders, bases and polarities, at most


def usual_codes() -> dict[str, ReedSolomon]:
    layers = named_layers(ReedSolomonLayer.KIND)
    return {name: layer.codec for name, layer in layers.items() if isinstance(layer, ReedSolomonLayer)}


def _price(code: ReedSolomon) -> float:
    """For n, k, the first root and the step, and for how the symbols are sent."""
    return 4 * math.log(code.arithmetic.order) + math.log(_FORMS) + count_cost(code.depth - 1)


def identified(attempt: Try, lattice: Lattice, bits: Array) -> ReedSolomon | None:
    """The code of the words sighted, if it explains the blocks around them too."""
    form, depth, inverted = attempt.form, attempt.depth, attempt.inverted
    period, first = lattice.n * form.m * depth, int(lattice.starts[0])
    seen = [bits[start : start + period] ^ inverted for start in lattice.starts[:MOST_WORDS]]
    words = np.array([form.elements_at(each)[:: form.m * depth] for each in seen])
    codes = codes_with(shared_roots(form.arithmetic, words), form, lattice.n, depth)[:1]
    if not codes:
        return None
    reach = max(_TRIED_BLOCKS, _TRIED_BITS // period) * period
    around = bits[max(first % period, first - reach) : first + reach]
    around = around[: len(around) // period * period] ^ inverted
    nats = {
        code: best_stretch(read_blocks(code, around, novel=True).nats)[0]
        for code in codes + trimmed(codes[0])
    }
    code = max(nats, key=nats.__getitem__)
    return code if nats[code] > _price(code) + math.log(len(bits)) + _PROMISING_NATS else None


def _bursts(code: ReedSolomon, bits: Array) -> tuple[list[Detection], list[Decoded]]:
    finder = ReedSolomonFinder(code, _BURST_RATE)
    found = finder.feed(bits) + finder.finish()
    bursts = [item.detection for item in found if isinstance(item, Event) and item.kind == "lost"]
    return bursts, [item for item in found if isinstance(item, Decoded)]


def _upright(burst: Detection, bits: Array) -> Array:
    return bits[burst.start : burst.stop] ^ np.uint8(bool(burst.inverted))


def _usual_name(code: ReedSolomon) -> str | None:
    """Of the code that this one is, but for shortening and interleaving."""
    for name, usual in usual_codes().items():
        alike = usual.n - usual.k == code.n - code.k and code.m == usual.m
        if alike and dataclasses.replace(code, n=usual.n, k=usual.k, depth=1) == usual:
            return name
    return None


def _oddness(code: ReedSolomon) -> tuple[int, ...]:
    """The description with the most checks comes first, then one with a name, then the usual choices."""
    checks, order = (code.n - code.k) * code.depth, BIT_ORDERS.index(code.bit_order)
    return -checks, _usual_name(code) is None, code.step > 1, code.first_root > 1, order, code.step


def _simplest(code: ReedSolomon, received: Array) -> ReedSolomon | None:
    """None if the words share roots that no progression explains, as those of interleaved binary codes do."""
    decoded = code.decode(received)
    blocks = decoded.blocks[(decoded.errors >= 0).all(axis=1)]
    blocks = np.unique(blocks[blocks.any(axis=1)], axis=0)[-MOST_WORDS:]
    if not len(blocks):
        return code
    checks = (code.n - code.k) * code.depth
    fitting = [code] + [
        other
        for other in descriptions(code, blocks)
        if (other.n - other.k) * other.depth == checks or other.depth > code.depth
    ]
    best = min(fitting, key=_oddness)
    roots = shared_roots(best.arithmetic, best.words_of(blocks, best.n)).sum()
    return None if len(blocks) == MOST_WORDS and roots > best.n - best.k else best


def described(sighted: ReedSolomon, at: int, sample: Sample) -> Priced | None:
    origin = max(0, at - MOST_BITS // 2)
    bits = sample.bits[origin : origin + MOST_BITS]
    bursts, pieces = _bursts(sighted, bits)
    if not bursts:
        return None
    code = _simplest(sighted, _upright(max(bursts, key=lambda burst: burst.evidence), bits))
    if code and code.depth != sighted.depth:
        bursts, pieces = _bursts(code, bits)
    if not code or not bursts:
        return None
    best = max(bursts, key=lambda burst: burst.evidence)
    lengths = [burst.stop - burst.start for burst in bursts]
    period = _period(code, bursts)
    result = Recovered(
        kind="reed-solomon",
        n=code.n,
        k=code.k,
        period=period,
        offset=(origin + best.start) % period,
        start=origin + bursts[0].start,
        stop=origin + bursts[-1].stop,
        ber=float(np.average([burst.ber for burst in bursts], weights=lengths)),
        evidence=0.0,
        same_as=code.name if ReedSolomon(code.n, code.k, depth=code.depth) == code else None,
        field=code.field,
        notes=_notes(code, best, sum(lengths) // code.bits_out, len(bursts)),
        details={
            "first_root": code.first_root,
            "step": code.step,
            "depth": code.depth,
            "basis": list(code.basis),
            "bit_order": code.bit_order,
            "inverted": best.inverted,
        },
    )
    layers = [Invert()] * bool(best.inverted) + [ReedSolomonLayer.of(code)]
    inside = Sample.whole(np.concatenate([piece.bits for piece in pieces]))
    return Priced(Finding(result, tuple(map(as_document, layers)), inside), best.evidence, _price(code))


def _period(code: ReedSolomon, bursts: list[Detection]) -> int:
    """Where something such as a sync word parts the blocks, each is a burst of its own."""
    gaps = Counter(b.start - a.start for a, b in pairwise(bursts) if a.stop - a.start == code.bits_out)
    return next((gap for gap, count in gaps.items() if count > max(1, len(bursts) // 2)), code.bits_out)


def _notes(code: ReedSolomon, best: Detection, blocks: int, bursts: int) -> tuple[str, ...]:
    order, last = code.arithmetic.order, code.first_root + code.n - code.k - 1
    base = "alpha" if code.step == 1 else f"(alpha^{code.step})"
    notes = {
        f"{code.name} over GF({order + 1}) with the polynomial 0x{code.field:X}: "
        f"roots {base}^{code.first_root} to {base}^{last}, which correct {code.t} symbols": True,
        f"shortened from ({order}, {order - code.n + code.k})": code.n < order,
        f"interleaved {code.depth} deep": code.depth > 1,
        "each symbol is sent low bit first": code.bit_order == "lsb-first",
        f"the roots and basis are those named {_usual_name(code)}": _usual_name(code),
        "the bits are inverted": best.inverted,
        f"{blocks} blocks in {bursts} bursts": bursts > 1,
    }
    return tuple(note for note, holds in notes.items() if holds)
