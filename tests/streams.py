"""Seeded bit streams for the tests and benchmarks: coded bursts, and structure that is no code."""

import codecs
import contextlib
import inspect
import io
import textwrap

import numpy as np
from gnuradio import glrtcode
from gnuradio.glrtcode.codes.framing import Encoder
from gnuradio.glrtcode.search.monitoring import Monitor


def fair(rng, size):
    return rng.integers(0, 2, size, np.uint8)


def noisy(rng, bits, p):
    return bits ^ (rng.random(len(bits)) < p)


def coded(rng, code, frames, p=0.0, payload=None):
    encoder = Encoder(glrtcode.load_code(code))
    size = frames * encoder.bits_in
    return noisy(rng, encoder.feed(fair(rng, size) if payload is None else np.resize(payload, size)), p)


def burst(rng, code, frames, p, before=1000, after=1000):
    return np.concatenate([fair(rng, before), coded(rng, code, frames, p), fair(rng, after)])


def unpacked(data, order="big"):
    return np.unpackbits(np.frombuffer(bytes(data), np.uint8), bitorder=order)


def prose(rng, size):
    with contextlib.redirect_stdout(io.StringIO()):
        import this
    words = codecs.decode(this.s, "rot13").split() + textwrap.__doc__.split() + inspect.__doc__.split()
    return " ".join(rng.choice(words, size // 4)).encode()[:size]


def uart(data, rng, parity=False, gaps=False):
    rows = unpacked(data, "little").reshape(-1, 8)
    if parity:
        rows[:, 7] = rows[:, :7].sum(axis=1) % 2
    frames = np.pad(rows, ((0, 0), (1, 1)), constant_values=((0, 0), (0, 1)))
    if not gaps:
        return frames.ravel()
    return np.concatenate([np.pad(frame, (0, rng.geometric(0.3) - 1), constant_values=1) for frame in frames])


def lfsr(taps, size, first=None):
    bits = list(first or [1] * max(taps))
    while len(bits) < size:
        bits.append(sum(bits[-tap] for tap in taps) % 2)
    return np.array(bits, np.uint8)


def manchester(bits):
    return np.column_stack([bits, 1 - bits]).ravel()


def swelling_pcm(rng, peak):
    """Eight-bit samples whose loudness comes and goes. The quiet ones are close to Reed-Muller words."""
    wave = np.convolve(rng.normal(0, 0.1, 3000), np.hanning(20), "same") * np.sin(np.arange(3000) / 300) ** 2
    return unpacked((peak * wave).round().astype("i1").tobytes())


def structured(rng, size):
    """Yield (name, about ``size`` bits)."""
    count = size // 8
    yield "zeros", np.zeros(size, np.uint8)
    yield "ones", np.ones(size, np.uint8)
    yield "alternating", np.resize(np.uint8([0, 1]), size)
    yield "flags", np.resize(unpacked(b"\x7e"), size)
    for period in (3, 4, 5, 6, 7, 8, 12, 15, 16, 23, 24, 30, 31, 32, 63, 64, 96, 104, 240, 256, 1000):
        yield f"period {period}", np.resize(fair(rng, period), size)
    for taps in ((2, 3), (3, 4), (3, 5), (5, 6), (6, 7), (5, 9)):
        yield f"prbs {taps[1]}", lfsr(taps, size)
    for name in ("hamming-7-4", "hamming-15-11", "golay-24-12", "pocsag", "bch-31-6", "bch-63-16"):
        yield f"one word of {name}", np.resize(coded(rng, name, 1), size)
    for share in (0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.85):
        yield f"biased {share}", (rng.random(size) < share).astype(np.uint8)
        yield f"sticky {share}", (np.cumsum(rng.random(size) < share) % 2).astype(np.uint8)
    for factor in (2, 3, 4, 5, 8, 16, 1.5, 2.5, 4.01):
        yield f"oversampled {factor}", fair(rng, size)[(np.arange(size) / factor).astype(int)]
    for factor in (1, 2, 4):
        yield f"manchester x{factor}", np.repeat(manchester(fair(rng, size // 2 // factor)), factor)
    texts = {
        "prose": prose(rng, count),
        "capitals": prose(rng, count).upper(),
        "letters": bytes(rng.integers(97, 123, count).tolist()),
        "printable": bytes(rng.integers(32, 127, count).tolist()),
        "numbers": ",".join(f"{value:.3f}" for value in rng.normal(20, 3, count // 7)).encode(),
        "hex": rng.bytes(count // 2).hex().encode(),
        "binary digits": bytes((48 + fair(rng, count)).tolist()),
        "log": "".join(f"$GPGGA,{120000 + i},4807.{i % 977:03},N\r\n" for i in range(count // 26)).encode(),
    }
    for name, text in texts.items():
        yield f"ascii {name}", unpacked(text)
        yield f"ascii {name}, low bit first", unpacked(text, "little")
        yield f"ascii {name}, 7 bits", unpacked(text).reshape(-1, 8)[:, 1:].ravel()
        yield f"uart {name}", uart(text, rng)
    yield "utf-16", unpacked(prose(rng, count // 2).decode().encode("utf-16-le"))
    yield "uart 7E1", uart(prose(rng, count), rng, parity=True)
    yield "uart random", uart(rng.bytes(count), rng)
    yield "uart with gaps", uart(prose(rng, count), rng, gaps=True)
    for kind in ("u1", "<u2", ">u2", "<u4", ">u4", ">u8"):
        values = np.arange(count // np.dtype(kind).itemsize)
        yield f"counter {kind}", unpacked(values.astype(kind).tobytes())
        yield (
            f"counter {kind} by 3",
            unpacked((3 * values + rng.integers(1 << 30)).astype(kind).tobytes(), "little"),
        )
    for width in (4, 7, 12, 15, 24):
        yield (
            f"counter of {width} bits",
            np.uint8(np.arange(size // width)[:, None] >> np.arange(width)[::-1] & 1).ravel(),
        )
    for kind, peak, zero in (
        ("u1", 100, 128),
        ("i1", 8, 0),
        ("<i2", 20000, 0),
        (">i2", 300, 0),
        ("<i2", 20, 0),
        ("<i4", 1e5, 0),
    ):
        time = np.arange(count // np.dtype(kind).itemsize)
        waves = {
            "tone": np.sin(time * rng.uniform(0.05, 1)),
            "slow tone": np.sin(time * rng.uniform(0.002, 0.02)),
            "1 kHz tone": np.sin(time * 2 * np.pi / rng.choice([8, 16, 32, 48])),
            "speech": np.convolve(rng.normal(0, 0.1, len(time)), np.hanning(20), "same")
            * np.sin(time / 300) ** 2,
            "noise": rng.normal(0, 0.3, len(time)),
        }
        for name, wave in waves.items():
            yield (
                f"pcm {kind} {peak} {name}",
                unpacked((zero + peak * wave.clip(-1, 1)).round().astype(kind).tobytes()),
            )


def acquisition_delay(rng, code, p, frames, trials):
    """The mean number of words from the start of a burst to the monitor's first event."""
    layout, delays = glrtcode.load_code(code).layout, []
    for start in rng.integers(500, 1500, trials).tolist():
        bits = burst(rng, code, frames, p, start, 0)
        events = Monitor(code, 1e-9).feed(bits)
        delays.append((events[0].position if events else len(bits)) - start)
    return np.mean(delays) / layout.period * len(layout.slots)


def traffic(code, shape, frames, p, seed):
    """A burst as real senders shape it, from bit 1001 on."""
    rng, period = np.random.default_rng(seed), glrtcode.load_code(code).layout.period
    rows = coded(rng, code, frames).reshape(frames, period)
    shaped = {
        "plain": lambda: rows,
        "sent twice": lambda: np.repeat(rows, 2, axis=0),
        "one frame": lambda: rows[[0] * frames],
        "mostly idle": lambda: np.where(np.arange(frames)[:, None] % 25 == 12, rows, rows[0]),
        "back briefly": lambda: np.vstack([rows[3:], fair(rng, (600 // period, period)), rows[:3]]),
    }[shape]()
    return np.concatenate([fair(rng, 1001), noisy(rng, shaped.ravel(), p), fair(rng, 500)])
