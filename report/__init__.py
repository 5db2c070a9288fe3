"""Tables for a terminal, drawings of routes and loads, and the HTML report."""

from .page import write_report
from .study_page import write_study

__all__ = ["write_report", "write_study"]
