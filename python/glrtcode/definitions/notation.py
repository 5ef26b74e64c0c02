"""Numbers, polynomials and matrices in the notations that people type."""

import re
from collections.abc import Sequence

from .._support.inputs import InputError, brief
from ..algebra import polynomials
from ..codes.limits import MAX_LENGTH, check_length

_MARKED = (
    (re.compile(r"0x([0-9a-f]+)|([0-9a-f]+)h|hex([0-9a-f]+)|([0-9a-f]+)\(hex\)"), 16),
    (re.compile(r"0o([0-7]+)|([0-7]+)(?:o|\(?oct(?:al)?\)?)|oct(?:al)?([0-7]+)"), 8),
    (re.compile(r"0b([01]+)"), 2),
    (re.compile(r"0d([0-9]{1,2000})"), 10),
)
_TERM = re.compile(r"1|[xdz](?:(?:\^|\*\*)?\{?([0-9]{1,9})\}?)?")
_LONGEST_COUNT = 40  # characters
Rows = str | Sequence[str | Sequence[str]]  # a matrix as YAML gives it
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


def _squeeze(text: str) -> str:
    if len(text) > 16 * MAX_LENGTH:
        raise InputError(f"is too long for a word of at most {MAX_LENGTH} bits")
    return re.sub(r"[\s_]", "", text.lower())


def _marked(text: str) -> int | None:
    """The value of a number that shows its base."""
    for pattern, base in _MARKED:
        if match := pattern.fullmatch(text):
            return int(match[match.lastindex or 0], base)
    return None


def integer(text: str) -> int | str:
    """A count as an int. Anything else is returned as it is, for the schema to refuse."""
    if len(text) > _LONGEST_COUNT:
        return text
    if match := re.fullmatch(r"([+-]?[0-9]+)(?:\.0*)?", text):
        return int(match[1])
    value = _marked(_squeeze(text))
    return text if value is None else value


def word(text: str, n: int) -> int:
    """A mask or hex row, written with the first bit sent on top, as a number below 2^n."""
    squeezed = _squeeze(text)
    value = _marked(squeezed)
    if value is None and re.fullmatch(f"[01]{{{n}}}|0+|1", squeezed):
        value = int(squeezed, 2)
    if value is None:
        raise InputError(f"{brief(text)} must be {n} binary digits, or a number marked 0x, 0o or 0b")
    if value >> n:
        raise InputError(f"{brief(text)} has more than the word's {n} bits")
    return value


def _from_terms(text: str) -> int | None:
    value = 0
    for term in re.sub(r"^g\([xdz]\)=", "", text).translate(_SUPERSCRIPTS).split("+"):
        match = _TERM.fullmatch(term)
        if not match:
            return None
        power = 0 if term == "1" else int(match[1] or 1)
        if power > MAX_LENGTH:
            raise InputError(f"the power {power} is past the limit of {MAX_LENGTH} bits in a word")
        if value >> power & 1:
            raise InputError(f"the term {term} is there twice")
        value |= 1 << power
    return value


def _from_bare_digits(digits: str, length: int, degree: int | None) -> int:
    """Textbooks print generators in octal or binary without saying so. Take the one reading that fits."""
    readings = {"decimal": (10, "0d"), "octal": (8, "0o"), "binary": (2, "0b")}
    values = {int(digits, base): name for name, (base, _) in readings.items() if int(max(digits)) < base}
    values = {g: name for g, name in values.items() if name != "decimal" or digits[0] != "0"}
    fitting = [g for g in values if g & 1 and 1 < g < 1 << length and degree in (None, g.bit_length() - 1)]
    fitting = [g for g in fitting if polynomials.raised(2, length, g) == 1] or fitting
    if len(fitting) > 1:
        options = " or ".join(f"{readings[values[g]][1]}{digits} ({values[g]})" for g in fitting)
        raise InputError(f"{digits} does not show its base: write {options}, or give k")
    return fitting[0] if fitting else int(digits)


def polynomial(text: str, length: int, degree: int | None) -> int:
    """A generator of words of ``length`` bits. ``degree``, where known, settles an unmarked base."""
    squeezed = _squeeze(text)
    if re.fullmatch(r"[0-9]{1,2000}", squeezed):
        value: int | None = _from_bare_digits(squeezed, length, degree)
    elif (value := _marked(squeezed)) is None:
        value = _from_terms(squeezed)
    if value is None:
        raise InputError(f"{brief(text)} is not a polynomial: write it like 0xB, 0o13, 0b1011 or x^3+x+1")
    if not value & 1:
        raise InputError(f"{brief(text)} has no constant term: write every term, the first and last included")
    return value


def _row_texts(value: Rows) -> list[str]:
    """Split a YAML list of rows, a block of lines or a MATLAB matrix into rows."""
    if isinstance(value, str):
        value = [value]
    elif all(isinstance(entry, str) for entry in value) and any(";" in entry for entry in value):
        value = [" ".join(map(str, value))]  # YAML cut [1, 0; 0, 1] at its commas
    rows: list[str] = []
    for entry in value:
        text = entry if isinstance(entry, str) else " ".join(entry)
        parts = re.split(r"[;\n\]]", text, maxsplit=4 * MAX_LENGTH)
        rows += filter(None, (row.strip(" ,[") for row in parts))
        if len(rows) > MAX_LENGTH:
            raise InputError(f"has more than the limit of {MAX_LENGTH} rows")
    return [" ".join(rows)] if all(len(row) == 1 for row in rows) and rows else rows


def matrix(value: Rows, n: int | None) -> tuple[list[int], int]:
    """Rows and their length. Hex rows need ``n`` unless their digits fill the word."""
    rows: list[str] = []
    for number, text in enumerate(_row_texts(value), 1):
        if re.match(r"0[xob]", text, re.IGNORECASE):
            if n is None and not text.lower().startswith("0x"):
                raise InputError(f"row {number} is a number, so the key n must give its length")
            width = n or 4 * (len(_squeeze(text)) - 2)
            check_length(width)
            digits = f"{word(text, width):0{width}b}"
        else:
            whole = re.sub(r"(?<=[01])\.0*(?=[\s,]|$)", "", text) if "." in text else text  # 1.0 is 1
            digits = "".join(whole.split()).replace(",", "").replace("|", "")
        if stray := re.search(r"[^01]", digits):
            raise InputError(f"row {number} is not binary: it holds {stray[0]!r}, and entries must be 0 or 1")
        if rows and len(digits) != len(rows[0]):
            raise InputError(
                f"is ragged: row {number} has {len(digits)} entries and row 1 has {len(rows[0])}"
            )
        check_length(len(digits))
        rows.append(digits)
    if not rows:
        raise InputError("has no rows")
    return [int(row[::-1], 2) for row in rows], len(rows[0])
