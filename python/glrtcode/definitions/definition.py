"""From a definition document to a code. docs/codes.md describes the keys."""

import contextlib
import functools
import operator
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .._support.inputs import InputError, brief
from ..algebra import gf2
from ..codes import families
from ..codes.code import Code
from ..codes.layout import Layout, Slot
from ..codes.limits import MAX_PERIOD, check_length
from . import notation
from .alist import read_alist

Document = dict[str, Any]  # its keys have met a schema, which gives each one's type

_LONGEST_CYCLE = 1 << 16  # bits of shortening, up to which the full length helps to tell an unmarked base
_SOURCES = (
    "family",
    "generator_polynomial",
    "generator_matrix",
    "parity_check_matrix",
    "parity_check_alist",
    "generator_alist",
)


@contextlib.contextmanager
def naming(place: object) -> Iterator[None]:
    """Put a file or key in front of the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _polynomial_code(name: str, document: Document) -> Code:
    parity, shorten = document.get("extra_parity", False), document.get("shorten", 0)
    if "length" not in document and "n" not in document:
        raise InputError("needs length (before shortening and the extra parity bit) or n (the bits sent)")
    length = document["length"] - shorten if "length" in document else document["n"] - parity
    check_length(length)
    degree = length - document["k"] if "k" in document else None
    full = length + shorten if shorten < _LONGEST_CYCLE else length
    generator = notation.polynomial(document["generator_polynomial"], full, degree)
    return families.from_polynomial(name, generator, length, parity)


def _matrix_code(name: str, source: str, document: Document, folder: Path) -> Code:
    value = document[source]
    if source.endswith("_alist"):
        with naming(brief(value)):
            rows, n = read_alist(folder / value.replace("\0", ""))
    else:
        for row in value if isinstance(value, list) else []:
            if isinstance(row, dict) or (isinstance(row, list) and not all(isinstance(x, str) for x in row)):
                raise InputError(f"{brief(row)} is not a row of 0 and 1")
        rows, n = notation.matrix(value, document.get("n"))
    return families.from_generator(name, rows, n) if source.startswith("generator") else Code(name, n, rows)


def _bare_code(name: str, document: Document, folder: Path) -> Code:
    given = [key for key in _SOURCES if key in document]
    if len(given) != 1:
        raise InputError(
            f"needs exactly one of {', '.join(_SOURCES)}; it has {' and '.join(given) or 'none'}"
        )
    source = given[0]
    for key in ("length", "shorten", "extra_parity"):
        if key in document and source != "generator_polynomial":
            raise InputError(f"{key}: goes with generator_polynomial only")
    with naming(source):
        if source == "generator_polynomial":
            return _polynomial_code(name, document)
        if source != "family":
            return _matrix_code(name, source, document, folder)
        if code := families.from_name(document[source].lower()):
            return code
        raise InputError(f"{brief(document[source])} is not a name such as bch-31-16")


def _with_inversion(code: Code, control: int) -> Code:
    """The same words, where message bit ``control`` inverts the message bits after it before encoding."""
    if control >= code.k - 1:
        raise InputError(f"{control} is not a message bit with others after it; they are 0 to {code.k - 1}")
    rows = list(code.generator)
    rows[control] = functools.reduce(operator.xor, rows[control:])
    return Code(code.name, code.n, code.given_checks, rows, code.description)


def _after(slot: Slot) -> int:
    return slot.end if slot.parity_at is None else slot.parity_at + 1


def _layout(frame: Document, n: int) -> Layout:
    depth = frame.get("interleave")
    words = frame.get("words", [{}] * (depth or 1))
    if depth and (len(words) != depth or any("start" in word or "positions" in word for word in words)):
        raise InputError(f"with interleave, words may only give the masks of each of the {depth} words")
    slots: list[Slot] = []
    for index, word in enumerate(words):
        with naming(f"words[{index + 1}]"):
            if "start" in word and "positions" in word:
                raise InputError("give start or positions, not both")
            start = index if depth else word.get("start", _after(slots[-1]) if slots else 0)
            positions = word.get("positions", range(start, start + n * (depth or 1), depth or 1))
            masks = {gf2.reverse(notation.word(mask, n), n): None for mask in word.get("masks", ["0"])}
            parity_at = max(positions) + (depth or 1) if frame.get("unchecked_parity") else None
            slots.append(Slot(tuple(positions), tuple(masks), word.get("mask_chosen_by"), parity_at))
    period = frame.get("period", max(map(_after, slots)))
    if period > MAX_PERIOD:
        raise InputError(f"{period} bits is past the limit of {MAX_PERIOD} bits in a frame")
    return Layout(period, tuple(slots))


def heading(document: Document, path: Path) -> tuple[str, str]:
    """The name, which by default is the file's, and the description, each as one line."""
    name = " ".join(document.get("name", path.stem).split())
    if not name or re.search(r"[\0-\x1f\x7f-\x9f]", name):
        raise InputError(f"name: {brief(name)} is empty or holds a control character")
    return name, " ".join(document.get("description", "").split())


def build_code(document: Document, path: Path) -> Code:
    name, description = heading(document, path)
    code = _bare_code(name, document, path.parent)
    for key, value in (("n", code.n), ("k", code.k)):
        if document.get(key, value) != value:
            raise InputError(f"{key}: is {document[key]}, but the definition gives {key} = {value}")
    if document.get("bit_order") == "lowest_first":
        code = families.reverse(code, name)
    if "inverted_by" in document:
        with naming("inverted_by"):
            code = _with_inversion(code, document["inverted_by"])
    code.name, code.description = name, description if "description" in document else code.description
    if "frame" in document:
        with naming("frame"):
            code.layout = _layout(document["frame"], code.n)
            code.layout.validate(code.n, code.checks)
    return code
