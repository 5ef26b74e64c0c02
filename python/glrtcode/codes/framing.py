"""Between a bit stream and its words, in both directions, for any frame layout."""

import bisect

import numpy as np

from .._support.inputs import Array, InputError
from ..algebra import gf2
from ..algebra.bits import whole_units
from .code import Code
from .layout import Layout, Slot


def word_bounds(layout: Layout, offset: int, word: int) -> tuple[int, int]:
    """The first bit of a word and the bit after its last. Word 0 opens the frame at ``offset``."""
    frame, index = divmod(word, len(layout.slots))
    slot, start = layout.slots[index], offset + frame * layout.period
    return start + slot.first, start + slot.end


def words_before(layout: Layout, offset: int, position: int) -> int:
    """The number of the first word that is not complete at ``position``."""
    ends = [slot.end for slot in layout.slots]
    frames = (position - offset - ends[0]) // layout.period
    return frames * len(ends) + bisect.bisect_right(ends, position - offset - frames * layout.period)


def cut_words(code: Code, layout: Layout, bits: Array, offset: int, first: int, stop: int) -> Array:
    """Words ``first`` to ``stop`` of ``bits``, in code order and without their masks."""
    if layout.is_plain:
        return bits[offset + first * code.n : offset + stop * code.n].reshape(-1, code.n)
    frames, indices = np.divmod(np.arange(first, stop), len(layout.slots))
    positions = np.array([slot.positions for slot in layout.slots])
    starts = offset + frames * layout.period
    words: Array = bits[starts[:, None] + positions[indices]]
    for index, slot in enumerate(layout.slots):
        if slot.masks != (0,) and (rows := indices == index).any():
            options = words[rows] ^ gf2.to_matrix(slot.masks, code.n)[:, None]
            best = _best_masks(code, slot, options, bits, starts[rows]) if len(options) > 1 else 0
            words[rows] = options[best, np.arange(options.shape[1])]
    return words


def _best_masks(code: Code, slot: Slot, options: Array, bits: Array, starts: Array) -> Array:
    """Which mask fits each word best. The bit that should choose may be wrong, so it only breaks ties."""
    costs = np.array([_misfit(code, option) for option in options], float)
    if slot.mask_chosen_by is not None:
        costs[bits[starts + slot.mask_chosen_by], np.arange(len(starts))] -= 0.5
    best: Array = costs.argmin(axis=0)
    return best


def _misfit(code: Code, words: Array) -> Array:
    """How far words are from the code, to choose between masks: failed checks where ML is out of reach."""
    if code.has_ml:
        return code.decoder.distances(words)
    failed: Array = gf2.syndromes(code.given_checks, words).sum(axis=1)
    return failed


class Framer:
    """Bits to words. It holds back at most one frame."""

    def __init__(self, code: Code, offset: int, layout: Layout | None = None) -> None:
        self.code, self.offset, self._layout = code, offset, layout or code.layout
        self.words = 0
        self._position = 0
        self._held: Array = np.zeros(0, np.uint8)
        if code.has_ml and any(len(slot.masks) > 1 for slot in self._layout.slots):
            code.distances(np.zeros(code.n, np.uint8))  # compile now, and not in the middle of a stream

    def word_at(self, position: int) -> int:
        """The first word that ends after this bit."""
        return max(0, words_before(self._layout, self.offset, position))

    def place(self, position: int) -> int:
        """Where a bit of the input goes among the words' bits, or else the start of its word."""
        if self._layout.is_plain:
            return max(0, position - self.offset)
        return self.word_at(position) * self.code.n

    def feed(self, bits: Array) -> Array:
        start = self._position - len(self._held)
        bits = np.concatenate([self._held, bits]) if len(self._held) else bits
        self._position = start + len(bits)
        first, self.words = self.words, self.word_at(self._position)
        frame = self.offset + self.words // len(self._layout.slots) * self._layout.period
        self._held = bits[frame - start :].copy()
        return cut_words(self.code, self._layout, bits, self.offset - start, first, self.words)


