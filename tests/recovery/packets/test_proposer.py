"""Frames behind a sync word in a stream."""

import numpy as np
import packet_lists as made
from crccheck import crc
from gnuradio.glrtcode import load_code
from gnuradio.glrtcode.algebra import gf2
from gnuradio.glrtcode.recovery.driver import Search
from gnuradio.glrtcode.recovery.packets.finders import Scope
from gnuradio.glrtcode.recovery.packets.solver import solve
from gnuradio.glrtcode.recovery.proposers import PROPOSERS
from gnuradio.glrtcode.recovery.sample import Sample
from unlisted import bch_code

OPENING = b"\xaa\xaa\xaa\x2d\xd4"


def stream(rng, frames, longest_gap):
    parts = []
    for frame in frames:
        parts += [
            rng.integers(0, 2, rng.integers(longest_gap + 1)),
            np.unpackbits(np.frombuffer(frame, np.uint8)),
        ]
    return np.concatenate(parts).astype(np.uint8)


def recover_frames(frames):
    return solve(frames, 20, Scope(open_end=True))


def search(bits):
    own = [entry for entry in PROPOSERS if entry.module.startswith("packets")]
    found = Search(Sample.whole(bits), 1e-9, proposers=own)
    assert found.run(100)
    return found


def test_frames_of_one_length_in_noise_give_a_definition_that_reads_them(rng):
    messages = made.messages(rng, 30, 11, 11)
    bits = stream(rng, [OPENING + made.with_crc(crc.Crc16Kermit, each, "little") for each in messages], 600)
    (result,) = search(bits).results
    assert (result.kind, result.same_as, result.as_dict()["poly"]) == ("crc", "CRC-16/KERMIT", 0x1021)
    sent = np.unpackbits(
        np.frombuffer(OPENING + made.with_crc(crc.Crc16Kermit, messages[0], "little"), np.uint8)
    )
    assert np.packbits(load_code(result.definition).decode(sent)).tobytes() == messages[0]


def test_frames_that_run_up_to_the_next(rng):
    frames = [OPENING + message + bytes([sum(message) % 256]) for message in made.messages(rng, 30)]
    (result,) = search(stream(rng, frames, 0)).results
    assert (result.kind, result.details["passed"]) == ("checksum", 30)


def test_frames_with_a_length_byte_in_noise(rng):
    messages = [bytes([len(message)]) + message for message in made.messages(rng, 30)]
    (result,) = search(
        stream(rng, [OPENING + made.with_crc(crc.Crc16Cms, each) for each in messages], 600)
    ).results
    assert result.same_as == "CRC-16/CMS"


def test_a_noisy_period_has_no_check(rng):
    bits = np.tile(rng.integers(0, 2, 30, np.uint8), 400) ^ (rng.random(12000) < 0.01)
    assert search(bits).results == []


def test_a_sync_word_before_random_data_is_only_remarked_on(rng):
    found = search(stream(rng, [OPENING + rng.bytes(8) for _ in range(50)], 0))
    assert found.results == []
    assert "show no CRC" in found.remarks[0].text


def test_the_parity_of_a_bch_code_is_not_passed_off_as_a_plain_crc(rng):
    words = gf2.multiply(rng.integers(0, 2, (12, 96)), bch_code(rng, 8, 4, 127))
    found = search(stream(rng, [OPENING + np.packbits(word).tobytes() for word in words], 0))
    assert not found.findings[0].complete  # so that a block code's description replaces it
    assert any("BCH(255,223)" in note and "4 wrong bits" in note for note in found.results[0].notes)


def test_frames_that_differ_only_in_their_last_byte_have_no_check():
    assert recover_frames([made.bits(OPENING + bytes([last])) for last in range(4)]) == []
