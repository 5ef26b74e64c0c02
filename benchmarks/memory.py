"""The peak memory of ``glrtcode scan`` with one code, on files of 200 MB and 2 GB."""

import subprocess
import sys
import tempfile

import numpy as np
from gnuradio import glrtcode

# The scan reports its own peak: a child's rusage would start from this process's size.
SCAN = """
import sys
from gnuradio.glrtcode.cli.main import main
main(sys.argv[1:])
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""

rng = np.random.default_rng(0)
bits = rng.integers(0, 2, 1_000_000, np.uint8)
bits[5000:8200] = glrtcode.load_code("pocsag").encode(bits[:2100])
for form, megabyte in (("one bit per byte", bits.tobytes()), ("text", (bits + 48).tobytes())):
    for size in (200, 2000):
        with tempfile.NamedTemporaryFile() as file:
            file.writelines([megabyte] * size)
            file.flush()
            lines = subprocess.check_output(
                [sys.executable, "-c", SCAN, "scan", file.name, "--codes", "pocsag", "--json"],
                stderr=subprocess.DEVNULL,
            ).splitlines()
        print(f"{form}, {size} MB: {len(lines) - 1} detections, peak {int(lines[-1]) / 1024:.0f} MB")
