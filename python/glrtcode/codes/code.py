"""A binary linear block code."""

import functools
import hashlib
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._support.inputs import Array, InputError, as_bits
from ..algebra import gf2
from .layout import Layout
from .limits import SEARCH_DIMENSION, TABLE_CHECKS, check_length

if TYPE_CHECKING:  # these import Numba, which naming or describing a code does not need
    from .cosets import Cosets
    from .search_decoder import SearchDecoder
    from .table_decoder import ShortDecoder, TableDecoder


def checked_rows(name: str, bits: ArrayLike, width: int) -> tuple[Array, tuple[int, ...]]:
    """A user's bits, flat or in rows, as rows of the ``width`` that a code takes; and their own shape."""
    array = as_bits(bits)
    if array.size % width or (array.ndim > 1 and array.shape[-1] != width):
        raise InputError(f"{name} takes bits in rows or multiples of {width}, not {array.shape}")
    return array.reshape(-1, width), array.shape


class Code:
    """An (n, k) code, with the frame that a protocol sends it in. ``load_code`` makes one.

    The methods take bits either flat or with one word a row, and answer in the same shape. Users may rely on
    what docs/developing.md lists; the other members are for this package.

    >>> from gnuradio import glrtcode
    >>> code = glrtcode.load_code("hamming-7-4")
    >>> code.encode([1, 0, 0, 0]).tolist()
    [1, 0, 0, 0, 1, 0, 1]
    >>> code.decode([1, 0, 1, 0, 1, 0, 1]).tolist(), code.distances([1, 0, 1, 0, 1, 0, 1]).tolist()
    ([1, 0, 0, 0], [1])
    """

    def __init__(
        self,
        name: str,
        n: int,
        checks: Sequence[int],
        generator: Sequence[int] | None = None,
        description: str = "",
    ) -> None:
        """``checks`` may be redundant. Without ``generator`` the encoding is systematic, message first."""
        check_length(n)
        reduced = gf2.echelon(checks)
        self.name, self.description = name, description
        self.n, self.k = n, n - len(reduced)
        if self.k == 0:
            raise InputError("the checks leave no codeword but all zeros (k = 0)")
        if self.k == n:
            raise InputError("every word is a codeword (k = n), so there is nothing to detect")
        self.given_checks = tuple(checks)
        self.checks = tuple(reduced.values())
        self.check_bits = tuple(reduced)
        self.given_generator = generator
        self.layout = Layout.plain(n)

    def __repr__(self) -> str:
        return f"<code {self.name!r}: n={self.n}, k={self.k}>"

    def encode(self, messages: ArrayLike) -> Array:
        """k bits to n bits."""
        rows, shape = checked_rows(self.name, messages, self.k)
        return gf2.multiply(rows, self.generator_matrix).reshape(self._joined(shape, self.n))

    def decode(self, words: ArrayLike) -> Array:
        """n bits to the k message bits of a nearest codeword."""
        rows, shape = checked_rows(self.name, words, self.n)
        short = self._short_decoder
        messages = short.decode(rows) if short else self.messages_of(self.decoder.correct(rows))
        return messages.reshape(self._joined(shape, self.k))

    def correct(self, words: ArrayLike) -> Array:
        """n bits to a nearest codeword."""
        rows, shape = checked_rows(self.name, words, self.n)
        return self.decoder.correct(rows).reshape(shape)

    def distances(self, words: ArrayLike) -> Array:
        """The Hamming distance from each word to its nearest codeword."""
        rows, shape = checked_rows(self.name, words, self.n)
        return self.decoder.distances(rows).reshape(shape[:-1] or len(rows))

    def coset_leader_counts(self) -> list[int]:
        """Entry j is the number of cosets whose lightest word has weight j."""
        return list(map(int, self.cosets.leader_counts))

    def coset_weight_distribution(self, word: ArrayLike) -> list[int]:
        """Entry j is the number of words of weight j in the coset of ``word``."""
        rows, _ = checked_rows(self.name, word, self.n)
        if len(rows) != 1:
            raise InputError(f"expected one word of {self.n} bits, not {len(rows)}")
        return self.cosets.coset_weights(gf2.syndrome(self.checks, gf2.to_rows(rows)[0]))

    @staticmethod
    def _joined(shape: tuple[int, ...], width: int) -> tuple[int, ...]:
        return (*shape[:-1], width) if len(shape) > 1 else (-1,)

    @functools.cached_property
    def identity(self) -> str:
        """Equal for two codes that put the same words in the same places, whatever their names."""
        words = gf2.to_limbs(self.checks, self.n).tobytes()
        return hashlib.sha256(words + repr(self.layout).encode()).hexdigest()

    @property
    def has_table(self) -> bool:
        return self.n - self.k <= TABLE_CHECKS

    @property
    def has_ml(self) -> bool:
        return self.has_table or self.k <= SEARCH_DIMENSION

    @functools.cached_property
    def holds_all_ones(self) -> bool:
        return all(check.bit_count() % 2 == 0 for check in self.checks)

    @functools.cached_property
    def generator(self) -> Sequence[int]:
        return self.given_generator or gf2.null_space(self.checks, self.n)

    @functools.cached_property
    def generator_matrix(self) -> Array:
        return gf2.to_matrix(self.generator, self.n)

    @functools.cached_property
    def message_bits(self) -> Array:
        return np.setdiff1d(np.arange(self.n), self.check_bits)

    @functools.cached_property
    def _unscramble(self) -> Array | None:
        """The matrix from a codeword's ``message_bits`` to its message, or None for the identity."""
        if self.given_generator is None:
            return None
        square = gf2.to_rows(self.generator_matrix[:, self.message_bits])
        reduced = gf2.echelon(row << self.k | 1 << i for i, row in enumerate(square))
        return gf2.to_matrix([row & (1 << self.k) - 1 for row in reduced.values()], self.k)

    def messages_of(self, codewords: Array) -> Array:
        picked = codewords[:, self.message_bits]
        return picked if self._unscramble is None else gf2.multiply(picked, self._unscramble)

    @functools.cached_property
    def cosets(self) -> "Cosets":
        if not self.has_table:
            raise InputError(
                f"{self.name} has n-k = {self.n - self.k}; cosets are listed up to {TABLE_CHECKS}"
            )
        from .cosets import cosets_of

        return cosets_of(self.checks, self.n)

    @functools.cached_property
    def decoder(self) -> "TableDecoder | SearchDecoder":
        if not self.has_ml:
            raise InputError(
                f"maximum-likelihood decoding of {self.name} is out of reach: it needs n-k <= {TABLE_CHECKS} "
                f"or k <= {SEARCH_DIMENSION}, and this code has n-k = {self.n - self.k}, k = {self.k}"
            )
        from .search_decoder import SearchDecoder
        from .table_decoder import TableDecoder

        return TableDecoder(self.cosets) if self.has_table else SearchDecoder(self.generator, self.n)

    @functools.cached_property
    def _short_decoder(self) -> "ShortDecoder | None":
        from .table_decoder import ShortDecoder

        if not ShortDecoder.fits(self.n, self.k):
            return None
        effects = gf2.to_rows(self.messages_of(np.eye(self.n, dtype=np.uint8)))
        return ShortDecoder(self.cosets, np.array(effects, np.int64))
