"""Audio and waveforms as captures: one for each guess at the modulation and the symbol rate."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from .._support.inputs import InputError
from . import audio
from .byte_stream import Bytes
from .capture import Capture, Chunk, Progress, Reading
from .forms import InputOptions
from .text.durations import Pulses


class _OtherPolarity(Reading):
    """Turning four levels upside down inverts the first bit of each pair."""

    def take(self, chunk: Chunk) -> Chunk:
        assert chunk.soft is not None
        soft = (chunk.soft.reshape(-1, 2) * np.array([-1, 1], np.float32)).ravel()
        return Chunk((soft > 0).view(np.uint8), soft)


class _Symbols:
    """A guess's chunks, which can be read again. Only the first pass counts as progress."""

    def __init__(self, guess: audio.Guess, progress: Progress) -> None:
        self._guess, self._progress = guess, [progress]

    def __iter__(self) -> Iterator[Chunk]:
        chunks = self._guess.symbols(self._progress.pop()) if self._progress else self._guess.symbols()
        return (Chunk((soft > 0).view(np.uint8), soft) for soft in chunks)


def _capture(sound: audio.Sound, guess: audio.Guess, progress: Progress) -> Capture:
    capture = Capture(f"{sound.form}, {guess.describe()}", _Symbols(guess, progress))
    capture.rate, capture.baud = guess.baud * guess.bits_per_symbol, guess.baud
    capture.seconds = guess.seconds
    if guess.bits_per_symbol == 2:
        capture.readings.append(_OtherPolarity("inverted", 1))
        capture.tried = "tried in both polarities"
    return capture


def _captures(make: Callable[[], audio.Sound], data: Bytes, baud: float | None) -> list[Capture]:
    """Half of the file's size is counted while it is surveyed, and half while it is searched."""
    tell, size = data.progress, data.size
    if size:
        data.progress = lambda count: tell(count / 2)
    sound = make()

    def share(part: float) -> Progress:
        return lambda seconds: tell(part * size * seconds / sound.duration if sound.duration else 0)

    surveying = share(0 if sound.duration is None or data.position else 0.5)
    try:
        guesses = audio.guess_signals(sound, baud, surveying)
    except audio.NoSymbolRate as error:
        return [Capture(sound.form, (), no_signal=str(error))]
    guesses = guesses[:1] if sound.duration is None else guesses  # a live stream may never end
    return [_capture(sound, guess, share(0.5 / len(guesses))) for guess in guesses]


def file_captures(data: Bytes, path: Path | None, options: InputOptions) -> list[Capture]:
    def make() -> audio.Sound:
        sound = audio.sound_file(path if path and path.is_file() else data)
        if options.sample_rate not in (None, sound.rate):
            raise InputError(f"states its own sample rate, {sound.rate:g}, so --sample-rate does not apply")
        return sound

    return _captures(make, data, options.baud)


def sampled_captures(capture: Capture, rate: float, data: Bytes, baud: float | None) -> list[Capture]:
    """Of a capture whose values, or else bits, are the samples of a waveform."""
    form = f"{capture.form.replace('soft symbols', 'samples')} at {rate:.8g} samples a second"

    def make() -> audio.Sound:
        if capture.values is not None:
            return audio.sampled_sound(capture.values, rate, form)
        return audio.logic_sound((chunk.bits for chunk in capture.chunks), rate, form)

    return _captures(make, data, baud)


def pulse_captures(pulses: Pulses, data: Bytes, baud: float | None) -> list[Capture]:
    return _captures(lambda: audio.pulse_sound(pulses.lengths, pulses.words, pulses.start), data, baud)
