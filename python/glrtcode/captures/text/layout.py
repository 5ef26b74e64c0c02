"""How the values in a text capture are written, judged from its first lines."""

import csv
import re
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..._support.inputs import Array, InputError, brief
from ..foreign import IQ
from .pieces import REMARK

# What a pasted list or array has around its values.
_WRAPPING = re.compile(
    r"^[ \t]*[a-z_][\w. ]*(?:\[\d*\])?[ \t]*=|dtype=[\w.'\"]+"
    r"|\b(?:np\.|numpy\.)?(?:array|u?int\d+|float\d+)\("
    r"|\bnp\.(?=true|false)|(?<=true)_|(?<=false)_",
    re.MULTILINE,
)
SEPARATORS = " \t\n,;[](){}'\"|"
_SPACED = str.maketrans(SEPARATORS, " " * len(SEPARATORS))
DECIMAL = r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?"  # with one way to match, so a long run fails quickly
_NUMBER = re.compile(DECIMAL + r"|true|false|nan|[+-]?inf")
_HEX = re.compile(r"(?:0x)?[0-9a-f]+(?:[:-][0-9a-f]+)*:?")
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d{2,}(?:e[+-]?\d+)?")
_BIT_NAMES = re.compile(r"(?:^|[^a-z])(?:bits?|symbols?|soft|llr|values?|data)(?:$|[^a-z])")
_SPOILT = re.compile(r"[01]{5}|^(?:#|n/?a$|null$|none$|\?$)")
_MAX_HEADER = 30  # lines
_NEARLY_ALL = 0.9  # of the values or rows; the reader will point out the others
_MOST_STRAYS, _CHARACTERS_A_STRAY = 3, 50  # among the digits 0 and 1
_LONGEST_NUMBER = 30  # characters; a longer one is a run of digits


@dataclass
class TextLayout:
    kind: Literal["digits", "hex", "numbers", "table"]
    header: int = 0  # lines to skip
    delimiter: str = ","
    column: int = 0
    columns: int = 1
    decimal_comma: bool = False
    hex_width: int = 0  # digits that each 0x value is padded to


def unwrap(text: str, is_hex: bool) -> str:
    text = _WRAPPING.sub("", text)
    return text if is_hex else re.sub(r"\b0b(?=[01]{3})", "", text)


def tokens(text: str) -> list[str]:
    return text.translate(_SPACED).split()


def numbers(fields: list[str], decimal_comma: bool) -> Array:
    """Raises ValueError for a field that is no number."""
    joined = "\n".join(fields).replace("true", "1").replace("false", "0")
    joined = joined.replace(",", ".") if decimal_comma else joined
    return np.array(joined.split("\n") if fields else [], float)


def split_rows(lines: list[str], delimiter: str) -> list[list[str]]:
    if delimiter == " ":
        return [line.split() for line in lines]
    try:
        return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"is not valid CSV: {error}") from None


def _words_and_values(line: str) -> tuple[int, int]:
    """A missing value, or a run of bits with a typing error, is still a value, and gets its error later."""
    fields = tokens(line)
    values = sum(
        bool(_NUMBER.fullmatch(f) or (len(f) > 1 and _HEX.fullmatch(f)) or _SPOILT.search(f)) for f in fields
    )
    return len(fields) - values, values


