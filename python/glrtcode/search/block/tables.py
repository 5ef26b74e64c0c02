"""Build the tables for a list of codes, or fetch them from the disk cache."""

import functools
import hashlib
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array
from ..._support.storage import cached
from ..._support.typed import Record
from ...algebra import gf2
from ...codes.code import Code
from ...codes.cosets import Cosets
from ...codes.layout import Slot
from .misses import sources_of
from .probes import Design, design_gates
from .records import (
    GATE_LANES,
    GATE_SPAN,
    LEVELS,
    PIECE,
    RATES,
    SCALE,
    TINY,
    Channel,
    CodeRecord,
    Gate,
    Probe,
    SlotRecord,
    Tables,
    Tap,
    aligned,
)
from .scores import is_regular, scoring_of, threshold

_LOOKBACK = 1 << 16  # bits, or more where the slowest code needs it to gather _LOOKBACK_NATS
_LOOKBACK_NATS = 100
_DIRECT_CHECKS = 11
_GATED_CODES = 5  # a shorter list is fast enough with every word scored
# False-alarm rates that gates are designed for: a lenient one, the default, and a share of that as small as
# differential bits get. A search uses the last that its own rate is under, or nearly so.
_GATED_RATES, _NEARLY = (1e-6, 1e-9, 1e-13), 0.5  # nats
_IDLE_COST = 24 / 4096  # nats per bit, so that a lock outlasts 4096 bits of idle


class Prepared(NamedTuple):
    tables: Tables
    mean_distances: Array  # [code, error rate]
    lookback: int


