"""``glrtcode recover`` on a stream."""

import json

import numpy as np
import pytest
from gnuradio import glrtcode
from gnuradio.glrtcode.algebra import gf2
from gnuradio.glrtcode.cli.raster import Raster, draw_raster
from gnuradio.glrtcode.recovery.contest import Contest
from matplotlib.figure import Figure
from streams import coded, fair, noisy
from unlisted import random_code, send


@pytest.fixture
def framed(tmp_path, rng):
    send(rng, random_code(rng, 20, 9), 1000, 0.01, form="framed").bits.tofile(tmp_path / "capture.u8")
    return tmp_path / "capture.u8"


def test_the_saved_code_gives_the_messages(cli, tmp_path, rng):
    messages = rng.integers(0, 2, (1000, 9), np.uint8)
    noisy(rng, gf2.multiply(messages, random_code(rng, 24, 9)).ravel(), 0.002).tofile(tmp_path / "c.u8")
    status, out, _ = cli(
        "recover", tmp_path / "c.u8", "--save", tmp_path / "c.yml", "--plot", tmp_path / "c.png"
    )
    assert status == 0
    assert "block code (24,9), minimum distance" in out
    assert (tmp_path / "c.png").read_bytes().startswith(b"\x89PNG")
    assert (
        cli("scan", tmp_path / "c.u8", "--codes", tmp_path / "c.yml", "--extract", tmp_path / "m.u8")[0] == 0
    )
    assert (np.fromfile(tmp_path / "m.u8", np.uint8) == messages.ravel()).all()


def test_json_is_the_library_s_result_on_every_run(cli, framed):
    printed = json.loads(cli("recover", framed, "--json")[1])
    [result] = glrtcode.recover(np.fromfile(framed, np.uint8))
    keys = ("kind", "n", "k", "period", "offset", "start", "stop", "ber", "evidence", "same_as", "definition")
    assert [printed[key] for key in keys] == [getattr(result, key) for key in keys]
    assert (result.code.n, result.code.k, result.period) == (20, 9, 49)


def test_the_time_limit_is_reported_and_nothing_is_saved(cli, tmp_path, rng):
    fair(rng, 100_000).tofile(tmp_path / "c.u8")
    status, out, _ = cli("recover", tmp_path / "c.u8", "--seconds", 0.2, "--save", tmp_path / "c.yml")
    assert (status, "no code found" in out, "time limit of 0.2 s" in out) == (0, True, True)
    assert not (tmp_path / "c.yml").exists()


def test_a_few_bits_rule_nothing_out(cli, tmp_path, rng):
    fair(rng, 40).tofile(tmp_path / "c.u8")
    status, out, _ = cli("recover", tmp_path / "c.u8")
    assert (status, "too short to tell" in out, "ruled out" in out) == (0, True, False)


def test_packets_that_were_searched_as_a_stream_get_advice(cli, tmp_path, root):
    options = ("--seconds", 0.01, "--save", tmp_path / "c.yml")
    assert "leave out --save" in cli("recover", root / "examples" / "packets.txt", *options)[2]


def test_ctrl_c_keeps_the_best_so_far(cli, framed, tmp_path, monkeypatch):
    def interrupted(contest, take_turns=Contest._take_turns):
        yield from take_turns(contest)
        raise KeyboardInterrupt

    monkeypatch.setattr(Contest, "_take_turns", interrupted)
    status, out, _ = cli("recover", framed, "--save", tmp_path / "c.yml")
    assert (status, "best so far" in out, glrtcode.load_code(tmp_path / "c.yml").k) == (130, True, 9)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--seconds", "nan"], "--seconds must be positive"),
        (["--max-length", "1"], "--max-length must be"),
        (["--save", "{capture}"], "would overwrite the capture"),
        (["--save", "{capture}.missing/c.yml"], "the folder does not exist"),
        (["--plot", "{capture}.txt"], "must end in"),
        (["--save", "{capture}.png", "--plot", "{capture}.png"], "would both write"),
        (["--save", "{capture}.yml", "--packets"], "does not go with --packets"),
    ],
)
def test_bad_options(cli, framed, options, cause):
    status, _, error = cli("recover", framed, *(option.format(capture=framed) for option in options))
    assert (status, cause in error) == (2, True)


def test_the_raster_marks_the_errors(rng):
    bits = coded(rng, "hamming-7-4", 40)
    bits[[3, 7 * 20 + 5]] ^= 1
    axes = Figure().subplots()
    draw_raster(axes, Raster(bits ^ 1, 7, "", glrtcode.load_code("hamming-7-4")))
    assert np.argwhere(axes.images[0].get_array()[:, :, 1] == 0).tolist() == [[0, 3], [20, 5]]
