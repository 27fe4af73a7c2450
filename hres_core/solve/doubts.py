"""Reasons to doubt a solved design, read from its figures at its present prices."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from hres_core.notices import Notice, caution, serious, warning
from hres_core.number_words import percent, price
from hres_core.scenario.currencies import usual_per_usd
from hres_core.scenario.schema import labels

if TYPE_CHECKING:
    from hres_core.solve.design import Design

GAP_CAUSES = {
    "whole_units": "The search for whole units ran out of time. Raise the time limit.",
    "one_direction": (
        "In some hours it would pay to charge and discharge, or to buy and sell, at the same time. The design "
        "never does, but the bound does, so the true gap is probably much smaller."
    ),
    "paying_sale": (
        "In some hours a sale pays more than a purchase costs. The design is the best of several searches, but "
        "the bound buys and sells at the same time, so the true gap is probably much smaller."
    ),
}
# Times the abatement cost limit.
_FAR_BEYOND = 2.0
# Diesel that is flown in costs about half of the upper figure; old hydro costs several times the lower.
_LCOE_USD_PER_MWH = (3.0, 2000.0)


def wide_gap(subject: str, gap: float | None, cause: str | None) -> Notice:
    """``subject`` begins the sentence, such as "This design runs, but is"."""
    wording = "{subject} proven only within {gap:percent} of the best possible. {why}"
    why = GAP_CAUSES.get(cause or "", "")
    return warning(
        "wide_gap", wording if why else wording[:-6], "solving.gap", subject=subject, gap=gap, why=why
    )


def doubts_of_the_solve(design: Design) -> Iterator[Notice]:
    """About this one run of the plant."""
    scenario = design.scenario
    if design.status == "estimate":
        yield caution("estimate", "Estimate: this design was solved at other prices and priced again.")
    if design.status == "feasible":
        yield wide_gap("This design runs, but is", design.gap, design.evidence.gap_cause)
    yield from _about_a_saved_check(design)
    for name, part in scenario.active.items():
        short, served = (design.quantities.get(f"{name}.{what}", 0.0) for what in ("unserved", "flow"))
        if short > 1e-6 * (short + served):
            wording = "{label}: {short:amount {unit}} a year goes unserved, at the price set for it."
            key, unit = f"components.{name}.unserved_price", scenario.carriers[part.carrier].amount_unit
            yield warning(
                "unserved_demand", wording, key, label=labels(scenario)[name], short=short, unit=unit
            )


def _about_a_saved_check(design: Design) -> Iterator[Notice]:
    """The first release kept the typical days' figures, with the full year's beside them."""
    full_year = design.full_year
    if full_year and not full_year.quantities:
        yield serious("falls_short", "{problem}", "time.typical_days", problem=full_year.problem)
    elif full_year and full_year.quantities and full_year.quantities != design.quantities:
        cost, emitted_t = (design.ledger.total(one, full_year.quantities) for one in ("cost", "emissions"))
        yield caution(
            "typical_days",
            "The figures are for typical days. Run on the full year, this design costs "
            "{cost:money {currency}}{cost_change} and emits {emitted_t:tonnes}{emitted_change} a year.",
            "time.typical_days",
            cost=cost,
            currency=design.scenario.economics.currency,
            cost_change=_change(cost, design.annual_cost),
            emitted_t=emitted_t,
            emitted_change=_change(emitted_t, design.emissions_t),
        )


def _change(full: float, typical: float) -> str:
    sign = "+" if full >= typical else ""
    return f" ({sign}{percent((full - typical) / abs(typical), 1)})" if typical else ""


def doubts_of_the_cost(design: Design) -> Iterator[Notice]:
    """Costs that nobody can have meant to pay."""
    economics = design.scenario.economics
    currency, marginal = economics.currency, design.marginal_abatement_cost or 0.0
    if marginal > _FAR_BEYOND * economics.excess_price:
        yield warning(
            "beyond_ceiling",
            "The last tonne that this target avoids costs {marginal}, far beyond the abatement cost limit of "
            "{limit}. Much of the plant is there for the last few tonnes. Ease the target, or offer more "
            "technologies.",
            "economics.abatement_ceiling",
            marginal=price(marginal, currency, "t"),
            limit=price(economics.excess_price, currency, "t"),
        )
    per_usd, served_mwh = usual_per_usd(economics), design.served_mwh
    if per_usd is None or served_mwh < 1e-6:
        return
    # Sales can rightly take the net cost to nothing, so the lower limit is on what is spent.
    spent = sum(amount for amount in design.costs.values() if amount > 0)
    least, most = (limit * per_usd * served_mwh for limit in _LCOE_USD_PER_MWH)
    if design.annual_cost > most or 0 < spent < least:
        yield warning(
            "implausible_input",
            "The LCOE is {lcoe}, which is far {side} than any mine pays. Check the units of the load, the prices "
            "and the sizes.",
            lcoe=price(design.annual_cost / served_mwh, currency, "MWh"),
            side="more" if design.annual_cost > most else "less",
        )
