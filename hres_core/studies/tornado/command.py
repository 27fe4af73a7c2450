"""``hres tornado``, and the study's entry in the registry."""

from typing import Any

import click

import hres_core as hres
from hres_core.studies.declaration import Study


@click.command("tornado")
@click.option("--by", default=20.0, metavar="PERCENT", help="How far each parameter moves, down and up.")
@click.option(
    "--vary", multiple=True, metavar="KEY", help="Only this key, which may be any number. Repeatable."
)
def _command(scenario: Any, target: Any, runner: Any, by: float, vary: list[str]) -> Any:
    """Find what moves the cost most, before and after building."""
    return hres.tornado(scenario, change=by / 100, keys=vary, target=target, runner=runner)


def _section(result: Any) -> Any:
    from hres_core.studies.tornado.section import section

    return section(result)


TORNADO = Study("tornado", _command, _section, reads=("finance", "sensitivity.excess_price"))
