"""The commands' figures."""

import dataclasses
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from .._support.inputs import InputError
from .._support.storage import replacing
from .printing import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..search.profile import Profile
    from ..theory.design import Plan
    from ..theory.law import Law
    from ..theory.statistic import Statistic
    from .raster import Raster

Point = tuple[str, int, int, float, float]  # code, start, stop, nats, error rate
_SUFFIXES = (".png", ".svg", ".pdf", ".jpg")


def check_target(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{path}: a plot's name must end in {', '.join(_SUFFIXES)}")
    if not path.parent.is_dir():
        raise InputError(f"{path}: the folder does not exist")


def literal(text: str) -> str:
    """Keep Matplotlib from reading a name as mathematics."""
    return printable(text).replace("$", r"\$")


def new_figure(width: float, height: float) -> "Figure":
    from matplotlib.figure import Figure

    return Figure((width, height), dpi=110, constrained_layout=True)


def save(figure: "Figure", path: Path) -> None:
    for axes in figure.axes:
        if not axes.images:
            axes.grid(alpha=0.3)
    with replacing(path) as file:
        figure.savefig(file, format=path.suffix[1:].lower())


def draw_pd_against_words(axes: "Axes", laws: "dict[float, Law]", pfa: float, most: int) -> None:
    from ..theory.neyman_pearson import design

    counts = sorted({max(1, round(most * step / 40)) for step in range(41)})
    for p, law in laws.items():
        axes.plot(
            np.array(counts, float), [design(law, pfa, count).pd for count in counts], label=f"p = {p:g}"
        )
    axes.set(xlabel="words", ylabel="detection probability", title=f"pfa = {pfa:g}", ylim=(0, 1.02))
    axes.legend()


def draw_roc(axes: "Axes", law: "Law", p: float, counts: Sequence[int]) -> None:
    from ..theory.neyman_pearson import roc

    for count in counts:
        axes.plot(*zip(*roc(law, count), strict=True), label=f"{count:.6g} word{'s' * (count > 1)}")
    axes.set(
        xlabel="false-alarm probability",
        ylabel="detection probability",
        title=f"ROC at p = {p:g}",
        ylim=(0, 1.02),
    )
    axes.legend()


def draw_design(path: Path, statistic: "Statistic", design: "Plan") -> None:
    words = design.words or design.words_exact
    if words is None or words > 1e300:
        raise InputError("the words needed are past the range of a float, so there is nothing to plot")
    figure = new_figure(10, 4)
    left, right = figure.subplots(1, 2)
    law = statistic.law(design.p)
    draw_pd_against_words(left, {design.p: law}, design.pfa, max(5, words + words // 2))
    left.plot(float(words), design.pd, "ko")
    draw_roc(right, law, design.p, sorted({max(1, words // share) for share in (1, 2, 4, 10)}))
    figure.suptitle(literal(design.code))
    save(figure, path)


def draw_recovery(path: Path, name: str, raster: "Raster") -> None:
    from .raster import draw_raster

    figure = new_figure(min(20, max(8, raster.period / 40)), 7)
    draw_raster(figure.subplots(), raster)
    figure.suptitle(literal(name))
    save(figure, path)


def _draw_points(evidence: "Axes", errors: "Axes", points: Sequence[Point], scale: float) -> None:
    """``scale`` turns bits into the unit of the axis."""
    for number, code in enumerate(dict.fromkeys(point[0] for point in points)):
        start, stop, nats, rate = np.array([point[1:] for point in points if point[0] == code]).T
        colour, size = f"C{number}", stop - start
        evidence.bar(
            start * scale,
            nats / size,
            size * scale,
            align="edge",
            label=literal(code),
            color=colour,
            edgecolor=colour,
            linewidth=0.3,
        )
        errors.plot((start + stop) / 2 * scale, rate, ".", color=colour, markersize=4, clip_on=False)
    errors.set_ylim(0, max(0.01, errors.get_ylim()[1]))
    if points:
        evidence.legend(loc="upper left", bbox_to_anchor=(1, 1))


def draw_capture(
    path: Path,
    name: str,
    bits: int,
    bit_rate: float | None,
    profile: "Profile",
    bars: Sequence[Point],
    raster: "Raster | None",
) -> None:
    """``profile`` and ``raster`` are of block codes, and ``bars`` the other detections."""
    from .raster import draw_raster

    points, aligned = [*profile.points, *bars], profile.alignments()
    heights = [1, 1] + [1] * bool(aligned) + [2] * bool(raster)
    figure = new_figure(10, 2.5 * sum(heights))
    evidence, errors, *rest = figure.subplots(len(heights), 1, gridspec_kw={"height_ratios": heights})
    unit, scale = ("seconds", 1 / bit_rate) if bit_rate else ("bit", 1)
    _draw_points(evidence, errors, points, scale)
    for axes, label in ((evidence, "evidence (nats per bit)"), (errors, "bit error rate")):
        axes.set(xlabel=unit, ylabel=label, xlim=(0, max(bits, 1) * scale))
    if aligned:
        code, size, nats = aligned
        rest[0].bar(np.arange(len(nats)), nats, edgecolor="C0", linewidth=0.5)
        rest[0].set(xlabel="offset", ylabel="evidence (nats)")
        rest[0].set_title(f"{literal(code)} at each alignment, over {size} bits", fontsize=10)
    if raster:
        draw_raster(rest[-1], dataclasses.replace(raster, title=literal(raster.title)))
    figure.suptitle(literal(name) + ("" if points else ": no code found"))
    save(figure, path)