class _Builder:
    """Appends each code's parts to the shared arrays."""

    def __init__(self) -> None:
        self.parts: dict[str, list[Array]] = defaultdict(list)
        self.sizes: dict[str, int] = defaultdict(int)
        self.lanes = 0
        self.add("gates", np.zeros(0, Gate.dtype))
        self.add("probes", np.zeros(0, Probe.dtype))
        self.add("source_bounds", np.zeros(1, np.uint32))
        self.add("sources", np.zeros(0, np.uint32))

    def add(self, name: str, values: Array) -> int:
        """Return the index of the first item added."""
        self.parts[name].append(values)
        self.sizes[name] += len(values)
        return self.sizes[name] - len(values)

    def record(self, name: str, kind: type[Record], **fields: object) -> int:
        return self.add(name, np.array([tuple(fields[field] for field in kind.__annotations__)], kind.dtype))

    def byte_tables(self, back: Array, group: Cosets) -> dict[str, int]:
        """``back`` is how far before the word's last bit each of its bits is sent."""
        columns = np.zeros((back.max() // 8 + 1, 8), np.uint32)
        columns[back // 8, 7 - back % 8] = group.columns
        used = np.flatnonzero(columns.any(axis=1))
        self.add("syndromes", gf2.xor_tables(columns[used]).ravel())
        return {"table0": self.add("backs", used + 1), "tables": len(used)}

    def nibble_tables(self, back: Array, group: Cosets) -> dict[str, int]:
        columns = np.zeros(((back.max() + 15) // 4 + 1, 4, 16), np.uint32)
        for phase in range(16):
            columns[3 - (phase - back) // 4, (phase - back) % 4, phase] = group.columns
        used = np.flatnonzero(columns.any(axis=(1, 2)))
        tables = gf2.xor_tables(columns[used])
        planes = (group.r + 15) // 16
        for plane in range(planes):
            self.add("nibbles", (tables >> 16 * plane).astype(np.uint16).ravel())
        return {
            "nibble0": self.add("nibble_backs", np.tile(used, planes)),
            "nibbles": len(used),
            "planes": planes,
        }

    def channel(self, code: Code, slot: Slot, group: Cosets, scores: Array) -> int:
        back = slot.end - 1 - np.array(slot.positions)
        every, ones = np.arange(1 << group.r), gf2.syndrome(group.checks, (1 << code.n) - 1)
        masks = {gf2.syndrome(group.checks, mask) for mask in slot.masks}
        nearest = np.min([group.weights[every ^ mask] for mask in masks], axis=0).clip(0, LEVELS - 1)
        # Taking the nearest of several masks raises the scores; bring their exponential's mean back to 1.
        scores = scores - np.log(np.bincount(nearest, minlength=LEVELS) @ np.exp(scores) / len(every))
        classes, direct = nearest | nearest[every ^ ones] << 4, group.r <= _DIRECT_CHECKS
        keys, rounded = classes if direct else np.arange(256), np.ceil(scores * SCALE).astype(np.int16)
        self.add("steps", rounded.ravel())
        return self.record(
            "channels",
            Channel,
            **self.byte_tables(back, group),
            **self.nibble_tables(back, group),
            class0=self.add("classes", classes),
            rounded0=self.add("rounded", rounded[np.append(keys & 15, keys >> 4)].ravel()) // RATES,
            rounded=len(keys),
            direct=direct,
            score0=self.add("scores", scores.ravel()) // RATES,
        )

    def slot(self, slot: Slot, checks: Sequence[int]) -> None:
        in_time = np.argsort(slot.positions)
        timed = gf2.to_rows(gf2.to_matrix(checks, len(in_time))[:, in_time])
        check_bits = np.sort(slot.positions)[sorted(gf2.Span(timed).rows)]  # each fixed by bits sent earlier
        self.record(
            "slots",
            SlotRecord,
            first=slot.first,
            end=slot.end,
            contiguous=slot.positions == tuple(range(slot.first, slot.end)),
            position0=self.add("positions", np.array(slot.positions, np.int64)),
            check0=self.add("positions", check_bits),
        )

    def probes(self, design: Design, rows: Mapping[int, tuple[Slot, int]]) -> None:
        """Each row is a slot and a polarity. Rows whose bits lie alike share their checks' sums."""
        for number, checks in enumerate(design.probes):
            check0s: dict[bytes, int] = {}
            for row, (slot, inverted) in rows.items():
                places = GATE_SPAN + 1 - slot.end + np.array(slot.positions)
                if places.tobytes() not in check0s:
                    check0s[places.tobytes()] = self.sizes["source_bounds"] - 1
                    for check in checks > 0:
                        self.add("sources", np.array(sources_of(places[check].tolist()), np.uint32))
                        self.add("source_bounds", np.array([self.sizes["sources"]], np.uint32))
                masks = gf2.to_matrix(slot.masks, len(places)) ^ inverted
                for order, parities in enumerate(gf2.to_rows(gf2.multiply(masks, checks.T))):
                    self.record(
                        "probes",
                        Probe,
                        row=row,
                        is_first=number == order == 0,
                        check0=check0s[places.tobytes()],
                        checks=len(checks),
                        trapped=design.trapped,
                        parities=parities,
                    )

    def gate(self, design: Design, level: float, rows: Mapping[int, tuple[Slot, int]]) -> None:
        probe0 = self.sizes["probes"]
        self.probes(design, rows)
        self.record(
            "gates",
            Gate,
            threshold=level - _NEARLY,
            probe0=probe0,
            probes=self.sizes["probes"] - probe0,
            reward=design.reward,
            wake_level=design.level,
        )

    def code(self, code: Code, listed: int) -> None:
        """It is one of ``listed`` codes."""
        layout, scoring = code.layout, scoring_of(code)
        checks = [check for group in scoring.groups for check in group.checks]
        polarities, lanes = 1 if code.holds_all_ones else 2, -(-layout.period // GATE_LANES) * GATE_LANES
        regular = is_regular(code, checks)
        slot0, tap0, channel0, gate0 = (self.sizes[name] for name in ("slots", "taps", "channels", "gates"))
        channels: dict[object, int] = {}
        rows: dict[int, tuple[Slot, int]] = {}
        for slot in layout.slots:
            self.slot(slot, checks)
            for group, scores in zip(scoring.groups, scoring.scores, strict=True):
                key = (tuple(at - slot.first for at in slot.positions), slot.masks, group.checks)
                if key not in channels:
                    channels[key] = self.channel(code, slot, group, scores)
                    for inverted in range(polarities if group is scoring.groups[0] else 0):
                        rows[(channels[key] - channel0) * polarities + inverted] = slot, inverted
                self.record("taps", Tap, channel=channels[key], delay=layout.span - slot.end)
        if listed >= _GATED_CODES:
            levels = [threshold(code, listed, rate) for rate in _GATED_RATES]
            for level, design in zip(levels, design_gates(code, scoring, levels), strict=True):
                if design:
                    self.gate(design, level, rows)
        self.record(
            "codes",
            CodeRecord,
            n=code.n,
            k=code.k,
            period=layout.period,
            span=layout.span,
            extent=layout.slots[0].end - layout.slots[0].first,
            slot0=slot0,
            slots=len(layout.slots),
            tap0=tap0,
            groups=len(scoring.groups),
            channel0=channel0,
            channels=len(channels),
            lane0=self.lanes,
            checks=len(checks),
            complete=len(scoring.groups) == 1,
            regular=regular,
            distinctive=len(checks) >= 10 and code.k > TINY and not regular,
            polarities=polarities,
            lanes=lanes,
            quiet=-(-layout.span // PIECE) if code.k > 1 else 1 << 62,
            near_idle=(code.n - 8) // 5,
            idle_cost=min(3.0, _IDLE_COST * layout.period / len(layout.slots)) if code.k > 1 else 0.0,
            gate0=gate0,
            gates=self.sizes["gates"] - gate0,
            rates=scoring.rates,
        )
        self.lanes += polarities * lanes
        self.add("mean_distances", scoring.mean_distances[None])
        reach = max(_LOOKBACK, min(_LOOKBACK_NATS / scoring.slowest, 1 << 23), 8 * layout.span)
        self.add("lookbacks", np.array([math.ceil(reach / PIECE) * PIECE]))


def _build(codes: Sequence[Code]) -> dict[str, Array]:
    builder = _Builder()
    for code in codes:
        builder.code(code, len(codes))
    builder.add("steps", np.zeros(16, np.int16))  # the last entry is read as a whole vector
    return {name: np.concatenate(parts) for name, parts in builder.parts.items()}


def _with_attributes(table: Array) -> Array:
    return table.view((np.record, table.dtype)) if table.dtype.names else table


@functools.lru_cache(maxsize=8)
def prepare(codes: tuple[Code, ...]) -> Prepared:
    recipe = hashlib.sha256()
    for name in ("bursts.py", "misses.py", "probes.py", "records.py", "scores.py", "tables.py"):
        recipe.update(Path(__file__).with_name(name).read_bytes())
    key = repr((recipe.hexdigest(), [(code.identity, hash(code.given_checks)) for code in codes]))
    arrays = cached("search", key, lambda: _build(codes))
    tables = Tables._make(aligned(_with_attributes(arrays[name])) for name in Tables._fields)
    return Prepared(tables, arrays["mean_distances"], int(arrays["lookbacks"].max()))
