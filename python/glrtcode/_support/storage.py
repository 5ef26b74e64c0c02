"""Atomic file writes, and the disk cache of slow tables and compiled loops."""

import contextlib
import hashlib
import io
import os
import secrets
import shutil
import zipfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

import numpy as np

from .. import __version__
from .inputs import Array

# What was made on installing lies in the package, so that it serves every user, whoever installed it.
INSTALLED = Path(__file__).parents[1] / "__pycache__"


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Write a file that appears whole under ``path``, or not at all."""
    if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
        with path.open("wb") as file:
            yield file
        return
    path = path.resolve()
    draft = path.with_name(f".{path.name}.{secrets.token_hex(6)}.tmp")
    try:
        file = draft.open("xb")
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    try:
        with file:
            yield file
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _own_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "glrtcode"


def table_folders() -> list[Path]:
    chosen = os.environ.get("GLRTCODE_CACHE")
    return [Path(chosen)] if chosen else [_own_folder(), INSTALLED]


def loop_folders() -> list[Path]:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return [Path(chosen, "glrtcode")] if chosen else [INSTALLED, table_folders()[0]]


def _first_writable(folders: Sequence[Path]) -> Path | None:
    for folder in folders:
        with contextlib.suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return folder
    return None


def can_cache() -> bool:
    return bool(_first_writable(loop_folders()) and _first_writable(table_folders()))


@contextlib.contextmanager
def installing() -> Iterator[None]:
    """Meanwhile tables go into the package, unless that cannot be written or the user has chosen a place."""
    moved = not os.environ.get("GLRTCODE_CACHE") and _first_writable([INSTALLED])
    if moved:
        os.environ["GLRTCODE_CACHE"] = str(INSTALLED)
    try:
        yield
    finally:
        if moved:
            del os.environ["GLRTCODE_CACHE"]


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr((__version__, *parts)).encode()).hexdigest()[:32]


class Entry:
    """Named arrays on disk, read from any of ``folders`` and written to the first that allows it."""

    def __init__(self, folders: Sequence[Path], kind: str, key: str) -> None:
        self._folders, self._digest = folders, _digest(kind, key)
        self._name = f"{kind}-{self._digest}.npz"

    def load(self) -> dict[str, Array] | None:
        """An intact copy, if there is one. A folder that the user has chosen is filled from the package."""
        tables = self._read(self._folders)
        if tables is None and (tables := self._read([INSTALLED])) is not None:
            self.save(tables)
        return tables

    def _read(self, folders: Sequence[Path]) -> dict[str, Array] | None:
        """The archive's CRCs catch damage."""
        for folder in folders:
            # A damaged archive can raise nearly anything; every failure means the same thing.
            with contextlib.suppress(Exception), zipfile.ZipFile(folder / self._name) as archive:
                tables = {name: _parse(archive.read(name)) for name in archive.namelist()}
                if archive.comment == self._seal(tables):
                    return tables
        return None

    def save(self, tables: dict[str, Array]) -> None:
        """A full disk, like a folder that cannot be written, only costs the next run time."""
        if not (folder := _first_writable(self._folders)):
            return
        with (
            contextlib.suppress(OSError),
            replacing(folder / self._name) as file,
            zipfile.ZipFile(file, "w") as archive,
        ):
            archive.comment = self._seal(tables)
            for name, table in tables.items():
                with archive.open(name, "w") as member:
                    np.save(member, table, allow_pickle=False)

    def _seal(self, tables: dict[str, Array]) -> bytes:
        return _digest(self._digest, sorted(tables)).encode()


def cached(kind: str, key: str, build: Callable[[], dict[str, Array]]) -> dict[str, Array]:
    """Return ``build()``, from disk where an intact copy is there."""
    entry = Entry(table_folders(), kind, key)
    if (tables := entry.load()) is None:
        entry.save(tables := build())
    return tables


def _parse(member: bytes) -> Array:
    table: Array = np.load(io.BytesIO(member), allow_pickle=False)
    return table
