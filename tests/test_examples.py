import doctest
import importlib
import re
import shutil
import subprocess
import sys

import make_grc_blocks
import pmt
import pytest
import yaml
import zmq
from companion import environment, grcc, output
from conftest import ROOT

# Runs a Qt example until a condition on its top block holds, with a step to take once the first one does.
QT_DRIVER = """
import os, time
from PyQt5 import Qt
import {name} as example
application = Qt.QApplication([])
top = example.{name}()
example.snippets_main_after_init(top)
top.start()
if hasattr(top, "flowgraph_started"):  # later versions of GRC hold their probes back until then
    top.flowgraph_started.set()
def until(condition):
    while not condition():
        application.processEvents()
        time.sleep(0.01)
{steps}
print("done", flush=True)
os._exit(0)
"""
QT_STEPS = {
    "wald_qt": "until(lambda: 'CODED' in top.verdict); top.set_p(0.02); top.set_source(1); "
    "until(lambda: 'RANDOM' in top.verdict)",
    "surveillance_qt": "until(lambda: all(c in top.log.toPlainText() "
    "for c in ('golay-24-12', 'pocsag', 'bch-31-16', 'rds')))",
}


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """One for the whole run: in a new one, grcc first spends seconds on a cache of GNU Radio's blocks."""
    return tmp_path_factory.getbasetemp()


