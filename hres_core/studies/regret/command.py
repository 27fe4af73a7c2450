"""``hres regret``, and the study's entry in the registry."""

from typing import Any

import click

import hres_core as hres
from hres_core.studies.declaration import Study


@click.command("regret")
@click.option(
    "--case", "cases", multiple=True, metavar="NAME", help="Only this case, beside the base. Repeatable."
)
def _command(scenario: Any, target: Any, runner: Any, cases: list[str]) -> Any:
    """Run each case's design in every other case, and find the one that regrets least."""
    return hres.regret(scenario, cases=cases, target=target, runner=runner)


def _section(result: Any) -> Any:
    from hres_core.studies.regret.section import section

    return section(result)


REGRET = Study(
    "regret",
    _command,
    _section,
    reads=("finance", "sensitivity.cases", "sensitivity.standard_cases", "sensitivity.excess_price"),
)
