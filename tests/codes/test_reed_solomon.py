import ctypes
import ctypes.util
import itertools
import math

import numpy as np
import pytest
import reedsolo
from gnuradio import fec
from gnuradio.glrtcode._support.inputs import InputError
from gnuradio.glrtcode.algebra.fields import field_of, field_polynomials
from gnuradio.glrtcode.codes.reed_solomon import ReedSolomon, from_name

CCSDS_BASIS = (0x7B, 0xAF, 0x99, 0xFA, 0x86, 0xEC, 0xEF, 0x8D)  # CCSDS 131.0-B, annex F
CODES = [
    ReedSolomon(7, 3),
    ReedSolomon(15, 11, 0x19, first_root=1),
    ReedSolomon(24, 13, 0x43, first_root=1),
    ReedSolomon(31, 15, first_root=30),
    ReedSolomon(127, 121),
    ReedSolomon(58, 48),
    ReedSolomon(40, 30, 0x11B),
    ReedSolomon(255, 223, 0x187, first_root=112, step=11),
]


def damaged(rng, code, words, errors, erasures=0):
    ranks = rng.random(words.shape).argsort(axis=1)
    erased = ranks < erasures
    noise = rng.integers(1 - erased, 1 << code.m).astype(np.uint8)
    return words ^ noise * (ranks < erasures + errors), erased.astype(np.uint8)


