"""A definition's choices: their combinations, and the ``$name`` and ``when`` that depend on them."""

import itertools
import math
import re

from .._support.inputs import InputError
from ..layers import keys
from ..layers.reading import Settings
from . import notation, yaml_tree
from .definition import naming
from .values import FLAGS, typed, unknown
from .yaml_tree import Node

MAX_VARIANTS = 1024
Chosen = dict[str, str]  # one value for each choice
_CHOICE = re.compile(r"\$\{?([A-Za-z_]\w*)\}?")
_VALUES = keys.list_of(keys.TEXT, 64)


def combinations(tree: dict[str, Node], frames: int) -> list[Chosen]:
    """Starting with all the first values. Each makes a variant of each of so many kinds of frame."""
    values = {}
    for key, listed in tree.items():
        with naming(key):
            values[key] = typed(listed, _VALUES)
    if frames * math.prod(map(len, values.values())) > MAX_VARIANTS:
        raise InputError(f"their combinations are past the limit of {MAX_VARIANTS}")
    return [dict(zip(values, chosen, strict=True)) for chosen in itertools.product(*values.values())]


def settings_of(chosen: Chosen) -> Settings:
    return {key: FLAGS.get(value.lower(), notation.integer(value)) for key, value in chosen.items()}


def filled(value: Node, chosen: Chosen) -> Node:
    """With each $choice replaced by its value."""
    if isinstance(value, str):
        return _CHOICE.sub(lambda match: _value_of(match[1], chosen), value) if "$" in value else value
    if isinstance(value, list):
        return [filled(item, chosen) for item in value]
    return {key: filled(item, chosen) for key, item in value.items()}


def _value_of(key: str, chosen: Chosen) -> str:
    if yaml_tree.fold(key) not in chosen:
        raise unknown("choice", key, chosen)
    return chosen[yaml_tree.fold(key)]


def holds(condition: Node, chosen: Chosen) -> bool:
    """``when: CHOICE`` for one that is true or false, or ``CHOICE=VALUE``, or ``CHOICE!=VALUE``."""
    key, equals, wanted = (part.strip() for part in typed(condition, keys.TEXT).partition("="))
    value = _value_of(key.removesuffix("!"), chosen)
    return (value.lower() == wanted.lower()) != key.endswith("!") if equals else bool(typed(value, keys.FLAG))
