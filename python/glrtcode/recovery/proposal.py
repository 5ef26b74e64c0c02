"""What passes between a proposer and the driver.

A proposer is a generator function ``propose(sample, max_length)``. It sees only the learning part of the
bits, draws from generators with fixed seeds, and never reads the clock. It yields, in any order:

- a float: the nominal cost of the work just done, in seconds of one core, reckoned from the sizes and not
  measured. The driver shares out the time by it and may stop at any yield, so yield every 0.1 s or so;
- a ``Proposal``, to be confirmed on the other bits;
- a ``Remark``, for the report.

It returns when it has nothing left to try. A proposer whose hypotheses have short descriptions may be
registered as ``listed``. It then sees all the bits, and yields ``Priced`` in place of ``Proposal``.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from .checks import Test
from .confirming import Confirmation
from .result import Recovered
from .sample import Sample

Document = Mapping[str, object]


@dataclass(frozen=True)
class Finding:
    """A confirmed proposal, described."""

    result: Recovered  # the driver writes its definition, unless it has one and stands alone
    layers: tuple[Document, ...] = ()  # its entries under ``layers`` in a definition of version 2
    inside: Sample | None = None  # what bits ``start`` to ``stop`` carry, for the driver to search next
    complete: bool = True  # False keeps the search going, and a later finding of its proposer replaces it


@dataclass(frozen=True)
class Proposal:
    test: Test
    # Called with all the bits once the test is confirmed. None is a veto: they hold for a duller reason.
    describe: Callable[[Sample, Confirmation], Finding | None]


@dataclass(frozen=True)
class Priced:
    """One of a list of hypotheses that is fixed before any bit is seen, scored on the whole stream."""

    finding: Finding
    nats: float  # at most its log-likelihood ratio against fair bits, from one start to any stop
    price: float  # -ln of its prior; the priors of all that the proposer could ever yield sum to at most 1


@dataclass(frozen=True)
class Remark:
    """A line that is no result, such as what is ruled out. It replaces its proposer's last on the topic."""

    topic: str
    text: str


def ruled_out(codes: str, sample: Sample, enough: int) -> Remark:
    """What a search has excluded, by its reach on ``enough`` bits. Fewer cannot bear the whole claim."""
    if sample.size < enough:
        codes += f"; but that takes {enough:,} bits, and these {sample.size:,} rule out less"
    return Remark("ruled out", codes)


Step = float | Proposal | Priced | Remark
Proposer = Callable[[Sample, int], Iterator[Step]]
