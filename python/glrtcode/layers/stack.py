"""A protocol, or any other pile of layers, as users hold it."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._support.inputs import Array, InputError, as_bits, brief, whole
from .encoder import StackEncoder
from .layer import Layer, period, undo_all
from .soft import harden, soften
from .variant import MAX_FRAME, Variant
from .writing import Tree, to_yaml, tree_of

FOUND_BYTES = "frame_bytes"  # the setting that holds a length which only decoding can tell


class Traits(NamedTuple):
    """What a definition says of its frames, beside their layers."""

    message_bytes: int = 0  # that the encoder puts in each; by default all that fit
    symbol_bits: int = 1  # 2 where inverting the signal flips only the first bit of each pair
    gap_bits: int = 2048  # frames closer than this share a detection
    word_bits: int = 0  # where frames are only stretches of a stream of words of this length


_USUAL = Traits()


class Stack:
    """Layers from the outside in, which is the order in which a receiver undoes them.

    Where a mission has choices there is a variant for each, and ``layers`` is the first.

    >>> from gnuradio import glrtcode
    >>> stack = glrtcode.load_code("conv-7-5")
    >>> stack.encode([1, 0, 1, 0, 0]).tolist()
    [1, 1, 1, 0, 0, 0, 1, 0, 1, 1]
    >>> stack.decode([1, 1, 1, 0, 1, 0, 1, 0, 1, 1]).tolist()
    [1, 0, 1, 0, 0]
    """

    def __init__(
        self,
        name: str,
        layers: Sequence[Layer] | Sequence[Variant],
        description: str = "",
        traits: Traits = _USUAL,
        source: Tree | None = None,
    ) -> None:
        """``source`` is the document that it was built from."""
        self.name, self.description = name, description
        variants = tuple(entry for entry in layers if isinstance(entry, Variant))
        self.variants = variants or (Variant(tuple(entry for entry in layers if isinstance(entry, Layer))),)
        self.layers = self.variants[0].layers
        self.traits, self._source = traits, source
        if len(self.variants) > 1 and not all(variant.framing for variant in self.variants):
            raise InputError("choices can be found only in frames, so they need a sync or hdlc layer")

    def __repr__(self) -> str:
        return f"<code {self.name!r}: {', '.join(layer.name for layer in self.layers)}>"

    @property
    def is_framed(self) -> bool:
        return self.variants[0].framing is not None

    @property
    def k(self) -> int:
        """The message bits that the encoder takes at a time: a frame's, or the fewest that will do."""
        if not self.is_framed:
            return period(self.layers)[0]
        return 8 * self.traits.message_bytes or self.variants[0].capacity

    @functools.cached_property
    def n(self) -> int:
        """The bits sent for ``k``. Bit stuffing adds to them."""
        sent = self.variants[0]
        return sent.on_air(len(sent.frame(np.zeros(self.k, np.uint8))) if self.is_framed else self.k)

    @functools.cached_property
    def identity(self) -> str:
        """Equal for two stacks with the same layers, whatever their names."""
        layers = {id(layer): layer for variant in self.variants for layer in variant.layers}
        texts = {key: repr(tree_of(layer)) for key, layer in layers.items()}
        return repr([[texts[id(layer)] for layer in variant.layers] for variant in self.variants])

    def choose(self, **settings: int | bool | str) -> "Stack":
        """The same stack with some of its choices made, as ``Detection.settings`` reports them."""
        variants, size = self.variants, settings.pop(FOUND_BYTES, self.traits.message_bytes)
        for key, value in settings.items():
            offered = list(dict.fromkeys(v.settings[key] for v in self.variants if key in v.settings))
            if value not in offered:
                known = ", ".join(map(str, offered or self.variants[0].settings)) or "none"
                raise InputError(f"{self.name} has no choice {key}={brief(value)}; it has {known}")
            variants = tuple(variant for variant in variants if variant.settings[key] == value)
        traits = self.traits._replace(message_bytes=whole(FOUND_BYTES, size, 0, MAX_FRAME // 8))
        return Stack(self.name, variants, self.description, traits)

    def encoder(self) -> StackEncoder:
        return StackEncoder(self.variants[0], self.k, self.n)

    def encode(self, messages: ArrayLike) -> Array:
        """Bits in multiples of ``k``, or one message a row. A last frame may be shorter if lengths vary."""
        bits = as_bits(messages)
        if self.is_framed:
            size = max(1, bits.shape[-1] if bits.ndim > 1 else self.k)
            return self.encoder().frames(bits.ravel()[at : at + size] for at in range(0, bits.size, size))
        if bits.size % self.k:
            raise InputError(f"{self.name} takes bits in multiples of {self.k}, not {bits.size}")
        return self.encoder().feed(bits.ravel())

    def decode(self, bits: ArrayLike) -> Array:
        """The messages, end to end, of bits that are upright and begin where the encoder did.

        Frames that fail their checks are left out. ``scan`` finds the start, the polarity and the choices.
        """
        ratios = soften(as_bits(bits).ravel())
        if not self.is_framed:
            return harden(undo_all(self.layers, ratios))
        return np.concatenate([np.zeros(0, np.uint8), *self.variants[0].messages(ratios)])

    def to_yaml(self) -> str:
        """A definition of version 2 that loads as this stack."""
        heading: dict[str, Tree] = {"name": self.name, "description": self.description}
        heading |= self.traits._asdict()
        given = {key: value for key, value in heading.items() if value and value != _USUAL._asdict().get(key)}
        return to_yaml(self._source or {"version": 2, **given, "layers": [tree_of(x) for x in self.layers]})
