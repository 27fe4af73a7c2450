"""Words and columns that the decision studies' sections share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import pandas as pd

from hres_core.design.finance.case import npv_of
from hres_core.design.target import Target, goal_in_tonnes
from hres_core.report import words
from hres_core.report.tables import table_of
from hres_core.scenario.schema import Scenario
from hres_core.solve.design import Design

PALETTE = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#8F7BF2", "#999933", "#7D5038")
HELD_NOTE = (
    "A fixed design keeps its equipment, and is run and contracted at its best. "
    "The scenario's limits on the whole design do not apply to it."
)
NPV_NOTE = "Each NPV is against the baseline with the same inputs. Tonnes above a cap are not charged in it."


def headline_cells(design: Design, divisor: float) -> list[float | None]:
    """What every list of designs gives, under ``headline_headings``."""
    npv, share = npv_of(design), design.renewable_share
    return [None if npv is None else npv / divisor, None if share is None else 100 * share]


def headline_headings(money_unit: str) -> list[str]:
    return [f"NPV ({money_unit})", "Renewable share (%)"]


def target_words(target: Target) -> str:
    if target.cut is not None:
        return f"a cut of {words.percent(target.cut)} in the baseline's emissions"
    if target.emissions_cap_t is not None:
        return f"a cap of {words.tonnes(target.emissions_cap_t)} a year"
    if target.capital_budget is not None:
        return "the same capital budget"
    if target.renewable_share is not None:
        return f"a renewable share of {words.percent(target.renewable_share)}"
    if target.min_npv is not None:
        return "the least emissions for the NPV that was asked for"
    if target.weight:
        return f"weight {target.weight:g} between the cheapest design (0) and the cleanest (1)"
    return "least cost, with no target for emissions"


def held_cap_note(design: Design, target: Target) -> str:
    cap_t = goal_in_tonnes(design).emissions_cap_t
    if (budget := design.goal.capital_budget) is not None and cap_t is None:
        return f"Capital is limited to {words.money(budget, design.scenario.economics.currency)} throughout."
    if cap_t is None:
        return "There is no target for emissions: each design is the cheapest."
    origin = "" if target.emissions_cap_t is not None else f" That is {target_words(target)}."
    return f"Emissions are capped at {words.tonnes(cap_t)} a year throughout.{origin}"


def signed_percent(new: float, old: float) -> str:
    if not old:
        return words.NONE
    text = words.percent((new - old) / abs(old), 1)
    return text if text.startswith(("−", "0.0 ")) else f"+{text}"


def cost_unit(designs: Iterable[Design]) -> tuple[float, str]:
    found = list(designs)
    largest = max(abs(design.annual_cost) for design in found)
    return words.money_unit(min(largest, 9e8), found[0].scenario.economics.currency)


def size_scenarios(designs: Iterable[Design]) -> dict[str, Scenario]:
    """Each size that any of the designs has some of, with a scenario that describes it."""
    found: dict[str, Scenario] = {}
    for design in designs:
        found |= {name: found.get(name, design.scenario) for name, size in design.capacities.items() if size}
    return found


def sizes_table(named: Sequence[tuple[str, Design]], first: str, title: str = "Sizes") -> pd.DataFrame:
    sizes = size_scenarios(design for _, design in named)
    divisor, unit = cost_unit(design for _, design in named)
    rows = [
        [name, *headline_cells(design, divisor), *map(design.capacities.get, sizes)] for name, design in named
    ]
    headings = [f"{words.size_label(own, size)} ({own.size_unit(size)})" for size, own in sizes.items()]
    return table_of(rows, [first, *headline_headings(unit), *headings], title)
