"""From packed bits to the scores of the words that end at every bit, for the screen.

One table read gives a byte's share of the syndromes at eight alignments. A word's scores at the four
rates travel as one 64-bit integer. The loops are ``while`` loops, as Numba's ``range`` leaves work in them.
"""

from typing import Any

from ..._inputs import Array
from ..._jit import inlined
from ..._machine import item, load64, skip, store64, vector_load, vector_store, vector_xor, vector_zero
from .records import RATES, Tables


@inlined
def spread_bytes(packed: Array, first: int, count: int, rows: Array) -> None:
    """Each byte as the start of its row in a table, worked out once for all codes."""
    i = 0
    while i < count:
        rows[i] = 8 * item(packed, first + i)
        i += 1


@inlined
def find_syndromes(tables: Tables, channel: Any, rows: Array, byte0: int, count: int, out: Array) -> None:
    """The syndromes of the words that end in ``count`` bytes. It goes on to a multiple of eight bytes."""
    source, backs, done = tables.syndromes, tables.backs, 0
    first, last = channel.table0, channel.table0 + channel.tables
    while done < count:
        a = b = c = d = e = f = g = h = vector_zero(out)
        table = first
        while table < last:
            part, at = skip(source, table << 11), byte0 + done - item(backs, table)
            a = vector_xor(a, vector_load(part, item(rows, at)))
            b = vector_xor(b, vector_load(part, item(rows, at + 1)))
            c = vector_xor(c, vector_load(part, item(rows, at + 2)))
            d = vector_xor(d, vector_load(part, item(rows, at + 3)))
            e = vector_xor(e, vector_load(part, item(rows, at + 4)))
            f = vector_xor(f, vector_load(part, item(rows, at + 5)))
            g = vector_xor(g, vector_load(part, item(rows, at + 6)))
            h = vector_xor(h, vector_load(part, item(rows, at + 7)))
            table += 1
        vector_store(out, 8 * done, a)
        vector_store(out, 8 * done + 8, b)
        vector_store(out, 8 * done + 16, c)
        vector_store(out, 8 * done + 24, d)
        vector_store(out, 8 * done + 32, e)
        vector_store(out, 8 * done + 40, f)
        vector_store(out, 8 * done + 48, g)
        vector_store(out, 8 * done + 56, h)
        done += 8


@inlined
def look_up(tables: Tables, channel: Any, inverted: int, syndromes: Array, count: int, out: Array) -> None:
    """Syndromes to scores: directly where there are few syndromes, and otherwise by way of the class."""
    scores = skip(tables.rounded, RATES * (channel.rounded0 + inverted * channel.rounded))
    classes, i = skip(tables.classes, channel.class0), 0
    if channel.direct:
        while i < count:
            store64(out, RATES * i, load64(scores, RATES * item(syndromes, i)))
            i += 1
    else:
        while i < count:
            store64(out, RATES * i, load64(scores, RATES * item(classes, item(syndromes, i))))
            i += 1
