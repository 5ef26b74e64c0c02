"""The samples of a SigMF recording: a pair of files, a raw file with metadata beside it, or an archive."""

import contextlib
import functools
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import IO, NamedTuple

from .._support.inputs import InputError
from . import sigmf_metadata
from .byte_stream import Bytes, without
from .capture import Capture
from .samples import byte_capture, items, typed_capture
from .sigmf_metadata import DATA, META, Metadata

ARCHIVES = (".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.bz2", ".sigmf.zip")
ARCHIVE_ERRORS = (tarfile.TarError, zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError)


class _Member(NamedTuple):
    size: int
    open: Callable[[], IO[bytes] | None]


class Opened(NamedTuple):
    metadata: Metadata
    file: IO[bytes]
    size: int


def recording_capture(metadata: Metadata, data: Bytes, form: str | None) -> Capture:
    recording, label = sigmf_metadata.describe_recording(metadata), "SigMF, "
    body = without(data, recording.skips, data.size - recording.trailing)
    if recording.is_packed and form is None:
        capture = byte_capture(label, items(body, recording.kind), "packed", True)
    else:
        capture = typed_capture(label + recording.datatype, body, recording.kind, form)
    capture.datatype = recording.datatype
    capture.rate = recording.rate and recording.rate * capture.bits_per_item
    return capture


def open_pair(path: Path, stack: contextlib.ExitStack) -> Opened:
    """``path`` is the metadata, or the data beside it."""
    metadata = sigmf_metadata.read_metadata(path.with_suffix(META))
    dataset = sigmf_metadata.describe_recording(metadata).dataset
    source = path.with_name(dataset) if dataset else path.with_suffix(DATA)
    if not source.is_file():
        raise InputError(f"its SigMF data file {source.name} is missing")
    return Opened(metadata, stack.enter_context(source.open("rb")), source.stat().st_size)


def _members(path: Path, stack: contextlib.ExitStack) -> dict[str, _Member]:
    if path.suffix == ".zip":
        zipped = stack.enter_context(zipfile.ZipFile(path))
        if any(info.flag_bits & 1 for info in zipped.infolist()):
            raise InputError("is an encrypted archive; unpack it and scan the folder")
        return {
            i.filename: _Member(i.file_size, functools.partial(zipped.open, i)) for i in zipped.infolist()
        }
    tar = stack.enter_context(tarfile.open(path))  # noqa: SIM115
    return {m.name: _Member(m.size, functools.partial(tar.extractfile, m)) for m in tar if m.isfile()}


def open_archive(path: Path, stack: contextlib.ExitStack) -> Opened:
    members = _members(path, stack)
    metas = [name for name in members if name.endswith(META) and not Path(name).name.startswith(".")]
    data = members.get(metas[0].removesuffix(META) + DATA) if len(metas) == 1 else None
    if data is None or members[metas[0]].size > sigmf_metadata.MAX_META_BYTES:
        raise InputError("is not an archive of exactly one SigMF recording; unpack it and scan the folder")
    meta_file, data_file = members[metas[0]].open(), data.open()
    assert meta_file and data_file
    metadata = sigmf_metadata.parse_metadata(meta_file.read().decode("utf-8-sig", "replace"))
    return Opened(metadata, data_file, data.size)
