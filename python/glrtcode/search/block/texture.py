"""Whether the latest bits show simple structure, as text, counters and samples do.

Differential decoding hides the structure of text, and the running parity brings it back. So that is tested
in place of the bits, where it has lately shown more.
"""

from ..._support.inputs import Array
from ..._support.jit import helper
from ..._support.machine import bits_at, load64, popcount, store64
from .records import Texture

CELL = 256  # bits from one test to the next
_LAGS = 64
_READ = 56
_TESTED = 4 * _READ  # bits
TESTED_WORDS = (CELL + _LAGS) // 64
_STRUCTURE = 100  # the lags' squared deviations add up to 64 on fair bits, and to this once in 400
_SUMMED_STRUCTURE = 150  # words of even weight put some into the running parity; text puts 190 or more
_COMPARED = 4  # cells in a row with structure, of which one is tested both ways


@helper
def _excess(packed: Array, stop: int, is_summed: bool, tested: Array) -> int:
    """Box and Pierce's portmanteau statistic for the bits before ``stop``, less what counts as structure."""
    carry = squares = 0
    for word in range(TESTED_WORDS):
        bits, shift = load64(packed, (stop >> 3) - 8 * (TESTED_WORDS - word)), 1
        while is_summed and shift < 64:
            bits, shift = bits ^ bits << shift, 2 * shift
        store64(tested, 8 * word, bits ^ carry)
        carry = (bits ^ carry) >> 63 if is_summed else 0
    for lag in range(1, _LAGS + 1):
        lean, at = _TESTED, 64 * TESTED_WORDS - _TESTED
        while at < 64 * TESTED_WORDS:
            lean -= 2 * popcount(bits_at(tested, at, _READ) ^ bits_at(tested, at - lag, _READ))
            at += _READ
        squares += lean * lean
    return squares // _TESTED - (_SUMMED_STRUCTURE if is_summed else _STRUCTURE)


@helper
def judge_cell(texture: Texture, packed: Array, stop: int, tested: Array) -> None:
    """Take in the cell that ends at ``stop`` in ``packed``. ``tested`` is scratch."""
    is_summed = texture.summed_lead > 0
    excess = _excess(packed, stop, is_summed, tested)
    if excess <= 0:
        texture.run = min(texture.run, 0) - 1
        return
    texture.run = max(texture.run, 0) + 1
    if texture.run % _COMPARED == 1:
        lead = excess - _excess(packed, stop, not is_summed, tested)
        texture.summed_lead = texture.summed_lead // 2 + (lead if is_summed else -lead)
