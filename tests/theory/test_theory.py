import itertools
import json
import math

import numpy as np
import pytest
from gnuradio import glrtcode
from gnuradio.glrtcode.theory import wald
from paper_tables import PD, PFA, TABLE_1, TABLE_2, TABLE_2_CODE, TABLE_2_P
from scipy import stats


@pytest.fixture(autouse=True)
def coarse_overshoot(request, monkeypatch):
    """The lengths with overshoot take most of a plan's time, and only the test of that name reads them."""
    if "overshoot" not in request.node.name:
        monkeypatch.setattr(wald, "_CELLS", 512)


@pytest.mark.parametrize(("code", "p", "glrt", "chabot"), TABLE_1)
def test_table_1(code, p, glrt, chabot):
    design = glrtcode.plan(code, p, PFA, PD)
    assert design.words_clt == pytest.approx(glrt, rel=0.006)
    assert design.words_chabot == pytest.approx(chabot, rel=0.006)


@pytest.mark.parametrize(("pd", "words", "wald_words"), TABLE_2)
def test_table_2(pd, words, wald_words):
    assert glrtcode.plan(TABLE_2_CODE, TABLE_2_P, PFA, words=words).pd == pytest.approx(pd, rel=0.001)
    assert glrtcode.plan(TABLE_2_CODE, TABLE_2_P, PFA, pd).wald_words_h1 == pytest.approx(
        wald_words, rel=0.001
    )


def test_the_separately_computed_reference(captures):
    reference = json.loads((captures.parent / "reference.json").read_text())
    for row in reference["table_1"]["rows"]:
        if row["computed_exact_words"]:
            assert glrtcode.plan(row["code"], row["p"], PFA, PD).words_exact == row["computed_exact_words"]
    for row in reference["table_2"]["rows"]:
        design = glrtcode.plan(TABLE_2_CODE, TABLE_2_P, PFA, words=row["paper_words"])
        assert (design.tau, design.eta, design.pd) == pytest.approx(
            [row[f"computed_{k}"] for k in ("tau", "eta", "pd")]
        )


def test_overshoot_matches_a_separate_simulation():
    design = glrtcode.plan("hamming-15-11", 0.07, PFA, PD)
    assert (design.wald_overshoot_words_h0, design.wald_overshoot_words_h1) == pytest.approx(
        (24.85, 10.34), rel=0.01
    )


@pytest.mark.parametrize("p", [0, 1e-30, 0.1, 0.499])
def test_q1_is_the_sum_over_all_error_patterns(p):
    errors = np.array(list(itertools.product((0, 1), repeat=15)))
    weights = errors.sum(axis=1)
    expected = np.bincount(
        glrtcode.load_code("bch-15-7").distances(errors), p**weights * (1 - p) ** (15 - weights)
    )
    assert glrtcode.plan("bch-15-7", p, PFA, words=1).q1 == pytest.approx(expected, rel=1e-10, abs=1e-300)


@pytest.mark.parametrize(
    ("words", "pfa"), [(3, 0.5), (40, 1e-12), (37_000_000, 0.05), (37_000_000, 1e-12), (9000, 1e-100)]
)
def test_a_hamming_sum_is_binomial(words, pfa):
    design = glrtcode.plan("hamming-127-120", 0.07, pfa, words=words)
    for q, expected in ((design.q0, pfa), (design.q1, design.pd)):
        law = stats.binom(words, q[1])
        assert law.cdf(design.tau - 1) + design.eta * law.pmf(design.tau) == pytest.approx(
            expected, rel=1e-6, abs=0
        )
    assert design.accuracy["pd"] == "exact"


def test_edges():
    assert glrtcode.plan("golay-24-12", 0, 1e-12, 0.999).words_exact == math.ceil(math.log(1e12, 4096))
    # Near p = 1/2, q1(0) - q0(0) = (7/8) (1-2p)^4 for Hamming(7,4), and both deviations are sqrt(7)/8.
    faint = glrtcode.plan("hamming-7-4", 0.4999, PFA, PD)
    root = (stats.norm.ppf(PD) - stats.norm.ppf(PFA)) / math.sqrt(7) / 0.0002**4
    assert faint.words_clt == pytest.approx(root**2, rel=1e-6)
    assert faint.accuracy["words_exact"] == "approximate"
    assert glrtcode.plan("hamming-127-120", 0.4999999, PFA, PD).words_exact is None


def test_the_roc_of_one_word():
    q1 = 0.9**7 + 7 * 0.1**3 * 0.9**4 + 7 * 0.1**4 * 0.9**3 + 0.1**7
    assert np.allclose(glrtcode.plan("hamming-7-4", 0.1, PFA, words=1).roc, [(0, 0), (1 / 8, q1), (1, 1)])


@pytest.mark.parametrize(
    ("code", "statistic", "name", "q0", "q1"),
    [
        ("golay-24-12", "auto", "distance", "exact", "exact"),
        ("golay-24-12", "single-check", "single-check", "exact", "exact"),
        ("rm-64-22", "auto", "distance", "bound", "bound"),
        ("bch-127-64", "auto", "groups", "exact", "simulated"),
    ],
)
def test_the_plan_says_what_it_rests_on(code, statistic, name, q0, q1):
    design = glrtcode.plan(code, 0.02, PFA, words=5, statistic=statistic)
    assert (design.statistic, design.accuracy["q0"], design.accuracy["pd"]) == (name, q0, q1)


@pytest.mark.parametrize(("statistic", "trials"), [("auto", 400), ("groups", 2000)])
def test_rm_64_22_needs_few_words(cli, statistic, trials):
    design = glrtcode.plan("rm-64-22", 0.1, PFA, PD, statistic=statistic)
    assert design.words_exact <= 10
    assert design.words_chabot == pytest.approx(673.4, abs=0.1)
    options = f"--p 0.1 --pfa {PFA} --words {design.words_exact} --statistic {statistic} --trials {trials}"
    measured = json.loads(cli("simulate", "rm-64-22", *options.split(), "--json")[1])
    assert measured["pfa_interval"][0] <= PFA
    assert measured["pd_interval"][1] >= PD
    if statistic == "auto":  # whose laws are bounds, so that a short run meets them outright
        assert measured["pfa"] <= PFA and measured["pd"] >= PD


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((0.5, 0.1, 0.9), r"p must be in \[0, 0.5\)"),
        ((math.nan, 0.1, 0.9), "p must be in"),
        ((0.1, 0.9, 0.9), "must be less than pd"),
        ((0.1, 0, 0.9), "pfa must be between"),
        ((0.1, 0.1), "either pd or words"),
        ((0.1, 0.1, None, 2.5), "words must be a whole number"),
    ],
)
def test_bad_designs(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        glrtcode.plan("hamming-7-4", *arguments)
