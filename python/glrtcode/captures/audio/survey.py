"""The first pass over a sound: which modulations and symbol rates are worth a search."""

from ..._support.inputs import InputError, real
from ..capture import Progress, no_progress
from .clock import RATE_TOLERANCE
from .demodulator import Signal
from .filters import Track, blocks
from .guess import MAX_SIGNALS, Guess, NoSymbolRate
from .receiver import AudioGuess
from .sightings import find_sightings
from .sound import Audio, Sound
from .stereo import distinct_channels
from .trial import Sighting
from .units import guess_units
from .waveform import Waveform

LOWEST_BAUD = 30.0
FEWEST_SAMPLES = 2.0  # a symbol
_MARGINS_PER_BLOCK = 32
_BLOCK_SECONDS = 6.0
_BLOCK_SAMPLES = (1 << 15, 1 << 20)  # the least and the most
# Tones in step with the symbols also pass for plain FSK at twice the rate, which then has twice the evidence.
_TONES_PREFERENCE = 4.0


class _Tally:
    """Each different signal's best sighting, and the evidence of all of them."""

    def __init__(self) -> None:
        self._best: list[Sighting] = []
        self._totals: list[float] = []

    def add(self, sighting: Sighting) -> None:
        weight = sighting.evidence * (_TONES_PREFERENCE if sighting.signal.tones else 1)
        for index, best in enumerate(self._best):
            if best.signal.matches(sighting.signal):
                self._best[index] = max(best, sighting, key=lambda seen: seen.evidence)
                self._totals[index] += weight
                return
        self._best.append(sighting)
        self._totals.append(weight)

    def leaders(self) -> list[Signal]:
        order = sorted(range(len(self._best)), key=self._totals.__getitem__, reverse=True)
        return [self._best[index].signal for index in order[:MAX_SIGNALS]]


def _rates(audio: Audio, baud: float | None) -> tuple[float, float]:
    highest = audio.rate / FEWEST_SAMPLES
    if baud is None:
        return LOWEST_BAUD, highest
    if not 1 <= real("the symbol rate", baud) <= highest:
        raise InputError(
            f"cannot hold {baud:g} baud: at {audio.rate:.0f} samples a second, "
            f"the symbol rate must be from 1 to {highest:.0f}"
        )
    return baud * (1 - RATE_TOLERANCE), baud * (1 + RATE_TOLERANCE)


def _signals(audio: Audio, baud: float | None, progress: Progress) -> list[Signal]:
    lowest, highest = _rates(audio, baud)
    channels = distinct_channels(audio)
    size = min(max(round(_BLOCK_SECONDS * audio.rate), _BLOCK_SAMPLES[0]), _BLOCK_SAMPLES[1])
    tally = _Tally()
    for block in blocks(audio.frames(), size, size // _MARGINS_PER_BLOCK):
        for channel in channels:
            for sighting in find_sightings(Track(block.samples[:, channel], audio.rate), lowest, highest):
                tally.add(sighting._replace(signal=sighting.signal._replace(channel=channel)))
        progress((block.stop - block.start) / audio.rate)
        if audio.live and tally.leaders():
            break
    if tally.leaders():
        return tally.leaders()
    if baud:
        return [Signal(baud, channel=channel) for channel in channels[:MAX_SIGNALS]]
    raise NoSymbolRate(
        "has no symbol rate of FSK, 4FSK or AFSK. Record an FM receiver's unfiltered "
        "audio, or give --baud if the signal is weak. IQ samples must be demodulated first, as in "
        "examples/iq_fsk.grc"
    )


def guess_signals(sound: Sound, baud: float | None = None, progress: Progress = no_progress) -> list[Guess]:
    """The few best readings of a sound, best first. A search of them all must pay for their number.

    Live audio is read only until it shows a signal. With ``baud``, there is always a guess.
    """
    if isinstance(sound, Waveform):
        return guess_units(sound, baud, progress)
    assert isinstance(sound, Audio)
    return [AudioGuess(sound, signal) for signal in _signals(sound, baud, progress)]
