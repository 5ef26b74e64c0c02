"""How long a whole ``glrtcode scan`` takes: warm, and first after each of two fresh installs by pip."""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
ROUNDS = 9
CAPTURE = next(
    filter(Path.exists, [ROOT.parent / "shared/captures/pocsag_1200.u8", ROOT / "examples/mystery.txt"])
)
SCAN = ["-m", "gnuradio.glrtcode", "scan", str(CAPTURE)]
IMPORTS = ["-c", "import gnuradio.gr, numba"]


def timed(folder: Path, *arguments: str, **variables: str) -> float:
    """The seconds that this installation's Python takes, with a cache of its own."""
    kept = {name: value for name, value in os.environ.items() if "CACHE" not in name or "PIP" in name}
    variables = kept | {"XDG_CACHE_HOME": str(folder / "cache")} | variables
    begun = time.perf_counter()
    subprocess.run([folder / "venv/bin/python", *arguments], check=True, capture_output=True, env=variables)
    return time.perf_counter() - begun


def install(folder: Path, **variables: str) -> float:
    unbuilt = shutil.ignore_patterns(".*", "build", "__pycache__", "*.egg-info")
    source = shutil.copytree(ROOT, folder / "source", ignore=unbuilt)
    subprocess.run([sys.executable, "-m", "venv", "--system-site-packages", folder / "venv"], check=True)
    return timed(folder, "-m", "pip", "install", str(source), f"numpy=={np.__version__}", **variables)


def row(work: str, ours: float, against: str, baseline: float, floor: object, aim: object) -> None:
    print(f"| {work} | {ours:.2f} | {against} | {ours / baseline:.1f} | {floor} | {aim} |")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        usual, bare = Path(folder, "usual"), Path(folder, "bare")
        preparing = install(usual) - install(bare, GLRTCODE_PREPARE="OFF")
        unprepared, first = timed(bare, *SCAN), timed(usual, *SCAN)
        turns = [(timed(usual, *SCAN), timed(usual, *IMPORTS)) for _ in range(ROUNDS)]
    warm, imports = map(statistics.median, zip(*turns, strict=True))
    print(f"| scan of {CAPTURE.name} | s | baseline | ratio | floor | aim |\n|---|--:|---|--:|--:|--:|")
    row("warm", warm, f"importing `gnuradio.gr` and `numba`, {imports:.2f} s", imports, 3, 1.5)
    row("first, after installing", first, "warm", warm, "2, or 10 after pip", 1.5)
    row("first, with preparing switched off", unprepared, "warm", warm, "", "")
    print(f"\nPreparing adds {preparing:.0f} s to the installation.")


if __name__ == "__main__":
    main()
