"""A definition file, and a block code's keys as a typed document that meets ``schema.json``."""

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING

from .._support.inputs import InputError, brief
from .._support.text import read_text
from ..codes.limits import MAX_FILE_BYTES, MAX_PERIOD
from . import notation, yaml_tree
from .definition import Document
from .values import FLAGS, unknown
from .yaml_tree import Node

if TYPE_CHECKING:
    import jsonschema

SCHEMA = Path(__file__).with_name("schema.json")
_CATALOGUE = SCHEMA.with_name("catalogue")
_COUNTS = {"version", "n", "k", "length", "shorten", "period", "interleave", "start", "positions"}
_COUNTS |= {"inverted_by", "mask_chosen_by"}
_PARITIES = FLAGS | {"even": True}
_ORDERS = {"msb_first": "highest_first", "lsb_first": "lowest_first"}


def _typed(key: str, value: Node) -> object:
    """Give a value the type that its key calls for, where it can have it."""
    if key.endswith("_matrix"):
        return value
    if isinstance(value, dict):
        return {name: _typed(name, item) for name, item in value.items()}
    if key in ("positions", "masks"):
        items = value if isinstance(value, list) else [value]
        if all(isinstance(item, str) for item in items):
            words = re.findall(r"[^\s,]+", " ".join(map(str, items)))[:MAX_PERIOD]
            return list(map(notation.integer, words)) if key == "positions" else words
    if isinstance(value, list):
        return [_typed("", item) for item in value]
    if key in _COUNTS:
        return notation.integer(value)
    if key in ("extra_parity", "unchecked_parity"):
        return _PARITIES.get(value.lower(), value)
    if key == "bit_order":
        return _ORDERS.get(yaml_tree.fold(value), yaml_tree.fold(value))
    return value


def _explain(error: "jsonschema.ValidationError") -> str:
    steps = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in error.absolute_path)
    where, rule = "".join(steps)[1:], error.validator_value
    if error.validator == "additionalProperties":
        known = error.schema["properties"]
        stray = unknown("key", next(key for key in error.instance if key not in known), known)
        return f"{where}: {stray}" if where else str(stray)
    if error.validator in ("type", "enum"):
        options = rule if isinstance(rule, str) else " or ".join(map(str, rule))
        problem = f"must be of type {options}" if error.validator == "type" else f"must be {options}"
    else:
        problem = f"is past the limit ({error.validator} {rule})"
    return f"{where}: {brief(error.instance)} {problem}"


def read_tree(path: Path) -> dict[str, Node]:
    return yaml_tree.parse(read_text(path, MAX_FILE_BYTES))


def version_of(tree: dict[str, Node]) -> int:
    """1 is a block code, and 2 a stack of layers."""
    if "version" not in tree:
        raise InputError(f"version: missing; add the line 'version: {2 if 'layers' in tree else 1}'")
    version = _typed("version", tree["version"])
    if version not in (1, 2):
        raise InputError(f"version: {brief(version)} is unknown; this release reads version 1 and version 2")
    if version == 1 and "layers" in tree:
        raise InputError("layers: needs 'version: 2'")
    if version == 2 and not {"layers", "frames"} & set(tree):
        raise InputError("version 2 needs a list of layers; a block code alone is 'version: 1'")
    return 1 if version == 1 else 2


def block_document(tree: dict[str, Node], path: Path) -> Document:
    """The catalogue's own files skip validation, which a test does once, to keep start-up short."""
    document = {key: _typed(key, value) for key, value in tree.items()}
    if not path.is_relative_to(_CATALOGUE):
        from jsonschema import Draft202012Validator

        validator = Draft202012Validator(json.loads(SCHEMA.read_text()))
        if error := next(validator.iter_errors(document), None):
            raise InputError(_explain(error))
    return document
