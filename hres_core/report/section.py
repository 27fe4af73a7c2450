"""A study's findings, written once and shown on its page, in the terminal and in both reports."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from hres_core.report.key_words import without_keys
from hres_core.scenario.schema import Scenario

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

    from hres_core.report.words import KeyFigure


@dataclass(frozen=True)
class Chart:
    title: str
    figure: go.Figure
    note: str = ""


@dataclass(frozen=True)
class ReportSection:
    """All text is plain: it is escaped where it is shown."""

    title: str
    """Also the name of its sheet in the workbook, so at most 31 letters."""
    summary: Sequence[str]
    """The answer, in a sentence or two."""
    figures: Sequence[KeyFigure] = ()
    blocks: Sequence[Chart | pd.DataFrame] = ()
    """Charts, and tables from ``tables.table_of``. The terminal and the workbook show only the tables."""
    notes: Sequence[str] = ()
    """The method, and what it assumes."""
    cautions: Sequence[str] = ()
    """What must be read beside the answer. ``section_of`` takes them from the result."""

    @property
    def tables(self) -> list[pd.DataFrame]:
        return [block for block in self.blocks if not isinstance(block, Chart) and not block.empty]

    def worded_for(self, scenario: Scenario) -> ReportSection:
        """With fields' labels in place of scenario keys, for a page or a report."""
        summary, notes, cautions = (
            [without_keys(scenario, text) for text in texts]
            for texts in (self.summary, self.notes, self.cautions)
        )
        return replace(self, summary=summary, notes=notes, cautions=cautions)
