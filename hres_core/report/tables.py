"""Results as tables of real numbers, with units in the headings or in a Unit column.

``table.attrs`` holds a ``title``, a ``note``, and ``total`` if the last row sums the others.
``as_text`` rounds any of them for display. Labels are plain text.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from hres_core.design.finance import BusinessCase, business_case, compare, cost_of_energy
from hres_core.design.finance.case import npv_of
from hres_core.design.finance.comparison import difference
from hres_core.model.ledger import COST_CATEGORIES
from hres_core.report import words
from hres_core.report.energy_cost import costs_by_component, traced_costs
from hres_core.report.flows import NOISE, balance, by_month, step_hours
from hres_core.report.rounding import as_text
from hres_core.scenario.components import Converter, Source
from hres_core.solve.design import Design

if TYPE_CHECKING:
    from hres_core.design.front import Front

__all__ = [
    "as_text",
    "cash_flow",
    "cost_by_asset",
    "cost_of_energy_by_source",
    "differences",
    "emissions_by_scope",
    "front_points",
    "front_sizes",
    "headline_table",
    "main_sizes",
    "modules_and_land",
    "monthly_output",
    "npv_bridge",
    "side_by_side",
    "sizes",
    "unused_energy",
]

_MOST_NAMED = 5
Rows = Sequence[Sequence[Any]]


def table_of(rows: Rows, headings: Sequence[str], title: str, note: str = "", **attrs: Any) -> pd.DataFrame:
    """The first item of each row is its label. Columns with nothing in them are dropped."""
    index = pd.Index([row[0] for row in rows], name=headings[0], dtype=object)
    body = [[np.nan if cell is None else cell for cell in row[1:]] for row in rows]
    table = pd.DataFrame(body, index=index, columns=_distinct(headings[1:]))
    if rows:
        table = table.dropna(axis="columns", how="all")
    table.attrs = {"title": title, "note": note, **attrs}
    return table


def _distinct(headings: Sequence[str]) -> list[str]:
    found: list[str] = []
    for heading in headings:
        candidates = (
            heading if count == 1 else f"{heading} ({count})" for count in range(1, len(headings) + 2)
        )
        found.append(next(candidate for candidate in candidates if candidate not in found))
    return found


def _with_total(rows: Rows, width: int, label: str = "Total") -> Rows:
    columns = [[row[place] for row in rows if row[place] is not None] for place in range(1, width + 1)]
    return [*rows, [label, *(sum(column) if column or not rows else None for column in columns)]]


def sizes(design: Design) -> pd.DataFrame:
    """Every size on offer, built or not, with whole units and capital."""
    scenario, currency = design.scenario, design.scenario.economics.currency
    capital, sizings = design.ledger.amounts("investment", design.quantities), scenario.sizings()
    any_existing = any(sizing.existing_size for sizing in sizings.values())
    rows = []
    for name, size in design.capacities.items():
        if isinstance(sizing := sizings.get(name), Source) and sizing.is_inflow:
            continue
        existing = sizings[name].existing_size if name in sizings else None
        new, count = design.quantities.get(f"{name}.new"), design.unit_counts.get(name)
        rows.append(
            [
                words.size_label(scenario, name),
                size,
                scenario.size_unit(name),
                existing if any_existing else None,
                new if any_existing else None,
                count,
                new / count if count and new else None,
                capital.get(f"{name}.capital", 0.0),
            ]
        )
    for name in scenario.paid_sites:
        if opening := capital[f"{name}.capital"]:
            rows.append([words.size_label(scenario, name), None, "", None, None, None, None, opening])
    rows.append(["Total", None, "", None, None, None, None, design.capital_cost])
    headings = ["Asset", "Size", "Unit", "Existing capacity", "New", "New units", "Size of a unit"]
    return table_of(rows, [*headings, f"Capital ({currency})"], "Sizes", total=True, whole=["New units"])


def cost_by_asset(design: Design) -> pd.DataFrame:
    """Assets by cost categories. The last row and the last column are totals."""
    costs, names = costs_by_component(design), words.asset_labels(design.scenario)
    categories = [key for key in COST_CATEGORIES if any(key in own for own in costs.values())]
    rows = [
        [names[name], *(own.get(key, 0.0) for key in categories), sum(own.values())]
        for name, own in costs.items()
    ]
    return table_of(
        _with_total(rows, len(categories) + 1),
        ["Asset", *(COST_CATEGORIES[key] for key in categories), "Total"],
        f"Cost by asset ({design.scenario.economics.currency} a year)",
        "Capital is spread over the years at the discount rate, replacements included.",
        total=True,
        total_column=True,
    )


def cost_of_energy_by_source(design: Design) -> pd.DataFrame:
    """What each source of the main carrier delivers, and its cost with its fuel. Costs sum to the total."""
    main, hours, names = balance(design), step_hours(design), words.labels(design.scenario)
    costs, currency, unit = traced_costs(design, main), design.scenario.economics.currency, main.amount_unit
    rows: list[list[Any]] = []
    for stream in main.of("supply"):
        assert stream.component is not None
        delivered, cost = float(stream.rate.sum()) * hours, costs.pop(stream.component)
        rows.append([names[stream.component], delivered, cost, cost / delivered])
    served = hours * float(
        sum(stream.rate.sum() for stream in main.of("demand"))
        - sum(stream.rate.sum() for stream in main.of("unserved"))
    )
    other_uses = hours * float(sum(stream.rate.sum() for stream in main.of("use")))
    rest = sum(costs.values())
    # With other demands, such as heat, the whole cost is not this carrier's.
    alone = {part.carrier for part in design.scenario.active.values() if part.kind == "demand"} <= {
        *main.carriers
    }
    if other_uses or abs(rest) > 1e-12 * abs(design.annual_cost):
        others = "Charging, losses, sales and other" if alone else "Other plant and fuel, and what they draw"
        rows.append([others, -other_uses, rest, None])
    mean = design.annual_cost / served if served and alone else None
    rows.append(["Total, as used", served, design.annual_cost, mean])
    return table_of(
        rows,
        ["Source", f"Delivered ({unit} a year)", f"Cost ({currency} a year)", f"LCOE ({currency}/{unit})"],
        "LCOE by source",
        "A source's cost includes its fuel and the plant that makes or holds that fuel. "
        "That of storage leaves out the energy that charged it."
        + (" An engine that also gives heat gets no credit for it here." if not alone else ""),
        total=True,
        unsummed=[f"LCOE ({currency}/{unit})"],
    )


def emissions_by_scope(design: Design) -> pd.DataFrame:
    scopes = ("scope1", "scope2", "scope2_location")
    tonnes = {scope: design.ledger.amounts(scope, design.quantities) for scope in scopes}
    rows = []
    for name, label in words.labels(design.scenario).items():
        first, market, location = (tonnes[scope].get(f"{name}.{scope}", 0.0) for scope in scopes)
        if first or market or location:
            rows.append([label, first, market, first + market, location])
    return table_of(
        _with_total(rows, 4),
        ["Source", "Scope 1", "Scope 2, market", "Scope 1 and 2", "Scope 2, location"],
        "Emissions (t CO₂e a year)",
        "Targets count scope 1 and market-based scope 2. The location-based figure stands beside them.",
        one_unit=True,
        total=True,
    )


def modules_and_land(design: Design) -> pd.DataFrame:
    """Empty if nothing that is built has modules or takes land."""
    scenario, land = design.scenario, design.ledger.amounts("land", design.quantities)
    rows = []
    for name, size in design.capacities.items():
        part, hectares = scenario.components.get(name), land.get(f"{name}.land")
        modules = area_ha = None
        if isinstance(part, Source) and part.solar is not None and size > 0:
            size_mw = size * (scenario.carriers[part.carrier].mwh_per_unit or 1.0)
            modules = float(np.ceil(size_mw * part.solar.modules_per_mw - 1e-6))
            area_ha = modules * part.solar.module_area_m2 / 1e4
        if modules or hectares:
            rows.append([words.size_label(scenario, name), modules, area_ha, hectares])
    return table_of(
        _with_total(rows, 3) if rows else [],
        ["Asset", "PV modules", "Module area (ha)", "Land (ha)"],
        "Modules and land",
        total=True,
        whole=["PV modules"],
    )


def unused_energy(design: Design) -> pd.DataFrame:
    """What is curtailed, spilled or unserved in a year. Every source that is built has a row."""
    scenario, hours, names = design.scenario, step_hours(design), words.labels(design.scenario)

    def yearly(key: str) -> float:
        return max(0.0, float(np.sum(design.series.get(key, 0.0))) * hours)

    found = []
    for name, part in scenario.active.items():
        if isinstance(part, Source) and not part.is_inflow:
            lost, whole = yearly(f"{name}.curtailed"), yearly(f"{name}.available")
            found.append((f"{names[name]} curtailed", part.carrier, lost, whole))
        elif f"{name}.unserved" in design.series:
            lost = yearly(f"{name}.unserved")
            whole = lost + design.quantities[f"{name}.flow"]
            found.append((f"{names[name]} unserved", part.carrier, lost, whole))
    converters = [part for part in scenario.active.values() if isinstance(part, Converter)]
    wanted = {
        part.input if isinstance(part, Converter) else part.carrier for part in scenario.active.values()
    }
    # Water pumped out and heat given to the air are the job done, not a surplus.
    outlets = {part.output for part in converters} - wanted
    outlets -= {carrier for part in converters for carrier, flow in part.other_flows.items() if flow < 0}
    for carrier in scenario.carriers:
        if f"{carrier}.spilled" in design.series and carrier not in outlets:
            whole = sum(float(stream.rate.sum()) for stream in balance(design, carrier).of("supply")) * hours
            found.append(
                (f"{scenario.carrier_label(carrier)} spilled", carrier, yearly(f"{carrier}.spilled"), whole)
            )
    rows = []
    for label, carrier, lost, whole in found:
        if whole > 0:
            lost *= lost > NOISE * whole
            rows.append([label, lost, whole, scenario.carriers[carrier].amount_unit, 100 * lost / whole])
    return table_of(
        rows, ["What", "A year", "Out of", "Unit", "Share (%)"], "Curtailed, spilled and unserved"
    )


def monthly_output(design: Design, carrier: str | None = None) -> pd.DataFrame:
    """Supply is positive and uses are negative, so that a row, curtailment aside, sums to zero."""
    flows = balance(design, carrier)
    streams = flows.of("supply", "unserved") + flows.of("demand") + flows.of("use") + flows.of("curtailed")
    columns = [
        by_month(design, -stream.rate if stream.role in ("use", "demand") else stream.rate)
        for stream in streams
    ]
    rows = [[month, *(column[month] for column in columns)] for month in (columns[0] if columns else ())]
    return table_of(
        _with_total(rows, len(columns), "Year"),
        ["Month", *(stream.label for stream in streams)],
        f"{flows.label} by month ({flows.amount_unit})",
        "Supply is positive and use is negative. What is curtailed is outside the balance.",
        one_unit=True,
        total=True,
    )


def _figures(design: Design) -> dict[tuple[str, str], float | None]:
    scenario, currency = design.scenario, design.scenario.economics.currency
    change, case = compare(design), business_case(design)

    def in_percent(share: float | None) -> float | None:
        return None if share is None else 100 * share

    return {
        ("NPV", currency): case.npv if case else None,
        ("Annual cost", f"{currency} a year"): design.annual_cost,
        ("Capital", currency): design.capital_cost,
        ("LCOE", f"{currency}/MWh"): cost_of_energy(design),
        ("Emissions", "t CO₂e a year"): design.emissions_t,
        ("Emissions cut", "%"): in_percent(change.cut_share if change else None),
        ("Cost per tonne cut", f"{currency}/t"): change.cost_per_tonne if change else None,
        ("Renewable share", "%"): in_percent(design.renewable_share),
        (f"IRR, {scenario.finance.basis}", "%"): in_percent(case.irr if case else None),
        ("Payback", "years"): case.payback_years if case and any(case.cash_flows) else None,
        ("Land", "ha"): design.total("land") or None,
    }


def side_by_side(
    designs: Sequence[Design], names: Sequence[str] | None = None, *, with_sizes: bool = True
) -> pd.DataFrame:
    """A column for each design. They may be of different scenarios: rows are matched by label and unit."""
    if names is None:
        names = [f"{design.scenario.name}, {words.tonnes(design.emissions_t)}" for design in designs]
    figures = [_figures(design) for design in designs]
    built = [
        {
            (words.size_label(design.scenario, name), design.scenario.size_unit(name)): size
            for name, size in design.capacities.items()
        }
        for design in designs
    ]
    rows = [
        [label, unit, *values]
        for columns in ((figures, built) if with_sizes else (figures,))
        for label, unit in dict.fromkeys(key for column in columns for key in column)
        for values in [[column.get((label, unit)) for column in columns]]
        if any(value if columns is built else value is not None for value in values)
    ]
    return table_of(rows, ["Figure", "Unit", *names], "Designs side by side")


def differences(designs: Mapping[str, Design]) -> pd.DataFrame:
    """Each of the others less the first, row by row of ``side_by_side``."""
    whole, (first, *others) = side_by_side(list(designs.values()), list(designs)), designs
    amounts = whole.drop(columns="Unit").set_axis(list(designs), axis="columns")
    # A size that a design does not list is none at all.
    first_size = len(side_by_side(list(designs.values()), list(designs), with_sizes=False))
    amounts.iloc[first_size:] = amounts.iloc[first_size:].fillna(0.0)
    rows = [
        [label, "points" if unit == "%" else unit, *(difference(row[name], row[first]) for name in others)]
        for unit, (label, row) in zip(whole["Unit"], amounts.iterrows(), strict=True)
        if row.notna().sum() > 1 and pd.notna(row[first])
    ]
    return table_of(rows if others else [], ["Figure", "Unit", *others], f"Differences from {first}")


def headline_table(designs: Mapping[str, Design]) -> pd.DataFrame:
    """A column of words for each design of one scenario, with the figures that a board asks for."""
    scenario = list(designs.values())[-1].scenario
    currency = scenario.economics.currency

    def cells(design: Design) -> dict[str, str]:
        case, items = business_case(design), words.purchases(design)
        if len(items) > _MOST_NAMED:
            items[_MOST_NAMED - 1 :] = [f"{len(items) - _MOST_NAMED + 1} more"]
        return {
            "NPV": words.money(npv_of(design), currency),
            "IRR and payback": f"{words.irr_words(case)}, {words.years(case.payback_years, case.years)}"
            if case
            else words.NONE,
            "Capital": words.money(design.capital_cost, currency),
            words.figure_label(scenario, "LCOE"): words.price(cost_of_energy(design), currency, "MWh"),
            "Emissions a year": words.tonnes(design.emissions_t),
            words.figure_label(scenario, "Renewable share"): words.percent(design.renewable_share),
            "New plant": "\n".join(items) or "None",
        }

    columns = [cells(design) for design in designs.values()]
    rows = [[label, *(column[label] for column in columns)] for label in columns[0]]
    return table_of([row for row in rows if set(row[1:]) != {words.NONE}], ["Figure", *designs], "The choice")


def main_sizes(design: Design) -> pd.DataFrame:
    """Each asset that there is some of, in words, with the most capital first."""
    scenario, capital = design.scenario, design.ledger.amounts("investment", design.quantities)
    capacities, new, rows = design.capacities, words.new_sizes(design), []
    for name, label in words.labels(scenario).items():
        keys = [key for key in (name, f"{name}.power") if capacities.get(key, 0.0) > 1e-9]
        part = scenario.components[name]
        if keys and not (isinstance(part, Source) and part.is_inflow):
            size = " / ".join(words.amount(capacities[key], scenario.size_unit(key)) for key in keys)
            is_old = getattr(part, "existing_size", 0) and not new.keys() & keys
            spent = sum(capital.get(f"{key}.capital", 0.0) for key in keys)
            rows.append((spent, [f"{label} (existing)" if is_old else label, size]))
    return table_of([row for _, row in sorted(rows, key=lambda pair: -pair[0])], ["Asset", "Size"], "Sizes")


def front_sizes(front: Front) -> pd.DataFrame:
    """A row for each design, and a column for each size that any of them has."""
    scenario, sizes = front.scenario, {name: design.capacities for name, design in front.designs.items()}
    shown = [name for name in front.points[0].capacities if any(own.get(name) for own in sizes.values())]
    rows = [[label, *map(own.get, shown)] for label, own in sizes.items()]
    headings = [f"{words.size_label(scenario, name)} ({scenario.size_unit(name)})" for name in shown]
    return table_of(rows, ["Design", *headings], "Sizes of each design")


def front_points(front: Front, *, with_sizes: bool = True) -> pd.DataFrame:
    """A row for each design, from the smallest step to the cleanest."""
    currency, sizes, rows = front.scenario.economics.currency, front_sizes(front), []
    sizes = sizes if with_sizes else sizes[[]]
    for design, (label, *own_sizes) in zip(front.designs.values(), sizes.itertuples(name=None), strict=True):
        case = business_case(design)
        irr, share, cut = (
            None if one is None else 100 * one
            for one in (
                case.irr if case else None,
                design.renewable_share,
                case.comparison.cut_share if case else None,
            )
        )
        marginal = design.marginal_abatement_cost if design.goal.capital_budget is None else None
        figures = [
            npv_of(design),
            irr,
            design.capital_cost,
            share,
            cut,
            design.emissions_t,
            design.annual_cost,
        ]
        rows.append([label, *figures, marginal, *own_sizes])
    headings = [
        "Design",
        f"NPV ({currency})",
        "IRR (%)",
        f"Capital ({currency})",
        "Renewable share (%)",
        "Emissions cut (%)",
    ]
    headings += [
        "Emissions (t)",
        f"Annual cost ({currency})",
        f"Marginal abatement cost ({currency}/t)",
        *sizes.columns,
    ]
    bases = {design.marginal_cost_basis for design in front.points}
    notes = {
        "A step is the best design for a part of the cheapest design's capital.": bool(front.steps),
        "At the clean end, the marginal abatement cost is at least the figure shown.": "ceiling" in bases,
        "With whole units, the marginal abatement cost is the slope from the next cheaper design.": "neighbour"
        in bases,
        "For plant that was sized on long steps or typical days, that cost is an estimate.": "sizing"
        in bases,
    }
    return table_of(rows, headings, "Every design", " ".join(note for note, holds in notes.items() if holds))


def cash_flow(case: BusinessCase, *, compact: bool = False) -> pd.DataFrame:
    """A row for each year. The lines that are not all zero, then their sum.

    ``compact`` counts large amounts in thousands or millions, so that the table fits a page.
    """
    largest = max(abs(sum(amounts)) for amounts in case.lines.values()) if compact else 0.0
    per, prefix = (1e6, "M ") if largest >= 1e10 else (1e3, "thousand ") if largest >= 1e7 else (1.0, "")
    lines = {case.label(line): amounts for line, amounts in case.lines.items() if any(amounts)}
    rows = [
        [str(year), *(amounts[year] / per for amounts in lines.values()), net / per]
        for year, net in enumerate(case.cash_flows)
    ]
    return table_of(
        _with_total(rows, len(lines) + 1),
        ["Year", *lines, "Net"],
        f"Cash flow against the baseline ({prefix}{case.currency}; {case.basis_words})",
        "Money saved is positive and money spent is negative.",
        repeats=True,
        total=True,
        total_column=True,
    )


def npv_bridge(case: BusinessCase) -> pd.DataFrame:
    """Why the NPV is not just the annual saving over the years. Empty where it is."""
    saving = words.money(case.comparison.annual_saving, case.currency)
    names = {"saving": f"Annual saving of {saving}, capital included, for {case.years} years"}
    rows = [[names.get(step, step.capitalize()), value] for step, value in case.npv_bridge.items()]
    return table_of(
        _with_total(rows, 1, "NPV") if len(rows) > 1 else [],
        ["Step", f"Present value ({case.currency})"],
        "From the annual saving to the NPV",
        total=True,
    )
