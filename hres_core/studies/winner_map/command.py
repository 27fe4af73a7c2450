"""``hres winner-map``, and the study's entry in the registry."""

from typing import Any

import click

import hres_core as hres
from hres_core.studies.declaration import Study
from hres_core.terminal.flags import RANGE, parse_range

_AXIS = f"KEY={RANGE}"


@click.command("winner-map")
@click.option("--x", metavar=_AXIS, help="Across. By default, a fuel's price.")
@click.option("--y", metavar=_AXIS, help="Up. By default, the distance to the grid, or a capex.")
def _command(scenario: Any, target: Any, runner: Any, x: str | None, y: str | None) -> Any:
    """Map which system is the cheapest over two parameters."""
    across, up = (
        parse_range(flag, text, 5) if text is not None else None for flag, text in (("--x", x), ("--y", y))
    )
    return hres.winner_map(scenario, across, up, target=target, runner=runner)


def _section(result: Any) -> Any:
    from hres_core.studies.winner_map.section import section

    return section(result)


WINNER_MAP = Study("winner_map", _command, _section)
