"""A study as one HTML file that needs nothing else, or as tables for a paper."""

from base64 import b64encode
from collections.abc import Callable, Iterable
from pathlib import Path

from ..instances.errors import input_error
from ..instances.output import check_output, write_whole
from ..instances.values import FilePath
from . import study_tables as tables
from .page import template
from .study import Study, failed_runs
from .study_charts import gaps_over_time, profile_chart, time_chart

_MAX_LISTED_FAILURES = 200


def write_study(study: Study, path: FilePath) -> Path:
    """Write the page (.html) or its tables (.tex, .csv, .md), and return the path written."""
    return write_whole(path, _writer(path)(study))


def check_study_output(path: FilePath, inputs: Iterable[FilePath]) -> None:
    """Refuse, before the work, a path to which no study could be written."""
    check_output(path, inputs)
    _writer(path)


def _writer(path: FilePath) -> Callable[[Study], str]:
    writers = {
        ".html": _page,
        ".tex": tables.study_latex,
        ".csv": tables.study_csv,
        ".md": tables.study_markdown,
    }
    if (writer := writers.get(Path(path).suffix.lower())) is None:
        raise input_error(path, f"has no known suffix; use {', '.join(writers)}")
    return writer


def _page(study: Study) -> str:
    downloads = {"study.tex": tables.study_latex(study), "study.csv": tables.study_csv(study)}
    failed = [
        (campaign.name, run) for campaign in study.campaigns for run in failed_runs(study, campaign)
    ]
    curves = gaps_over_time(study)
    return template("study.html").render(
        study=study,
        remarks=tables.remarks(study),
        summary=tables.summary_table(study).html(),
        pairs=tables.pair_table(study).html(),
        instances=tables.instance_table(study).html(),
        profile_chart=profile_chart(study),
        time_chart=time_chart(study),
        without_curve=[name for name in study.results if name not in curves],
        downloads={name: b64encode(text.encode()).decode() for name, text in downloads.items()},
        failed=failed[:_MAX_LISTED_FAILURES],
        num_failed=len(failed),
    )
