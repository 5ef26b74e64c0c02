"""How a stack's outer layers look to a scan, which undoes only those that cost a few XORs."""

import functools
import itertools
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array, InputError
from ...algebra import polynomials
from ...layers.feedback import Feedback, multiply
from ...layers.invert import Invert
from ...layers.layer import Layer, period, write_all
from ...layers.variant import Variant

MAX_PHASES = 16  # places at which a frame may begin within the outer layers' block
_TRIALS = 32  # a bit that depends on the data agrees in all of them once in 2^31
_LEAD = 64  # random bits before each trial: more than any register holds


class View(NamedTuple):
    """The stream with its outermost feedback layers undone, but for inversions."""

    taps: tuple[int, ...]
    is_whole: bool  # no other outer layers remain
    inverts: bool  # the view is the inverse of what those layers were given

    @property
    def is_blind(self) -> bool:
        """Whether an inverted stream looks the same."""
        return len(self.taps) % 2 == 1


class Image(NamedTuple):
    """The bits of the view that a sync word fixes, counted from the outer block in which its frame begins."""

    places: Array
    bits: Array
    is_blind: bool  # they come in either polarity, whichever was sent


@functools.lru_cache(maxsize=256)
def view_of(outer: tuple[Layer, ...]) -> View:
    simple = list(itertools.takewhile(lambda layer: isinstance(layer, Feedback | Invert), outer))
    product = 1
    for layer in simple:
        if isinstance(layer, Feedback):
            product = polynomials.product(product, sum(1 << delay for delay in (0, *layer.delays)))
    taps = tuple(tap for tap in range(1, product.bit_length()) if product >> tap & 1)
    seen = multiply(write_all(simple, np.zeros(product.bit_length(), np.uint8)), taps)
    return View(taps, len(simple) == len(outer), bool(seen[-1]))


def image_of(variant: Variant, places: Array, word: Array, phase: int) -> Image:
    """Found by sending the word among random bits, ``phase`` bits into a block of the outer layers."""
    view = view_of(variant.outer)
    if view.is_whole:
        return Image(places, word ^ np.uint8(view.inverts), view.is_blind)
    taken, sent = period(variant.outer)
    lead, blocks = -(-_LEAD // taken), -(-(phase + int(places.max()) + 1) // taken)
    trials = np.random.default_rng(0).integers(0, 2, (_TRIALS, (lead + blocks) * taken), np.uint8)
    trials[:, lead * taken + phase + places] = word
    seen = multiply(variant.send(trials.ravel()), view.taps).reshape(_TRIALS, -1)[:, lead * sent :]
    is_stretched = not any(layer.CHECKS or layer.bits_in > 1 for layer in variant.outer)
    step = sent if is_stretched else 1  # one sample of each bit that a line code stretches
    differences = seen[:, ::step] ^ seen[0, ::step]
    flips = differences.mean(axis=1) > 0.5
    fixed = step * np.flatnonzero(~(differences ^ flips[:, None]).any(axis=0))
    if 2 * len(fixed) < len(word):
        raise InputError("its sync word leaves no fixed pattern under the layers outside it")
    return Image(fixed, seen[0, fixed], view.is_blind or bool(flips.any()))


def pack(bits: Array) -> Array:
    """In whole words of 64 bits, with a spare one."""
    packed = np.zeros(len(bits) // 64 * 8 + 16, np.uint8)
    packed[: -(-len(bits) // 8)] = np.packbits(bits, bitorder="little")
    return packed


def packed_view(packed: Array, taps: tuple[int, ...]) -> Array:
    """What ``multiply`` makes of the bits, with an eighth of the memory to go through."""
    words = packed.view("<u8")
    view = words.copy() if taps else words
    for whole, shift in (divmod(tap, 64) for tap in taps):
        view[whole:] ^= words[: len(words) - whole] << np.uint64(shift)
        if shift:
            view[whole + 1 :] ^= words[: -whole - 1] >> np.uint64(64 - shift)
    return view.view(np.uint8)
