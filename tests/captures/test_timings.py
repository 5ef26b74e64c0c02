"""Durations and edge times, as logic analysers and spreadsheets save them."""

import numpy as np
import pytest
from forms import lines
from gnuradio.glrtcode.captures.forms import InputOptions
from gnuradio.glrtcode.captures.loading import load_capture

UNITS = np.random.default_rng(0).integers(1, 4, 200)  # of 400 microseconds; the first pulse is high
CHIPS = np.repeat(np.resize([1, 0], len(UNITS)), UNITS)
EDGES = [(4e-4 * at, 1 - number % 2) for number, at in enumerate([0, *np.cumsum(UNITS)])]
SIGNED = (400 * UNITS * np.resize([1, -1], len(UNITS))).tolist()

TABLES = {
    "fenced": lines(SIGNED, "```\nduration (us)\n") + "```\n",
    "remarks": lines((f"{size},checked" for size in SIGNED), "duration (us),remarks\n"),
    "thousands": lines((f'"{size:,}"' if abs(size) > 999 else size for size in SIGNED), "duration (us)\n"),
    "level first": lines((f"{level},{at:.6f}" for at, level in EDGES), "Channel 0,Time [s]\n"),
    "idle channel": lines((f"{at:.6f},1,{level}" for at, level in EDGES), "Time [s],A,B\n"),
    "decimal comma": lines((f"{at:.6f};{level}".replace(".", ",") for at, level in EDGES), "Time;A\n"),
    "units in cells": lines((f"{1e3 * at:.1f} ms,{level}" for at, level in EDGES), "Time,A\n"),
}


def load(tmp_path, text, **options):
    (tmp_path / "a.csv").write_text(text)
    return load_capture(tmp_path / "a.csv", InputOptions(**options), 10**6)[0]


@pytest.mark.parametrize("name", TABLES)
def test_each_table_gives_its_chips(tmp_path, name):
    loaded = load(tmp_path, TABLES[name])
    assert np.array_equal(loaded.bits, CHIPS) and loaded.rate == pytest.approx(2500, rel=0.01)


def test_one_of_several_channels(tmp_path):
    rows = [f"{at + late:.6f},{level},{int(late > 0)}" for at, level in EDGES for late in (0, 1e-4)]
    text = lines(rows[:-1], "Time [s],data,strobe\n")
    assert np.array_equal(load(tmp_path, text, column="data").bits, CHIPS)
    with pytest.raises(ValueError, match="--column 'rx' or --column 'strobe'"):
        load(tmp_path, text.replace("data", "rx"))


def test_bits_with_uneven_time_stamps_are_not_edges(tmp_path, rng):
    bits = rng.integers(0, 2, len(EDGES))
    text = lines((f"{at:.6f},{bit},ok" for (at, _), bit in zip(EDGES, bits, strict=True)), "time,bit,note\n")
    assert np.array_equal(load(tmp_path, text).bits, bits)


def test_too_few_edges_get_a_clear_error(tmp_path):
    with pytest.raises(ValueError, match="no symbol rate"):
        load(tmp_path, "0 1\n500 0\n900 1\n", form="durations")
