"""``hres sweep``, and the study's entry in the registry."""

from __future__ import annotations

from typing import Any

import click

import hres_core as hres
from hres_core.studies.declaration import Study
from hres_core.terminal.flags import RANGE, parse_range


@click.command("sweep")
@click.option("--vary", metavar=f"KEY[={RANGE}]", help="Any number. By default, the fuel or grid price.")
def _command(scenario: Any, target: Any, runner: Any, vary: str | None) -> Any:
    """Sweep one input through a range, and draw the NPV as a curve."""
    key, values = parse_range("--vary", vary, 7) if vary and "=" in vary else (vary, None)
    return hres.sweep_input(scenario, key, values, target=target, runner=runner)


def _section(result: Any) -> Any:
    from hres_core.studies.sweep.section import section

    return section(result)


SWEEP = Study("sweep", _command, _section, reads=("finance", "sensitivity.excess_price"))
