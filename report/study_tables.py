"""The tables of a study, and the sentences that say how to read them."""

from collections import Counter

from ..instances.display import counted
from .result_table import Table, csv_text, markdown_text, number
from .study import Result, Study, result_rows, shared_instances, summary

FAILED = "failed"
_LEVEL = 0.05  # the customary level of significance
_MEANINGS = {
    "optimum": "the proven optimum",
    "lower bound": "a proven lower bound, and are ceilings on the true gaps",
    "best known": "the best-known cost, which is no proof",
    "best found": "the best plan in this study, which is no proof",
}


def _tables(study: Study) -> list[Table]:
    return [instance_table(study), summary_table(study), *[pair_table(study)] * bool(study.pairs)]


def study_text(study: Study) -> str:
    """The output of `study`."""
    return "\n\n".join([*(table.text() for table in _tables(study)), "\n".join(remarks(study))])


def instance_table(study: Study) -> Table:
    """The table that papers print: a row per instance, and a group of columns per campaign."""
    has_best_known = any(known.best_known is not None for known in study.references.values())
    headers = ["Instance", *["Best known"] * has_best_known, "Reference", "Kind"]
    columns = ["Best", "Mean", "Gap %", "Seconds"]
    rows = []
    for name, known in study.references.items():
        row = [name, *[number(known.best_known)] * has_best_known, number(known.cost), known.kind]
        for results in study.results.values():
            row += _cells(results.get(name) if known.kind != "no plan exists" else None)
        rows.append(row)
    groups = [("", len(headers)), *((name, len(columns)) for name in study.results)]
    return Table(headers + columns * len(study.results), rows, groups)


def _cells(result: Result | None) -> list[str]:
    if result is None:
        return ["-"] * 4
    mean = number(result.mean)
    if result.valid < result.runs:
        mean = f"{result.runs - result.valid}/{result.runs} {FAILED}"
    elif result.mean is None:
        mean = f"{result.mean_missing:.3g} missing"
    best = number(result.best) + f" ({result.missing} missing)" * bool(result.missing)
    return [best, mean, number(result.mean_gap), number(result.seconds)]


def summary_table(study: Study) -> Table:
    """A row per campaign."""
    rows = [summary(study, campaign) for campaign in study.campaigns]
    columns = {"Campaign": "name", "Runs": "runs", "Failed": "failed"}
    columns |= {"Best gap %": "best_gap", "Mean gap %": "mean_gap", "Seconds": "seconds"}

    def cell(row: dict[str, str | float | None], key: str) -> str:
        value = row[key]
        if value is None and key.endswith("gap") and row["failed"] and shared_instances(study):
            return FAILED
        return str(value) if isinstance(value, str | int) else number(value)

    return Table(list(columns), [[cell(row, key) for key in columns.values()] for row in rows])


def pair_table(study: Study) -> Table:
    """A row for every two campaigns."""
    headers = ("Campaign", "Against", "Wins", "Ties", "Losses", "p", "p (Holm)", "At 5%")
    rows = [
        (
            pair.first,
            pair.second,
            *map(str, (pair.wins, pair.ties, pair.losses)),
            *(number(p, 4) if p >= 1e-4 else f"{p:.1e}" for p in (pair.p, pair.p_holm)),
            "they differ" if pair.p_holm <= _LEVEL else "no difference shown",
        )
        for pair in study.pairs
    ]
    return Table(headers, rows)


def remarks(study: Study) -> list[str]:
    """What the gaps refer to, and what the means leave out."""
    kinds = Counter(known.kind for known in study.references.values() if known.cost is not None)
    lines = [
        f"On {counted(count, 'instance')}, gaps refer to {_MEANINGS[kind]}."
        for kind, count in kinds.items()
    ]
    if len(shared := shared_instances(study)) < len(study.references):
        lines.append(
            f"Means and charts cover {len(shared)} of {len(study.references)} instances: those "
            "that every campaign ran and that are not proven to have no plan."
        )
    if any(summary(study, campaign)["failed"] for campaign in study.campaigns):
        lines.append(
            "A run without a valid plan has failed, and leaves no mean. In a pair, the campaign "
            "that fails more often on an instance loses it."
        )
    if any(run.missing for campaign in study.campaigns for run in campaign.runs):
        lines.append(
            "Some plans leave out customers without a prize. Costs have a mean or a gap only among "
            "plans that serve as many. In a pair, the campaign that serves fewer loses."
        )
    return [*lines, *study.notes]


def study_csv(study: Study) -> str:
    """A row for each instance and campaign, unrounded."""
    rows = result_rows(study)
    return csv_text([rows[0], *(row.values() for row in rows)])


def study_latex(study: Study) -> str:
    """The three tables, with the remarks as comments."""
    comments = "\n".join(f"% {' '.join(line.split())}" for line in remarks(study))
    return "\n\n".join([comments, *(table.latex() for table in _tables(study))]) + "\n"


def study_markdown(study: Study) -> str:
    """The three tables."""
    return (
        "\n\n".join([*(t.markdown() for t in _tables(study)), *map(markdown_text, remarks(study))])
        + "\n"
    )
