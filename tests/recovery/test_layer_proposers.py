"""The proposers of convolutional and Reed-Solomon codes, LFSRs and scramblers. Times are in the benchmark."""

import layer_cases as cases
import numpy as np
import pytest
from gnuradio.glrtcode.codes.convolutional import ConvolutionalCode, from_name
from gnuradio.glrtcode.codes.reed_solomon import ReedSolomon
from gnuradio.glrtcode.recovery.convolutional.likelihood import period_nats
from gnuradio.glrtcode.recovery.driver import Search
from gnuradio.glrtcode.recovery.proposers import PROPOSERS
from gnuradio.glrtcode.recovery.sample import Sample
from streams import coded, fair, lfsr, noisy, prose, structured, unpacked

MODULES = ("lfsr", "convolutional", "reed_solomon", "scrambler")
DUAL_BASIS = (0x7B, 0xAF, 0x99, 0xFA, 0x86, 0xEC, 0xEF, 0x8D)


def recovered(bits, *modules, layers=1, effort=2.0):
    """Stops at so many layers, or after ``effort`` nominal seconds."""
    entries = [entry for entry in PROPOSERS if entry.module in modules]
    search, spent = Search(Sample.whole(np.uint8(bits)), 1e-9, proposers=entries), 0
    for cost in search.steps:
        spent += cost
        if spent > effort or sum(finding.complete for finding in search.findings) == layers:
            break
    return search.results


def row(name):
    return next(row for row in cases.ROWS if row.name == name)


@pytest.mark.parametrize(
    "module, name",
    [
        ("convolutional", "rate 1/2, K = 7"),
        ("convolutional", "rate 1/3, K = 9"),
        ("convolutional", "rate 2/3, punctured"),
        ("convolutional", "rate 3/4, punctured"),
        ("reed_solomon", "RS(15,11)"),
        ("lfsr", "LFSR of degree 32"),
        ("scrambler", "scrambler, 5 terms, degree 23"),
    ],
)
def test_at_the_highest_noise_of_the_benchmark(rng, module, name):
    bits, expected = row(name).make(rng, row(name).levels[-1])
    assert cases.is_recovered(recovered(bits, module), expected)


@pytest.mark.parametrize("name", ["conv-171-133i", "conv-5-7-7", "conv-4-7", "conv-23-35-keep-111-100"])
def test_a_convolutional_burst_is_placed_and_its_definition_decodes_it(rng, name):
    code, message = from_name(name), fair(rng, 6000)
    sent = code.encode(message)
    (found,) = recovered(
        np.concatenate([fair(rng, 7001), noisy(rng, sent, 0.005), fair(rng, 6000)]), "convolutional"
    )
    assert found.details["name"] == name and found.offset == 7001 % code.n
    assert abs(found.start - 7001) < 150 and abs(found.stop - 7001 - len(sent)) < 150
    assert found.ber == pytest.approx(0.005, abs=0.003)
    assert (found.code.decode(sent) == message)[:-20].all()


def test_messages_need_not_be_random(rng):
    for message in (unpacked(prose(rng, 1500)), rng.random(12_000) < 0.2):
        (found,) = recovered(noisy(rng, from_name("conv-171-133").encode(message), 0.03), "convolutional")
        assert found.same_as == "conv-171-133"


def test_the_trellis_likelihood_is_the_sum_over_all_paths(rng):
    code, bits, p = ConvolutionalCode((0o7, 0o5), (False, True), ("10", "11")), fair(rng, 12), 0.2
    paths = [code.encode(number >> np.arange(8) & 1, state) for number in range(256) for state in range(4)]
    ratio = np.where(np.array(paths) == bits, 2 - 2 * p, 2 * p).prod(axis=1).mean()
    assert period_nats(code, bits, p).sum() == pytest.approx(np.log(ratio), abs=1e-4)


