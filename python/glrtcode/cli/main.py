"""The entry point: choose the subcommand, and turn every failure into one line and an exit status."""

import argparse
import functools
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from .. import __version__

_COMMANDS = {
    "scan": "name the code or protocol in bits, soft symbols or a receiver's audio",
    "recover": "work out a code, or a packet's CRC, that nobody listed",
    "codes": "list the known codes, or describe some",
    "plan": "design a test for one code",
    "simulate": "measure a design's error rates",
    "prepare": "compile the loops and build the tables now, so that no first run waits",
    "grc": "make the blocks usable in GNU Radio Companion after a pip install",
}


@functools.cache
def _imported(command: str) -> ModuleType:
    """What importing makes is never garbage, and searching it would slow both the start and the exit."""
    gc.disable()
    try:
        return import_module(f".{command}", __package__)
    finally:
        gc.freeze()
        gc.enable()


def _run(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="glrtcode", description="Name the code in a stream, or work it out."
    )
    parser.add_argument("--version", action="version", version=f"gr-glrtcode {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        sentence = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=sentence, allow_abbrev=False)
        if name in arguments[:1]:  # importing the others would only slow the start
            module = _imported(name)
            module.configure(command)
            command.set_defaults(run=module.run)
    options = parser.parse_args(arguments)
    from .._support.inputs import InputError
    from .printing import complain

    try:
        status: int = options.run(options)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except InputError as error:
        return complain(str(error))
    except OSError as error:
        return complain(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    # After each small product, OpenBLAS's idle threads spin on the cores that --jobs needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return _run(sys.argv[1:] if arguments is None else arguments)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