def _repeated_bits(code: Code, index: int) -> dict[int, int]:
    """The bits of slot ``index`` that an earlier word has sent, each with the message bit that it is."""
    columns = {bit: np.flatnonzero(code.generator_matrix[:, bit]) for bit in code.layout.inherited(index)}
    return {bit: int(rows[0]) if len(rows) == 1 else -1 for bit, rows in columns.items()}


def data_of(code: Code, messages: Array, first: int) -> list[Array]:
    """The messages of words from number ``first`` on, without the bits that repeat an earlier word's.

    These are the bits that the encoder takes.
    """
    slots = len(code.layout.slots)
    own = [np.setdiff1d(np.arange(code.k), [*_repeated_bits(code, i).values()]) for i in range(slots)]
    return [message[own[number % slots]] for number, message in enumerate(messages, first)]


class Encoder:
    """Message bits to frames. A word takes its first mask unless a bit chooses. Other bits are random."""

    def __init__(self, code: Code) -> None:
        self.code, layout = code, code.layout
        self._repeated = [_repeated_bits(code, index) for index in range(len(layout.slots))]
        if any(len({*bits.values()} - {-1}) < len(bits) for bits in self._repeated):
            raise InputError(f"{code.name} cannot be encoded: its words share bits that are not message bits")
        self._masks = [gf2.to_matrix(slot.masks, code.n) for slot in layout.slots]
        self._positions = [np.array(slot.positions) for slot in layout.slots]
        self.bits_in = code.k * len(layout.slots) - sum(map(len, self._repeated))
        self.bits_out = layout.period
        self._held: Array = np.zeros(0, np.uint8)
        self._filler = np.random.default_rng(0)
        # The bits of the next frame that are already fixed.
        self._spill: Array = np.zeros(max(0, layout.span - layout.period), np.uint8)
        code.encode(self._held)

    def place(self, position: int) -> int:
        return position // self.bits_in * self.bits_out

    def feed(self, bits: Array) -> Array:
        bits, self._held = whole_units(self._held, bits, self.bits_in)
        layout = self.code.layout
        if layout.is_plain:
            return self.code.encode(bits)
        frames = len(bits) // self.bits_in
        filler = self._filler.random(frames * layout.period) < 0.5
        out = np.concatenate([filler, np.zeros_like(self._spill)]).astype(np.uint8)
        spilt = [at - layout.period for slot in layout.slots for at in slot.positions if at >= layout.period]
        out[spilt] = self._spill[spilt]
        starts, rows = np.arange(frames)[:, None] * layout.period, bits.reshape(frames, self.bits_in)
        step = 1 if any(self._repeated) else max(1, frames)  # a word that overlaps needs the one before
        for at in range(0, frames, step):
            self._fill(out, starts[at : at + step], rows[at : at + step])
        self._spill = out[frames * layout.period :]
        return out[: frames * layout.period]

    def _fill(self, out: Array, starts: Array, rows: Array) -> None:
        """Write the frames that begin at ``starts``, a column, from a row of message bits each."""
        for slot, positions, masks, repeated in zip(
            self.code.layout.slots, self._positions, self._masks, self._repeated, strict=True
        ):
            places, own = starts + positions, self.code.k - len(repeated)
            mask = masks[0] if slot.mask_chosen_by is None else masks[out[starts[:, 0] + slot.mask_chosen_by]]
            messages, rows = rows[:, :own], rows[:, own:]
            for bit in sorted(repeated, key=repeated.__getitem__):
                at, sent = repeated[bit], (out[places] ^ mask)[:, bit : bit + 1]
                messages = np.concatenate([messages[:, :at], sent, messages[:, at:]], axis=1)
            words = self.code.encode(messages) ^ mask
            out[places] = words
            if slot.parity_at is not None:
                out[starts[:, 0] + slot.parity_at] = np.bitwise_xor.reduce(words, axis=1)
