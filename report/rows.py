"""Results as plain rows, which a DataFrame or a CSV writer takes as they are."""

from collections.abc import Iterable
from typing import Any

from ..verify import Audit
from .campaign import Run
from .comparison import Comparison
from .study import Study, result_rows
from .validation import Failure, Validation


def rows(
    results: Study | Validation | Audit | Iterable[Run | Comparison | Failure],
) -> list[dict[str, Any]]:
    """A dictionary for each run, comparison, failure or violation, with the keys of `--json`.

    A study has one for each instance and campaign.
    """
    if isinstance(results, Study):
        return result_rows(results)
    if isinstance(results, Audit):
        from .tables import audit_document

        return list(audit_document(results)["violations"])
    entries = results.failures if isinstance(results, Validation) else results
    return [entry.document() for entry in entries]
