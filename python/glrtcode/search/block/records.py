"""The arrays that Python builds and the compiled loops share."""

from typing import Annotated, NamedTuple

import numpy as np

from ..._support.inputs import Array
from ..._support.typed import Float32, Int32, Record, Records
from ..soft.records import Soft

PIECE = 32  # bits; the search advances in whole pieces, at fixed places in the stream
BLOCK = 32768  # the most bits screened for one code before the next; its tables stay in cache that long
STRIDE = 1024  # bits whose syndromes are held at once
RATES = 4  # channel error rates tried for each code
LEVELS = 16  # distances told apart; larger ones count as the largest
SCALE = 256  # the screen's integer units in one nat
FLOOR = -(1 << 15)  # what stands for a sum of zero there
TINY = 6  # message bits, up to which a code's words are themselves simple patterns
MAX_WINDOW = 4096  # words that one examination looks at
GATE_SPAN = 1024  # bits: the longest frame that can have a gate
GATE_LANES = 32  # that are tallied at once
MOST_TRAPPED = 4  # failed checks that a probe may allow
TALLY_FLOOR = -128  # what stands for a tally of zero
TALLY_SPAN = 8192  # words that are tallied at a time, so that their steps stay in the fastest cache
STEPS_PITCH = TALLY_SPAN + 2 * GATE_SPAN  # bytes in a row of those
PITCH = (BLOCK + 2 * GATE_SPAN) // 8 + 320  # bytes in a row of the gate's bits, with some to spare
PLANE_BITS = 3  # neighbouring bits of a check that are read as one; with more, the planes outgrow the cache
PLANES = 8 << PLANE_BITS - 1
PROBE_CHECKS = 24  # the most in one
SKIPPED = 1 << 32  # stands for a run of dull pieces, where the resting codes skip one

ACQUIRED, LOST, SUPERSEDED = 0, 1, 2

ByRate = Annotated[Array, ("f8", (RATES,))]


class CodeRecord(Record):
    """A code that is searched for. A field that ends in 0 is the index of its first entry in that table."""

    n: int
    k: int
    period: int
    span: int  # bits from the start of a frame to the end of its last word
    extent: int  # bits from a word's first to its last
    slot0: int
    slots: int
    tap0: int
    groups: int
    channel0: int
    channels: int
    lane0: int
    lanes: int  # of one polarity, with padding
    checks: int  # how many the groups hold
    complete: bool  # one table holds all the checks
    regular: bool  # see scores.is_regular
    distinctive: bool  # neither chance nor mild structure meets its many checks
    polarities: int
    quiet: int  # the dull pieces in a row that cover a frame
    near_idle: int  # a word within this many bits of an idle one is taken for idle
    idle_cost: float  # nats that such a word costs at least
    gate0: int
    gates: int  # in the order of their thresholds
    rates: ByRate


class SlotRecord(Record):
    """One word's place in the frame."""

    first: int
    end: int
    contiguous: bool
    position0: int  # its bits, in Tables.positions
    check0: int  # those of them that the bits sent earlier fix


class Channel(Record):
    """Gives one group's distance for the word that ends at any bit: both polarities in a byte."""

    table0: int  # byte tables, for one word
    tables: int
    nibble0: int  # nibble tables, for the screen
    nibbles: int
    planes: int  # of 16 checks
    class0: int
    score0: int
    rounded0: int
    rounded: int
    direct: bool  # the rounded scores are by syndrome, and not by class


class Tap(Record):
    """There is one for each slot and group."""

    channel: int
    delay: int  # bits before the end of the frame at which the channel is read


class Gate(Record):
    """One way to screen a code."""

    threshold: float  # the least for which it is prompt
    probe0: int
    probes: int
    reward: int  # as in probes.Design
    wake_level: int


class Probe(Record):
    """Checks for one channel, polarity and mask."""

    row: int  # of Screen.misses
    is_first: bool  # of those for that row
    check0: int  # in Tables.source_bounds
    checks: int
    trapped: int
    parities: int  # bit i is what check i sums to


class CodeHistory(Record):
    is_gated: bool
    gate: int  # the one in use
    triggers: int  # in this block
    since: int  # it has been screened without a gap from here
    until: int  # up to here
    screened: int  # bits, in this block
    work: int  # bits in the frames that its lanes have scored one by one, in this block
    resting: bool  # see resting.py


class LaneHistory(Record):
    scored: int  # the end of the last frame that it was awake for
    last: int  # where it last triggered
    streak: int  # its triggers in quick succession
    failures: int  # examinations that it has lost during the streak
    failed_at: int
    promising: bool  # its last failure was not by far
    rival: int  # the number of the lock that was held at its last trigger
    rival_peak: float  # and that lock's evidence then


class Trigger(Record):
    end: int  # the bit after the frame that raised it
    lane: Int32
    code: Int32
    streaking: Int32
    next: Int32  # in the same piece, or -1
    gain: Float32  # nats since the lane's last trigger


class Path(Record):
    """The best score of a run of words when the error rate may change along it, at a price."""

    sums: ByRate
    peak: float
    drop: float  # nats lost since the peak, at the rate that led there
    rate: int


