"""``hres pins``: list a project's pinned designs, import one, or leave out what is not the project's own."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

import hres_core as hres
from hres_core.cli.projects import open_saved_project, tell_disclosures
from hres_core.errors import InputError
from hres_core.terminal.flags import JSON, SAVE
from hres_core.terminal.outcome import check_writable, outcome, print_json, printable, tell

if TYPE_CHECKING:
    from hres_core import Design, Project


@click.command(params=[SAVE, JSON])
@click.argument("file", type=Path, metavar="PROJECT")
@click.option("--import", "other", type=Path, metavar="PROJECT", help="Pin a design of this other project.")
@click.option(
    "--pick",
    metavar="N|LETTER",
    help="The design to import: a point of its front, from 1, or a pin. By default, the selected one.",
)
@click.option(
    "--own-only", is_flag=True, help="Leave out other projects' designs, and results of earlier inputs."
)
def pins(
    file: Path, other: Path | None, pick: str | None, own_only: bool, save: Path | None, as_json: bool
) -> None:
    """List a project's pinned designs and their origins, import one, or remove other projects'."""
    with outcome(as_json):
        if pick is not None and other is None:
            raise InputError("--pick names a design of another project. Give that project with --import.")
        if (other is not None or own_only) and save is None:
            raise InputError(
                "Add --save FILE to say where the changed project goes. It may be the same file."
            )
        check_writable("--save", save, folder=False)
        project, source = open_saved_project(file), open_saved_project(other) if other else None
        if own_only:
            for sentence in project.disclosures:
                tell(f"Left out: {sentence}")
            project = project.own_only()
        if other is not None and source is not None:
            design = None if pick is None else _picked(source, pick, other)
            try:
                project = hres.import_design(project, source, design)
            except InputError as error:
                raise InputError(f"Nothing was imported from {other}. {error}") from None
        if save is not None:
            hres.save_project(project, save)
            tell(f"Saved the project as {save}.")
        _print_pins(project, save or file, as_json)


def _picked(source: Project, pick: str, path: Path) -> Design | None:
    from hres_core.design.project import importable_designs

    designs = importable_designs(source)
    if designs and pick.upper() not in designs:
        raise InputError(f"{path} has no design {pick}. Give --pick one of: {', '.join(designs)}.")
    return designs.get(pick.upper())


def _print_pins(project: Project, path: Path, as_json: bool) -> None:
    from hres_core.design.origin import origin_of
    from hres_core.design.project import lettered
    from hres_core.report import words
    from hres_core.terminal.printing import print_table

    pinned = lettered(project.pinned)
    if as_json:
        listed = [{"pin": letter, "origin": None, **pin.to_dict()} for letter, pin in pinned.items()]
        print_json({"name": project.scenario.name, "pinned": listed, "disclosures": project.disclosures})
    elif pinned:
        rows = [
            [
                letter,
                pin.scenario.name,
                origin.tag if (origin := origin_of(pin)) else "this project",
                words.money(pin.annual_cost, pin.scenario.economics.currency),
                words.tonnes(pin.emissions_t),
            ]
            for letter, pin in pinned.items()
        ]
        print_table(["Pin", "Name", "Origin", "Annual cost", "Emissions a year"], rows, left=3)
    else:
        print(printable(f"{path} has no pinned designs."))
    tell_disclosures(project, path)
