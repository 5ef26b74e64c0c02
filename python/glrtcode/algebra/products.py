"""Matrix products that leave the other cores alone.

OpenBLAS shares all but the smallest products among its threads, which then spin for a tenth of a second. In
a flowgraph that judges a burst now and then, they would keep every core busy. Their number is the whole
process's setting, and so is not a block's to change.
"""

import numpy as np

from .._support.inputs import Array

# Multiplications that OpenBLAS leaves to the calling thread: of two matrices, and with a vector.
_UNSHARED, _UNSHARED_VECTOR = 1 << 18, 1 << 13
_MOST_PIECES = 512  # a longer product is worth the threads
_THINNEST = 4  # rows or columns in a piece; fewer are slow


def product(left: Array, right: Array) -> Array:
    """``left @ right`` for two matrices, in pieces along the longer side of ``left``."""
    (rows, inner), columns = left.shape, right.shape[1]
    most = _UNSHARED if min(rows, columns) > 1 else _UNSHARED_VECTOR
    longer, step = max(rows, inner), most // max(1, min(rows, inner) * columns)
    if step >= longer or step < _THINNEST or longer > _MOST_PIECES * step:
        return np.asarray(left @ right)
    count = -(-longer // step)  # of about one size, since a last single row would be a vector
    pieces = [slice(longer * at // count, longer * (at + 1) // count) for at in range(count)]
    if rows == longer:
        return np.concatenate([left[piece] @ right for piece in pieces])
    return np.asarray(sum(left[:, piece] @ right[piece] for piece in pieces))
