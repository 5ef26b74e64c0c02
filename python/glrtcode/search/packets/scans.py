"""All the scans of a search, run over each new stretch of bits."""

import copy
from collections.abc import Sequence
from typing import NamedTuple

from ..._support.inputs import Array, to_list
from ...layers.hdlc import Hdlc
from .flag_scan import NO_FLAG, FlagScan
from .sync_scan import SyncScan, in_whole_bytes
from .targets import Target
from .view import pack, packed_view

Taps = tuple[int, ...]


class Candidate(NamedTuple):
    """A place where a frame may be. They sort in the order in which the stream shows them."""

    seen: int  # the bits that the scan had read
    errors: int  # in a sync word; or as flag_scan grades its frames
    target: int
    start: int
    inverted: bool


class Scans:
    def __init__(self, targets: Sequence[Target]) -> None:
        self.targets = targets
        groups: dict[Taps, list[int]] = {}
        self._flags: list[tuple[int, FlagScan, bool]] = []
        for index, target in enumerate(targets):
            if target.pattern:
                groups.setdefault(target.view.taps, []).append(index)
            elif isinstance(framing := target.variants[0].framing, Hdlc):
                polarities = [False] if target.is_blind else [False, True]
                self._flags += [(index, FlagScan(framing), inverted) for inverted in polarities]
        self._syncs = [
            (taps, members, SyncScan([pattern for i in members if (pattern := targets[i].pattern)]))
            for taps, members in groups.items()
        ]
        self._seen = [target.pattern.seen if target.pattern else 0 for target in targets]
        self._openings = [NO_FLAG] * len(self._flags)
        needs = [(taps, scan.history) for taps, _, scan in self._syncs]
        needs += [(targets[index].view.taps, scan.history) for index, scan, _ in self._flags]
        self._taps = {taps for taps, _ in needs}
        self.history = in_whole_bytes(max((max(taps, default=0) + own for taps, own in needs), default=0))

    def twin(self) -> "Scans":
        twin = copy.copy(self)
        twin._openings = list(self._openings)
        return twin

    def candidates(self, bits: Array, stop: int, new: int, is_soft: bool) -> list[Candidate]:
        """``bits`` end at position ``stop``. The last ``new`` are unscanned, and ``history`` come before."""
        bits = bits[-new - self.history :]
        base, plain, found = stop - len(bits), pack(bits), []
        views = {taps: packed_view(plain, taps) for taps in self._taps}
        for taps, members, scan in self._syncs:
            for member, start, errors, inverted in to_list(scan.hits(views[taps], bits, new)):
                index, start = members[member], stop - new + start
                target = self.targets[index]
                if not (inverted and target.view.is_blind and target.view.is_whole):
                    flipped = bool(inverted) and not target.is_blind
                    found.append(Candidate(start + self._seen[index], errors, index, start, flipped))
        for slot, (index, flags, inverted) in enumerate(self._flags):
            view = self.targets[index].view
            upright = ~views[view.taps] if view.inverts != inverted else views[view.taps]
            opening = max(self._openings[slot] - base, NO_FLAG)
            frames, opening = flags.hits(upright, self.history, len(bits), opening)
            self._openings[slot] = base + opening
            for start, end, damage in to_list(frames[is_soft | (frames[:, 2] == 0)]):
                found.append(Candidate(base + end, damage, index, base + start, inverted))
        return sorted(candidate for candidate in found if candidate.start >= 0)
