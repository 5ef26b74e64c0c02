"""The options that ``plan`` and ``simulate`` share."""

import argparse

from ..theory.statistic import STATISTICS


def add_design_options(parser: argparse.ArgumentParser, pd_help: str, words_help: str) -> None:
    parser.add_argument("code", metavar="CODE", help="a name such as bch-31-16, or a YAML or alist file")
    parser.add_argument("--p", type=float, required=True, help="the channel's bit error probability")
    parser.add_argument("--pfa", type=float, required=True, help="the false-alarm probability")
    question = parser.add_mutually_exclusive_group(required=True)
    question.add_argument("--pd", type=float, help=f"the detection probability: {pd_help}")
    question.add_argument("--words", type=int, help=f"the number of words: {words_help}")
    parser.add_argument(
        "--statistic", choices=STATISTICS, default="auto", help="single-check is Chabot's test"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
