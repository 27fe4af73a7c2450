"""``hres operate``."""

from __future__ import annotations

from enum import StrEnum
from typing import Annotated, Any

from typer import Option

import hres_core as hres
from hres_core.cli import options as shared
from hres_core.cli.study import with_settings


class Forecast(StrEnum):
    perfect = "perfect"
    persistence = "persistence"


def operate(
    scenario: Any,
    runner: Any,
    emissions_cap: shared.EmissionsCap = None,
    cut: shared.Cut = None,
    weight: shared.Weight = None,
    sizes: shared.Sizes = None,
    forecast: Annotated[Forecast | None, Option(help="Replaces operation.forecast.")] = None,
    horizon: Annotated[int | None, Option(metavar="HOURS", help="Replaces operation.horizon_h.")] = None,
) -> Any:
    """Run a design through the year on a rolling horizon, with units switched on and off."""
    return hres.operate(
        with_settings(scenario, "operation", forecast=forecast and forecast.value, horizon_h=horizon),
        emissions_cap_t=emissions_cap,
        cut=None if cut is None else cut / 100,
        weight=weight,
        sizes=shared.parse_sizes(sizes),
        runner=runner,
    )
