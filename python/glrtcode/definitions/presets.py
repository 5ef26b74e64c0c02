"""Names that stand for a layer's keys."""

import dataclasses
import functools
import re
from pathlib import Path
from typing import NamedTuple, cast

from .._support.inputs import InputError
from ..codes import reed_solomon
from ..layers.crc import Crc
from . import yaml_tree
from .values import unknown
from .yaml_tree import Node

FILE = Path(__file__).with_name("presets.yml")
NO_CRC_NAMES = "CRCs cannot be named, because the Python package crccheck is not installed"


class NamedCrc(NamedTuple):
    """The parameters are in the order of the layer's keys."""

    width: int
    poly: int
    init: int
    refin: bool
    refout: bool
    xorout: int
    names: tuple[str, ...]


@functools.cache
def listed() -> dict[str, dict[str, dict[str, Node]]]:
    """By kind of layer, then by name with underscores."""
    return cast(dict[str, dict[str, dict[str, Node]]], yaml_tree.parse(FILE.read_text("utf-8")))


def has_names(kind: str) -> bool:
    return kind in listed()


def named_crcs() -> list[NamedCrc]:
    """RevEng's catalogue, as crccheck carries it. Empty without that, as after some installs with CMake."""
    try:
        from crccheck.crc import ALLCRCCLASSES
    except ImportError:
        return []

    def is_obscure(name: str) -> bool:
        """An alias that has a preset is in wider use than the catalogue's first name."""
        return yaml_tree.fold(name.partition("/")[2]) not in listed()[Crc.KIND]

    return [
        NamedCrc(
            crc._width, crc._poly, crc._initvalue, crc._reflect_input, crc._reflect_output, crc._xor_output,
            tuple(sorted(crc._names, key=is_obscure)),
        )
        for crc in ALLCRCCLASSES
        if crc._names
    ]  # fmt: skip


def _crc(name: str) -> dict[str, Node]:
    """A reflected CRC is usually sent low byte first."""
    known = {alias.lower(): crc for crc in named_crcs() for alias in crc.names}
    if not known:
        raise InputError(f"{NO_CRC_NAMES}; install it, or give the width and the polynomial")
    if not (crc := known.get(name.lower())):
        raise unknown("name", name.lower(), known)
    order = "little" if crc.refout and crc.width % 8 == 0 else "big"
    return dict(zip(Crc.KEYS, map(str, (*crc[:-1], order)), strict=True))


def keys_of(kind: str, name: str) -> dict[str, Node]:
    folded = yaml_tree.fold(name[:200])
    if folded in listed()[kind]:
        return listed()[kind][folded]
    if kind == "reed_solomon" and (code := reed_solomon.from_name(folded.replace("_", "-"))):
        return {key: str(value) for key, value in dataclasses.asdict(code).items() if key != "basis"}
    if kind == Crc.KIND:
        return _crc(name)
    raise unknown("name", name.lower(), (known.replace("_", "-") for known in listed()[kind]))


def is_name(kind: str, value: Node) -> bool:
    """Whether a layer's bare value is a name, and not a list of numbers."""
    return has_names(kind) and isinstance(value, str) and not re.fullmatch(r"[0-9,\s]*", value)
