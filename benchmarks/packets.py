"""Which lists of packets ``recover_packets`` solves, beside crcglot, and how often it answers with no check.

An argument chooses one part; random and dull are the halves of false-alarms. crcglot is installed into
.venv-crcglot on first use.
"""

import argparse
import json
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from gnuradio import glrtcode
from gnuradio.glrtcode.recovery.packets.lists import as_bit_strings

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))
import packet_lists as made  # type: ignore[import-not-found]  # noqa: E402

LISTS_OF_EACH_KIND = 500  # without a check
RATES = (1e-3, 1e-2, 1e-1)


class Case(NamedTuple):
    packets: list[bytes] | list[str]  # strings are bits
    width: int
    poly: int | None = None  # None for a checksum
    names: tuple[str, ...] = ()
    fresh: tuple[str, ...] = ()  # further packets, which a checksum's printed Python must get right


def crc_case(rng: np.random.Generator, model: "made.crc.Crc", header: int = 0, corrupt: int = 0) -> Case:
    order = "little" if model._reflect_output else "big"
    messages = made.messages(rng, 40 if corrupt else 12)
    packets = [rng.bytes(header) + made.with_crc(model, message, order) for message in messages]
    return Case(made.corrupt(rng, packets, corrupt, header)[0], model._width, model._poly, model._names)


def checksum_case(rng: np.random.Generator, name: str, corrupt: int) -> Case:
    whole = [made.with_checksum(name, message) for message in made.messages(rng, 40)]
    return Case(
        made.corrupt_bits(rng, whole[:20], corrupt)[0], made.CHECKSUMS[name][0], fresh=tuple(whole[20:])
    )


def groups() -> Iterator[tuple[str, list[Case]]]:
    rng = np.random.default_rng(0)
    yield "the catalogue, 12 packets", [crc_case(rng, model) for model in made.CATALOGUE]
    yield "random models, 12 packets", [crc_case(rng, made.random_model(rng)) for _ in range(40)]
    for corrupt in (12, 24):
        cases = [crc_case(rng, made.random_model(rng, 16), 4, corrupt) for _ in range(20)]
        yield f"16 bits behind a header, {corrupt} of 40 corrupt", cases
    for corrupt in (0, 2):
        yield (
            f"checksums, {corrupt} of 20 corrupt",
            [checksum_case(rng, name, corrupt) for name in made.CHECKSUMS],
        )
    if (posted := ROOT.parent / "shared" / "packets.json").exists():
        lists = [(entry["packets"], entry["answer"]) for entry in json.loads(posted.read_text())]
        cases = [Case(as_bit_strings(rows), known["width"], int(known["poly"], 16)) for rows, known in lists]
        yield "people's lists", cases


def as_hex(packet: bytes | str) -> str:
    if isinstance(packet, bytes):
        return packet.hex()
    return np.packbits([int(bit) for bit in packet]).tobytes().hex()


def ours(case: Case) -> tuple[bool, float]:
    began = time.process_time()
    answers = [check for check in glrtcode.recover_packets(case.packets) if check.confirmed]
    seconds = time.process_time() - began
    is_right = len(answers) == 1 and (answers[0].width, answers[0].poly) == (case.width, case.poly)
    is_named = is_right and (not case.names or answers[0].same_as in case.names)
    return is_named and made.computes(answers[0], case.fresh), seconds


def crcglot(cases: list[Case]) -> list[tuple[bool, float]]:
    """It is given the bytes alone, and counts as right if any model it offers has the polynomial."""
    python = ROOT / ".venv-crcglot" / "bin" / "python"
    if (
        not python.exists()
        or subprocess.run([python, "-c", "import crcglot"], capture_output=True).returncode
    ):
        subprocess.run([sys.executable, "-m", "venv", python.parents[1]], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", "crcglot"], check=True)
    lists = json.dumps([[as_hex(packet) for packet in case.packets] for case in cases])
    lines = subprocess.check_output(
        [python, ROOT / "benchmarks" / "crcglot_solver.py"], input=lists, text=True
    )
    return [
        ([case.width, case.poly] in found["models"] if case.poly else found["checksum"], found["seconds"])
        for case, found in zip(cases, map(json.loads, lines.splitlines()), strict=True)
    ]


def solved() -> None:
    print("| lists | glrtcode | slowest | crcglot | slowest |\n|---|---|---|---|---|")
    for title, cases in groups():
        cells = [title]
        for outcomes in (list(map(ours, cases)), crcglot(cases)):
            rights, times = zip(*outcomes, strict=True)
            cells += [f"{sum(rights)} of {len(cases)}", f"{max(times):.1f} s"]
        print(f"| {' | '.join(cells)} |", flush=True)


def false_alarms(title: str, make: Callable[[np.random.Generator], list[bytes]], seed: int) -> None:
    """Print each list that is answered at the loosest rate, with its answer, and then the counts."""
    rng, evidence = np.random.default_rng(seed), []
    for number in range(LISTS_OF_EACH_KIND):
        packets = make(rng)
        best = max(glrtcode.recover_packets(packets), key=lambda check: check.evidence, default=None)
        evidence.append(best.evidence if best else -np.inf)
        if best and best.evidence >= -np.log(max(RATES)):
            print(
                f"list {number}: {best.evidence:.1f} nats for {best.rule}; covers {best.covers}, field "
                f"{best.field}, passes {best.passed} of {best.packets}\n  {' '.join(map(as_hex, packets))}",
                flush=True,
            )
    counts = [f"{sum(np.array(evidence) >= -np.log(rate))} at {rate:g}" for rate in RATES]
    print(f"{LISTS_OF_EACH_KIND} lists of {title}, seed {seed}: answers {', '.join(counts)}", flush=True)


def lists_without_a_check(part: str, seed: int) -> None:
    if part != "dull":
        false_alarms("random packets", made.random_list, seed)
    if part != "random":
        false_alarms("counters and readings", made.dull_list, seed)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("part", nargs="?", choices=("solved", "false-alarms", "random", "dull"))
parser.add_argument("--seed", type=int, default=2, help="of the lists without a check")
arguments = parser.parse_args()
glrtcode.recover_packets([b"compile", b"the", b"loop"])
if arguments.part in (None, "solved"):
    solved()
if arguments.part != "solved":
    lists_without_a_check(arguments.part, arguments.seed)
