"""Reed-Solomon codes over GF(8) to GF(256), as they are sent: shortened, interleaved and in any basis."""

import dataclasses
import functools
import math
import re
from typing import NamedTuple

import numpy as np

from .._support.inputs import Array, InputError, as_bits, brief, choice, whole
from ..algebra import gf2, polynomials
from ..algebra.fields import Field, field_of
from ..algebra.sliding import sliding_values
from .code import checked_rows

SYMBOL_BITS = range(3, 9)
MAX_DEPTH = 255  # words in a block
BIT_ORDERS = ("msb-first", "lsb-first")
_NAME = re.compile(r"rs-([0-9]{1,18})-([0-9]{1,18})(?:-x([0-9]{1,18}))?")


class Correction(NamedTuple):
    """One row for each block. A word that cannot be corrected is left as it came."""

    blocks: Array  # bits
    messages: Array  # bits
    errors: Array  # for each word of the block: the wrong symbols outside the erasures, or -1 for too many


@dataclasses.dataclass(frozen=True)
class ReedSolomon:
    """An (n, k) code, systematic and message first, whose roots are alpha^(step * (first_root + i)).

    A block is ``depth`` words, which take turns to send a symbol; its message is its first ``bits_in`` bits.
    An n below 2^m - 1 shortens the code by leading zeros.

    >>> code = ReedSolomon(7, 3)
    >>> code.encode_words(np.uint8([[1, 2, 3]])).tolist()
    [[1, 2, 3, 7, 6, 4, 5]]
    """

    n: int
    k: int
    field: int = 0  # its polynomial; by default the usual one of GF(n + 1) if that exists, or of GF(256)
    first_root: int = 0
    step: int = 1
    depth: int = 1
    basis: tuple[int, ...] = ()  # the symbols sent for 1, x, x^2 ...; by default 1, 2, 4 ...
    bit_order: str = "msb-first"

    def __post_init__(self) -> None:
        settle = functools.partial(object.__setattr__, self)
        settle("n", whole("n", self.n, 2, (1 << SYMBOL_BITS[-1]) - 1))
        settle("k", whole("k", self.k, 1, self.n - 1))
        settle("field", _checked_field(self.field or _usual_field(self.n), self.n))
        order = (1 << self.m) - 1
        settle("first_root", whole("first_root", self.first_root, 0, order - 1))
        settle("step", whole("step", self.step, 1, order - 1))
        if (distinct := order // math.gcd(self.step, order)) < self.n:
            raise InputError(f"step {self.step} repeats after {distinct} symbols, and n is {self.n}")
        settle("depth", whole("depth", self.depth, 1, MAX_DEPTH))
        settle("basis", _checked_basis(tuple(self.basis), self.m))
        choice("bit_order", self.bit_order, BIT_ORDERS)

    @property
    def name(self) -> str:
        return f"rs-{self.n}-{self.k}" + f"-x{self.depth}" * (self.depth > 1)

    @property
    def m(self) -> int:
        """Bits in a symbol."""
        return self.field.bit_length() - 1

    @property
    def t(self) -> int:
        """Wrong symbols that a word can have and be corrected."""
        return (self.n - self.k) // 2

    @property
    def bits_in(self) -> int:
        return self.k * self.m * self.depth

    @property
    def bits_out(self) -> int:
        return self.n * self.m * self.depth

    @property
    def arithmetic(self) -> Field:
        return field_of(self.field)

    @functools.cached_property
    def roots(self) -> Array:
        return self.arithmetic.alpha_to(self.step * (self.first_root + np.arange(self.n - self.k)))

    @functools.cached_property
    def to_wire(self) -> Array:
        """For each element, the m bits sent for it, the first on top."""
        images = self.basis or [1 << bit for bit in range(self.m)]
        if self.bit_order == "lsb-first":
            images = [gf2.reverse(image, self.m) for image in images]
        return gf2.all_sums(np.array(images, np.uint8))

    @functools.cached_property
    def from_wire(self) -> Array:
        return np.argsort(self.to_wire).astype(np.uint8)

    def encode(self, messages: Array) -> Array:
        """``bits_in`` bits to ``bits_out``, flat or with one block a row."""
        blocks = self.bits_of(self.encode_words(self.words_of(messages, self.k)))
        return blocks if np.ndim(messages) > 1 else blocks.ravel()

    def decode(self, blocks: Array, erasures: Array | None = None) -> Correction:
        """Correct each word with 2 errors + erasures <= n - k. ``erasures`` flags the symbols as sent."""
        words = self.words_of(blocks, self.n)
        if erasures is not None:
            if np.size(erasures) != words.size:
                raise InputError(
                    f"expected {words.size} erasure flags, one a symbol, not {np.size(erasures)}"
                )
            erasures = self._deinterleaved(as_bits(erasures), self.n)
        errors = self.correct_words(words, erasures)
        bits = self.bits_of(words)
        return Correction(bits, bits[:, : self.bits_in], errors.reshape(-1, self.depth))

    def encode_words(self, messages: Array) -> Array:
        """Rows of k elements to rows of n."""
        multiples = self.arithmetic.times[:, self._generator[1:]]
        words = np.pad(messages, ((0, 0), (0, self.n - self.k)))
        for at in range(self.k):  # long division, which leaves the remainder at the end
            words[:, at + 1 : at + 1 + self.n - self.k] ^= multiples[words[:, at]]
        words[:, : self.k] = messages
        return words

    def correct_words(self, words: Array, erasures: Array | None = None) -> Array:
        """Correct contiguous rows of n elements in place, and count their errors as ``Correction`` does."""
        from .reed_solomon_decoder import correct

        return correct(self.arithmetic, self.roots, self.first_root, self.step, words, erasures)

    def sliding_errors(self, elements: Array, first: int = 0) -> Array:
        """For each element from ``first`` on, the errors in the word that ends with it, or -1.

        Words that end before the n-th element start at the first, and so are shortened further.
        """
        from .reed_solomon_decoder import slide

        return slide(self.arithmetic, self.roots, self.step, self.n, elements, first)

    def log_chance(self, errors: int | None = None, erasures: int = 0) -> float:
        """ln of the chance that a word of fair bits is corrected with at most so many errors (by default t).

        It is exact, since the spheres around the codewords do not meet. The erasures must be chosen without
        looking at the bits.
        """
        checks, size = self.n - self.k - erasures, 1 << self.m
        radius = checks // 2 if errors is None else min(errors, checks // 2)
        sphere = sum(math.comb(self.n - erasures, i) * (size - 1) ** i for i in range(radius + 1))
        return math.log(sphere) - checks * math.log(size) if sphere else -math.inf

    def words_of(self, bits: Array, length: int) -> Array:
        """Blocks of bits to one row of ``length`` elements for each word."""
        blocks, _ = checked_rows(self.name, bits, length * self.m * self.depth)
        return self._deinterleaved(self.elements_of(blocks), length)

    def elements_of(self, bits: Array) -> Array:
        """Of symbols that are sent end to end."""
        return self.from_wire[np.packbits(bits.reshape(-1, self.m), axis=1)[:, 0] >> 8 - self.m]

    def elements_at(self, bits: Array) -> Array:
        """The element that starts at each bit."""
        return self.from_wire[sliding_values(bits, self.m)]

    def bits_of(self, words: Array) -> Array:
        """One row of elements for each word to one row of bits for each block."""
        length = words.shape[1]
        symbols = self.to_wire[words].reshape(-1, self.depth, length).transpose(0, 2, 1).reshape(-1, 1)
        return np.unpackbits(symbols, axis=1)[:, 8 - self.m :].reshape(-1, length * self.m * self.depth)

    def _deinterleaved(self, symbols: Array, length: int) -> Array:
        turns = symbols.reshape(-1, length, self.depth)
        return np.ascontiguousarray(turns.transpose(0, 2, 1)).reshape(-1, length)

    @functools.cached_property
    def _generator(self) -> Array:
        return self.arithmetic.with_roots(self.roots)


def _usual_field(n: int) -> int:
    m = n.bit_length()
    return polynomials.PRIMITIVE[m if n == (1 << m) - 1 and m in SYMBOL_BITS else SYMBOL_BITS[-1]]


def _checked_field(value: int, n: int) -> int:
    polynomial = whole("field", value)
    m = polynomial.bit_length() - 1
    if m not in SYMBOL_BITS:
        raise InputError(f"field must be a polynomial of degree 3 to 8, such as 0x11D, not {polynomial:#x}")
    if not polynomials.is_irreducible(polynomial):
        raise InputError(f"field {polynomial:#x} has factors, so it makes no field; is its top bit missing?")
    if n >= 1 << m:
        raise InputError(f"a word over the field {polynomial:#x} has at most {(1 << m) - 1} symbols, not {n}")
    return polynomial


def _checked_basis(basis: tuple[int, ...], m: int) -> tuple[int, ...]:
    images = tuple(whole("a symbol of the basis", image, 1, (1 << m) - 1) for image in basis)
    if images and not len(images) == gf2.rank(images) == m:
        raise InputError(f"basis must be {m} linearly independent symbols, not {brief(list(images))}")
    return images


def from_name(name: str) -> ReedSolomon | None:
    """``rs-N-K``, or ``rs-N-K-xDEPTH`` if interleaved. None where the name has another form."""
    if not (match := _NAME.fullmatch(name)):
        return None
    try:
        return ReedSolomon(int(match[1]), int(match[2]), depth=int(match[3] or 1))
    except InputError as error:
        raise InputError(f"there is no code {name}: {error}") from None