def _first_data_line(lines: list[str], filled: list[int]) -> int:
    """A header has more words than the later lines, or no values, or (from pandas) no first name.

    A full row with a value, right under a full row of names, is data however spoilt its other cells are.
    """
    later = (filled[-1], filled[len(filled) // 2]) if len(filled) > 2 else ()
    usual = min((_words_and_values(lines[number])[0] for number in later), default=0)
    last, under_names = lines[filled[-1]], False
    for number in filled[:_MAX_HEADER]:
        words, values = _words_and_values(lines[number])
        full = any(lines[number].count(mark) == last.count(mark) > 0 for mark in "\t;,")
        if full and values and under_names:
            return number
        under_names = full and not values and words > 1
        if values and (words <= usual or values > 2 * words + 1) and not lines[number].startswith(","):
            return number
    return filled[0]


def _column_values(rows: list[list[str]], index: int, decimal_comma: bool) -> Array | None:
    """The values of a column that could be a stream: numbers, and neither an index nor a time."""
    fields = [row[index].strip().replace(",", "." if decimal_comma else ",") for row in rows]
    values = numbers([field for field in fields if _NUMBER.fullmatch(field)], False)
    if len(values) < _NEARLY_ALL * len(rows):
        return None
    return None if len(values) > 2 and (np.diff(values) >= 0).all() and len(np.unique(values)) > 2 else values


def _table(lines: list[str], title: str, wanted: str | None) -> TextLayout | None:
    """The layout of rows with one value each among other columns, or None where all are values."""
    delimiter = next((mark for mark in "\t;,|" if mark in lines[-1]), " ")
    rows = split_rows(lines, delimiter)
    width = len(rows[-1])
    is_ragged = sum(len(row) != width for row in rows) > len(rows) // 10
    if wanted is None and (width < 2 or len(rows) < 3 or is_ragged):
        return None
    rows = [row for row in rows if len(row) == width]
    names = [name.strip() for name in split_rows([title], delimiter)[0]] if title else []
    names = names if len(names) == width else []
    comma = delimiter != "," and any(re.search(r"\d,\d", field) for row in rows for field in row)
    layout = TextLayout("table", 0, delimiter, 0, width, comma)
    if wanted is not None:
        known = [*names, *map(str, range(1, width + 1))]
        if wanted.lower() not in known:
            raise InputError(f"has no column {brief(wanted)}; its columns are {', '.join(names or known)}")
        layout.column = known.index(wanted.lower()) % width
        return layout
    filled = [i for i in range(width) if any(row[i].strip() for row in rows)]
    values = {i: found for i in filled if (found := _column_values(rows, i, comma)) is not None}
    varying = [i for i, found in values.items() if np.ptp(found) != 0] or list(values)
    if names and not values:
        raise InputError(f"has no column of bits or soft symbols among {brief(title)}")
    is_wrapped_list = len(values) == len(filled) and (len(filled) > 2 or "[" in "".join(lines))
    are_dibits = len(varying) == len(filled) == 2 and np.isin(np.hstack([*values.values()]), (-1, 0, 1)).all()
    if not values or (not names and (is_wrapped_list or are_dibits)):
        return None
    named = [i for i in values if names and _BIT_NAMES.search(names[i])]
    chosen = named if len(named) == 1 else varying
    if len(chosen) > 1:
        options = " or ".join(f"--column {brief(names[i]) if names else i + 1}" for i in chosen[:6])
        raise InputError(f"has several columns that could be the bits; choose {options}")
    layout.column = chosen[0]
    return layout


def _flat(body: str, force_hex: bool) -> TextLayout:
    """The layout of text that is all values. A few strays do not count: the reader will point them out."""
    fields = tokens(body)
    marked = [field for field in fields if field.startswith("0x")]
    widest = min(16, max(map(len, marked)) - 2) if len(marked) > 1 else 0
    as_hex = TextLayout("hex", hex_width=widest)
    if force_hex or marked:
        return as_hex
    if all(_DECIMAL_COMMA.fullmatch(field) for field in body.split()) and re.search("[2-9]", body):
        return TextLayout("numbers", decimal_comma=True)
    strays = len(re.sub("[01_]", "", "".join(fields)))
    numeric = sum(
        bool(_NUMBER.fullmatch(field)) and len(field) < _LONGEST_NUMBER for field in fields
    ) > _NEARLY_ALL * len(fields)
    has_few_strays = strays <= min(_MOST_STRAYS, len(body) // _CHARACTERS_A_STRAY)
    if has_few_strays and not (strays and numeric and re.search("[-.]", body)):
        return TextLayout("numbers" if set(fields) == {"00", "01"} and len(fields) > 32 else "digits")
    is_hex = sum(bool(_HEX.fullmatch(field)) for field in fields) > _NEARLY_ALL * len(fields)
    if is_hex and not (numeric and re.search(r"^[^a-f]*$|[.+]", body)):
        return as_hex
    if numeric:
        return TextLayout("numbers")
    if re.search(r"\d[ij]\b", body):
        raise InputError(IQ)
    stray = next((field for field in fields if not _NUMBER.fullmatch(field)), fields[0])
    raise InputError(
        f"is text, but {brief(stray)} is not bits, hex or a number, and no field of its lines is rows of them"
    )


def layout_of(head: str, force_hex: bool, column: str | None) -> TextLayout:
    """``head`` is in lower case, and ends between two values."""
    if re.search(r"[\s,]\.\.\.[\s,]", head):
        raise InputError("has '...' where values were left out when it was printed; save it with numpy.save")
    raw = head.split("\n")
    lines = unwrap(REMARK.sub("", head), force_hex or bool(re.search("[2-9]", head[-200:]))).split("\n")
    filled = [number for number, line in enumerate(lines) if tokens(line)]
    if not filled:
        return TextLayout("digits")
    first = _first_data_line(lines, filled)
    title = next((line.strip("#%/ ") for line in reversed(raw[:first]) if tokens(line)), "")
    body = [lines[number].strip(" ") for number in filled if number >= first]
    comma_values = all(map(_DECIMAL_COMMA.fullmatch, body))
    layout = None if column is None and (force_hex or comma_values) else _table(body, title, column)
    if layout and force_hex:
        raise InputError(f"has no rows of hex in column {brief(column)}")
    layout = layout or _flat("\n".join(body), force_hex)
    layout.header = first
    return layout
