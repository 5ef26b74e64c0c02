import gzip

import numpy as np
import pytest
from forms import FORMS, digits, lines, save, sigmf_pair, soft
from gnuradio.glrtcode.captures.byte_stream import CHUNK, HEAD
from gnuradio.glrtcode.captures.forms import InputOptions
from gnuradio.glrtcode.captures.opening import open_capture
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from streams import burst, fair, prose


def read(path, *options):
    with open_capture(path, InputOptions(*options)) as [capture]:
        return np.concatenate([np.zeros(0, np.uint8), *(chunk.bits for chunk in capture.chunks)])


def bits_past_a_chunk(folder, form):
    """About as many as fill the part that the form is recognised from, one chunk, and some of the next."""
    size = save(folder, form, fair(np.random.default_rng(0), 400)).stat().st_size
    return (2 * HEAD + CHUNK) * 400 // size // 40 * 40


def check_form(folder, form, bits):
    got = read(save(folder, form, bits))
    if form == "packed lsb":  # the scan settles the order, by trying both
        got = got.reshape(-1, 8)[:, ::-1].ravel()
    assert np.array_equal(got, bits), form


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("size", [400, 3000, 150_000])
def test_each_form_gives_its_bits(tmp_path, rng, form, size):
    if size > 3000 and not form.startswith("sigmf"):
        size = min(size, bits_past_a_chunk(tmp_path, form))
    check_form(tmp_path, form, burst(rng, "pocsag", size // 40, 0.01, size // 5, 0))


def test_captures_in_each_form(tmp_path, captures, capture):
    bits = np.fromfile(captures / capture, np.uint8)[:20_000]
    is_constant = capture in ("none_idle_carrier.u8", "none_preamble_1010.u8")
    raw = [form for form, (suffix, _) in FORMS.items() if suffix == ".dat"]  # recognised by their statistics
    for form in ["bits", "npy", "spaces"] if is_constant else [*raw, "one run", "hex upper wrapped"]:
        check_form(tmp_path, form, bits[: len(bits) // 8 * 8])


@pytest.mark.parametrize(
    "form", ["bits", "packed", "float32 signs", "int8 signs", "hex", "one run", "sign lines", "npy"]
)
@pytest.mark.parametrize("level", [0, 1])
def test_a_long_silence_first_does_not_mislead(tmp_path, rng, form, level):
    silence = np.full(min(1_200_000, 2 * bits_past_a_chunk(tmp_path, form)), level, np.uint8)
    check_form(tmp_path, form, np.concatenate([silence, fair(rng, 8000)]))


def tone(size, step=0.2):
    return np.exp(1j * step * np.arange(size)) + 0.05 * np.random.default_rng(0).standard_normal(size)


def gaussian(size, scale):
    return scale * np.random.default_rng(0).standard_normal(size)


REFUSED = {
    "gzip.bin": (lambda p: p.write_bytes(gzip.compress(bytes(9000))), "compressed"),
    "named.cf32": (lambda p: p.write_bytes(bytes(9000)), "IQ"),
    "fsk.bin": (lambda p: tone(9000).astype("c8").tofile(p), "IQ"),
    "fast.bin": (lambda p: tone(9000, 2).astype("c8").tofile(p), "IQ"),
    "bpsk.bin": (
        lambda p: (np.sign(gaussian(9000, 1)) + 0.1j * tone(9000).real).astype("c8").tofile(p),
        "IQ",
    ),
    "pcm.bin": (lambda p: (20000 * tone(9000).real).astype("<i2").tofile(p), "audio or IQ"),
    "noise16.bin": (lambda p: gaussian(9000, 900).astype("<i2").tofile(p), "audio or IQ"),
    "rtl.bin": (lambda p: (127.5 + gaussian(9000, 12)).astype("u1").tofile(p), "audio or IQ"),
    "pcm8.bin": (lambda p: (128 + 100 * tone(9000).real).astype("u1").tofile(p), "audio or IQ"),
    "complex.npy": (lambda p: np.save(p, tone(900)), "IQ"),
    "objects.npy": (lambda p: np.save(p, np.array([{}])), "not bits"),
    "iq.sigmf-meta": (lambda p: sigmf_pair(p, tone(900).astype("c8"), "cf32_le"), "IQ"),
    "dibits.bin": (lambda p: (np.arange(900) * 7 % 4).astype("u1").tofile(p), "0 to 3"),
    "levels.bin": (
        lambda p: (255 * (gaussian(900, 1) > 0)).astype("u1").tofile(p),
        "--format u8.*--format packed",
    ),
    "late.bin": (lambda p: p.write_bytes(b"\0\1\1" * 90_000 + b"\7"), "item 270000 is 7"),
    "prose.txt": (lambda p: p.write_bytes(prose(np.random.default_rng(0), 900)), "is text, but"),
    "typo.txt": (lambda p: p.write_text("01101001\n" * 50 + "0110o001\n" + "01\n" * 9), "line 51.*'o001'"),
    "first.txt": (lambda p: p.write_text("01102001\n" + "01101001\n" * 50), "line 1.*'2001'"),
    "gap.csv": (
        lambda p: p.write_text("n,bit\n" + lines(f"{i},{i % 3 % 2}" for i in range(99)) + "99,\n"),
        "line 101",
    ),
    "two.csv": (lambda p: p.write_text("a,b\n" + "0,1\n1,1\n1,0\n" * 40), "--column 'a' or --column 'b'"),
    "cut.txt": (lambda p: p.write_text(repr(np.arange(5000) % 2)), r"\.\.\."),
    "bytes.txt": (lambda p: p.write_text(str([i * 37 % 256 for i in range(300)])), "bytes"),
    "nan.txt": (lambda p: p.write_text("0.5\n-0.7\n" * 40 + "nan\n"), "value 80 is NaN"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_not_bits_is_refused_with_the_cause(tmp_path, name):
    write, cause = REFUSED[name]
    write(tmp_path / name)
    with pytest.raises(ValueError, match=cause):
        read(tmp_path / name)


@pytest.mark.parametrize("first", ["", "about 0"])
def test_a_spoilt_first_row_is_not_dropped_as_a_header(tmp_path, rng, first):
    bits, path = fair(rng, 800), tmp_path / "table.csv"
    rows = [f"{time or first},{bit}" for time, bit in enumerate(bits)]
    path.write_text(lines(rows, "time,bit\n"))
    assert np.array_equal(read(path), bits)
    path.write_text(lines([f"0,{first}", *rows[1:]], "time,bit\n"))
    with pytest.raises(ValueError, match="line 2"):
        read(path)


@pytest.mark.parametrize(
    ("site", "encoding"), [("Северный", "cp1251"), ("東京タワー", "cp932"), ("", "ascii")]
)
def test_a_table_in_a_code_page_or_with_a_stray_control_is_still_text(tmp_path, rng, site, encoding):
    bits, path = fair(rng, 300), tmp_path / "table.csv"
    text = lines((f"{site * 2 or 'north mast'},{value:.3f}" for value in soft(bits)), "site,soft\n")
    path.write_bytes(text.replace("mast", "mast\0", 1).encode(encoding))
    assert np.array_equal(read(path), bits)


def test_options_settle_what_is_ambiguous(tmp_path, rng):
    bits = fair(rng, 800)
    (255 * bits).tofile(tmp_path / "levels")
    assert np.array_equal(read(tmp_path / "levels", "u8"), bits)
    soft(bits, 3000).astype("<i2").tofile(tmp_path / "soft")
    assert np.array_equal(read(tmp_path / "soft", "i16"), bits)
    (tmp_path / "two.csv").write_text(lines((f"{1 - v},{v}" for v in bits), "a,b\n"))
    assert np.array_equal(read(tmp_path / "two.csv", None, "B"), bits)
    assert np.array_equal(read(tmp_path / "two.csv", None, "1"), 1 - bits)
    (tmp_path / "hex").write_text("1001")
    assert digits(read(tmp_path / "hex", "hex")) == "0001000000000001"


@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(list(FORMS)),
    st.lists(
        st.tuples(
            st.integers(0, 400),
            st.integers(0, 9),
            st.binary(max_size=6) | st.text('01,;\n"-.xe#[ ', max_size=6).map(str.encode),
        ),
        max_size=4,
    ),
    st.integers(0, 3000),
)
def test_damaged_files_give_bits_or_a_clear_error(tmp_path, form, edits, keep):
    path = save(tmp_path, form, fair(np.random.default_rng(0), 128))
    data = path.read_bytes()[:keep]
    for at, cut, insert in edits:
        data = data[:at] + insert + data[at + cut :]
    path.write_bytes(data)
    try:
        assert read(path).max(initial=0) <= 1
    except ValueError as error:
        assert type(error).__name__ == "InputError"
