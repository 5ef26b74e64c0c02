"""The options that say how to read a capture, for every command that takes one."""

import argparse

from ..captures.forms import FORMS, InputOptions


def add_input_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("input").add_argument
    add("--format", choices=FORMS, metavar="FORM", help=f"instead of recognising it: {', '.join(FORMS)}")
    add("--column", help="where the bits are: a table's column, by name or number from 1, or a JSON key")
    add("--sample-rate", type=float, metavar="RATE", help="of raw audio or a logic analyser's samples")
    add(
        "--baud",
        type=float,
        metavar="RATE",
        help="the symbol rate of audio or a waveform, instead of finding it",
    )


def input_options(options: argparse.Namespace) -> InputOptions:
    return InputOptions(options.format, options.column, options.sample_rate, options.baud)
