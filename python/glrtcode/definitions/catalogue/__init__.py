"""The built-in definitions, one YAML file each, and the default search made from them."""

import functools
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from ...codes import families
from ...codes.code import Code
from ...layers.stack import Stack
from ..definition import Document, build_code
from ..document import block_document, read_tree
from ..stack_definition import build_stack

FOLDER = Path(__file__).parent
_Entry = TypeVar("_Entry", bound=Code | Stack)


@functools.cache
def names() -> list[str]:
    """Protocols first, then the families by length and dimension."""

    def order(name: str) -> tuple[int, int, int, str]:
        if not (match := re.fullmatch(r"([a-z]+)-(\d+)-(\d+)", name)):
            return -1, 0, 0, name
        return list(families.FAMILIES).index(match[1]), int(match[2]), -int(match[3]), name

    return sorted((path.stem for path in FOLDER.glob("*.yml")), key=order)


@functools.cache
def document(name: str) -> Document:
    return block_document(read_tree(FOLDER / f"{name}.yml"), FOLDER)


@functools.cache
def code(name: str) -> Code:
    return build_code(document(name), FOLDER / f"{name}.yml")


@functools.cache
def stack_names() -> list[str]:
    """The protocols that are stacks of layers. ``names`` has only the block codes."""
    return sorted(path.stem for path in (FOLDER / "stacks").glob("*.yml"))


def stack(name: str) -> Stack:
    return _stack(FOLDER / "stacks" / f"{name}.yml")


def sync_of(listed: Code) -> Stack | None:
    """The frames of a listed block code, where their sync word tells what the code alone cannot."""
    path = _sync_files().get(listed.name)
    return _stack(path) if path and code(listed.name).identity == listed.identity else None


@functools.cache
def _sync_files() -> dict[str, Path]:
    return {path.stem: path for path in (FOLDER / "syncs").glob("*.yml")}


@functools.cache
def _stack(path: Path) -> Stack:
    built = build_stack(read_tree(path), path, code)
    assert isinstance(built, Stack)
    return built


def distinct(codes: Iterable[_Entry]) -> list[_Entry]:
    """Drop every code that is an earlier one under another name."""
    kept: dict[str, _Entry] = {}
    for entry in codes:
        kept.setdefault(entry.identity, entry)
    return list(kept.values())


@functools.cache
def default_search() -> list[Code]:
    """Every entry that is not left out, and each family code in the other bit order where that differs."""
    forward = [name for name in names() if "left_out" not in document(name)]
    backward = [families.reverse(code(n), f"{n}-reversed") for n in forward if "family" in document(n)]
    return distinct([*map(code, forward), *backward])
