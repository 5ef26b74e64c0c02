"""``glrtcode codes``."""

import argparse
import contextlib

from .._support.inputs import InputError
from ..codes import families
from ..codes.code import Code
from ..definitions import catalogue, presets
from ..definitions.loader import load_block_code, load_code
from ..layers.layer import names_of
from ..layers.stack import Stack
from .printing import say, say_table


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "codes", nargs="*", metavar="CODE", help="a name, or a YAML or alist file, to describe"
    )


def _list() -> None:
    searched = {code.name for code in catalogue.default_search()}
    rows: list[tuple[object, ...]] = [("name", "n", "k", "period", "default search", "description")]
    for name in catalogue.names():
        code = catalogue.code(name)
        search = "both bit orders" if f"{name}-reversed" in searched else "yes" if name in searched else "no"
        about = catalogue.document(name).get("left_out", code.description)
        rows.append((name, code.n, code.k, code.layout.period, search, about))
    say_table(rows)
    say("")
    stacks = map(catalogue.stack, catalogue.stack_names())
    say_table([("name", "default search", "description"), *((s.name, "yes", s.description) for s in stacks)])
    say("")
    say(
        "Any valid FAMILY-N-K is a name too, with or without -reversed. "
        f"Families: {', '.join(families.FAMILIES)}."
    )
    say("So are convolutional codes such as conv-171-133, of which the default search has the usual ones,")
    say("and Reed-Solomon codes such as rs-255-223, which are searched for only when named.")
    say("A definition's layers may use these names:")
    say_table([(f"  {kind}", ", ".join(names).replace("_", "-")) for kind, names in presets.listed().items()])
    say("A crc may also have any name that the crccheck package lists, such as CRC-16/KERMIT.")


def _aliases(code: Code) -> list[str]:
    """Names for the same words in the same places. A protocol with a plain layout is such an alias."""
    others = [catalogue.code(name) for name in catalogue.names()]
    for family in families.FAMILIES:
        for suffix in ("", "-reversed") if code.n <= 256 else ():
            with contextlib.suppress(InputError):
                others.append(load_block_code(f"{family}-{code.n}-{code.k}{suffix}"))
    return sorted({other.name for other in others if other.identity == code.identity} - {code.name})


def _polarity(code: Code) -> str:
    if not code.holds_all_ones:
        return "can be told"
    verdict = "only its sync word tells" if catalogue.sync_of(code) else "cannot be told"
    return f"{verdict}: all-ones is a codeword"


def _describe(code: Code) -> None:
    layout = code.layout
    decoding = "by syndrome table" if code.has_table else "by search of the codewords"
    rows = [
        ("name", code.name),
        ("description", code.description),
        ("n, k", f"{code.n}, {code.k}"),
        ("frame", f"{len(layout.slots)} word(s) in {layout.period} bits"),
        ("same as", ", ".join(_aliases(code))),
        ("polarity", _polarity(code)),
        ("ML decoding", decoding if code.has_ml else "out of reach; tests use groups of light checks"),
    ]
    if code.has_table:
        rows.append(("coset leaders", f"{code.coset_leader_counts()} of weight 0, 1, ..."))
    say_table([row for row in rows if row[1]])


def _describe_stack(stack: Stack) -> None:
    kinds = dict.fromkeys(
        ", ".join(names_of(v.layers)) for v in stack.variants if v.settings == stack.variants[0].settings
    )
    rows = [("name", stack.name), ("description", stack.description), *(("layers", kind) for kind in kinds)]
    rows.append(("n, k", f"{stack.n}, {stack.k}" + " in a frame, as the encoder sends it" * stack.is_framed))
    for key in stack.variants[0].settings:
        values = dict.fromkeys(str(variant.settings[key]).lower() for variant in stack.variants)
        rows.append(("choice", f"{key}: {', '.join(values)}"))
    say_table([row for row in rows if row[1]])


def run(options: argparse.Namespace) -> int:
    if not options.codes:
        _list()
    for number, code in enumerate([load_code(spec) for spec in options.codes]):
        if number:
            say("")
        if isinstance(code, Stack):
            _describe_stack(code)
        else:
            _describe(code)
    return 0
