"""A pathway's tables."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

import pandas as pd

from hres_core.report import words
from hres_core.report.tables import table_of
from hres_core.scenario.names import last_part, owner_of
from hres_core.studies.pathway.alternative_plans import choices_of
from hres_core.studies.pathway.charts import SPENDING, kind_of
from hres_core.studies.pathway.goal import Margins
from hres_core.studies.pathway.hydrogen import delivered_t
from hres_core.studies.pathway.plan import Plan
from hres_core.studies.pathway.result import Pathway
from hres_core.studies.pathway.trajectories import key_words


def _starts(plan: Plan) -> list[str]:
    return [str(years.start) for years in plan.horizon.periods]


def sizes(plan: Plan, of: Callable[[int], Mapping[str, float]], title: str, note: str) -> pd.DataFrame:
    scenario, found = plan.horizon.scenario, [of(place) for place in range(len(plan.periods))]
    rows = [
        [words.size_label(scenario, name), scenario.size_unit(name), *(own.get(name, 0.0) for own in found)]
        for name in dict.fromkeys([*scenario.sizings(), *(name for own in found for name in own)])
        if any(own.get(name) for own in found)
    ]
    return table_of(rows, ["Asset", "Unit", *_starts(plan)], title, note)


def periods(result: Pathway) -> pd.DataFrame:
    plan, horizon = result.plan, result.plan.horizon
    currency, rows = horizon.scenario.economics.currency, []
    emits = plan.cumulative("emissions") > 0
    for place, (years, design) in enumerate(zip(horizon.periods, result.designs, strict=True)):
        rows.append(
            [
                f"{years.start}–{years[-1]}" if len(years) > 1 else str(years.start),
                plan.investment(years),
                plan.running_cost(years.start),
                plan.in_year("emissions", years.start) if emits else None,
                horizon.settings.periods[place].emissions_cap_t,
                max(plan.in_year("emissions", year) for year in years) if emits else None,
                design.marginal_abatement_cost or None,
                delivered_t(plan, place) or None,
                ", ".join(map(horizon.scenario.label, plan.sites_open(place)))
                if horizon.scenario.sites
                else None,
            ]
        )
    headings = [
        "Period",
        f"Investment ({currency})",
        f"Operating cost ({currency})",
        "Emissions (t)",
        "Cap (t)",
    ]
    headings += ["In its highest year (t)", f"Last tonne ({currency}/t)", "Hydrogen (t)", "Sites in use"]
    note = "Investment is for the whole period; the rest is for its first year. Nothing here is discounted."
    if result.margins != Margins():
        note += " The last tonne is that of the plan as first sized, and costs more with what was added."
    return table_of(rows, headings, "Periods", note)


def present_costs(plan: Plan) -> pd.DataFrame:
    scenario = plan.horizon.scenario
    costs: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for line, amount in plan.present_costs.items():
        costs[owner_of(line)][kind_of(last_part(line))] += amount
    kinds = [kind for kind in SPENDING if any(kind in own for own in costs.values())]
    kinds.sort(key="After the last year".__eq__)
    rows = [(words.size_label(scenario, name), [own[kind] for kind in kinds]) for name, own in costs.items()]
    rows.append(("Total", [sum(own[kind] for own in costs.values()) for kind in kinds]))
    return table_of(
        [[label, *amounts, sum(amounts)] for label, amounts in rows],
        ["Asset", *kinds, "Total"],
        f"Present cost ({scenario.economics.currency})",
        f"Discounted to the start of {plan.horizon.years.start}.",
        total=True,
        total_column=True,
        one_unit=True,
    )


def mean_index(plan: Plan) -> float:
    return plan.cumulative(plan.horizon.settings.resilience_index) / len(plan.horizon.years)


def compared(result: Pathway, plans: Sequence[tuple[str, Plan]], title: str, note: str) -> pd.DataFrame:
    scenario, rows = result.plan.horizon.scenario, []
    currency, emits = scenario.economics.currency, any(plan.cumulative("emissions") > 0 for _, plan in plans)
    for label, plan in plans:
        rows.append(
            [
                label,
                plan.present_cost,
                100 * (plan.present_cost / best - 1) if (best := plans[0][1].present_cost) > 0 else None,
                plan.cumulative("emissions") if emits else None,
                mean_index(plan) if result.front_measure != "emissions" else None,
                result.hydrogen_price_of(plan),
                ", ".join(sorted(map(scenario.label, choices_of(plan)))) or "Nothing",
            ]
        )
    headings = ["Plan", f"Present cost ({currency})", "Extra cost (%)", "Cumulative emissions (t)"]
    headings += ["Resilience index (MWh a year)", f"Hydrogen ({currency}/kg)", "Invests in"]
    return table_of(rows, headings, title, note)


def trajectories(plan: Plan) -> pd.DataFrame:
    scenario, rows = plan.horizon.scenario, []
    for course in plan.horizon.courses:
        label, unit = key_words(scenario, course.key, course.info)
        rows.append([label, unit, *(course.at(years.start) for years in plan.horizon.periods)])
    return table_of(
        rows, ["Input", "Unit", *_starts(plan)], "What changes", "Values in each period's first year."
    )


def timings(plan: Plan) -> pd.DataFrame:
    scenario, rows = plan.horizon.scenario, []
    for name, one in plan.horizon.timings.items():
        if any(value is not None for key, value in one if key != "name"):
            ages = ", ".join(
                f"× {factor:g} from {age}" for age, factor in sorted((one.running_cost_by_age or {}).items())
            )
            cells = [one.lead_time_years, one.phases, one.max_build, one.retires_in and str(one.retires_in)]
            cells += [one.fade and 100 * one.fade, ages or None, None if one.builds is None else "Yes"]
            rows.append([words.size_label(scenario, name), *cells])
    headings = ["Asset", "Lead time (years)", "Phases", "Largest project", "Existing plant retires"]
    return table_of(rows, [*headings, "Fade (% a year)", "Variable O&M by age", "Given"], "Timing and ageing")
