"""What SigMF metadata says of a recording: where its samples are, and what they are."""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._support.inputs import InputError, brief
from .._support.text import read_text
from .capture import MAX_STATED_RATE
from .foreign import IQ

META, DATA = ".sigmf-meta", ".sigmf-data"
MAX_META_BYTES = 256 << 20
PACKED = "glrtcode:packed"  # SigMF has no datatype for eight bits a byte

Metadata = dict[str, Any]  # parsed JSON


class Recording(NamedTuple):
    dataset: str | None  # the data file's name, where it is not the metadata's own
    datatype: str
    kind: np.dtype
    skips: list[tuple[int, int]]  # (first byte, count) of what is not samples
    trailing: int
    rate: float | None
    is_packed: bool


def parse_metadata(text: str) -> Metadata:
    try:
        metadata = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"its SigMF metadata is not valid JSON: {error}") from None
    if not isinstance(metadata, dict) or not isinstance(metadata.get("global"), dict):
        raise InputError("its SigMF metadata has no 'global' object")
    for key in ("captures", "annotations"):
        entries = metadata.get(key, [])
        if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
            raise InputError(f"its SigMF metadata's '{key}' is not a list of objects")
    return metadata


def read_metadata(path: Path) -> Metadata:
    try:
        text = read_text(path, MAX_META_BYTES)
    except InputError as error:
        raise InputError(f"its SigMF metadata {path.name} {error}") from None
    return parse_metadata(text)


def count_in(fields: Metadata, key: str, default: int = 0) -> int:
    value = fields.get(key, default)
    if not isinstance(value, int) or value < 0:
        raise InputError(f"its SigMF field {key} must be a count, not {brief(value)}")
    return value


def describe_recording(metadata: Metadata) -> Recording:
    fields = metadata["global"]
    datatype, dataset, rate = (fields.get(f"core:{key}") for key in ("datatype", "dataset", "sample_rate"))
    match = re.fullmatch(r"([rc])(?:([iu])(8)(?:_[lb]e)?|([iuf])(16|32|64)_([lb])e)", str(datatype))
    if not match:
        raise InputError(f"its SigMF core:datatype {brief(datatype)} is unknown")
    if match[1] == "c":
        raise InputError(IQ)
    if count_in(fields, "core:num_channels", 1) != 1:
        raise InputError("has several channels; save the one with the symbols by itself")
    is_beside = isinstance(dataset, str) and Path(dataset).name == dataset and "\0" not in dataset
    if dataset is not None and not is_beside:
        raise InputError(f"its SigMF core:dataset {brief(dataset)} is not the name of a file beside it")
    order, letter, bits = ">" if match[6] == "b" else "<", match[2] or match[4], int(match[3] or match[5])
    kind = np.dtype(f"{order}{letter}{bits // 8}")
    skips: list[tuple[int, int]] = []
    for capture in metadata.get("captures", []):
        if size := count_in(capture, "core:header_bytes"):
            sample = max(0, count_in(capture, "core:sample_start") - count_in(fields, "core:offset"))
            skips.append((sample * kind.itemsize + sum(count for _, count in skips), size))
    rate = rate if isinstance(rate, int | float) and 0 < rate < MAX_STATED_RATE else None
    trailing = count_in(fields, "core:trailing_bytes")
    return Recording(dataset, match[0], kind, skips, trailing, rate, bool(fields.get(PACKED)))


def _fields_in(meta: Path) -> Metadata:
    """The global fields, or none where they cannot be read: scanning the metadata itself will say why."""
    try:
        return dict(read_metadata(meta)["global"]) if meta.is_file() else {}
    except InputError:
        return {}


def dataset_of(meta: Path) -> Path:
    """The file that holds a recording's samples."""
    name = _fields_in(meta).get("core:dataset")
    return meta.parent / name if isinstance(name, str) and "\0" not in name else meta.with_suffix(DATA)


def is_described(path: Path, form: str | None) -> bool:
    """Whether metadata beside a data file describes it, and as items of this form if one is given."""
    if not path.name or not (meta := path.with_suffix(META)).is_file() or dataset_of(meta) != path:
        return False
    return form is None or str(_fields_in(meta).get("core:datatype")).split("_")[0] == f"r{form}"
