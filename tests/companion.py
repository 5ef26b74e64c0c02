"""Compile and run GNU Radio Companion flowgraphs against the checkout's blocks, in a clean home folder."""

import os
import shutil
import subprocess
import sys

from conftest import ROOT


def environment(folder):
    return os.environ | {
        "HOME": str(folder),
        "GRC_BLOCKS_PATH": str(ROOT / "grc"),
        "QT_QPA_PLATFORM": "offscreen",
    }


def grcc(path, folder):
    command = [sys.executable, shutil.which("grcc"), "-o", folder, path]
    return subprocess.run(command, env=environment(folder), capture_output=True, text=True)


def compiled(name, folder):
    """A ``folder`` that was used before saves the seconds that grcc spends on its cache of blocks."""
    done = grcc(ROOT / "examples" / f"{name}.grc", folder)
    assert done.returncode == 0, done.stdout + done.stderr
    return [sys.executable, folder / f"{name}.py"]


def output(command, **options):
    return subprocess.check_output(command, text=True, timeout=120, **options)
