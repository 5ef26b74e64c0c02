"""Each way to install, outside the checkout and with a clean home folder."""

import os
import shutil
import subprocess
import zipfile

import numpy as np
import pytest
from conftest import ROOT
from gnuradio.glrtcode._support import storage


@pytest.fixture
def shell(tmp_path):
    kept = {
        key: value
        for key, value in os.environ.items()
        if not key.startswith(("GRC_", "PYTHONPATH", "XDG_", "NUMBA_CACHE", "GLRTCODE_"))
    }
    (tmp_path / "home").mkdir()

    def run(*command, **variables):
        home = {} if "pip" in command else {"HOME": str(tmp_path / "home")}  # pip keeps the user's settings
        done = subprocess.run(
            command, cwd=tmp_path, env=kept | home | variables, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


@pytest.fixture
def checkout(tmp_path, shell):
    """The working tree's files as a repository of their own."""
    copy = tmp_path / "checkout"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "build", "__pycache__", "*.egg-info"))
    git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init"], ["add", "."], ["commit", "-m", "test"]):
        shell(*git, *arguments)
    return copy


@pytest.fixture
def python(shell):
    return shell("sh", ROOT / "scripts" / "find-python").strip()


def spare_the_compiling(folder):
    """Gives a build this clone's loops and syndrome tables, but leaves it the search's tables to make."""
    folder.mkdir(parents=True, exist_ok=True)
    for source in {*storage.loop_folders(), *storage.table_folders()}:
        for path in [*source.glob("loop-*"), *source.glob("cosets-*")]:
            shutil.copy(path, folder)


def check_the_first_scan_makes_nothing(shell, command, *folders):
    def caches():
        return {path for folder in folders for path in folder.rglob("*.npz")}

    before = caches()
    assert "golay-23-12" in shell(command, "scan", ROOT / "examples" / "mystery.txt")
    assert caches() == before


def check_grc_runs_the_example(shell, python, **variables):
    shell("grcc", "-o", ".", ROOT / "examples" / "wald_headless.grc", **variables)
    assert "measured pd  = 0.99" in shell(python, "wald_headless.py", **variables)


@pytest.mark.skipif(not (ROOT / ".venv" / "installed").exists(), reason="scripts/setup has not made .venv")
def test_a_clone_runs_its_own_source_beside_another_installation(tmp_path, shell):
    other = tmp_path / "other" / "gnuradio" / "glrtcode"
    other.mkdir(parents=True)
    (other / "__init__.py").touch()
    script = "from gnuradio import glrtcode; print(glrtcode.__file__)"
    found = shell(ROOT / ".venv/bin/python", "-c", script, PYTHONPATH=str(tmp_path / "other"))
    assert os.path.samefile(found.strip(), ROOT / "python/glrtcode/__init__.py")


def test_cmake(tmp_path, shell, checkout, python):
    shell("cmake", "-S", checkout, "-B", "build", f"-DCMAKE_INSTALL_PREFIX={tmp_path}/home/.local")
    spare_the_compiling(tmp_path / "build/cache/glrtcode")
    shell("cmake", "--build", "build")
    shell("cmake", "--install", "build")
    assert [*(tmp_path / "home").rglob("cli/__pycache__/simulate.*.pyc")]
    check_the_first_scan_makes_nothing(shell, tmp_path / "home/.local/bin/glrtcode", tmp_path / "home")
    check_grc_runs_the_example(
        shell, python, GRC_BLOCKS_PATH=f"{tmp_path}/home/.local/share/gnuradio/grc/blocks"
    )


def test_make_test_passes_before_installing(tmp_path, shell):
    shell("cmake", "-S", ROOT, "-B", "build", "-G", "Unix Makefiles")
    spare_the_compiling(tmp_path / "build/cache/glrtcode")
    assert "100% tests passed, 0 tests failed out of 2" in shell("make", "-C", "build", "test")


def test_make_uninstall_leaves_only_what_belongs_to_others(tmp_path, shell):
    prefix = tmp_path / "a prefix"
    shell("cmake", "-S", ROOT, "-B", "build", "-G", "Unix Makefiles", f"-DCMAKE_INSTALL_PREFIX={prefix}")
    shell("cmake", "--install", "build")
    (next(prefix.rglob("gnuradio/glrtcode/__pycache__")) / "loop-of-a-later-run.npz").touch()
    neighbour = prefix / "share/gnuradio/grc/blocks/other.block.yml"
    neighbour.touch()
    shell("make", "-C", "build", "uninstall")
    assert [path for path in prefix.rglob("*") if path.is_file() or path.name == "glrtcode"] == [neighbour]


@pytest.mark.parametrize("prefix", ["/usr", "/usr/local"])
def test_cmake_installs_where_python_and_grc_look(tmp_path, shell, checkout, python, prefix):
    shell("cmake", "-S", checkout, "-B", "build", f"-DCMAKE_INSTALL_PREFIX={prefix}")
    shell("cmake", "--install", "build", DESTDIR=str(tmp_path / "stage"))
    staged = {f"/{path.relative_to(tmp_path / 'stage')}" for path in (tmp_path / "stage").rglob("*")}
    folders = shell(python, "-c", "import site; print(*site.getsitepackages())").split()
    assert any(f"{folder}/gnuradio/glrtcode/definitions/catalogue/rds.yml" in staged for folder in folders)
    assert not any(path.endswith("gnuradio/__init__.py") for path in staged)
    blocks = shell(
        python, "-c", "from gnuradio import gr; print(gr.prefs().get_string('grc', 'global_blocks_path', ''))"
    )
    assert any(f"{folder}/glrtcode_monitor.block.yml" in staged for folder in blocks.strip().split(":"))


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_pip(tmp_path, shell, checkout, python, route):
    shell(python, "-m", "venv", "--system-site-packages", "venv")
    target = f"git+file://{checkout}"
    if route == "wheel":
        spare_the_compiling(checkout / "build/lib/gnuradio/glrtcode/__pycache__")
        (checkout / "build/lib/gnuradio/glrtcode/of_an_earlier_build.py").touch()
        shell("venv/bin/python", "-m", "pip", "wheel", "--no-deps", checkout)
        [target] = tmp_path.glob("*.whl")
        assert not any("earlier" in name for name in zipfile.ZipFile(target).namelist())
    shell(
        "venv/bin/python", "-m", "pip", "install", target, f"numpy=={np.__version__}", GLRTCODE_PREPARE="OFF"
    )
    shutil.rmtree(checkout)
    if route == "git":  # built unprepared, as where Numba is yet to be installed
        spare_the_compiling(next(tmp_path.glob("venv/lib/*/*/gnuradio/glrtcode/__pycache__")))
        shell("venv/bin/glrtcode", "grc")
    check_the_first_scan_makes_nothing(shell, "venv/bin/glrtcode", tmp_path / "home", tmp_path / "venv")
    shell("venv/bin/glrtcode", "grc")
    check_grc_runs_the_example(shell, python)
    shell("venv/bin/glrtcode", "grc", "--remove")
    assert not [*(tmp_path / "home").rglob("glrtcode_*.yml"), *(tmp_path / "home").rglob("gnuradio/glrtcode")]
