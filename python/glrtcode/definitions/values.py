"""From the strings of a YAML tree to the types that a schema asks for."""

import difflib
import re
from collections.abc import Iterable
from typing import Any

from .._support.inputs import InputError, brief
from ..codes.limits import MAX_PERIOD
from ..layers.keys import Schema
from . import notation, yaml_tree
from .definition import naming
from .yaml_tree import Node

FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_RANGE = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9})(?:/([1-9][0-9]{0,8}))?)?")
_MOST_BITS = 4096
_MOST_SHOWN = 30  # names in a message


def unknown(what: str, word: str, known: Iterable[str]) -> InputError:
    known = list(known)
    near = difflib.get_close_matches(word[:100], known, 1, 0.5)
    hint = (
        f"did you mean {near[0]}?" if near else f"the {what}s are {', '.join(known[:_MOST_SHOWN]) or 'none'}"
    )
    hint += " ..." * (not near and len(known) > _MOST_SHOWN)
    return InputError(f"unknown {what} {brief(word)}; {hint}")


def typed(value: Node, schema: Schema) -> Any:
    """``value`` as the schema's type, with lists as tuples. Block codes and layers stay as they are."""
    rules: dict[str, Any] = schema
    if rules.get("format") in _NOTATIONS:
        return _NOTATIONS[rules["format"]](value)
    if rules.get("format") == "block-code":
        return value
    if rules.get("type") == "object":
        return _record(value, rules.get("properties"), rules.get("required", []))
    if rules.get("type") == "array":
        return _list(value, rules)
    if not isinstance(value, str):
        raise InputError(f"{brief(value)} must be a single value")
    if "enum" in rules:
        if (word := yaml_tree.fold(value).replace("_", "-")) not in rules["enum"]:
            raise InputError(f"{brief(value)} must be {' or '.join(rules['enum'])}")
        return word
    if rules["type"] == "boolean":
        if value.lower() not in FLAGS:
            raise InputError(f"{brief(value)} must be true or false")
        return FLAGS[value.lower()]
    if rules["type"] == "integer":
        number = notation.integer(value)
        if not isinstance(number, int) or not rules["minimum"] <= number <= rules["maximum"]:
            raise InputError(
                f"{brief(value)} must be a whole number from {rules['minimum']} to {rules['maximum']}"
            )
        return number
    if len(value) > rules["maxLength"]:
        raise InputError(f"is past the limit of {rules['maxLength']} characters")
    return value


def _record(value: Node, keys: dict[str, Schema] | None, required: list[str]) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{brief(value)} must be 'key: value' pairs")
    if keys is None:
        return value
    if stray := [key for key in value if key not in keys]:
        raise unknown("key", stray[0], keys)
    if missing := [key for key in required if key not in value]:
        raise InputError(f"needs {' and '.join(missing)}")
    result = {}
    for key, item in value.items():
        with naming(key):
            result[key] = typed(item, keys[key])
    return result


def _list(value: Node, rules: dict[str, Any]) -> tuple[Any, ...]:
    if isinstance(value, str) and "items" in rules:
        value = list(re.findall(r"[^\s,]+", value))
    if not isinstance(value, list):
        raise InputError(f"{brief(value)} must be a list")
    if not rules.get("minItems", 0) <= len(value) <= rules["maxItems"]:
        raise InputError(f"must have from {rules.get('minItems', 0)} to {rules['maxItems']} items")
    return tuple(typed(item, rules["items"]) if "items" in rules else item for item in value)


def _bits(value: Node) -> str:
    """Leading zeros count, so that the digits give the length."""
    text = re.sub(r"[\s_]", "", value.lower()) if isinstance(value, str) else ""
    if re.fullmatch(f"0b[01]{{1,{_MOST_BITS}}}", text):
        return text[2:]
    if re.fullmatch(f"0x[0-9a-f]{{1,{_MOST_BITS // 4}}}", text):
        return f"{int(text, 16):0{4 * (len(text) - 2)}b}"
    raise InputError(f"{brief(value)} must be up to {_MOST_BITS} bits, marked as in 0x1ACF or 0b0110")


def _positions(value: Node) -> tuple[int, ...]:
    """Numbers, ranges such as 98-107 with both ends, and 0-160/80 for every 80th."""
    positions: list[int] = []
    for item in value if isinstance(value, list) else re.findall(r"[^\s,]+", str(value)):
        if not (match := _RANGE.fullmatch(item) if isinstance(item, str) else None):
            raise InputError(f"{brief(item)} must be a position, or a range such as 98-107 or 0-160/80")
        first, last, step = int(match[1]), int(match[2] or match[1]), int(match[3] or 1)
        if max(first, last, len(positions)) >= MAX_PERIOD:
            raise InputError(f"{item} is past the limit of {MAX_PERIOD} bits")
        positions += range(first, last + 1, step) if first <= last else range(first, last - 1, -step)
    if not positions or len(set(positions)) < len(positions):
        raise InputError("must list at least one position, and none twice")
    return tuple(positions)


_NOTATIONS = {"bits": _bits, "positions": _positions}