@pytest.mark.parametrize(
    "code, inverted",
    [
        (ReedSolomon(255, 223, 0x187, 112, 11, depth=4, basis=DUAL_BASIS), False),
        (ReedSolomon(204, 188), True),
        (ReedSolomon(60, 50, depth=2, bit_order="lsb-first"), False),
        (ReedSolomon(255, 239, 0x12B, first_root=77, step=7), False),
        (ReedSolomon(12, 6, 0x19, first_root=1), False),
    ],
    ids=lambda value: getattr(value, "name", None),
)
def test_a_reed_solomon_code_is_described_as_it_was_made(rng, code, inverted):
    message = fair(rng, 30_000 // code.bits_in * code.bits_in)
    sent = code.encode(message) ^ inverted
    (found,) = recovered(np.concatenate([fair(rng, 333), noisy(rng, sent, 2e-4)]), "reed_solomon", effort=4)
    assert found.code.layers[-1].codec == code and (found.start, found.period) == (333, code.bits_out)
    assert (found.code.decode(sent) == message).all()


def test_words_behind_a_sync_word_give_the_frames_period(rng):
    words = ReedSolomon(100, 84).encode(fair(rng, (20, 84 * 8)))
    (found,) = recovered(np.hstack([np.tile(fair(rng, 32), (20, 1)), words]).ravel(), "reed_solomon")
    assert (found.n, found.k, found.period, found.offset) == (100, 84, 832, 32)


@pytest.mark.parametrize("inverted", [False, True])
def test_an_lfsr_is_named_and_its_definition_cancels_it(rng, inverted):
    sent = lfsr((18, 23), 9000)[3000:] ^ inverted
    (found,) = recovered(np.concatenate([fair(rng, 4000), noisy(rng, sent, 0.05)]), *MODULES)
    assert (found.kind, found.taps, found.same_as) == ("lfsr", [18, 23], "prbs23")
    assert abs(found.start - 4000) < 30 and found.details["inverted"] == inverted
    assert not found.code.decode(np.append(fair(rng, 4000), sent)[found.start :])[30:].any()


def test_the_search_goes_on_inside(rng):
    inner, outer = ReedSolomon(255, 223), from_name("conv-171-133")
    bits = noisy(rng, outer.encode(inner.encode(fair(rng, 6 * inner.bits_in))), 0.02)
    found = recovered(bits, "convolutional", "reed_solomon", layers=2)
    assert (
        [each.same_as for each in found]
        == [layer.name for layer in found[0].code.layers]
        == [outer.name, inner.name]
    )


@pytest.mark.parametrize(
    "name, expected",
    [
        ("by701", {"kind": "convolutional", "generators": [0o171, 0o133]}),
        ("trisat", {"kind": "convolutional", "generators": [0o133, 0o171]}),
        ("picsat_9k6", {"kind": "scrambler", "taps": [12, 17]}),
        ("ca03_9k6", {"kind": "scrambler", "taps": [12, 17]}),
        ("swiatowid", {"kind": "reed-solomon", "n": 58, "k": 48, "field": 0x11D}),
    ],
)
def test_real_downlinks(shared, name, expected):
    bits = np.fromfile(shared / "satellites" / f"{name}.f32", "<f4") > 0
    assert cases.is_recovered(recovered(bits, *MODULES), expected)


@pytest.mark.parametrize(
    "module, effort, every", [("scrambler", 1, 1), ("lfsr", 0.004, 2), ("convolutional", 0.03, 7)]
)
def test_other_structure_is_not_claimed(rng, module, effort, every):
    streams = list(structured(rng, 6000))[::every]
    streams += [
        (name, coded(rng, name, 400)) for name in ("hamming-7-4", "bch-15-7", "parity-4-3", "rm-16-5")
    ]
    claimed = {name for name, bits in streams if recovered(noisy(rng, bits, 0.01), module, effort=effort)}
    registers = {name for name, _ in streams if "prbs" in name or "word of bch-31-6" in name}
    assert claimed <= (registers if module == "lfsr" else set())


@pytest.mark.parametrize("size", [0, 1, 40, 300, 600])
def test_short_input_gives_nothing(rng, size):
    assert recovered(fair(rng, size), *MODULES, effort=0.3) == []


@pytest.mark.parametrize(("size", "ending"), [(800, "these 800 rule out less"), (40_000, "are biased")])
def test_few_bits_rule_out_less(rng, size, ending):
    entries = [entry for entry in PROPOSERS if entry.module == "scrambler"]
    search = Search(Sample.whole(fair(rng, size)), 1e-9, proposers=entries)
    assert search.run(100)
    assert [remark.text.endswith(ending) for remark in search.remarks] == [True]
