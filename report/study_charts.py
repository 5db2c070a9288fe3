"""The charts of a study: performance profiles, and gap over time."""

import math
from collections.abc import Callable, Mapping, Sequence

from markupsafe import Markup

from .campaign_chart import Curve, gap_ticks, mean_curve
from .result_table import percent_over
from .study import TIE, Study, shared_instances
from .svg import INK, STROKES, drawing, shortened, tag, text

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 620, 56, 596, 34, 290
_LEGEND_TOP, _LEGEND_ROW = 350, 20
_DASHES = (None, "8 4", "2 3", "10 3 2 3")  # so that curves differ in print, and where they meet
_SHORTEST = 0.001  # seconds; times are stored to the millisecond

Axis = tuple[Sequence[float], Callable[[float], float]]
"""The ticks, and the share of the axis at which a value lies."""


def profiles(study: Study) -> dict[str, Curve]:
    """For each campaign, (x, percent of the instances on which its mean is within x% of the best).

    These are the performance profiles of Dolan and Moré. A failure is within no distance, nor is
    a plan that serves fewer than another.
    """
    shared = shared_instances(study)
    excesses: dict[str, list[float]] = {name: [] for name in study.results}
    for instance in shared:
        found = {name: results[instance] for name, results in study.results.items()}
        fewest = min((r.missing for r in found.values() if r.missing is not None), default=0)
        means = {name: r.mean if r.missing == fewest else None for name, r in found.items()}
        best = min((mean for mean in means.values() if mean is not None), default=0.0)
        for name, mean in means.items():
            excess = 0.0 if mean is not None and mean <= best + TIE else percent_over(mean, best)
            excesses[name] += [] if excess is None else [excess]
    return {
        name: [(x, 100 * sum(e <= x for e in own) / len(shared)) for x in sorted({0.0, *own})]
        for name, own in excesses.items()
        if shared
    }


def profile_chart(study: Study) -> Markup | None:
    """None unless there are campaigns to compare."""
    if len(curves := profiles(study)) < 2:
        return None
    xs = gap_ticks(0, max(0.1, 1.05 * max(curve[-1][0] for curve in curves.values())))
    labels = "Mean cost at most this far over the best campaign's (%)", "Instances (%)"
    return _chart(
        study, "Performance profiles", curves, _linear(xs), _linear(range(0, 101, 20)), labels
    )


def gaps_over_time(study: Study) -> dict[str, Curve]:
    """The mean gap of each campaign whose runs all recorded their progress and have a gap."""
    shared, curves = set(shared_instances(study)), {}
    for campaign in study.campaigns:
        runs = [run for run in campaign.runs if run.instance in shared]
        if runs and all(
            r.trace and r.missing == study.references[r.instance].missing for r in runs
        ):
            traces = [
                [
                    (t, percent_over(c, study.references[run.instance].cost) or 0.0)
                    for t, c in run.trace
                ]
                for run in runs
            ]
            curves[campaign.name] = mean_curve(traces, _SHORTEST, max(run.seconds for run in runs))
    return curves


def time_chart(study: Study) -> Markup | None:
    """None if no campaign has a curve."""
    if not (curves := gaps_over_time(study)):
        return None
    times, gaps = zip(*(point for curve in curves.values() for point in curve), strict=True)
    first, last = min(times) / 1.2, max(times) * 1.5
    steps = (1, 2, 5) if last / first < 1000 else (1,)
    ticks = [t for power in range(-3, 8) for k in steps if first <= (t := k * 10.0**power) <= last]
    across: Axis = ticks, lambda time: math.log(time / first) / math.log(last / first)
    up = _linear(gap_ticks(min(0, *gaps), max(0.1, *gaps)))
    return _chart(study, "Gap over time", curves, across, up, ("Seconds", "Mean gap (%)"))


def _linear(ticks: Sequence[float]) -> Axis:
    return ticks, lambda value: (value - ticks[0]) / (ticks[-1] - ticks[0])


def _chart(
    study: Study,
    title: str,
    curves: Mapping[str, Curve],
    across: Axis,
    up: Axis,
    labels: tuple[str, str],
) -> Markup:
    def x(value: float) -> float:
        return round(_LEFT + across[1](value) * (_RIGHT - _LEFT), 1)

    def y(value: float) -> float:
        return round(_BOTTOM - up[1](value) * (_BOTTOM - _TOP), 1)

    parts = [text(labels[0], _WIDTH / 2, _BOTTOM + 36, 13), text(labels[1], 8, 14, 13, "start")]
    for tick in across[0]:
        parts.append(tag("path", d=f"M{x(tick)} {_TOP}V{_BOTTOM}", stroke="#ddd"))
        parts.append(text(f"{tick:g}", x(tick), _BOTTOM + 14))
    for tick in up[0]:
        parts.append(tag("path", d=f"M{_LEFT} {y(tick)}H{_RIGHT}", stroke="#ddd"))
        parts.append(text(f"{tick:g}", _LEFT - 8, y(tick), anchor="end"))
    for row, (name, ((a, b), *rest)) in enumerate(curves.items()):
        k, level = list(study.results).index(name), _LEGEND_TOP + row * _LEGEND_ROW
        colour, dashes = STROKES[k % len(STROKES)], _DASHES[k % len(_DASHES)]
        style = {"fill": "none", "stroke": colour, "stroke_width": 2.5, "stroke_dasharray": dashes}
        steps = "".join(f"H{x(c)}V{y(d)}" for c, d in rest)
        parts += [
            tag("path", tag("title", name), d=f"M{x(a)} {y(b)}{steps}H{_RIGHT}", **style),
            tag("circle", cx=x(a), cy=y(b), r=3.5, fill=colour),
            tag("path", d=f"M{_LEFT} {level}h36", **style),
            text(
                shortened(name, 13, _RIGHT - _LEFT - 44), _LEFT + 44, level, 13, "start", fill=INK
            ),
        ]
    return drawing(title, _WIDTH, _LEGEND_TOP + len(curves) * _LEGEND_ROW, *parts)
