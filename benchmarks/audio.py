"""The figures of docs/audio.md. Arguments choose among: recordings, noise, hour."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
from gnuradio import analog, blocks, digital, gr
from gnuradio import filter as filters
from gnuradio.glrtcode._support.inputs import Array
from gnuradio.glrtcode.captures.audio import Guess, NoSymbolRate, guess_signals, sampled_sound
from gnuradio.glrtcode.definitions import catalogue
from gnuradio.glrtcode.definitions.loader import load_code
from gnuradio.glrtcode.search.finder import Decoded
from gnuradio.glrtcode.search.packets.finder import PacketSearch
from scipy import signal

SATELLITES = Path(__file__).resolve().parents[2] / "shared" / "satellites"
RATE = 48000
HOUR_RATE = 8000  # keeps the long run short
LOOP_BANDWIDTHS = (0.015, 0.03, 0.06)  # GNU Radio is credited with the best of these on each recording
NOISE_LEVELS = (0.25, 0.35, 0.45)  # RMS after averaging over one symbol, over that of the packets
CHANGES: dict[str, Callable[[Array], tuple[Array, int]]] = {
    "as recorded": lambda audio: (audio, RATE),
    "22,050 Hz": lambda audio: (signal.resample_poly(audio, 22050, RATE), 22050),
    "44,100 Hz": lambda audio: (signal.resample_poly(audio, 44100, RATE), 44100),
    "inverted": lambda audio: (-audio, RATE),
    "DC offset": lambda audio: (audio / 2 + 0.4, RATE),
}
ONE_CORE = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # as the command has it
# The child reports its own peak: its rusage would start from this process's size.
DEMODULATE = """
import sys, time
from pathlib import Path
from gnuradio.glrtcode.captures.audio import guess_signals, sound_file
guess = guess_signals(sound_file(Path(sys.argv[1])))[0]
count = sum(map(len, guess.symbols()))
peak = int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 1024
print(f"{guess.describe()}, {count} symbols, {time.process_time():.0f} s of CPU, peak {peak:.0f} MB")
"""


class Recording(NamedTuple):
    name: str
    audio: Array
    baud: float
    protocol: str
    listed: set[str]

    def frames(self, streams: Iterable[Array]) -> set[str]:
        reports = []
        for symbols in streams:
            search = PacketSearch([load_code(self.protocol)], 1e-9)
            reports += search.feed((symbols > 0).view(np.uint8), symbols) + search.finish()
        return {np.packbits(found.bits).tobytes().hex() for found in reports if isinstance(found, Decoded)}


def recordings() -> Iterator[Recording]:
    """Those whose frames the catalogue can decode."""
    for name, truth in json.loads((SATELLITES / "truth.json").read_text()).items():
        if (path := SATELLITES / f"{name}.flac").exists() and truth["protocol"] in catalogue.stack_names():
            audio = soundfile.read(path, dtype="float32")[0]
            yield Recording(name, audio, truth["baud"], truth["protocol"], set(truth["frames"]))


def guesses(audio: Array, rate: float = RATE) -> list[Guess]:
    try:
        return guess_signals(sampled_sound([audio], rate))
    except NoSymbolRate:
        return []


def streams(found: list[Guess]) -> list[Array]:
    return [np.concatenate(list(guess.symbols())) for guess in found]


def packet_level(audio: Array) -> float:
    """Their RMS over 10 ms. Packets are the quietest part of an FM receiver's output."""
    return float(np.sqrt(np.quantile(np.convolve(audio**2, np.ones(480) / 480, "valid"), 0.05)))


