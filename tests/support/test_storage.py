"""What an installation has cached serves a user who cannot write there."""

import os

import numpy as np
import pytest
from gnuradio.glrtcode._support import jit, storage


@pytest.fixture
def installed(tmp_path, monkeypatch):
    for name in ("GLRTCODE_CACHE", "NUMBA_CACHE_DIR"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "installer"))
    monkeypatch.setattr(storage, "INSTALLED", tmp_path / "package")
    return tmp_path / "package"


@pytest.fixture
def become_user(tmp_path, monkeypatch, installed):
    """Permissions do not bind root, who may be running the tests."""

    def become():
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user"))
        monkeypatch.setattr(os, "access", lambda path, mode: path != installed)
        return tmp_path / "user" / "glrtcode"

    return become


def double(value):
    return 2 * value


def is_compiled_anew(value):
    loop = jit.compiled(double)
    assert loop(value) == 2 * value
    return bool(loop.stats.cache_misses)


def test_tables(installed, become_user):
    with storage.installing():
        storage.cached("table", "listed", lambda: {"values": np.arange(3)})
    own = become_user()
    assert storage.cached("table", "listed", dict)["values"].tolist() == [0, 1, 2]
    storage.cached("table", "mine", dict)
    assert len([*installed.iterdir()]) == len([*own.iterdir()]) == 1


def test_loops(installed, become_user):
    assert is_compiled_anew(1)
    own = become_user()
    assert [is_compiled_anew(value) for value in (1, 0.5, 0.5)] == [False, True, False]
    assert len([*installed.iterdir()]) == len([*own.iterdir()]) == 1


def test_damaged_machine_code_is_compiled_again(installed):
    is_compiled_anew(1)
    [path] = installed.iterdir()
    damaged = bytearray(path.read_bytes())
    damaged[1000] ^= 1
    path.write_bytes(damaged)
    assert [is_compiled_anew(1), is_compiled_anew(1)] == [True, False]


def test_chosen_folders_are_filled_from_the_installation(installed, tmp_path, monkeypatch):
    assert is_compiled_anew(1)
    with storage.installing():
        storage.cached("table", "listed", lambda: {"values": np.arange(3)})
    for name in ("GLRTCODE_CACHE", "NUMBA_CACHE_DIR"):
        monkeypatch.setenv(name, str(tmp_path / "chosen"))
    assert not is_compiled_anew(1)
    assert storage.cached("table", "listed", dict)["values"].tolist() == [0, 1, 2]
    assert len([*(tmp_path / "chosen").rglob("*.npz")]) == 2
