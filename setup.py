"""Building from source compiles the loops for this machine, as it would a C extension. The rest of the
packaging is in pyproject.toml.

Machine code serves only the Numba and NumPy that made it. So the build uses the Python's own libraries if it
has them, and otherwise asks for those that pip is about to install.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

LIBRARIES = {"numba": "numba", "scipy": "scipy", "yaml": "PyYAML"}  # that preparing imports
ISOLATION = ("PYTHONNOUSERSITE", "PYTHONPATH")  # by which pip hides the installed libraries from a build
ELSEWHERE = ("NUMBA_CACHE_DIR", "GLRTCODE_CACHE")


def without(*names: str) -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if name not in names}


def own_python(program: str) -> str:
    """What it prints, with the Python's own libraries."""
    command = [sys.executable, "-c", program]
    return subprocess.run(command, env=without(*ISOLATION), capture_output=True, text=True).stdout.strip()


def borrowed() -> list[str]:
    """What the build needs for preparing, beyond the Python's own libraries."""
    finding = f"import importlib.util; print(all(map(importlib.util.find_spec, {list(LIBRARIES)})))"
    if not PREPARES or own_python(finding) == "True":
        return []
    versions = {name: own_python(f"import {name}; print({name}.__version__)") for name in ("numpy", "numba")}
    released = [f"{name}=={found}" for name, found in versions.items() if found.replace(".", "").isdigit()]
    return [*LIBRARIES.values(), *released]


PREPARES = os.environ.get("GLRTCODE_PREPARE") != "OFF"
BORROWED = borrowed()


def clear(package: Path) -> None:
    """pip builds in the clone, where an earlier build's files would join this one's. Its loops may serve."""
    for path in package.glob("*"):
        if not path.is_dir():
            path.unlink()
        elif not (PREPARES and path.name == "__pycache__"):
            shutil.rmtree(path)


class BuildAndPrepare(build_py):
    def run(self) -> None:
        """If preparing fails, the first run compiles instead."""
        clear(Path(self.build_lib, "gnuradio", "glrtcode"))
        super().run()
        if PREPARES and not self.editable_mode:
            variables = without(*ELSEWHERE, *() if BORROWED else ISOLATION)
            folders = [os.path.abspath(self.build_lib), *filter(None, [variables.get("PYTHONPATH")])]
            command = [sys.executable, "-B", "-m", "gnuradio.glrtcode", "prepare"]
            subprocess.run(command, env=variables | {"PYTHONPATH": os.pathsep.join(folders)}, check=False)


setup(cmdclass={"build_py": BuildAndPrepare}, setup_requires=BORROWED)
