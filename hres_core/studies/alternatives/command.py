"""``hres alternatives``, and the study's entry in the registry."""

from typing import Any

import click

import hres_core as hres
from hres_core.studies.declaration import Study


@click.command("alternatives")
@click.option("--within", default=5.0, metavar="PERCENT", help="The allowance above the best cost.")
@click.option("--vary", multiple=True, metavar="NAME", help="Only this size. Repeatable.")
def _command(scenario: Any, target: Any, runner: Any, within: float, vary: list[str]) -> Any:
    """Find the least and the most of each technology at nearly the best cost."""
    return hres.alternatives(scenario, within / 100, sizes=vary, target=target, runner=runner)


def _section(result: Any) -> Any:
    from hres_core.studies.alternatives.section import section

    return section(result)


ALTERNATIVES = Study("alternatives", _command, _section, reads=("finance",))
