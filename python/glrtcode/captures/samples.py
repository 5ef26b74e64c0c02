"""Raw arrays: packed bytes, and one number for each bit."""

from collections.abc import Iterable, Iterator

import numpy as np

from .._support.inputs import Array, InputError, as_bits
from .capture import Capture, Chunk
from .forms import BYTE_FORMS, KINDS
from .readings import bit_orders
from .slicing import sliced_capture


def items(data: Iterable[bytes], kind: np.dtype) -> Iterator[Array]:
    """Whole items, however the bytes arrive."""
    size, rest = kind.itemsize, b""
    for chunk in data:
        chunk = rest + chunk
        rest = chunk[len(chunk) - len(chunk) % size :]
        yield np.frombuffer(chunk, kind, len(chunk) // size)
    if rest:
        raise InputError(
            f"ends {len(rest)} byte(s) into a {size}-byte value: it is cut short, or needs --format"
        )


def _up_to(largest: int, chunks: Iterable[Array]) -> Iterator[Array]:
    """The values as bytes. Those before the first that is no bit, or no byte, still come."""
    position = 0
    for chunk in chunks:
        chunk = chunk.view(np.uint8) if chunk.itemsize == 1 else chunk
        if len(chunk) and (chunk.dtype != np.uint8 or chunk.max() > largest):
            fits = np.append(np.isin(chunk, np.arange(largest + 1)), False)
            good = int(fits.argmin())
            yield chunk[:good].astype(np.uint8)
            if good < len(chunk):
                if largest == 1:
                    as_bits(chunk[good:], position + good)  # which raises, and says what they seem to be
                raise InputError(f"item {position + good} is {chunk[good]}, which is not a byte")
        else:
            yield chunk
        position += len(chunk)


def byte_capture(label: str, chunks: Iterable[Array], form: str, is_guessed: bool) -> Capture:
    """``form`` is one of BYTE_FORMS. Packed bytes that were only guessed at are tried in both bit orders."""
    if form == "bits":
        return Capture(f"{label}one bit per byte", map(Chunk, _up_to(1, chunks)))
    is_lowest = form == "packed-lsb"
    bits = (Chunk(np.unpackbits(c, bitorder="little" if is_lowest else "big")) for c in _up_to(255, chunks))
    if is_guessed:
        return Capture(
            f"{label}packed bytes", bits, bit_orders(), "tried in both bit orders", bits_per_item=8
        )
    return Capture(
        f"{label}packed bytes, {'lowest' if is_lowest else 'top'} bit first", bits, bits_per_item=8
    )


def typed_capture(label: str, data: Iterable[bytes], kind: np.dtype, form: str | None) -> Capture:
    """The items of a file that states their type. ``form`` may say what they mean, not change the type."""
    if form in BYTE_FORMS:
        return byte_capture(f"{label}, ", items(data, kind), form, False)
    if form and (form not in KINDS or np.dtype(KINDS[form]).name != kind.name):
        raise InputError(f"says that it holds {kind.name} values, so --format {form} does not apply")
    return sliced_capture(label, items(data, kind))
