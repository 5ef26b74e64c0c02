"""The files that the command's arguments stand for."""

import os
from collections.abc import Iterable
from pathlib import Path

from .meta_sink import DETACHED, detached_header
from .sigmf_metadata import DATA, META, dataset_of, is_described

_NOT_CAPTURES = {
    ".md", ".rst", ".json", ".yml", ".yaml", ".py", ".grc", ".png", ".jpg", ".svg", ".pdf", ".html",
}  # fmt: skip


def _in_folder(folder: str) -> list[str]:
    found: list[str] = []
    # A folder that cannot be listed is passed on as a file, so that its error is reported in its place.
    for parent, folders, names in os.walk(folder, onerror=lambda error: found.append(error.filename)):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            path = Path(parent, name)
            special = path.exists() and not path.is_file()
            if not (name.startswith(".") or path.suffix.lower() in _NOT_CAPTURES or special):
                found.append(str(path))
    return found


def _data_file(name: str) -> Path:
    path = Path(name)
    if path.suffix == DETACHED and detached_header(path.with_suffix("")):
        return path.with_suffix("")
    return dataset_of(path) if path.suffix == META else path


def _rank(name: str) -> int:
    """Of the names of one capture, the lowest is listed: a raw file that leads to its metadata, if any."""
    path = Path(name)
    if path.suffix == META:
        return 1
    return 0 if path.suffix != DATA and is_described(path, None) else 3 if path.suffix == DETACHED else 2


def _chosen(names: list[str]) -> list[str]:
    metas = sorted({name for name in names if name.endswith(META)})
    return metas if len(metas) > 1 else [min(names, key=_rank)]  # recordings may be parts of one data file


def expand(arguments: Iterable[str]) -> list[str]:
    """Folders become their captures, in order. A capture named by both of its files is listed once."""
    listed: dict[Path, list[str]] = {}
    for argument in arguments:
        for name in (_in_folder(argument) or [argument]) if os.path.isdir(argument) else [argument]:
            listed.setdefault(_data_file(name), []).append(name)
    return [name for names in listed.values() for name in _chosen(names)]


def files_of(name: str) -> list[Path]:
    """Every file that is part of a capture, or would be."""
    data = _data_file(name)
    beside = [data.with_suffix(META), data.with_suffix(DATA), Path(f"{data}{DETACHED}")] if data.name else []
    return [Path(name), data, *beside]


def size_of(name: str) -> int:
    """The bytes that reading a capture will report as its progress; 0 where that is unknown."""
    data = _data_file(name)
    return os.path.getsize(data) if os.path.isfile(data) else 0
