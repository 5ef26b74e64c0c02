"""Which finders a search needs, how they nest, and how they share the false alarms."""

import itertools
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from .._support.inputs import InputError
from ..codes.code import Code
from ..layers.additive import AdditiveScrambler
from ..layers.block import Block
from ..layers.convolutional import Convolutional
from ..layers.differential import Differential
from ..layers.feedback import Feedback
from ..layers.interleaver import Permutation
from ..layers.invert import Invert
from ..layers.layer import Layer
from ..layers.manchester import DifferentialManchester, Manchester
from ..layers.reed_solomon import ReedSolomonLayer
from ..layers.stack import Stack
from ..layers.stretch import MAX_FACTOR, Pad, Repeat
from .block.finder import BlockFinder, Demand
from .candidates import Kinship
from .convolutional.listing import default_codes
from .convolutional.search import ConvolutionalSearch
from .finder import Finder, FinderMaker
from .line_codes.finder import LineCodeFinder
from .line_codes.recognition import LineCode
from .messages import Messages
from .packets.finder import PacketSearch, framed_stacks
from .pages import Pages
from .peeling import Peeling
from .phases.finder import PhasedFinder
from .reed_solomon import ReedSolomonFinder
from .team import Member, Team
from .understudy import Cue
from .views import Inverted, Named, Unwound

# A share a tenth the size costs 2.3 nats. Block codes can least afford that, as they may earn very slowly.
BLOCK_SHARE, _PACKET_SHARE, _SMALL_SHARE = 20.0, 2.0, 1.0
# Every relative of a cyclic code is one in its differences too, and would get a second chance there.
_DIFFERENTIAL_SHARE = 1e-3
_FACTORS = range(2, MAX_FACTOR + 1)
_LINE_CODES: tuple[LineCode, ...] = (
    Manchester(),
    *map(Repeat, _FACTORS),
    *(Pad(factor, value) for factor in _FACTORS for value in (0, 1)),
)
_CODES = (Block, Convolutional, ReedSolomonLayer)


@dataclass(frozen=True)
class Plan:
    """What to search one stream for."""

    codes: Sequence[Code | Stack]
    demand: Demand
    unnamed: Collection[Code] = ()  # the codes that come from the catalogue as a whole
    convolutional: bool = False  # the usual codes, and the block codes inside them
    differential: bool = False
    line_codes: Sequence[LineCode] = ()

    def with_line_codes(self) -> "Plan":
        return replace(self, differential=True, line_codes=_LINE_CODES)

    def team(self, false_alarm_rate: float, lag: int = 0) -> Team:
        return Team(self._members, false_alarm_rate, self._kinship, lag)

    @cached_property
    def _members(self) -> list[Member]:
        blocks = [code for code in self.codes if isinstance(code, Code)]
        streams = [code for code in self.codes if isinstance(code, Stack) and not code.is_framed]
        # A framed stack says for itself whether it is differential, or inside a convolutional code.
        unframed = replace(self, codes=[*blocks, *streams], line_codes=())
        inside = replace(unframed, codes=blocks, convolutional=False)
        members = [Member(partial(self._named, stack), BLOCK_SHARE) for stack in streams]
        lead = Cue(len(members)) if blocks else None
        if blocks:
            members.append(
                Member(lambda rate: BlockFinder(blocks, rate, self.demand, self.unnamed), BLOCK_SHARE)
            )
        twins = [code for code in blocks if framed_stacks([code])]
        protocols = framed_stacks(code for code in self.codes if isinstance(code, Stack))
        share = _PACKET_SHARE / max(1, len(twins) + len(protocols))
        if twins and lead:
            cue = lead._replace(twins=self._kinship.twins)
            members.append(
                Member(lambda rate: Pages(twins, PacketSearch(twins, rate)), share * len(twins), cue)
            )
        if protocols:
            members.append(Member(partial(PacketSearch, protocols), share * len(protocols)))
        if self.convolutional:
            members.append(
                Member(
                    partial(Peeling, partial(ConvolutionalSearch, default_codes()), inside.team), _SMALL_SHARE
                )
            )
        if self.differential and unframed.codes:
            through = replace(unframed, differential=False)
            members.append(
                Member(lambda rate: Unwound(Differential(), through.team(rate)), _DIFFERENTIAL_SHARE, lead)
            )
        if self.line_codes:
            members.append(Member(partial(LineCodeFinder, self.line_codes, self._behind), _SMALL_SHARE))
        return members

    def _behind(self, layer: LineCode, false_alarm_rate: float) -> Finder:
        return self._inner_plans[type(layer) is Repeat].team(false_alarm_rate)

    @cached_property
    def _inner_plans(self) -> tuple["Plan", "Plan"]:
        """Manchester bits may be oversampled, but no other line code lies within another."""
        return replace(self, line_codes=()), replace(self, line_codes=[Manchester()])

    @cached_property
    def _kinship(self) -> Kinship:
        framed = framed_stacks(self.codes)
        layers = (layer for stack in framed for variant in stack.variants for layer in variant.layers)
        outer = {layer.name for layer in {layer for layer in layers if isinstance(layer, Convolutional)}}
        twins = {stack.name for stack in framed} & {
            code.name for code in self.codes if isinstance(code, Code)
        }
        return Kinship(frozenset(outer), frozenset(twins))

    def _named(self, stack: Stack, false_alarm_rate: float) -> Finder:
        codes = [layer for layer in stack.layers if isinstance(layer, _CODES)]
        if not codes:
            raise InputError(
                f"{stack.name} has no code, sync word or flags in it, so there is nothing to find"
            )
        return Named(stack.name, codes[-1].name, self._through(stack.layers, false_alarm_rate))

    def _through(self, layers: Sequence[Layer], rate: float) -> Finder:
        """The finder of a stream's layers, of which at least one is a code."""
        layer, rest = layers[0], layers[1:]
        inner: FinderMaker = partial(self._through, rest)
        if isinstance(layer, _CODES):
            return self._code(layer, rest, rate)
        if isinstance(layer, Invert):
            return Inverted(inner(rate))
        if isinstance(layer, Feedback):
            return Unwound(layer, inner(rate))
        if isinstance(layer, DifferentialManchester):
            return self._through([Manchester(), Differential(), *rest], rate)
        if isinstance(layer, Manchester | Repeat):
            return LineCodeFinder([layer], lambda _, share: inner(share), rate)
        if isinstance(layer, Permutation | AdditiveScrambler) and isinstance(rest[0], _CODES):
            return PhasedFinder(layer, rest[0], inner, rate)
        raise InputError(f"without a sync word, {layer.name} can be found only right outside a code")

    def _code(
        self, layer: Block | Convolutional | ReedSolomonLayer, rest: Sequence[Layer], rate: float
    ) -> Finder:
        def make(share: float) -> Finder:
            if isinstance(layer, Convolutional):
                return ConvolutionalSearch([layer.codec], share)
            if isinstance(layer, ReedSolomonLayer):
                return ReedSolomonFinder(layer.codec, share)
            return BlockFinder([layer.code], share, replace(self.demand, words=True) if rest else self.demand)

        if any(isinstance(other, _CODES) for other in rest):
            return Peeling(lambda share: Messages(make(share)), partial(self._through, rest), rate)
        undone = list(itertools.takewhile(lambda other: isinstance(other, Feedback), rest))
        return (
            Messages(make(rate), [other for other in undone if isinstance(other, Feedback)])
            if undone
            else make(rate)
        )
