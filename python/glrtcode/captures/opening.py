"""From a path to a stream of bits, in whatever form the file has."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path

from .._support.inputs import InputError
from . import foreign, meta_sink, numpy_files, sigmf_metadata, sigmf_reading
from .byte_stream import Bytes
from .byte_traits import has_two_levels
from .capture import Capture, Progress, no_progress
from .forms import BYTE_FORMS, TEXT_FORMS, InputOptions
from .raw import raw_capture
from .text.pieces import is_text
from .text.reading import read_pulses, read_text_capture
from .waveforms import as_waveform, sample_form

_SUFFIX_FORMS = {".f32": "f32", ".float": "f32", ".i8": "i8", ".s8": "i8", ".int8": "i8", ".hex": "hex"}
_RAW_AUDIO_SUFFIXES = (".pcm", ".s16")


def _refuse(what: str, **given: object) -> None:
    """An option that cannot be obeyed is not ignored."""
    for name, value in given.items():
        if value is not None:
            raise InputError(f"is {what}, so --{name.replace('_', '-')} does not apply")


def _binary(data: Bytes, path: Path | None, options: InputOptions) -> Capture | None:
    """A file that says what it holds."""
    form = options.form
    if form == "npy" or data.head.startswith(numpy_files.MAGIC):
        return numpy_files.npy_capture(data, None if form == "npy" else form)
    if meta_sink.is_header(data.head):
        return meta_sink.inline_capture(data, form)
    header = meta_sink.detached_header(path) if path else None
    return meta_sink.detached_capture(header, data, form) if header else None


def _text(data: Bytes, form: str | None, options: InputOptions) -> list[Capture]:
    pulses = read_pulses(data, form, options.column)
    if pulses is None:
        return as_waveform(read_text_capture(data, form, options.column), data, options)
    from . import sounds

    _refuse(pulses.words, sample_rate=options.sample_rate)
    return sounds.pulse_captures(pulses, data, options.baud)


def _stream(data: Bytes, path: Path | None, options: InputOptions) -> list[Capture]:
    form, suffix = options.form, path.suffix.lower() if path else ""
    if foreign.is_audio(data.head, suffix * (form is None and options.sample_rate is None)):
        from . import sounds

        _refuse("audio", format=form, column=options.column)
        return sounds.file_captures(data, path, options)
    foreign.refuse_by_signature(data.head)
    if (capture := _binary(data, path, options)) is None:
        if form is None:
            foreign.refuse_by_suffix(suffix)
            form = _SUFFIX_FORMS.get(suffix)
        opening = data.opening()
        if form in TEXT_FORMS or (form is None and is_text(opening) and not has_two_levels(opening)):
            return _text(data, form, options)
        if form is None and options.sample_rate:
            form = sample_form(data)
        elif form is None and (options.baud or suffix in _RAW_AUDIO_SUFFIXES):
            raise InputError("is raw audio, which does not state its rate: give --sample-rate")
        capture = raw_capture(data, form)
    _refuse("not a table in text", column=options.column)
    return as_waveform(capture, data, options)


def _is_recording(path: Path, form: str | None) -> bool:
    """Whether SigMF metadata says how to read it. A data file can also be read raw, as another type."""
    if form == "sigmf" or path.suffix == sigmf_metadata.META:
        return True
    if path.suffix == sigmf_metadata.DATA and form is None:
        return True
    return sigmf_metadata.is_described(path, None if form in BYTE_FORMS else form)


def _open(
    path: Path | None, options: InputOptions, stack: contextlib.ExitStack, progress: Progress
) -> list[Capture]:
    if options.form == "durations":
        _refuse("read as durations", column=options.column)
    if path is None:
        if options.form == "sigmf":
            raise InputError("a SigMF recording cannot come through a pipe")
        return _stream(Bytes(sys.stdin.buffer.read1, progress), None, options)  # type: ignore[union-attr]
    is_archive = path.name.endswith(sigmf_reading.ARCHIVES)
    if is_archive or _is_recording(path, options.form):
        _refuse("a SigMF recording", column=options.column)
        opener = sigmf_reading.open_archive if is_archive else sigmf_reading.open_pair
        metadata, file, size = opener(path, stack)
        data, form = Bytes(file.read, progress, size), None if options.form == "sigmf" else options.form
        capture = sigmf_reading.recording_capture(metadata, data, form)
        capture.datatype = None if is_archive else capture.datatype
        return as_waveform(capture, data, options)
    if path.suffix == meta_sink.DETACHED and meta_sink.detached_header(path.with_suffix("")):
        path = path.with_suffix("")
        if not path.exists():
            raise InputError(f"holds only headers, and their data file {path.name} is missing")
    source = stack.enter_context(path.open("rb"))
    data = Bytes(source.read1, progress, path.stat().st_size)
    data.file = source if path.is_file() else None
    return _stream(data, path, options)


@contextlib.contextmanager
def open_capture(
    name: str | Path, options: InputOptions, progress: Progress = no_progress
) -> Iterator[list[Capture]]:
    """One capture, or for a sound one for each guess at its symbols. The name "-" is standard input."""
    try:
        with contextlib.ExitStack() as stack:
            yield _open(None if name == "-" else Path(name), options, stack, progress)
    except sigmf_reading.ARCHIVE_ERRORS as error:
        problem = str(error).splitlines()[0].rstrip(":")
        raise InputError(f"is not a valid SigMF archive: {problem}") from None
