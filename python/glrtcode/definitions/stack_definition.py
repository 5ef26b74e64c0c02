"""From a document of version 2 to a stack. docs/layers.md describes the keys."""

import copy
import dataclasses
from collections.abc import Callable
from pathlib import Path

from .._support.inputs import InputError, brief
from ..codes.code import Code
from ..layers import keys
from ..layers.block import Block
from ..layers.framing import Framing
from ..layers.layer import Layer
from ..layers.registry import KINDS
from ..layers.stack import Stack, Traits
from ..layers.variant import MAX_FRAME, Variant
from . import choices, presets, yaml_tree
from .choices import Chosen
from .definition import build_code, heading, naming
from .document import block_document
from .values import typed, unknown
from .yaml_tree import Node

MAX_LAYERS = 512  # different ones in a document, so that a small file cannot ask for hours of work
MAX_CODES = 32


SCHEMA = keys.record(
    {
        "version": keys.number(2, 2),
        "name": {"type": "string", "maxLength": 100},
        "description": keys.TEXT,
        "codes": {"type": "object"},
        "choices": {"type": "object"},
        "layers": keys.LAYERS,
        "frames": keys.list_of(keys.LAYERS, 16),
        "message_bytes": keys.number(1, MAX_FRAME // 8),
        "symbol_bits": keys.number(1, 2),
        "gap_bits": keys.number(1, 4096),
        "word_bits": keys.number(2, MAX_FRAME),
    }
)


def build_stack(tree: dict[str, Node], path: Path, named: Callable[[str], Code]) -> Stack | Code:
    """``named`` gives the block code of a name. A stack of one block code is that code."""
    document = typed(tree, SCHEMA)
    name, description = heading(document, path)
    with naming("choices"):
        combinations = choices.combinations(document.get("choices", {}), len(document.get("frames", [()])))
    builder, variants = _Builder(path, named, document.get("codes", {})), []
    for chosen in combinations:
        with naming("layers"):
            common = builder.layers(document.get("layers", ()), chosen)
        for number, entries in enumerate(document.get("frames", [()]), 1):
            with naming(f"frames[{number}]" if entries else "layers"):
                own = builder.layers(entries, chosen)
                variants.append(Variant(common + own, choices.settings_of(chosen)))
    if len(variants) == 1 and len(layers := variants[0].layers) == 1 and isinstance(layers[0], Block):
        return _renamed(layers[0].code, name, description)
    traits = Traits(**{key: document[key] for key in Traits._fields if key in document})
    stack = Stack(name, variants, description, traits, source={**tree, "version": 2, "name": name})
    if traits != Traits() and not stack.is_framed:
        raise InputError(f"{', '.join(Traits._fields)} describe frames, so they need a sync or hdlc layer")
    if traits.message_bytes:
        with naming("message_bytes"):
            stack.encoder()
    return stack


def _renamed(code: Code, name: str, description: str) -> Code:
    renamed = copy.copy(code)
    renamed.name, renamed.description = name, description or code.description
    return renamed


class _Builder:
    """Builds each different layer once, so that variants share them."""

    def __init__(self, path: Path, named: Callable[[str], Code], codes: dict[str, Node]) -> None:
        self._path, self._named = path, named
        self._codes: dict[str, Code] = {}
        for name, definition in codes.items():
            with naming(f"codes: {name}"):
                self._codes[name] = self._block_code(definition)
        self._built: dict[str, Layer] = {}

    def layers(self, entries: tuple[Node, ...], chosen: Chosen) -> tuple[Layer, ...]:
        layers = []
        for number, entry in enumerate(entries, 1):
            with naming(f"entry {number}"):
                kind, options = _kind_and_options(entry)
            with naming(kind):
                if "when" not in options or choices.holds(options.pop("when"), chosen):
                    layers.append(self._layer(kind, options, chosen))
        return tuple(layers)

    def _layer(self, kind: str, options: dict[str, Node], chosen: Chosen) -> Layer:
        filled = choices.filled(options, chosen)
        assert isinstance(filled, dict)
        text = repr((kind, filled))
        text += repr(chosen) * ("'when'" in text)
        if text not in self._built:
            if len(self._built) >= MAX_LAYERS:
                raise InputError(f"is past the limit of {MAX_LAYERS} different layers")
            self._built[text] = self._new(KINDS[kind], filled, chosen)
        return self._built[text]

    def _new(self, kind: type[Layer], options: dict[str, Node], chosen: Chosen) -> Layer:
        if "name" in options and presets.has_names(kind.KIND):
            options = presets.keys_of(kind.KIND, typed(options.pop("name"), keys.TEXT)) | options
        required = tuple(key.name for key in dataclasses.fields(kind) if key.default is dataclasses.MISSING)
        values = typed(options, keys.record(kind.KEYS, required))
        for key, value in values.items():
            with naming(key):
                if kind.KEYS[key] is keys.LAYERS:
                    values[key] = self.layers(value, chosen)
                    if any(isinstance(layer, Framing) for layer in values[key]):
                        raise InputError("a sync or hdlc layer cannot lie inside another layer")
                elif kind.KEYS[key] is keys.BLOCK_CODE:
                    values[key] = self._block_code(value)
        return kind(**values)

    def _block_code(self, value: Node) -> Code:
        if isinstance(value, str):
            return self._codes.get(yaml_tree.fold(value)) or self._named(value)
        if len(self._codes) >= MAX_CODES:
            raise InputError(f"is past the limit of {MAX_CODES} block codes in one definition")
        if (text := repr(value)) not in self._codes:
            document = block_document({**typed(value, {"type": "object"}), "version": "1"}, self._path)
            code = self._codes[text] = build_code(document, self._path)
            if "name" not in document:
                code.name = document.get("family", f"block-{code.n}-{code.k}")
        return self._codes[text]


def _kind_and_options(entry: Node) -> tuple[str, dict[str, Node]]:
    """An entry is KIND, KIND: VALUE or KIND: {KEYS}. Its ``when`` may stand beside it or among its keys."""
    if isinstance(entry, list):
        raise InputError("must be a layer, such as 'nrzi' or 'scrambler: {taps: [12, 17]}'")
    rest: dict[str, Node] = {yaml_tree.fold(entry): ""} if isinstance(entry, str) else dict(entry)
    options = {"when": rest.pop("when")} if "when" in rest else {}
    if len(rest) != 1:
        raise InputError(f"must hold one layer, not {brief(list(rest))}; indent a layer's keys below it")
    [(kind, value)] = rest.items()
    if kind not in KINDS:
        raise unknown("layer", kind, KINDS)
    if isinstance(value, dict):
        if kind == Block.KIND and "code" not in value:  # the keys of a version 1 file, written in place
            own = {key: item for key, item in value.items() if key in (*Block.KEYS, "when")}
            value = {**own, "code": {key: item for key, item in value.items() if key not in own}}
        return kind, options | value
    short = "name" if presets.is_name(kind, value) else KINDS[kind].SHORT
    if value and not short:
        raise InputError(f"{kind} takes {', '.join(KINDS[kind].KEYS) or 'no keys'}, not {brief(value)}")
    return kind, options | ({short: value} if short and value else {})