@pytest.fixture(scope="module")
def programs(tmp_path_factory, home):
    """The folder of the compiled examples. One call compiles them all, since grcc takes seconds to start."""
    folder = tmp_path_factory.mktemp("examples")
    command = [sys.executable, shutil.which("grcc"), "-o", folder, *(ROOT / "examples").glob("*.grc")]
    done = subprocess.run(command, env=environment(home), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return folder


@pytest.fixture
def compiled(programs):
    return lambda name: [sys.executable, programs / f"{name}.py"]


def test_every_example_is_named_in_some_test():
    tests = "".join(path.read_text() for path in (ROOT / "tests").rglob("test_*.py"))
    examples = (ROOT / "examples").glob("*.grc")
    assert [path.name for path in examples if not re.search(rf'["/]{path.stem}(\.grc)?"', tests)] == []


@pytest.mark.parametrize(
    ("name", "pd", "pfa"), [("wald_headless", 0.9973, 0.0286), ("neyman_pearson", 0.9561, 0.05)]
)
def test_headless_examples(compiled, name, pd, pfa):
    measured = re.findall(r"measured \w+ +=\s(\S+)", output(compiled(name)))
    assert list(map(float, measured)) == pytest.approx([pd, pfa], abs=0.008)


@pytest.mark.parametrize("name", QT_STEPS)
def test_qt_examples(programs, name):
    program = QT_DRIVER.format(name=name, steps=QT_STEPS[name])
    assert "done" in output([sys.executable, "-c", program], cwd=programs, env=environment(programs))


def test_the_audio_example(compiled, captures):
    command = compiled("pocsag_audio")
    for baud in ("1200", "2400"):
        [line] = output([*command, "--audio", captures / f"pocsag_{baud}.flac", "--baud", baud]).splitlines()
        assert line.startswith("pocsag: ")


def test_the_zeromq_examples(compiled, tmp_path):
    receiver, monitor = compiled("zmq_receiver"), compiled("zmq_monitor")
    sockets = {name: f"ipc://{tmp_path}/{name}" for name in ("bits-a", "bits-b", "events-a", "events-b")}
    commands = [
        [*monitor, *(f"--{name}={address}" for name, address in sockets.items())],
        [*receiver, "--address", sockets["bits-a"], "--code", "pocsag"],
        [*receiver, "--address", sockets["bits-b"], "--code", "rds"],
    ]
    with zmq.Context() as context, context.socket(zmq.SUB) as events:
        events.setsockopt(zmq.RCVTIMEO, 60_000)
        events.setsockopt(zmq.SUBSCRIBE, b"")
        joined = events.get_monitor_socket(zmq.EVENT_HANDSHAKE_SUCCEEDED)
        processes = [subprocess.Popen(commands[0], stdout=subprocess.DEVNULL)]
        try:
            for name in ("events-a", "events-b"):
                events.connect(sockets[name])
                assert joined.poll(60_000) and joined.recv_multipart()
            processes += [subprocess.Popen(command) for command in commands[1:]]
            heard = {pmt.to_python(pmt.deserialize_str(events.recv()))["code"] for _ in range(2)}
        finally:
            joined.close()
            for process in processes:
                process.kill()
                process.wait()
    assert heard == {"pocsag", "rds"}


def test_the_recoverers_example_prints_the_messages_of_its_unknown_code(compiled):
    python, program = compiled("unknown_code")
    with subprocess.Popen([python, "-u", program], stdout=subprocess.PIPE, text=True) as process:
        try:
            assert any("0x6a3" in line for line in process.stdout)
            assert any("(code . recovered)" in line for line in process.stdout)
        finally:
            process.kill()


def test_the_qa_example():
    assert "OK" in output(
        [sys.executable, ROOT / "examples" / "qa_my_transmitter.py"], stderr=subprocess.STDOUT
    )


def changed_example(folder, **changes):
    """``changes`` has new parameters for each block named."""
    flowgraph = yaml.safe_load((ROOT / "examples" / "wald_headless.grc").read_text())
    for entry in flowgraph["blocks"]:
        entry["parameters"] |= changes.get(entry["name"], {})
    return flowgraph, folder / "changed.grc"


def test_grc_shows_bad_parameters(tmp_path, home):
    flowgraph, path = changed_example(
        tmp_path, coded_test={"p": "0.5", "custom": ""}, random_test={"pfa": "0.999", "custom": "pocsg"}
    )
    path.write_text(yaml.safe_dump(flowgraph))
    done = grcc(path, home)
    assert done.returncode != 0
    for complaint in (
        "0 <= p < 0.5",
        "pfa < pd",
        "give a code's name or file",
        "unknown code 'pocsg'; did you mean pocsag?",
    ):
        assert complaint in done.stdout + done.stderr


def test_grc_numbers_the_decoders_ports_and_quotes_a_file_name(tmp_path, home):
    code = tmp_path / 'it\'s "my" $code.yml'
    code.write_text("version: 1\nfamily: hamming-15-11")
    flowgraph, path = changed_example(tmp_path, coded_decoder={"messages": "True", "custom": str(code)})
    flowgraph["blocks"].append(
        {"name": "drain", "id": "blocks_null_sink", "parameters": {"type": "byte"}, "states": {}}
    )
    flowgraph["connections"].append(["coded_decoder", "1", "drain", "0"])
    path.write_text(yaml.safe_dump(flowgraph))
    assert grcc(path, home).returncode == 0
    assert "measured pd" in output([sys.executable, home / "wald_headless.py"])


@pytest.mark.parametrize("name", make_grc_blocks.BLOCKS)
def test_the_block_files_are_current(name):
    written = (ROOT / "grc" / f"glrtcode_{name}.block.yml").read_text()
    assert written == make_grc_blocks.describe(name, make_grc_blocks.BLOCKS[name])


@pytest.mark.parametrize("name", ["monitor", "encoder"])
def test_the_menus_offer_the_protocols(name):
    assert {"ax25", "pocsag"} <= set(make_grc_blocks.code_parameters(name)[0]["options"])


@pytest.mark.parametrize("module", ["codes.code", "definitions.loader", "theory.design", "search.scanning"])
def test_docstring_examples(module):
    failed, attempted = doctest.testmod(importlib.import_module(f"gnuradio.glrtcode.{module}"))
    assert failed == 0 and attempted > 0


def test_the_docs_examples():
    results = [doctest.testfile(str(path), module_relative=False) for path in (ROOT / "docs").glob("*.md")]
    assert sum(result.failed for result in results) == 0 and sum(result.attempted for result in results) > 0
