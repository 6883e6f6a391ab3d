"""The analyses as pictures: the dashboard's Analyse tab, sections of the report, and pages of their own."""

from dashboard.analysis.report import report_charts, report_sections

__all__ = ["report_charts", "report_sections"]
