"""Feed-forward convolutional codes of rate 1/n, with inverted outputs and puncturing."""

import bisect
import functools
import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .._support.inputs import Array, InputError, as_bits, brief, to_list

MAX_CONSTRAINT_LENGTH = 15  # 16,384 states; the longest that has flown
MAX_OUTPUTS = 8
MAX_PUNCTURE_PERIOD = 64  # message bits

# By rate, the bits kept of the larger generator and of the smaller. Space and broadcast links send these
# with 171 first, and wireless networks with 133 first.
USUAL_PUNCTURING = {
    "2-3": ("10", "11"),
    "3-4": ("101", "110"),
    "5-6": ("10101", "11010"),
    "7-8": ("1000101", "1111010"),
}
_NAME = re.compile(r"conv((?:-[0-7]{1,8}i?)+)(?:-rate-(\d+-\d+)|-keep((?:-[01]+)+))?")


@dataclass(frozen=True)
class ConvolutionalCode:
    """The generators are in the order sent, and their top bit multiplies the newest message bit.

    ``inverted`` has a flag for each generator. ``puncture`` has a row for each, in which "1" marks the steps
    at which its bit is sent. A state is the last K-1 message bits, with the newest on top.

    >>> code = ConvolutionalCode((0o7, 0o5))
    >>> code.name, code.encode([1, 0, 1], terminate=True).tolist()
    ('conv-7-5', [1, 1, 1, 0, 0, 0, 1, 0, 1, 1])
    """

    generators: tuple[int, ...]
    inverted: tuple[bool, ...] = ()
    puncture: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        count = len(self.generators)
        object.__setattr__(self, "generators", tuple(map(int, self.generators)))
        object.__setattr__(self, "inverted", tuple(map(bool, self.inverted)) or (False,) * count)
        object.__setattr__(self, "puncture", tuple(self.puncture) or ("1",) * count)
        if not 2 <= count <= MAX_OUTPUTS or min(self.generators) < 1:
            raise InputError(f"a convolutional code needs 2 to {MAX_OUTPUTS} generators, all above zero")
        if not 2 <= self.constraint_length <= MAX_CONSTRAINT_LENGTH:
            raise InputError(
                f"the constraint length must be from 2 to {MAX_CONSTRAINT_LENGTH}, "
                f"and these generators have {self.constraint_length} bits"
            )
        if len(self.inverted) != count or len(self.puncture) != count:
            raise InputError(f"inversion and puncturing need one entry for each of the {count} generators")
        if not 1 <= self.k <= MAX_PUNCTURE_PERIOD or any(
            len(row) != self.k or set(row) - {"0", "1"} for row in self.puncture
        ):
            raise InputError(
                f"puncturing needs rows of 0 and 1, of one length up to {MAX_PUNCTURE_PERIOD}, "
                f"not {brief(self.puncture)}"
            )
        if self.n <= self.k or not self.kept.any(axis=1).all():
            raise InputError("puncturing must keep a bit of every step, and more bits than there are steps")

    @functools.cached_property
    def constraint_length(self) -> int:
        return max(self.generators).bit_length()

    @functools.cached_property
    def memory(self) -> int:
        return self.constraint_length - 1

    @functools.cached_property
    def k(self) -> int:
        """The message bits in one period of the puncturing."""
        return len(self.puncture[0])

    @functools.cached_property
    def n(self) -> int:
        """The bits sent in one period of the puncturing."""
        return "".join(self.puncture).count("1")

    @property
    def name(self) -> str:
        outputs = (f"-{g:o}{'i' * flag}" for g, flag in zip(self.generators, self.inverted, strict=True))
        name = "conv" + "".join(outputs)
        if not self.is_punctured:
            return name
        rate = f"{self.k}-{self.n}"
        if self.puncture == usual_rows(self.generators, rate):
            return f"{name}-rate-{rate}"
        return "-".join([name, "keep", *self.puncture])

    @property
    def upright(self) -> "ConvolutionalCode":
        """The same code with no output inverted."""
        return replace(self, inverted=())

    @functools.cached_property
    def kept(self) -> Array:
        """Entry [step, generator] says whether that bit is sent."""
        return np.array([[mark == "1" for mark in row] for row in self.puncture]).T

    @functools.cached_property
    def outputs(self) -> Array:
        """Entry [register, generator] is the bit made when the newest bit and the state form ``register``."""
        registers = np.arange(1 << self.constraint_length)[:, None] & np.array(self.generators)
        ones = sum(registers >> bit & 1 for bit in range(self.constraint_length))
        return np.asarray((ones + np.array(self.inverted)) & 1, np.uint8)

    @functools.cached_property
    def is_punctured(self) -> bool:
        return not self.kept.all()

    @functools.cached_property
    def _sent_before(self) -> list[int]:
        """Each step of a period."""
        return [0, *to_list(self.kept.sum(axis=1).cumsum())]

    def sent_bits(self, steps: int) -> int:
        """The bits sent for the first ``steps`` message bits."""
        periods, rest = divmod(steps, self.k)
        return periods * self.n + self._sent_before[rest]

    def steps_in(self, bits: int) -> int:
        """The message bits whose outputs lie wholly within the first ``bits`` sent."""
        periods, rest = divmod(bits, self.n)
        return periods * self.k + bisect.bisect(self._sent_before, rest) - 1

    def kept_from(self, step: int, steps: int) -> Array:
        """``kept``, for ``steps`` steps from ``step`` on."""
        first = step % self.k
        return np.tile(self.kept, (steps // self.k + 2, 1))[first : first + steps]

    def encode(self, message: ArrayLike, state: int = 0, terminate: bool = False) -> Array:
        """With ``terminate``, K-1 zeros follow the message, and bring the state back to zero."""
        tail = np.zeros(self.memory * terminate, np.uint8)
        return ConvolutionalEncoder(self, state).feed(np.concatenate([as_bits(message).ravel(), tail]))


class ConvolutionalEncoder:
    """Message bits to the bits sent, however the stream is cut. It holds nothing back."""

    def __init__(self, code: ConvolutionalCode, state: int = 0) -> None:
        self.code = code
        self._recent: Array = (state >> np.arange(code.memory) & 1).astype(np.uint8)  # oldest first
        self._step = 0

    def feed(self, bits: Array) -> Array:
        code, steps = self.code, len(bits)
        history = np.concatenate([self._recent, bits.astype(np.uint8)])
        made = np.empty((steps, len(code.generators)), np.uint8)
        for output, generator in enumerate(code.generators):
            column = np.full(steps, code.inverted[output], np.uint8)
            for tap in range(code.constraint_length):
                if generator >> tap & 1:
                    column ^= history[tap : tap + steps]
            made[:, output] = column
        sent = made[code.kept_from(self._step, steps)] if code.is_punctured else made.ravel()
        self._recent, self._step = history[steps:].copy(), self._step + steps
        return sent


def usual_rows(generators: tuple[int, ...], rate: str) -> tuple[str, ...] | None:
    if len(generators) != 2 or rate not in USUAL_PUNCTURING:
        return None
    rows = USUAL_PUNCTURING[rate]
    return rows if generators[0] > generators[1] else rows[::-1]


def from_name(name: str) -> ConvolutionalCode | None:
    """The code of a name, or None if the name does not start with "conv-".

    >>> from_name("conv-171-133i").inverted
    (False, True)
    >>> from_name("conv-171-133-rate-3-4") == from_name("conv-171-133-keep-101-110")
    True
    """
    if not name.startswith("conv-"):
        return None
    if not (match := _NAME.fullmatch(name)):
        raise InputError(
            f"{brief(name)} is no convolutional code: give octal generators, as in conv-171-133, "
            "conv-171-133i (133 inverted), conv-171-133-rate-3-4 or conv-171-133-keep-101-110"
        )
    outputs = match[1].split("-")[1:]
    generators = tuple(int(output.rstrip("i"), 8) for output in outputs)
    rows = usual_rows(generators, match[2]) if match[2] else tuple((match[3] or "").split("-")[1:])
    if rows is None:
        raise InputError(
            f"the usual puncturings are of two generators, to rate {', '.join(USUAL_PUNCTURING)}; "
            "spell another out, as in conv-171-133-keep-101-110"
        )
    return ConvolutionalCode(generators, tuple(output.endswith("i") for output in outputs), rows)
