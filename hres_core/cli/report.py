"""``hres report``: one report of all that a project holds, with no solving."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

import hres_core as hres
from hres_core.cli.projects import open_saved_project
from hres_core.scenario.report_parts import REPORT_PARTS
from hres_core.studies.registry import STUDIES
from hres_core.terminal.flags import JSON
from hres_core.terminal.outcome import check_writable, outcome, print_json, tell

_SECTIONS = (*REPORT_PARTS, *STUDIES)


@click.command(params=[JSON])
@click.argument("file", type=Path, metavar="PROJECT")
@click.option(
    "--out", type=Path, required=True, metavar="FOLDER", help="Write report.html and report.xlsx here."
)
@click.option("--pdf", is_flag=True, help="Also write report.pdf. It needs Chrome, Edge or Chromium.")
@click.option("--design", metavar="N", help="Report this design, in place of the selected one.")
@click.option("--company", metavar="NAME", help="For the first page.")
@click.option("--author", metavar="NAME", help="For the first page.")
@click.option("--foreword", metavar="TEXT", help="A paragraph of your own, for the first page.")
@click.option(
    "--leave-out",
    multiple=True,
    type=click.Choice(_SECTIONS),
    metavar="SECTION",
    help=f"Repeatable. One of: {', '.join(_SECTIONS)}.",
)
def report(
    file: Path,
    out: Path,
    pdf: bool,
    design: str | None,
    leave_out: tuple[str, ...],
    as_json: bool,
    **first_page: str | None,
) -> None:
    """Write one report of all that a project holds, with no solving."""
    with outcome(as_json):
        from hres_core.report.pdf import find_browser, require_browser

        check_writable("--out", out, folder=True)
        project = open_saved_project(file)
        changes: dict[str, Any] = {
            f"report.{key}": text for key, text in first_page.items() if text is not None
        }
        changes |= {"report.left_out": list(leave_out)} if leave_out else {}
        project = replace(project, scenario=hres.change_scenario(project.scenario, changes))
        project = project if design is None else project.select(design)
        paths = hres.write_project_report(project, out, pdf=pdf and find_browser() is not None)
        tell(f"Wrote {', '.join(path.name for path in paths)} to {out}.")
        if len(paths) == 2 and (out / "report.pdf").exists():
            tell(f"{out / 'report.pdf'} is from an earlier run, and may no longer agree with these.")
        if pdf:
            require_browser()
        if as_json:
            print_json(
                {
                    "files": [str(path) for path in paths],
                    "design": project.selected_name,
                    "studies": list(project.studies),
                }
            )
