"""How a recovered layer is named and written."""

import functools
from collections.abc import Mapping

from ..definitions import presets
from ..definitions.loader import load_code
from ..layers.additive import AdditiveScrambler
from ..layers.layer import Layer
from ..layers.scrambler import Scrambler
from ..layers.stack import Stack
from ..layers.writing import tree_of
from .proposal import Document
from .result import Recovered


@functools.cache
def named_layers(kind: str) -> dict[str, Layer]:
    found = {}
    for name in presets.listed()[kind]:
        stack = load_code(f"version: 2\nlayers:\n  - {kind}: {name}\n")
        assert isinstance(stack, Stack)
        found[name.replace("_", "-")] = stack.layers[0]
    return found


def _name_of_taps(kind: str, taps: tuple[int, ...]) -> str | None:
    """Of a register whose bits are sent in the order made."""
    for name, keys in presets.listed()[kind].items():
        if "bit_order" not in keys and tuple(sorted(int(str(tap)) for tap in keys["taps"])) == taps:
            return name.replace("_", "-")
    return None


def as_document(layer: Layer) -> Document:
    tree = tree_of(layer)
    return tree if isinstance(tree, Mapping) else {layer.KIND: {}}


def in_words(taps: tuple[int, ...]) -> str:
    return " + ".join(f"y[i-{tap}]" for tap in taps)


def register_result(
    kind: str, layer: Scrambler | AdditiveScrambler, start: int, stop: int, ber: float, notes: tuple[str, ...]
) -> Recovered:
    """A shift register has no words and no frame. The driver fills in the evidence."""
    return Recovered(
        kind, n=None, k=None, period=1, offset=0, start=start, stop=stop, ber=ber, evidence=0.0,
        same_as=_name_of_taps(layer.KIND, layer.taps), taps=list(layer.taps), notes=notes,
    )  # fmt: skip
