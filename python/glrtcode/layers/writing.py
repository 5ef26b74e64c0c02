"""Layers as the YAML that defines them."""

import dataclasses
from collections.abc import Mapping, Sequence

import yaml

from ..algebra import gf2
from ..codes import families
from ..codes.code import Code
from ..codes.layout import Slot
from . import keys
from .layer import Layer

Tree = str | int | bool | Sequence["Tree"] | Mapping[str, "Tree"]
_IN_HEX = ("field", "basis", "polynomial", "init", "xor_out")


def to_yaml(tree: Tree) -> str:
    return str(yaml.safe_dump(tree, sort_keys=False, default_flow_style=None, allow_unicode=True, width=110))


def tree_of(layer: Layer) -> Tree:
    """Keys that have their default values are left out."""
    options = _options(layer)
    if list(options) == [layer.SHORT] and isinstance(options[layer.SHORT or ""], str | int):
        return {layer.KIND: options[layer.SHORT or ""]}
    return {layer.KIND: options} if options else layer.KIND


def _options(layer: Layer) -> dict[str, Tree]:
    options = {}
    for key in dataclasses.fields(layer):
        if (value := getattr(layer, key.name)) != key.default:
            schema = layer.KEYS[key.name]
            is_bits = keys.BITS in (schema, schema.get("items"))
            options[key.name] = _value(value, is_bits, key.name in _IN_HEX)
    return options


def _value(value: object, is_bits: bool, in_hex: bool) -> Tree:
    if isinstance(value, tuple):
        if not in_hex and all(type(item) is int for item in value):
            return list(value)
        return [_value(item, is_bits, in_hex) for item in value]
    if isinstance(value, Layer):
        return tree_of(value)
    if isinstance(value, Code):
        return _code(value)
    if isinstance(value, str):
        return bit_text(value) if is_bits else value
    assert isinstance(value, int)
    return f"0x{value:X}" if in_hex else value


def bit_text(bits: str) -> str:
    return f"0b{bits}" if len(bits) % 4 else f"0x{int(bits, 2):0{len(bits) // 4}X}"


def _code(code: Code) -> Tree:
    try:
        listed = families.from_name(code.name)
    except ValueError:
        listed = None
    if listed and listed.identity == code.identity and list(listed.generator) == list(code.generator):
        return code.name
    key, rows = "parity_check_matrix", code.given_checks
    if code.given_generator:
        key, rows = "generator_matrix", tuple(code.given_generator)
    tree: dict[str, Tree] = {"name": code.name, key: [gf2.digits(row, code.n) for row in rows]}
    if not code.layout.is_plain:
        slots = code.layout.slots
        frame: dict[str, Tree] = {"period": code.layout.period}
        if slots[0].parity_at is not None:
            frame["unchecked_parity"] = True
        # An interleaved word's parity bit is a whole step after its last, which only this key can say.
        is_spread = slots[0].parity_at not in (None, slots[0].end)
        frame |= {"interleave": len(slots)} if is_spread else {}
        tree["frame"] = frame | {"words": [_word(slot, code.n, not is_spread) for slot in slots]}
    return tree


def _word(slot: Slot, n: int, with_positions: bool) -> Tree:
    word: dict[str, Tree] = {"positions": list(slot.positions)} if with_positions else {}
    word["masks"] = [f"0b{gf2.digits(mask, n)}" for mask in slot.masks]
    return word if slot.mask_chosen_by is None else word | {"mask_chosen_by": slot.mask_chosen_by}
