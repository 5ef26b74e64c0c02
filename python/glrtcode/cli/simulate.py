"""``glrtcode simulate``."""

import argparse
import math
from typing import NamedTuple

from .._support.inputs import InputError, error_rates, probability, whole
from ..codes.code import Code
from ..definitions.loader import load_code
from ..layers.stack import Stack
from ..stream.decisions import FixedTest, Test, WaldTest
from ..stream.simulation import CONFIDENCE, Rate, measure
from ..theory import neyman_pearson, wald
from ..theory.design import channel_of
from ..theory.statistic import Statistic, statistic_of
from ..theory.words import NoExactLaw
from .designs import add_design_options, channel_text
from .printing import progress_bar, say, say_json, say_table

_TEST_TRIALS, _SEARCH_TRIALS = 10_000, 200
_MAX_BITS, _MAX_SEARCH_BITS = 2e10, 1e9  # in all trials: some minutes' work
_MAX_BURST = 1 << 24  # bits
_PATIENCE_BITS, _PATIENCE_WORDS = 8192, 4  # the burst that the search gets where no length is given


class _Outcome(NamedTuple):
    test: str
    statistic: str
    trials: int
    fair: Rate
    coded: Rate
    pd: float | None  # by design


def configure(parser: argparse.ArgumentParser) -> None:
    add_design_options(parser, "run Wald's test", "run the Neyman-Pearson test")
    parser.add_argument(
        "--search",
        action="store_true",
        help="measure the monitor's search instead, as is done for a code that the tests cannot take",
    )
    parser.add_argument(
        "--trials",
        type=int,
        help=f"decisions under each hypothesis ({_TEST_TRIALS}, or {_SEARCH_TRIALS} of the search)",
    )
    parser.add_argument("--seed", type=int, default=0, help="for the random bits (0)")


def _trials(options: argparse.Namespace, usual: int, bits_each: float, limit: float) -> int:
    trials = usual if options.trials is None else whole("trials", options.trials, 1)
    if (bits := trials * bits_each) > limit:
        raise InputError(
            f"that needs about {bits:.1g} bits, past the limit of {limit:g}; "
            "ask for fewer trials, fewer words or a better channel"
        )
    return trials


def _test(statistic: Statistic, p: float, options: argparse.Namespace) -> Test:
    if options.words is None:
        return WaldTest(statistic, p, options.pfa, options.pd)
    return FixedTest(statistic, p, options.pfa, options.words, options.seed)


def _run_test(statistic: Statistic, p: float, options: argparse.Namespace) -> _Outcome:
    tests, law = [_test(statistic, p, options) for _ in range(2)], statistic.law(p)
    words = 2 * options.words if options.words else 2 + sum(wald.words_formula(law, options.pfa, options.pd))
    trials = _trials(options, _TEST_TRIALS, words * statistic.code.n, _MAX_BITS)
    with progress_bar(2 * trials, " trials") as advance:
        fair = measure(tests[0], None, trials, options.seed, advance)
        coded = measure(tests[1], p, trials, options.seed, advance)
    designed = options.pd or neyman_pearson.design(law, options.pfa, options.words).pd
    return _Outcome("wald" if options.pd else "neyman-pearson", statistic.name, trials, fair, coded, designed)


def _run_search(code: Code | Stack, p: float, sigma: float | None, options: argparse.Namespace) -> _Outcome:
    from ..search.trials import Channel, measure_search

    if options.statistic != "auto":
        raise InputError("--statistic is for the paper's tests, and this would measure the monitor's search")
    size = code.n if isinstance(code, Stack) else code.layout.period
    if options.words is None:
        error_rates(options.pfa, options.pd)
        words = max(_PATIENCE_WORDS, math.ceil(_PATIENCE_BITS / size))
    else:
        words = whole("words", options.words, 1, max(1, _MAX_BURST // size))
    trials = _trials(options, _SEARCH_TRIALS, 2 * words * size, _MAX_SEARCH_BITS)
    pfa = probability("pfa", options.pfa)
    with progress_bar(2 * trials, " trials") as advance:
        fair, coded = measure_search(code, Channel(p, sigma), pfa, words, trials, options.seed, advance)
    return _Outcome("search", "hard" if sigma is None else "soft", trials, fair, coded, None)


def run(options: argparse.Namespace) -> int:
    code = load_code(options.code)
    p, sigma = channel_of(code, options.p, options.ebn0)
    whole("seed", options.seed)
    try:
        statistic = None if options.search else statistic_of(code, options.statistic)
    except NoExactLaw:
        statistic = None
    outcome = _run_test(statistic, p, options) if statistic else _run_search(code, p, sigma, options)
    rates = (("pfa", "h0", options.pfa, outcome.fair), ("pd", "h1", outcome.pd, outcome.coded))
    if options.json:
        fields: dict[str, object] = {"code": code.name, "test": outcome.test, "statistic": outcome.statistic}
        fields |= {"p": p, "trials": outcome.trials} | ({} if sigma is None else {"ebn0": options.ebn0})
        for key, hypothesis, _, rate in rates:
            fields |= {key: rate.value, f"{key}_interval": [rate.low, rate.high]}
            fields[f"words_{hypothesis}"] = rate.mean_words
        say_json(fields)
        return 0
    what = f"{outcome.test} test" if statistic else f"the monitor's {outcome.statistic} search"
    channel = channel_text(p, options.ebn0)
    say(f"{code.name} at {channel}: {what}, {outcome.trials} trials under each hypothesis")
    if not (statistic or options.search):
        say("the paper's tests have no exact law for it")
    rows = [
        (
            key,
            "" if aim is None else f"{aim:.4g}",
            f"{rate.value:.4g}",
            f"{rate.low:.4g} to {rate.high:.4g}",
            f"{rate.mean_words:.4g}",
        )
        for key, _, aim, rate in rates
    ]
    say_table([("", "design", "measured", f"{CONFIDENCE:.0%} interval", "mean words"), *rows])
    return 0
