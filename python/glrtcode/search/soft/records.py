"""The arrays that the soft part of the block search adds to its state."""

from typing import Annotated, NamedTuple

from ..._support.inputs import Array
from ..._support.typed import Record, Records

SOFT_RATE = 2  # the place among a word's scores that the soft one takes; the others stay hard
STEPS = 16  # in which one nat of a ratio's magnitude is held
MOST_SAVED = 1 << 28  # lookups; a lookup takes about half a nanosecond


class SoftCode(Record):
    """How a code's words are scored: by a sum over a list of words, of the code or of its dual."""

    terms: int  # in the list; 0 for a code that is scored by its signs alone
    width: int  # bytes in each
    term0: int  # the list's first byte in Soft.terms
    dual: bool
    lookups: int  # the work of scoring one word
    sure_errors: float  # a word that is expected to have fewer errors than this is scored by its signs,
    sure_rate: int  # at this rate
    lost_errors: float  # and one that is expected to have more than this earns nothing softly


class Watch(Record):
    """A lane that the screen found promising, with its running sums."""

    lane: int  # numbered as the screen does
    code: int
    offset: int
    inverted: int
    next: int  # the first word not yet scored
    due: int  # the bit at which that is complete
    fired: int  # triggers raised
    sums: Annotated[Array, ("f8", (4,))]


class Budget(Record):
    lookups: int  # that may still be spent
    in_use: bool  # whether words get a soft score just now
    watched: int


class Soft(NamedTuple):
    """``magnitudes`` is empty where the stream is hard."""

    magnitudes: Array  # one byte for each bit of State.packed
    certainties: Array  # tanh(magnitude / 2), for each such byte
    codes: Records[SoftCode]
    terms: Array
    mask_bounds: Array  # slot s of Tables.slots has masks[mask_bounds[s] : mask_bounds[s + 1]],
    masks: Array  # one bit a byte
    budget: Records[Budget]
    watches: Records[Watch]
    leanings: Array  # scratch: for each bit of a word, the chance of 0 less that of 1
    products: Array  # scratch: [byte of the word, its value in a term], flat

    def copy(self) -> "Soft":
        """Tables and scratch are shared."""
        return self._replace(
            magnitudes=self.magnitudes.copy(), budget=self.budget.copy(), watches=self.watches.copy()
        )
