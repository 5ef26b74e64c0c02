import doctest
import importlib
import re
import sys
import time

import pytest
from gnuradio import glrtcode
from gnuradio.glrtcode.codes.code import Code
from gnuradio.glrtcode.definitions import catalogue
from gnuradio.glrtcode.definitions.loader import load_block_code, load_codes


@pytest.mark.parametrize(
    ("name", "layer", "n", "k"),
    [
        ("conv-171-133", "conv-171-133", 2, 1),
        ("Conv(171,133i)", "conv-171-133", 2, 1),
        ("conv-171-133-rate-3-4", "conv-171-133-rate-3-4", 4, 3),
        ("RS(255,223)", "rs-255-223", 2040, 1784),
    ],
)
def test_names_give_stacks(name, layer, n, k):
    stack = glrtcode.load_code(name)
    assert ([entry.name for entry in stack.layers], stack.n, stack.k) == ([layer], n, k)


def test_a_stack_of_one_block_code_is_that_code(tmp_path):
    (tmp_path / "mine.yml").write_text("version: 2\nlayers:\n  - block: rds\n")
    code = glrtcode.load_code(tmp_path / "mine.yml")
    assert isinstance(code, Code) and code.name == "mine"
    assert code.identity == glrtcode.load_code("rds").identity and glrtcode.load_code("rds").name == "rds"


def test_text_is_a_definition_even_with_commas():
    [code] = load_codes("version: 1\nname: a, b\nfamily: golay-24-12\n")
    assert (code.name, code.n) == ("a, b", 24)
    assert glrtcode.load_code("golay-24-12\n").n == 24


def test_where_only_a_block_code_will_do_the_error_says_so():
    with pytest.raises(ValueError, match="the framer needs a binary block code, and conv-7-5 is not one"):
        load_block_code("conv-7-5", "the framer")


def test_too_many_codes_are_refused_before_any_is_built():
    began = time.process_time()
    with pytest.raises(ValueError, match="300 codes is past the limit of 256"):
        load_codes([f"parity-{n}-{n - 1}" for n in range(7000, 7300)])
    assert time.process_time() - began < 0.5


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("family: golay-24-12", "needs a list of layers"),
        ("layers: []", "at least one layer"),
        ("layers: nrzi", "layers: 'nrzi' must be a list"),
        ("layers: [nrzi]\nnmae: x", "did you mean name"),
        ("layers: [nrzi, scrambeler]", "entry 2: unknown layer 'scrambeler'; did you mean scrambler"),
        ("layers: [scrambler]", "scrambler: needs taps"),
        ("layers: [scrambler: g3ru]", "did you mean g3ruh"),
        ("layers: [scrambler: {tap: [1]}]", "did you mean taps"),
        ("layers: [scrambler: [0, 17]]", "taps: '0' must be a whole number from 1 to 64"),
        ("layers: [scrambler: [5, 5]]", "different delays"),
        ("layers:\n- scrambler:\n  taps: [1, 2]", "indent"),
        ("layers: [nrzi: 3]", "takes no keys"),
        ("layers: [repeat: 17]", "from 2 to 16"),
        ("layers: [additive_scrambler: {taps: [5, 9], seed: 0b1}]", "first 9 bits"),
        ("layers: [additive_scrambler: {taps: [5, 9], seed: 111}]", "marked as in 0x1ACF"),
        ("layers: [interleaver: {rows: 4}]", "needs rows and columns"),
        ("layers: [interleaver: {rows: 100000, columns: 100000}]", "past the limit"),
        ("layers: [interleaver: {size: 6, step: 2}]", "share a factor"),
        ("layers: [interleaver: {positions: 0-999999999}]", "past the limit"),
        ("layers: [nrzi, block: conv-7-5]", "needs a binary block code"),
        ("layers: [nrzi, block: {generator_polynomial: 0xB}]", "needs length"),
        ("layers: [convolutional: conv-189-133]", "octal"),
        ("layers: [reed_solomon: {n: 15, k: 15}]", "k must be"),
        ("layers: [repeat: $times]", "unknown choice 'times'"),
        ("choices: {times: [2, 3]}\nlayers: [repeat: $times]", "need a sync or hdlc layer"),
        (f"layers: [{'repeat: 16, ' * 7}]", "past the limit"),
    ],
)
def test_a_wrong_definition_is_refused_with_its_cause(body, cause):
    with pytest.raises(ValueError, match=cause):
        glrtcode.load_code(f"version: 2\n{body}\n")


def test_the_command_lists_and_describes_stacks(cli):
    assert all(word in cli("codes")[1] for word in ("ax25-g3ruh", "conv-171-133", "pn9"))
    status, text, _ = cli("codes", "ccsds-rs", "conv-7-5")
    assert status == 0 and "basis: dual, conventional" in text and "rate 1/2, K = 3" in text


def test_the_catalogues_stacks_load_as_users_files_and_have_their_names():
    for path in catalogue.FOLDER.glob("*/*.yml"):
        assert glrtcode.load_code(path.read_text()).name == path.stem


def test_no_protocol_is_named_in_python_source(root):
    names = [path.stem for path in catalogue.FOLDER.glob("*/*.yml")]
    pattern = re.compile(rf"\b({'|'.join(names)}|g3ruh|ccsds)\b")
    sources = (root / "python").rglob("*.py")
    assert [path.name for path in sources if pattern.search(path.read_text())] == []


@pytest.mark.parametrize(
    "module", ["layers.additive", "layers.crc", "layers.interleaver", "layers.scrambler", "layers.stack"]
)
def test_docstring_examples(module):
    failed, attempted = doctest.testmod(importlib.import_module(f"gnuradio.glrtcode.{module}"))
    assert failed == 0 and attempted > 0


def test_a_crc_name_without_crccheck_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "crccheck.crc", None)
    with pytest.raises(ValueError, match="crccheck is not installed"):
        glrtcode.load_code("version: 2\nlayers: [{sync: {word: 0x1ACF, length: 96}}, {crc: CRC-16/KERMIT}]")
