"""What was written against any release keeps working. Anything may be added, and nothing changed."""

import functools
import re
import shutil
import subprocess
import sys

import interface
import interface_1_1
import pytest
import yaml
from companion import environment, output
from conftest import ROOT
from interface import RELEASED

RELEASES = {"1.0.0": interface, "1.1.0": interface_1_1}
every_release = pytest.mark.parametrize("release", RELEASES.values(), ids=RELEASES)


@functools.cache
def pinned(release):
    return yaml.load((release.RELEASED / "interface.yml").read_text(), yaml.CSafeLoader)


def lost(old, new, where=""):
    """What ``old`` has and ``new`` lacks. Lists count as sets."""
    if isinstance(old, dict) and isinstance(new, dict):
        gone = [f"{where}/{key} is gone" for key in old if key not in new]
        return gone + [
            loss for key in old if key in new for loss in lost(old[key], new[key], f"{where}/{key}")
        ]
    if isinstance(old, list) and isinstance(new, list):
        return [f"{where} lacks {item}" for item in old if item not in new]
    return [] if old == new else [f"{where} was {old!r} and is {new!r}"]


def takes_every_old_call(old, new):
    """A parameter that was required may have gained a default."""
    new = [parameter.split("=")[0] if parameter.split("=")[0] in old else parameter for parameter in new]
    positional = [parameter for parameter in old if not parameter.startswith("*")]
    by_name = [parameter.lstrip("*") for parameter in new]
    return (
        new[: len(positional)] == positional
        and all(parameter.lstrip("*") in by_name for parameter in old)
        and all("=" in parameter for parameter in new if parameter not in old)
    )


def test_the_comparisons_allow_additions_only():
    assert lost({"a": {"b": [1]}}, {"a": {"b": [2, 1], "c": 3}}) == []
    assert len(lost({"a": 1, "b": [1], "c": {"d": 1}}, {"a": 2, "b": [], "c": {}})) == 3
    assert takes_every_old_call(["a", "b=1", "*c=2"], ["a=0", "b=1", "d=0", "*c=2"])
    for changed in (
        ["b=1", "a"],
        ["a", "b"],
        ["a", "b=2"],
        ["a", "d=0", "b=1"],
        ["a", "b=1", "*e"],
        ["a", "*b=1"],
    ):
        assert not takes_every_old_call(["a", "b=1"], changed)


@every_release
def test_signatures(release):
    now = release.signatures()
    changed = {
        name: (old, now.get(name))
        for name, old in pinned(release)["signatures"].items()
        if name not in now or not takes_every_old_call(old, now[name])
    }
    assert changed == {}


@every_release
def test_flags(release):
    old, now = pinned(release)["flags"], interface.flags(release.COMMANDS)
    assert lost(old, now) == []
    assert [flag for flag in now if "optional" not in now[flag] and flag not in old] == []


@every_release
def test_json_message_and_tag_keys(release):
    assert lost(pinned(release)["keys"], release.keys()) == []


@every_release
def test_block_ids_parameters_and_ports(release):
    assert lost(pinned(release)["grc_blocks"], interface.grc_blocks(ROOT)) == []


@every_release
def test_definitions_send_the_same_bits(release):
    assert lost(pinned(release)["definitions"], release.definitions()) == []


@every_release
def test_names_send_the_same_bits(release):
    assert lost(pinned(release)["names"], release.names(pinned(release)["names"])) == []


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    folder, flowgraphs = tmp_path_factory.mktemp("released"), sorted(RELEASED.rglob("*.grc"))
    command = [sys.executable, shutil.which("grcc"), "-o", folder, *flowgraphs]
    home = tmp_path_factory.getbasetemp()  # where grcc's cache also serves the examples' tests
    done = subprocess.run(command, env=environment(home), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return folder


def test_the_released_flowgraphs_compile(programs):
    assert {path.stem for path in programs.glob("*.py")} >= {p.stem for p in RELEASED.rglob("*.grc")}


def test_a_released_flowgraph_runs(programs):
    assert "measured pd  = 0.99" in output([sys.executable, programs / "wald_headless.py"])


def test_saved_parameters_reach_the_blocks(programs):
    """The Companion drops a parameter that it does not know, and says nothing."""
    program = (programs / "recoverers.py").read_text()
    for call in (
        "glrtcode.monitor('ax25', false_alarm_rate=1e-9, payload='data', soft=True, line_codes=False",
        "glrtcode.recoverer(false_alarm_rate=1e-6, seconds=5, window=8192, keep_looking=True",
        "glrtcode.packet_recoverer(false_alarm_rate=1e-4, window=50",
    ):
        assert re.sub("[()]", "", call) in re.sub("[()]", "", program)
