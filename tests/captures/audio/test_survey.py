import json
import shutil
import subprocess

import numpy as np
import pytest
import radio
import soundfile
from gnuradio.glrtcode._support.inputs import InputError
from gnuradio.glrtcode.captures.audio import NoSymbolRate, guess_signals, sampled_sound, sound_file
from gnuradio.glrtcode.captures.forms import InputOptions
from gnuradio.glrtcode.captures.loading import load_capture
from radio import RATE
from scipy import signal

# The transmitter, its symbol rate and shape, the receiver, and the modulation that it should be called.
SIGNALS = {
    "gmsk": (radio.fsk, 9600, "gmsk", {"width": 15000, "offset": 900}, "FSK"),
    "narrow gmsk": (radio.fsk, 9600, "narrow", {"width": 15000}, "FSK"),
    "fast": (radio.fsk, 19200, "gmsk", {"deviation": 4800, "width": 30000}, "FSK"),
    "pager": (radio.fsk, 512, "square", {"deviation": 4500}, "FSK"),
    "odd rate": (radio.fsk, 1733, "gmsk", {"deviation": 800}, "FSK"),
    "dmr": (radio.fsk4, 4800, "rrc", {"deviation": 1944, "offset": 300}, "4FSK"),
    "four-level pager": (radio.fsk4, 3200, "square", {"deviation": 4800, "width": 16000}, "4FSK"),
    "bell 202": (radio.afsk, 1200, (1200, 2200), {}, "AFSK"),
    "ffsk": (radio.afsk, 2400, (1200, 2400), {}, "AFSK"),
    "narrow shift": (radio.afsk, 300, (1600, 1800), {}, "AFSK"),
}


def guesses(audio, rate=RATE, **options):
    return guess_signals(sampled_sound(np.array_split(audio, 7), rate), **options)


def soft(guess):
    return np.concatenate(list(guess.symbols()))


def packet(rng, name, count=480):
    send, baud, shape, *_ = SIGNALS[name]
    bits = rng.integers(0, 2, 4 * count if send is radio.fsk4 else count)
    return bits, send(np.concatenate([[0, 1] * 8, bits, [0, 1]]), baud, shape)


@pytest.mark.parametrize("name", SIGNALS)
def test_a_packet_in_noise_gives_its_modulation_rate_bits_and_time(rng, name):
    _, baud, _, receiver, modulation = SIGNALS[name]
    bits, baseband = packet(rng, name)
    best = guesses(radio.received({0.4: baseband}, 2.2, rng, **receiver))[0]
    assert (best.modulation, best.baud) == (modulation, pytest.approx(baud, rel=0.003))
    wrong, at = radio.errors(soft(best), bits)
    assert wrong == 0
    assert best.seconds(at) == pytest.approx(0.4 + 16 / best.bits_per_symbol / baud, abs=4 / baud)


def test_tones_are_measured_despite_de_emphasis(rng):
    bits, baseband = packet(rng, "bell 202")
    audio = signal.lfilter(*signal.butter(1, 300, fs=RATE), radio.received({0.2: baseband}, 1, rng))
    best = guesses(audio)[0]
    assert best.tones == pytest.approx((1200, 2200), rel=0.06) and radio.errors(soft(best), bits)[0] == 0


def test_inverted_four_levels_are_among_the_readings(tmp_path, rng):
    bits, baseband = packet(rng, "dmr")
    soundfile.write(tmp_path / "a.wav", -radio.received({0.1: baseband}, 0.5, rng, 1944), RATE)
    upright, inverted = load_capture(tmp_path / "a.wav", InputOptions(), 10**6)
    assert radio.errors(inverted.soft, bits)[0] == 0 < radio.errors(upright.soft, bits)[0]


def test_a_handsets_bursts_are_each_too_short_but_tell_together(rng):
    bursts = {0.06 * index: radio.fsk4(rng.integers(0, 2, 264), 4800) for index in range(1, 30)}
    best = guesses(radio.received(bursts, 2, rng, 1944))[0]
    assert (best.modulation, best.baud) == ("4FSK", pytest.approx(4800, rel=0.003))


