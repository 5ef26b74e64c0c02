import tracemalloc

import numpy as np
import pytest
from gnuradio import glrtcode
from gnuradio.glrtcode.definitions import catalogue
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from streams import burst

HAMMING = [[1, 0, 0, 0, 1, 0, 1], [0, 1, 0, 0, 1, 1, 1], [0, 0, 1, 0, 1, 1, 0], [0, 0, 0, 1, 0, 1, 1]]
ALIST = "7 3\n3 4\n2 3 2 2 1 1 1\n4 4 4\n"
ALIST += "1 3 0\n1 2 3\n1 2 0\n2 3 0\n1 0 0\n2 0 0\n3 0 0\n1 2 3 5\n2 3 4 6\n1 2 4 7\n"


def load(folder, text, name="code.yml", encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return glrtcode.load_code(str(folder / name))


@pytest.mark.parametrize(
    "body",
    [
        *(
            f"length: 7\ngenerator_polynomial: {g}"
            for g in ("0xB", "0Xb", "0o13", "013", "13 (octal)", "0b1011", "1011")
        ),
        *(
            f"n: 7\ngenerator_polynomial: {g}"
            for g in ("x^3+x+1", "1 + X + X**3", "g(x) = x³ + x + 1", "1+D+D^3")
        ),
        "n: 7\nk: 4\ngenerator_polynomial: 11",
        "Length: 7\nGenerator Polynomial: 0xB\nBit-Order: MSB-first\nEXTRA_PARITY: No",
        "family: Hamming-7-4",
        "generator_matrix: [1000101, 0100111, 0010110, 0001011]",
        f"generator_matrix: {HAMMING}",
        "generator_matrix: [1 0 0 0 1 0 1; 0 1 0 0 1 1 1; 0 0 1 0 1 1 0; 0 0 0 1 0 1 1]",
        "generator_matrix: [1,0,0,0,1,0,1;\n  0,1,0,0,1,1,1;\n  0,0,1,0,1,1,0;\n  0,0,0,1,0,1,1]",
        "generator_matrix: |\n  1 0 0 0 1 0 1\n  0 1 0 0 1 1 1\n  0 0 1 0 1 1 0\n  0 0 0 1 0 1 1",
        "parity_check_matrix:\n- 1110100\n- 0111010\n- 1101001\n- 1001110",  # the last row is redundant
        "n: 7\nparity_check_matrix: [0x74, 0x3A, 0x69]",
        "parity_check_alist: h.alist",
    ],
)
def test_ways_to_write_one_code(tmp_path, body):
    (tmp_path / "h.alist").write_text(ALIST)
    assert load(tmp_path, f"version: 1\n{body}\n").encode(np.eye(4)).tolist() == HAMMING


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(tmp_path, encoding):
    code = load(tmp_path, "version: 1\r\nname: Café\r\nfamily: golay-24-12\r\n", encoding=encoding)
    assert (code.name, code.n) == ("Café", 24)


def test_shortening_parity_and_order(tmp_path):
    text = "version: 1\ngenerator_polynomial: 0xB\nlength: 7\nshorten: 2\nextra_parity: true\nbit_order: "
    assert load(tmp_path, text + "highest_first").encode([0, 1]).tolist() == [0, 1, 0, 1, 1, 1]
    assert load(tmp_path, text + "lowest_first").encode([0, 1]).tolist() == [1, 1, 1, 0, 1, 0]


def test_a_markdown_fence_is_passed_over(tmp_path):
    assert load(tmp_path, "```yaml\nversion: 1\nfamily: golay-24-12\n```\n").n == 24


def test_a_users_frame_is_found(root, rng):
    path = root / "examples" / "my_code.yml"
    [found] = glrtcode.scan(burst(rng, path, 30, 0.005, 1000), ["all", path])
    assert (found.code, found.offset, found.inverted) == ("my-telemetry", 1000 % 112, False)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("generator_matrix: [1011, 011]", "generator_matrix: is ragged: row 2"),
        ("generator_matrix: [[1, 0, 2], [0, 1, 1]]", "generator_matrix: row 1 is not binary"),
        ("generator_matrix: [110, 110]", "not independent"),
        ("generator_matrix: [10, 01]", "k = n"),
        ("generator_polynomial: 1465\nn: 26", "0d1465.*0o1465"),
        ("generator_polynomial: 0x5B8\nn: 26", "constant term"),
        ("generator_polynomial: x^3+y\nn: 7", "not a polynomial"),
        ("generator_polynomial: 0xB", "needs length"),
        ("generator_polynomal: 0xB", "did you mean generator_polynomial"),
        ("family: golay-24-12\nk: 11", "k: is 11"),
        ("family: golay-24-12\nfamily: pocsag", "given twice"),
        ("family: golay-24-12\nn: many", "n: 'many' must be of type integer"),
        ("family: hamming-7-4\nframe: {period: 7, words: [{positions: [0, 1, 2]}]}", "frame: word 1 needs 7"),
        ("family: hamming-7-4\nframe: {period: 4, words: [{start: 0}, {start: 1}]}", "shares so many bits"),
        ("family: hamming-7-4\nframe: {words: [{masks: [0x1FF]}]}", r"frame: words\[1\].*more than"),
        ("a: &a [1]\nb: *a", "aliases"),
        ("name: [", "not valid YAML"),
        ("family: hamming-7-4\nframe:\n\tperiod: 16\n  interleave: 2", "indented with a tab"),
    ],
)
def test_errors_name_the_file_and_the_cause(tmp_path, body, cause):
    with pytest.raises(ValueError, match=f"code.yml: .*{cause}"):
        load(tmp_path, f"version: 1\n{body}\n")