class Lock(Record):
    """The lane that is being followed. Words are numbered as in lanes.py."""

    number: int  # counts the locks taken
    lane: int
    code: int  # -1 while there is none
    offset: int
    inverted: int
    first: int
    last: int  # the word at which the evidence peaked
    next: int  # the first word not yet scored
    due: int  # the bit at which that is complete
    proof: int  # the word at which it passed the guard
    won: int  # the word at which it took the lock
    hold: float  # it is announced once its evidence reaches this
    hold_until: int  # and no sooner than this bit
    announced: bool
    distance: int  # summed from first to last
    floor: int  # the bit at which the previous lock ended
    recent: int  # the latest lock's code, even once it has ended


class EventRecord(Record):
    """The lock's figures at bit ``at``."""

    kind: int
    at: int
    code: int
    offset: int
    inverted: int
    first: int
    last: int
    distance: int
    evidence: float


class Fact(Record):
    """What the guard knows of a word."""

    distance: int
    credited: bool  # it scores above zero at some rate
    repeated: bool
    earlier: int  # copies of it met before
    model: int  # in record j: the first word of the j-th codeword met
    copies: int  # and that codeword's copies
    saved: float  # nats that the frame's predictors save on it


class Texture(Record):
    run: int  # the latest cells in a row with structure; negative for those without
    summed_lead: int  # how much more of it the running parity has lately shown


class Clock(Record):
    base: int  # the first bit in State.packed
    position: int  # screened up to here
    end: int  # bits received
    lookback: int
    dull_run: int  # dull pieces in a row
    lag: int  # the period at which bits last repeated
    longest_dull: int  # the longest such run in this block
    is_gated: bool  # some code is
    is_settled: bool  # an announced lock was held when this block began
    locked_at: int  # the end of the last block that had a lock in it
    resting: bool  # see resting.py
    triggers: int
    events: int
    crowd: int  # unexplained triggers in the last few pieces
    allowance: int  # see rationing.py
    refilled_to: int  # the position by which its refills are paid for
    waived: int  # one bit for each rule that is switched off


class Tables(NamedTuple):
    """Everything that depends on the codes alone."""

    codes: Records[CodeRecord]
    slots: Records[SlotRecord]
    taps: Records[Tap]
    channels: Records[Channel]
    backs: Array  # for each byte table, how many bytes before the word's end its byte starts
    syndromes: Array  # [byte table, byte], flat
    nibble_backs: Array  # for each nibble table, how many nibbles back it reads
    nibbles: Array  # [nibble table, nibble, which of 16 bits the word ends at], flat
    classes: Array
    scores: Array  # [channel.score0 + distance, rate], flat
    steps: Array  # the same as the scores, in the screen's units
    rounded: Array  # [channel.rounded0 + polarity * channel.rounded + syndrome or class, rate], flat
    positions: Array  # of each slot's bits, and of its check bits
    gates: Records[Gate]
    probes: Records[Probe]
    source_bounds: Array  # where each check of a probe begins in the next
    sources: Array  # for each group of bits of such a check, where Screen.planes has their sum


class Screen(NamedTuple):
    packed: Array  # the same as State's
    codes: Records[CodeHistory]
    tallies: Array  # the gate's, one for each lane
    planes: Array  # see misses.fill_planes
    failures: Array  # of each check of one probe
    texture: Records[Texture]  # as far as the gate has come
    tested: Array  # bits, for structure
    misses: Array  # a bit for each word, and a row for each channel and polarity
    steps: Array  # a byte for each word of a TALLY_SPAN, and a row for each channel
    sums: Array
    lanes: Records[LaneHistory]
    levels: Array  # each code's threshold as a vector
    limits: Array  # the same for each lane, except during a respite
    dull_runs: Array  # [whether the code is resting, piece]
    rows: Array  # see syndromes.spread_nibbles
    syndromes: Array
    scores: Array  # with eight spare words at each end
    taps: Array  # where in the scores each tap reads
    masks: Array  # a vector of ones between two of zeros
    triggers: Records[Trigger]
    heads: Array  # for each piece of the block, its first trigger


class State(NamedTuple):
    packed: Array  # the recent stream, from bit clock.base
    clock: Records[Clock]
    thresholds: Array
    lock: Records[Lock]
    paths: Records[Path]  # the lock's, and one to try a rival on
    peaks: Array  # a ring: the lock's evidence up to each word
    distances: Array  # a ring: the lock's summed distance up to each word
    events: Records[EventRecord]
    texture: Records[Texture]  # while the allowance is low
    word: Array  # one word's scores
    soft: Soft


class Bench(NamedTuple):
    """The guard's scratch space."""

    limbs: Array
    scores: Array
    facts: Records[Fact]
    discounts: Array
    counts: Array
    savings: Array
    columns: Array
    log_gammas: Array


class Lane(NamedTuple):
    """One explanation: a code, the start of its frames modulo the period, and a polarity."""

    code: int
    offset: int
    inverted: int


def aligned(values: Array) -> Array:
    """A copy that starts on a cache line, so that no vector in it lies across two."""
    room = np.empty(values.nbytes + 64, np.uint8)
    start = -room.ctypes.data % 64
    copy = room[start : start + values.nbytes].view(values.dtype).reshape(values.shape)
    copy[...] = values
    return copy