def test_a_long_preamble_of_flags_does_not_hide_the_rate(rng):
    bits = np.concatenate([np.tile([0] * 7 + [1], 70), rng.integers(0, 2, 300)])
    best = guesses(np.pad(radio.afsk(bits, 1200), RATE // 2))[0]
    assert (best.modulation, best.baud) == ("AFSK", pytest.approx(1200, rel=0.003))


def test_one_short_packet_late_in_a_long_recording(rng):
    bits, baseband = packet(rng, "gmsk", 400)
    [best] = guesses(radio.received({12.9: baseband}, 14, rng, width=15000))
    wrong, at = radio.errors(soft(best), bits)
    assert wrong == 0 and best.seconds(at) == pytest.approx(12.9017, abs=0.001)


def test_two_rates_on_one_channel_are_both_guessed(rng):
    bursts = {
        at: radio.fsk(rng.integers(0, 2, 500), baud, "square") for at, baud in ((0.1, 512), (1.3, 2400))
    }
    found = guesses(radio.received(bursts, 1.8, rng, 4500))
    assert sorted(guess.baud for guess in found) == pytest.approx([512, 2400], rel=0.003)


@pytest.mark.parametrize("rate", [22050, 44100, 192000])
def test_any_sample_rate_with_an_offset_that_drifts(rng, rate):
    bits, baseband = packet(rng, "gmsk")
    audio = signal.resample_poly(radio.received({0.2: baseband}, 0.5, rng, width=15000), rate, RATE)
    best = guesses(np.linspace(0.5, 1, len(audio)) - audio, rate)[0]
    assert best.baud == pytest.approx(9600, rel=0.003) and radio.errors(-soft(best), bits)[0] == 0


def test_a_given_rate_overrides_and_always_gives_a_guess(rng):
    bits, baseband = packet(rng, "bell 202")
    audio = radio.received({0.1: baseband, 0.7: packet(rng, "gmsk")[1]}, 1, rng)
    [best] = guesses(audio, baud=1200)
    assert best.modulation == "AFSK" and radio.errors(soft(best), bits)[0] == 0
    assert [(guess.modulation, guess.baud) for guess in guesses(audio, baud=3333)] == [("FSK", 3333)]


@pytest.mark.parametrize("baud", [0, -5, 30000, float("nan")])
def test_an_impossible_rate_is_refused(baud):
    with pytest.raises(InputError, match="must be from 1 to 24000"):
        guesses(np.zeros(100), baud=baud)


def test_each_pass_reports_the_whole_duration(rng):
    steps = []
    best = guesses(radio.received({0.2: packet(rng, "gmsk")[1]}, 1.5, rng), progress=steps.append)[0]
    assert sum(steps) == pytest.approx(1.5, abs=0.001)
    assert len(list(best.symbols(steps.append))) > 1 and sum(steps) == pytest.approx(3, abs=0.002)


def melody(rng):
    notes = [np.arange(rng.integers(4000, 12000)) / RATE for _ in range(12)]
    return np.concatenate(
        [
            sum(signal.sawtooth(700 * 2 ** (key / 12) * t) for key in rng.integers(0, 36, 3)) * np.exp(-8 * t)
            for t in notes
        ]
    )


NO_DATA = {
    "silence": lambda rng: np.zeros(RATE),
    "nothing": lambda rng: np.zeros(0),
    "three samples": lambda rng: np.array([0.1, -0.2, 0.3]),
    "receiver noise": lambda rng: radio.received({}, 3, rng),
    "tone": lambda rng: np.sin(np.arange(RATE) * 0.13),
    "square wave": lambda rng: signal.square(np.arange(RATE) * 0.0576),
    "sweep": lambda rng: signal.chirp(np.arange(2 * RATE) / RATE, 100, 2, 8000),
    "preamble": lambda rng: radio.received({0.1: radio.fsk(np.tile([0, 1], 500), 1200)}, 1, rng),
    "music": melody,
}


@pytest.mark.parametrize("name", NO_DATA)
def test_sounds_without_data_have_no_symbol_rate(rng, name):
    with pytest.raises(NoSymbolRate, match="--baud"):
        guesses(NO_DATA[name](rng))


@pytest.mark.skipif(not shutil.which("espeak-ng"), reason="espeak-ng makes the speech")
def test_speech_has_no_symbol_rate(tmp_path):
    words = "Calling all stations. The repeater will be off the air on Sunday, weather allowing. Over."
    subprocess.run(["espeak-ng", "-w", tmp_path / "speech.wav", words], check=True)
    with pytest.raises(NoSymbolRate):
        guess_signals(sound_file(tmp_path / "speech.wav"))


def test_every_real_recording_gives_its_rate_and_modulation(shared):
    truth = json.loads((shared / "satellites" / "truth.json").read_text())
    truth |= {f"pocsag_{baud}": {"modulation": "FSK", "baud": baud} for baud in (1200, 2400)}
    paths = sorted(shared.glob("*/*.flac"))
    found = {path.stem: guess_signals(sound_file(path))[0] for path in paths}
    assert paths and {name: (guess.modulation, guess.baud) for name, guess in found.items()} == {
        name: (truth[name]["modulation"], pytest.approx(truth[name]["baud"], rel=0.003)) for name in found
    }


@pytest.mark.parametrize("baud", [1200, 2400])
def test_real_pagers_give_the_bits_of_another_receiver(captures, baud):
    [span] = json.loads((captures / "truth.json").read_text())[f"pocsag_{baud}.u8"]["spans"]
    bits = np.fromfile(captures / f"pocsag_{baud}.u8", np.uint8)[span["start"] : span["stop"]]
    symbols = soft(guesses(*soundfile.read(captures / f"pocsag_{baud}.flac"))[0])
    assert min(radio.errors(sign * symbols, bits)[0] for sign in (1, -1)) == 0