def test_the_version_is_required_and_checked(tmp_path):
    with pytest.raises(ValueError, match="version: missing"):
        load(tmp_path, "family: golay-24-12")
    with pytest.raises(ValueError, match="reads version 1"):
        load(tmp_path, "version: 3\nfamily: golay-24-12")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.alist", "2000000000 1000000000\n3 6\n"),
        ("a.yml", "version: 1\ngenerator_polynomial: 0xB\nlength: 16000000"),
        ("a.yml", "version: 1\ngenerator_polynomial: 0xB\nn: 99999999999999"),
        ("a.yml", "version: 1\ngenerator_polynomial: x^999999999+1\nn: 100"),
        ("a.yml", "version: 1\nfamily: rm-1073741824-31"),
        ("a.yml", "version: 1\nfamily: golay-24-12\nframe: {period: 1000000000000}"),
        ("a.yml", "version: 1\nfamily: golay-24-12\nframe: {interleave: 100000000}"),
    ],
)
def test_huge_claims_are_refused_without_allocating(tmp_path, name, text):
    load(tmp_path, "version: 1\nfamily: golay-24-12")  # so that imports are not counted
    tracemalloc.start()
    with pytest.raises(ValueError, match="limit"):
        load(tmp_path, text, name)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1 << 20


def test_an_alist_whose_halves_disagree(tmp_path):
    with pytest.raises(ValueError, match="different matrices"):
        load(tmp_path, ALIST.replace("1 2 4 7", "1 2 5 7"), "a.alist")


SEEDS = [("a.alist", ALIST)] + [
    ("a.yml", (catalogue.FOLDER / f"{name}.yml").read_text())
    for name in ("rds", "dstar", "gps-lnav", "snet", "rm-8-4")
]
PIECES = st.text("0123456789x^+[]{}:,;- \n'\"&*!|#.\0é", max_size=5) | st.sampled_from(
    ["frame: ", "words: ", "n: ", "[[1]]", "{a: b}"]
)


@settings(max_examples=1500, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(SEEDS), st.lists(st.tuples(st.integers(0, 400), st.integers(0, 12), PIECES), max_size=3)
)
def test_damaged_files_give_a_code_or_a_clear_error(tmp_path, seed, edits):
    name, text = seed
    for back, cut, insert in edits:
        at = max(0, len(text) - back)
        text = text[:at] + insert + text[at + cut :]
    try:
        code = load(tmp_path, text, name)
        assert 0 < code.k < code.n
    except ValueError as error:
        assert type(error).__name__ == "InputError"
        assert name in str(error)
