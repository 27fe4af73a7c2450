"""Report: one document of all that the project holds."""

from hres_ui.results.report import report_page

report_page()