def gnu_radio(audio: Array, baud: float, tones: tuple[float, float] | None, bandwidth: float) -> Array:
    """The usual receiver, told the rate and the tones: matched filter, DC blocker, AGC and Gardner's loop."""
    period = RATE / baud
    chain = [blocks.vector_source_f(audio.tolist())]
    if tones:
        taps = filters.firdes.low_pass(1, RATE, (tones[1] - tones[0] + baud) / 2, baud / 4)
        chain += [
            filters.freq_xlating_fir_filter_fcf(1, taps, sum(tones) / 2, RATE),
            analog.quadrature_demod_cf(1),
        ]
    chain += [
        filters.fir_filter_fff(1, [1 / round(period)] * round(period)),
        filters.dc_blocker_ff(round(32 * period), True),
        analog.agc_ff(0.02 / period, 1, 1),
        digital.symbol_sync_ff(digital.TED_GARDNER, period, bandwidth, 1, 1.47, 0.004 * period, 1),
        blocks.vector_sink_f(),
    ]
    level = packet_level(audio)
    chain.insert(-3, blocks.multiply_const_ff(RATE / np.pi / (tones[1] - tones[0]) if tones else 1 / level))
    top = gr.top_block()
    top.connect(*chain)
    top.run()
    return np.array(chain[-1].data(), np.float32)


def best_of_gnu_radio(recording: Recording, audio: Array, tones: tuple[float, float] | None) -> set[str]:
    return max(
        (recording.frames([gnu_radio(audio, recording.baud, tones, bw)]) for bw in LOOP_BANDWIDTHS), key=len
    )


def on_recordings() -> None:
    print(
        "recording, listed frames; then listed/all frames from: supplied symbols, GNU Radio,",
        ", ".join(CHANGES),
    )
    spent = lasted = 0.0
    for recording in recordings():
        began = time.process_time()
        streams(found := guesses(recording.audio))
        spent, lasted = spent + time.process_time() - began, lasted + len(recording.audio) / RATE
        results = [
            recording.frames([np.fromfile(SATELLITES / f"{recording.name}.f32", "<f4")]),
            best_of_gnu_radio(recording, recording.audio, found[0].tones),
            *(recording.frames(streams(guesses(*change(recording.audio)))) for change in CHANGES.values()),
        ]
        counts = (f"{len(frames & recording.listed):3}/{len(frames):<3}" for frames in results)
        print(f"{recording.name:10} {len(recording.listed):2}", *counts, found[0].describe(), flush=True)
    print(f"demodulating took {spent / lasted:.3f} of the recordings' {lasted:.0f} s")


def in_noise() -> None:
    rng = np.random.default_rng(0)
    totals = np.zeros((len(NOISE_LEVELS), 2), int)
    for recording in recordings():
        tones = guesses(recording.audio)[0].tones
        amplitude = packet_level(recording.audio)
        for level, total in zip(NOISE_LEVELS, totals, strict=True):
            sigma = level * amplitude * np.sqrt(RATE / recording.baud)
            audio = (recording.audio + rng.normal(0, sigma, len(recording.audio))).astype(np.float32)
            total += (
                len(best_of_gnu_radio(recording, audio, tones)),
                len(recording.frames(streams(guesses(audio)))),
            )
    for level, (theirs, ours) in zip(NOISE_LEVELS, totals, strict=True):
        print(f"noise {level}: GNU Radio {theirs} frames, this module {ours}")


def on_an_hour() -> None:
    packets = signal.resample_poly(soundfile.read(SATELLITES / "1kuns_pf.flac")[0], HOUR_RATE, RATE)
    rng = np.random.default_rng(0)
    for minutes in (2, 60):
        with tempfile.NamedTemporaryFile(suffix=".wav") as file:
            with soundfile.SoundFile(file.name, "w", HOUR_RATE, 1) as sound:
                for minute in range(minutes):
                    sound.write(rng.normal(0, 0.2, 60 * HOUR_RATE))
                    if minute == minutes * 3 // 4:
                        sound.write(packets)
            print(f"{minutes} minutes with two packets:", end=" ", flush=True)
            subprocess.run([sys.executable, "-c", DEMODULATE, file.name], check=True, env=ONE_CORE)


PARTS = {"recordings": on_recordings, "noise": in_noise, "hour": on_an_hour}
if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
