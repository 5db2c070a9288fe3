"""The Wilcoxon signed-rank test, and Holm's correction for several tests."""

from collections.abc import Sequence


def wilcoxon(differences: Sequence[float]) -> float:
    """The two-sided p-value. Zeros are dropped, and equal differences share their mean rank.

    It is exact up to 50 differences, or 13 if ranks are shared; beyond, the normal approximation.
    """
    from scipy import stats

    nonzero = [difference for difference in differences if difference]
    return float(stats.wilcoxon(nonzero).pvalue) if nonzero else 1.0


def holm(p_values: Sequence[float]) -> list[float]:
    """The adjusted p-values, in the same order."""
    adjusted, floor = list(p_values), 0.0
    for rank, k in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        adjusted[k] = floor = max(floor, min(1.0, (len(p_values) - rank) * p_values[k]))
    return adjusted
