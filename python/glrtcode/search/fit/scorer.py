"""The search's scores for one code, on whole arrays of words."""

import functools

import numpy as np

from ..._support.inputs import Array, to_list
from ...algebra import gf2
from ...codes.code import Code
from ..block.records import RATES, Channel, Tables

_GROUP_BITS = 16  # of a syndrome, where a code has several groups of checks


class Scorer:
    """A syndrome is one integer that holds all the groups' side by side. Words keep their masks."""

    def __init__(self, code: Code, tables: Tables, index: int) -> None:
        record = tables.codes[index]
        taps = tables.taps[record.tap0 : record.tap0 + record.slots * record.groups]["channel"]
        channels = tables.channels[:][taps.reshape(record.slots, record.groups)]
        self.code, self._tables = code, tables
        self._class0, self._score0 = channels["class0"].T, channels["score0"].T  # [group, slot]
        sizes = np.diff(np.minimum(np.arange(record.groups + 1) * _GROUP_BITS, record.checks))
        self.sizes = to_list(sizes) if record.groups > 1 else [record.checks]
        self.columns: Array = np.bitwise_xor.reduce(
            [
                self._columns(tables.channels[tap]) << _GROUP_BITS * group
                for group, tap in enumerate(taps[: record.groups])
            ]
        )
        self._by_byte = gf2.byte_tables(self.columns)
        slots = code.layout.slots
        self.masks = self.syndromes(gf2.to_matrix([slot.masks[0] for slot in slots], code.n))

    def _columns(self, channel: Channel) -> Array:
        """The syndrome of each single bit, read back from the channel's byte tables."""
        slot, own = self.code.layout.slots[0], slice(channel.table0, channel.table0 + channel.tables)
        columns = np.zeros(slot.end + 8, np.int64)  # by how far a bit is from the word's end
        units = self._tables.syndromes.reshape(-1, 256)[own][:, 1 << np.arange(8)]
        columns[8 * self._tables.backs[own, None] - np.arange(8)] = units
        return columns[slot.end - np.array(slot.positions)]

    def syndromes(self, words: Array) -> Array:
        return gf2.apply_tables(self._by_byte, np.packbits(words, axis=1, bitorder="little").T)

    def sliding(self, bits: Array) -> Array:
        """The syndrome of the first slot's word in a frame that starts at each bit."""
        slot = self.code.layout.slots[0]
        spread = np.zeros(slot.end, np.int64)
        spread[list(slot.positions)] = self.columns
        tables, count = gf2.byte_tables(spread), len(bits) - slot.end + 1
        octets = np.convolve(np.pad(bits, (0, 8)), 1 << np.arange(7, -1, -1, dtype=np.uint8), "valid")
        return gf2.apply_tables(tables, np.array([octets[8 * i : 8 * i + count] for i in range(len(tables))]))

    def by_group(self, syndromes: Array) -> list[Array]:
        return [syndromes >> _GROUP_BITS * group & (1 << size) - 1 for group, size in enumerate(self.sizes)]

    def _levels(self, syndromes: Array, slots: Array | int) -> list[Array]:
        parts = zip(self._class0, self.by_group(syndromes), strict=True)
        return [self._tables.classes[class0[slots] + part] & 15 for class0, part in parts]

    def distances(self, syndromes: Array, slots: Array | int = 0) -> Array:
        """Summed over the groups, so exact only where there is one."""
        return np.asarray(np.sum(self._levels(syndromes, slots), axis=0, dtype=np.int64))

    def scores(self, syndromes: Array, slots: Array | int = 0) -> Array:
        """In nats, with one more axis for the error rates."""
        rows = self._tables.scores.reshape(-1, RATES)
        levels = self._levels(syndromes, slots)
        total: Array = functools.reduce(
            np.add,
            (rows.take(at[slots] + level, axis=0) for at, level in zip(self._score0, levels, strict=True)),
        )
        return total
