"""What ``glrtcode recover`` prints and draws."""

from ..captures.loading import Loaded
from ..definitions.loader import load_block_code
from ..recovery.block.periods import echo_period
from ..recovery.driver import MAX_LENGTH, Search
from ..recovery.result import Recovered
from ..recovery.sample import Sample
from .plots import literal
from .printing import TOO_SHORT, say, say_json
from .raster import Raster

_PLAIN_WIDTH = 64  # bits in a row of the raster, where no period is known or it is too short to see


def _heading(result: Recovered) -> str:
    size = f" ({result.n},{result.k})" if result.n and result.k else ""
    noun = " code" if result.kind in ("block", "convolutional", "reed-solomon") else ""
    distance = result.details.get("distance")
    return (
        f"{result.kind}{noun}{size}"
        + f", minimum distance {distance}" * bool(distance)
        + f", the same as {result.same_as}" * bool(result.same_as)
    )


def _describe(result: Recovered, rate: float | None, inside: bool) -> None:
    times = f" ({result.start / rate:.3f} to {result.stop / rate:.3f} s)" if rate else ""
    say(f"  {'inside it: ' * inside}{_heading(result)}")
    say(f"    period {result.period}, offset {result.offset}, bits {result.start} to {result.stop}{times}")
    say(f"    error rate {result.ber:.2g}, evidence {result.evidence:.0f} nats")
    for note in result.notes:
        say(f"    {note}")


def report(name: str, loaded: Loaded, search: Search, ended_by: str, as_json: bool) -> None:
    """With JSON, all but the results goes to standard error."""
    say(f"{name}: {loaded.form}; {'' if loaded.is_whole else 'the first '}{len(loaded.bits)} bits", as_json)
    results = search.results
    for number, result in enumerate(results):
        if as_json:
            say_json({"file": name, **result.as_dict()})
        else:
            _describe(result, loaded.rate, number > 0)
    if not results and len(loaded.bits) < TOO_SHORT:
        say("  no code found: too short to tell", as_json)
    elif not results:
        say("  no code found", as_json)
        for remark in search.remarks:
            say(f"  {remark.topic}: {remark.text}", as_json)
    if ended_by:
        say(f"  the search was ended by {ended_by}" + "; this is the best so far" * bool(results), as_json)


def raster_of(search: Search) -> Raster:
    """Of the block code, however deep it lies. Without one, of the bits outside every code."""
    layer = bits = search.stream.bits
    for finding in search.findings:
        result = finding.result
        if result.kind == "block" and result.definition:
            first = result.start + (result.offset - result.start) % result.period
            title = literal(
                f"{_heading(result)}, from bit {first}" + " of the layer inside" * (layer is not bits)
            )
            return Raster(
                layer[first : result.stop], result.period, title, load_block_code(result.definition, "a plot")
            )
        layer = finding.inside.bits if finding.inside else layer
    if not search.findings:
        return Raster(bits, _visible(echo_period(Sample.whole(bits), MAX_LENGTH) or 1), "no code found")
    result = search.findings[0].result
    period = max(1, result.period)
    first = result.start + (result.offset - result.start) % period
    return Raster(
        bits[first : result.stop], _visible(period), literal(f"{_heading(result)}, from bit {first}")
    )


def _visible(period: int) -> int:
    return period * max(1, _PLAIN_WIDTH // period) if period < 8 else period
