"""A result's files, with a section for each study."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from hres_core.design.front import Front
from hres_core.notices import gravest_first, messages
from hres_core.report.files import dispatch_csv, excel_report, html_report, result_json
from hres_core.report.section import ReportSection
from hres_core.solve.design import Design
from hres_core.studies.registry import STUDIES
from hres_core.studies.result import StudyResult
from hres_core.system.disk import write_together


def section_of(result: StudyResult) -> ReportSection:
    """A study's findings, as its page, the terminal and both reports show them."""
    return replace(STUDIES[result.kind].section(result), cautions=messages(gravest_first(result.cautions())))


def report_files(
    design: Design, front: Front | None = None, studies: Sequence[StudyResult] = ()
) -> dict[str, Callable[[], bytes]]:
    """What makes each file, by its name. The figures and the dispatch are the first study's, if there is one."""

    def figures() -> bytes:
        found = studies[0].to_dict() if studies else result_json(design, front)
        return f"{json.dumps(found, indent=2, ensure_ascii=False, allow_nan=False)}\n".encode()

    # A study may have run the year in a way of its own.
    dispatched = getattr(studies[0], "dispatched", studies[0].design) if studies else design
    return {
        "result.json": figures,
        "dispatch.csv": lambda: dispatch_csv(dispatched),
        "report.html": lambda: html_report(design, front, [*map(section_of, studies)]),
        "report.xlsx": lambda: excel_report(design, front, [*map(section_of, studies)]),
    }


def write_reports(
    folder: str | os.PathLike[str],
    design: Design,
    front: Front | None = None,
    *,
    studies: Sequence[StudyResult] = (),
) -> list[Path]:
    """Write result.json, dispatch.csv, report.html and report.xlsx. None is replaced until all are made.

    Args:
        folder: Where to write them. It is made if need be.
        design: The design that the reports detail.
        front: The Pareto front that it is on, to be drawn beside it.
        studies: Results of further studies. Each gets a section, and result.json holds the first.

    Returns:
        The four files' paths.
    """
    paths = {Path(folder) / name: make() for name, make in report_files(design, front, studies).items()}
    write_together(paths)
    return list(paths)
