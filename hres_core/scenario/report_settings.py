"""What the user adds to the report, and leaves out of it."""

from __future__ import annotations

from hres_core.scenario.fields import Section, field


class ReportSettings(Section):
    """The report's first page, and its sections. None of this changes a result."""

    company: str = field("", "Company", "Shown at the top of the first page.", max_length=100)
    author: str = field("", "Author", "Shown beside the date.", max_length=100)
    foreword: str = field(
        "", "Your own paragraph", "Shown on the first page, in up to 600 characters.", max_length=600
    )
    left_out: tuple[str, ...] = field(
        (), "Sections left out", "By their names in hres report --help.", max_length=50
    )
