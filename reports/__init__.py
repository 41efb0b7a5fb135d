"""Results as text, Markdown, JSON, JUnit XML, HTML and figures. Computes nothing."""

from typing import TYPE_CHECKING

from gamow.numerics.exports import lazy_attributes

if TYPE_CHECKING:
    from gamow.reports.writer import write_report
else:
    __getattr__ = lazy_attributes(__name__, {"writer": "write_report"})

__all__ = ["write_report"]
