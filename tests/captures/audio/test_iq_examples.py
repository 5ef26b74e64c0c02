import re

import numpy as np
import pytest
import radio
from companion import compiled, output
from gnuradio import glrtcode

RATE, BAUD = 240_000, 1200
TUNED, MISTUNED = 30_000, 200  # hertz


def fsk(bits):
    return np.exp(2j * np.pi * np.cumsum(4500 * radio.fsk(bits, BAUD, "square", RATE)) / RATE)


def bpsk(bits):
    return radio.fsk(bits, BAUD, "rrc", RATE)


@pytest.mark.parametrize(("name", "send"), [("iq_fsk", fsk), ("iq_bpsk", bpsk)])
def test_a_burst_off_the_centre_of_an_iq_file(tmp_path, tmp_path_factory, rng, name, send):
    words = glrtcode.load_code("golay-24-12").encode(rng.integers(0, 2, 1200))
    iq = np.pad(send(np.concatenate([rng.integers(0, 2, 300), words.ravel()])), RATE // 2)
    iq = iq * np.exp(2j * np.pi * (TUNED + MISTUNED) * np.arange(len(iq)) / RATE)
    iq += rng.standard_normal(2 * len(iq)).view(complex)
    (0.002 * iq).astype(np.complex64).tofile(tmp_path / "capture.cfile")
    program = compiled(name, tmp_path_factory.getbasetemp())
    command = [*program, "--iq", tmp_path / "capture.cfile", "--offset", str(TUNED)]
    [(code, start, stop)] = re.findall(r"(\S+): (\S+) s to (\S+) s", output(command))
    assert (code, float(start), float(stop)) == (
        "golay-24-12",
        pytest.approx(0.8, abs=0.2),
        pytest.approx(2.8, abs=0.2),
    )
