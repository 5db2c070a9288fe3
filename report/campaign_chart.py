"""Gap against time, as an SVG drawing."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from statistics import fmean

Curve = Sequence[tuple[float, float]]
"""(seconds, gap) at each improvement of one run."""

_LEFT, _RIGHT, _TOP, _BOTTOM = 70, 690, 40, 350
_MAX_CURVES = 150
_SAMPLES = 120


@dataclass(frozen=True)
class _Axes:
    """Time runs on a logarithmic scale, because most of the gap closes at the very start."""

    first: float
    last: float
    low: float
    high: float

    def x(self, seconds: float) -> float:
        share = math.log(max(seconds, self.first) / self.first) / math.log(self.last / self.first)
        return round(_LEFT + share * (_RIGHT - _LEFT), 1)

    def y(self, gap: float) -> float:
        return round(_BOTTOM - (gap - self.low) / (self.high - self.low) * (_BOTTOM - _TOP), 1)


def mean_curve(curves: Sequence[Curve], first: float, last: float) -> Curve:
    """The mean gap, from the moment when every run has a plan."""
    first = max(first, *(curve[0][0] for curve in curves))
    last = max(first, last)
    times = [first * (last / first) ** (k / _SAMPLES) for k in range(_SAMPLES)] + [last]
    return [
        (time, fmean(c[bisect_right(c, (time, math.inf)) - 1][1] for c in curves)) for time in times
    ]


def chart(curves: Sequence[Curve], seconds: float, label: str) -> str:
    """Single runs as thin lines and their mean as a thick one."""
    parts = [_text(380, 200, "No run found a plan.")]
    if curves:
        parts = list(_plot(curves, max(seconds, 0.01), label))
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 400" role="img" '
        'font-family="sans-serif" font-size="13">\n<title>Gap against time</title>\n'
        '<rect width="720" height="400" fill="white"/>\n' + "\n".join(parts) + "\n</svg>\n"
    )


def _plot(curves: Sequence[Curve], last: float, label: str) -> Iterator[str]:
    first = min(max(min(curve[0][0] for curve in curves), last / 300), last / 10)
    mean = mean_curve(curves, first, last)
    finals = [curve[-1][1] for curve in curves]
    ticks = gap_ticks(min(0, *finals), max(0.1, mean[0][1], *finals))
    axes = _Axes(first, last, ticks[0], ticks[-1])
    size = f'width="{_RIGHT - _LEFT}" height="{_BOTTOM - _TOP + 4}"'
    yield f'<clipPath id="plot"><rect x="{_LEFT}" y="{_TOP - 2}" {size}/></clipPath>'
    for gap in ticks:
        yield f'<path d="M{_LEFT} {axes.y(gap)}H{_RIGHT}" stroke="#ddd"/>'
        yield _text(_LEFT - 8, axes.y(gap) + 4, f"{gap:g}", "end")
    for time in (step * 10.0**power for power in range(-4, 8) for step in (1, 2, 5)):
        if first <= time <= last:
            yield f'<path d="M{axes.x(time)} {_TOP}V{_BOTTOM}" stroke="#ddd"/>'
            yield _text(axes.x(time), _BOTTOM + 18, f"{time:g}")
    for curve in curves[:: math.ceil(len(curves) / _MAX_CURVES)]:
        yield _steps(curve, axes, 'stroke="#888" stroke-opacity="0.45"')
    yield _steps(mean, axes, 'stroke="#0072b2" stroke-width="3"')
    yield _text(380, 390, "Seconds")
    yield _text(_LEFT, 24, label, "start")
    yield _text(_RIGHT, 24, f"Thick: mean of {len(curves)} runs. Thin: single runs.", "end")


def gap_ticks(low: float, high: float) -> list[float]:
    """Round values, at most about eight, that span `low` to `high`."""
    power = 10.0 ** math.floor(math.log10((high - low) / 8))
    step = next(k * power for k in (1, 2, 5, 10, 20) if (high - low) / (k * power) <= 8)
    return [k * step for k in range(math.floor(low / step + 0.01), math.ceil(high / step) + 1)]


def _steps(curve: Curve, axes: _Axes, style: str) -> str:
    (time, gap), *rest = curve
    steps = "".join(f"H{axes.x(t)}V{axes.y(g)}" for t, g in rest)
    path = f"M{axes.x(time)} {axes.y(gap)}{steps}H{_RIGHT}"
    return f'<path d="{path}" fill="none" clip-path="url(#plot)" {style}/>'


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}">{escape(text)}</text>'