@pytest.mark.parametrize("code", CODES, ids=lambda code: code.name)
def test_agrees_with_reedsolo(rng, code):
    checks, alpha = code.n - code.k, 3 if code.field == 0x11B else 2
    base = 1
    for _ in range(code.step):
        base = reedsolo.gf_mult_noLUT(base, alpha, code.field, 1 << code.m)
    oracle = reedsolo.RSCodec(checks, (1 << code.m) - 1, code.first_root, code.field, base, code.m)
    messages = rng.integers(0, 1 << code.m, (3, code.k), np.uint8)
    words = code.encode_words(messages)
    assert words.tolist() == [list(oracle.encode(bytes(message))) for message in messages]
    for erasures in {0, 1, checks // 2, checks}:
        errors = (checks - erasures) // 2
        received, flags = damaged(rng, code, words, errors, erasures)
        theirs = oracle.decode(bytes(received[0]), erase_pos=np.flatnonzero(flags[0]).tolist())[1]
        assert code.correct_words(received, flags).tolist() == [errors] * 3
        assert (received == words).all() and list(theirs) == words[0].tolist()


def test_agrees_with_gr_fec(rng):
    library = ctypes.CDLL(ctypes.util.find_library("gnuradio-fec") or fec.fec_python.__file__)
    library.init_rs_char.restype = ctypes.c_void_p
    handle = ctypes.c_void_p(library.init_rs_char(8, 0x187, 112, 11, 32))
    code = CODES[-1]
    for errors in (0, 1, 16, 17, 40):
        word = code.encode_words(rng.integers(0, 256, (1, 223), np.uint8))
        parity = ctypes.create_string_buffer(32)
        library.encode_rs_char(handle, word[0, :223].tobytes(), parity)
        assert parity.raw == word[0, 223:].tobytes()
        received = damaged(rng, code, word, errors)[0]
        theirs = ctypes.create_string_buffer(received.tobytes(), 255)
        assert max(library.decode_rs_char(handle, theirs, None, 0), -1) == code.correct_words(received)[0]
        assert theirs.raw == received.tobytes()
    library.free_rs_char(handle)


def test_the_dual_basis_is_the_standards():
    """Coordinate j of an element is the trace of its product with alpha^(117 j)."""
    field = field_of(0x187)
    exponents = field.log[1 << np.arange(8), None] + 117 * np.arange(8)
    traces = np.bitwise_xor.reduce([field.alpha_to(exponents << squarings) for squarings in range(8)])
    assert tuple(np.packbits(traces)) == CCSDS_BASIS


def test_counts_of_field_polynomials():
    assert [len(field_polynomials(m)) for m in range(3, 9)] == [2, 3, 6, 9, 18, 30]  # OEIS A001037


@pytest.mark.parametrize("bit_order", ["msb-first", "lsb-first"])
def test_a_block_interleaves_symbols_in_its_basis_and_bit_order(rng, bit_order):
    code = ReedSolomon(30, 22, 0x187, 112, 11, depth=3, basis=CCSDS_BASIS, bit_order=bit_order)
    message = rng.integers(0, 2, 2 * code.bits_in, np.uint8)
    sent = code.encode(message).reshape(2, -1)
    assert (sent[:, : code.bits_in].ravel() == message).all()
    symbols = np.packbits(sent[1], bitorder="big" if bit_order == "msb-first" else "little")
    images = [
        np.bitwise_xor.reduce([0] + [CCSDS_BASIS[i] for i in range(8) if v >> i & 1]) for v in range(256)
    ]
    word = np.argsort(images).astype(np.uint8)[symbols[2::3]]
    assert (ReedSolomon(30, 22, 0x187, 112, 11).encode_words(word[None, :22]) == word).all()

    received = sent.copy()
    received[0, 80 : 80 + 8 * 12] ^= 1
    received[1, : 8 * 24] ^= 1
    result = code.decode(received)
    assert result.errors.tolist() == [[4, 4, 4], [-1, -1, -1]]
    assert (result.blocks == [sent[0], received[1]]).all()
    result = code.decode(received[1], erasures=np.arange(90) < 24)
    assert (result.messages == message[code.bits_in :]).all() and not result.errors.any()


@pytest.mark.parametrize("erasures", [0, 1, 2, 5])
def test_the_chance_is_the_share_of_all_words_that_decode(erasures):
    code = ReedSolomon(5, 1, 0xB, first_root=2, step=3)
    words = np.array(list(itertools.product(range(8), repeat=5)), np.uint8)
    errors = code.correct_words(words, np.tile(np.uint8(np.arange(5) < erasures), (len(words), 1)))
    assert (code.encode_words(words[errors >= 0, :1]) == words[errors >= 0]).all()
    for most in range(3):
        assert np.mean((errors >= 0) & (errors <= most)) == pytest.approx(
            math.exp(code.log_chance(most, erasures))
        )


def test_names():
    assert from_name("rs-15-11").m == 4 and from_name("rs-58-48").m == 8
    assert from_name("rs-255-223-x4") == ReedSolomon(255, 223, 0x11D, depth=4)
    assert from_name("rs-255-223-x4").name == "rs-255-223-x4" and from_name("bch-15-7") is None
    with pytest.raises(InputError, match="no code rs-256-223: n must be"):
        from_name("rs-256-223")


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"k": 15}, "k must be"),
        ({"field": 0x15}, "has factors"),
        ({"field": 0x409}, "degree 3 to 8"),
        ({"field": 0xB}, "at most 7 symbols"),
        ({"step": 3}, "repeats after 5"),
        ({"basis": (1, 2, 3, 4)}, "independent"),
        ({"bit_order": "big"}, "bit_order must be"),
    ],
)
def test_impossible_codes_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        ReedSolomon(**{"n": 15, "k": 11, **options})


@pytest.mark.parametrize("code", CODES, ids=lambda code: code.name)
def test_sliding_agrees_with_decoding_each_window(rng, code):
    words = code.encode_words(rng.integers(0, 1 << code.m, (4, code.k), np.uint8))
    stream = damaged(rng, code, words, np.array([[0], [code.t], [code.t + 1], [1]]))[0].ravel()
    expected = code.correct_words(np.lib.stride_tricks.sliding_window_view(stream, code.n).copy())
    assert (code.sliding_errors(stream)[code.n - 1 :] == expected).all()


def test_sliding_finds_the_length_of_a_shortened_word(rng):
    short = ReedSolomon(100, 68, 0x187, 112, 11)
    word = damaged(rng, short, short.encode_words(rng.integers(0, 256, (1, 68), np.uint8)), 16)[0]
    errors = CODES[-1].sliding_errors(np.concatenate([word[0], rng.integers(1, 256, 155, np.uint8)]))
    assert errors[99] == 16 and (np.delete(errors, 99) == -1).all()
