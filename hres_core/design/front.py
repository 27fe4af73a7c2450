"""The cost-emissions front, by the epsilon-constraint method."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, TypeVar

from hres_core.design.baseline import Baseline
from hres_core.design.solving import goal_between, spans_emissions
from hres_core.design.what_if import blend
from hres_core.errors import InputError, SolverError
from hres_core.jobs.runner import Batch, Runner
from hres_core.notices import Notice, gravest_first, messages, warnings_json
from hres_core.number_words import listed, money
from hres_core.scenario.schema import Scenario
from hres_core.solve.design import Design
from hres_core.solve.goal import Goal, ceiling_of
from hres_core.system.waiting import as_completed

_Point = TypeVar("_Point")
MOST_POINTS = 101
# Of the front's span: a bend smaller than this is no knee.
_LEAST_BEND = 0.01
# Of the largest emissions: designs closer than this are the same point.
_SAME_POINT = 1e-4


@dataclass(frozen=True, eq=False)
class Front:
    """Designs from the cheapest to the cleanest, none both dearer and dirtier than another."""

    points: tuple[Design, ...]
    minimum_emissions_t: float | None = None
    """The least that can be emitted at any cost. The cleanest point stops short of it, at the dearest tonne."""
    notes: tuple[str, ...] = ()

    @property
    def scenario(self) -> Scenario:
        return self.points[0].scenario

    @property
    def today(self) -> Design | None:
        return self.points[0].today

    @property
    def cautions(self) -> list[Notice]:
        """Each kind once. One that is not the same for every design names the design that it is quoted from."""
        kinds: dict[tuple[str, str | None], dict[int, list[Notice]]] = {}
        for number, point in enumerate(self.points, 1):
            for notice in point.cautions:
                kinds.setdefault((notice.code, notice.key), {}).setdefault(number, []).append(notice)
        found = []
        for by_number in kinds.values():
            (number, first), *others = by_number.items()
            if len(by_number) == len(self.points) and all(
                messages(own) == messages(first) for _, own in others
            ):
                found += first
            else:
                alike = f" (and likewise {listed([str(other) for other, _ in others])})" if others else ""
                found += [notice.about(f"Design {number}{alike}") for notice in first]
        return gravest_first(found)

    def place_of(self, design: Design) -> int | None:
        """None if the design is not one of the points."""
        return next((place for place, point in enumerate(self.points) if point is design), None)

    @property
    def knee(self) -> int | None:
        """The place of the point furthest below the line between the ends, with both axes scaled to their span."""
        first, last = self.points[0], self.points[-1]
        cost_span, tonnes_span = last.annual_cost - first.annual_cost, first.emissions_t - last.emissions_t
        if cost_span <= 0 or tonnes_span <= 0:
            return None
        bends = [
            (first.emissions_t - point.emissions_t) / tonnes_span
            - (point.annual_cost - first.annual_cost) / cost_span
            for point in self.points
        ]
        return bends.index(max(bends)) if max(bends) >= _LEAST_BEND else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.scenario.name,
            "currency": self.scenario.economics.currency,
            "points": [point.to_dict() for point in self.points],
            "knee": self.knee,
            "minimum_emissions_t": self.minimum_emissions_t,
            "notes": list(self.notes),
            "warnings": warnings_json(self.cautions),
        }


def solve_front(
    scenario: Scenario,
    points: int = 9,
    *,
    runner: Runner | None = None,
    on_point: Callable[[Design], None] | None = None,
) -> Front:
    """Find the Pareto front of cost and emissions.

    Args:
        scenario: The site, its prices and what may be built.
        points: How many designs: both ends, and the rest at evenly spaced emissions caps between them.
        runner: How to solve. By default, on this machine's workers and with the cache.
        on_point: Called with each design as it is finished.

    Returns:
        The designs from the cheapest to the cleanest, with the baseline.
    """
    with (runner or Runner()).batch() as batch:
        return sweep(scenario, points, batch, on_point or (lambda design: None))


def check_points(points: int) -> None:
    if not (isinstance(points, int) and 2 <= points <= MOST_POINTS):
        raise InputError(f"A front has from 2 to {MOST_POINTS} points, not {points}.")


def sweep(scenario: Scenario, points: int, batch: Batch, on_point: Callable[[Design], None]) -> Front:
    check_points(points)
    ceiling = ceiling_of(scenario)
    ends = [batch.solve(scenario, Goal()), batch.solve(scenario, Goal("cleanest"))]
    baseline = Baseline(scenario, batch)
    least = batch.solve(scenario, Goal("least_emissions"))
    designs = []
    for future in as_completed(ends):
        designs.append(baseline.attached_to(future.result()))
        on_point(designs[-1])
    cheapest, cleanest = sorted(designs, key=lambda design: design.goal.aim)
    notes = []
    if spans_emissions(cheapest, cleanest):
        # The middle first, so that the front's shape shows early.
        places = sorted(range(1, points - 1), key=lambda place: -(place & -place))
        inner = [
            batch.solve(scenario, goal_between(cheapest, cleanest, place / (points - 1))) for place in places
        ]
        for future in as_completed(inner):
            designs.append(baseline.attached_to(future.result()))
            on_point(designs[-1])
        designs = undominated(designs)
        if len(designs) < points:
            why = "whole units meet several caps alike"
            if cheapest.full_year:
                why += ", or the hourly run showed a cleaner design to be cheaper too"
            notes.append(f"{points} caps gave {len(designs)} distinct designs: {why}.")
    else:
        designs = [cheapest]
        notes.append(
            f"The cheapest design is also the cleanest: no tonne can be avoided for under {ceiling:,.0f} "
            f"{scenario.economics.currency}. Offer more technologies, or raise economics.abatement_ceiling."
        )
    try:
        minimum_t = min(least.result().emissions_t, designs[-1].emissions_t)
    except SolverError:
        minimum_t = None
        notes.append("The least emissions at any cost could not be found. The front is not affected.")
    return Front(tuple(_with_slopes(designs)), minimum_t, tuple(notes))


def undominated(designs: Sequence[Design]) -> list[Design]:
    """Cheapest first, keeping only those that emit less than every cheaper one."""
    same_t = 1e-6 * max(design.emissions_t for design in designs)
    by_cost = sorted(designs, key=lambda design: (design.annual_cost, design.emissions_t))
    return each_with_less(by_cost, lambda design: design.emissions_t, same_t)


def each_with_less(
    by_cost: Sequence[_Point], amount: Callable[[_Point], float], same: float = 0.0
) -> list[_Point]:
    """The first, and each that has less than the last one kept, by more than ``same``."""
    kept = list(by_cost[:1])
    for point in by_cost[1:]:
        if amount(point) < amount(kept[-1]) - same:
            kept.append(point)
    return kept


def _with_slopes(designs: list[Design]) -> list[Design]:
    """Whole units give no dual, so the cost of a tonne is the slope from the next cheaper point."""
    sloped = designs[:1]
    for cheaper, design in pairwise(designs):
        if design.marginal_cost_basis in (None, "fractional"):
            slope = (design.annual_cost - cheaper.annual_cost) / (cheaper.emissions_t - design.emissions_t)
            design = replace(design, marginal_abatement_cost=slope, marginal_cost_basis="neighbour")
        sloped.append(design)
    return sloped


def against_the_front(offer: Design, front: Front) -> str:
    """How far an offer lies above the front: at least this, since the front sags between its points."""
    currency = offer.scenario.economics.currency
    cleaner = [point for point in front.points if point.emissions_t <= offer.emissions_t * (1 + 1e-6)]
    rivals = [*cleaner, *filter(None, [blend(front.points, offer.emissions_t)])]
    if not rivals:
        return "It emits less than any design solved, so none of them is its like."
    extra = offer.annual_cost - min(rival.annual_cost for rival in rivals)
    if extra <= 1e-3 * abs(offer.annual_cost):
        return "No design solved so far emits as little and costs clearly less."
    return f"A design that emits no more costs at least {money(extra, currency)} a year less."


def nearest(front: Front, emissions_t: float) -> int:
    """The place of the point whose emissions are closest to these."""
    distances = [abs(point.emissions_t - emissions_t) for point in front.points]
    return distances.index(min(distances))


def with_designs(front: Front, designs: Iterable[Design]) -> Front:
    """The front with further designs in their places. One that is on it already is not added again."""
    points = list(front.points)
    for design in designs:
        tonnes = [point.emissions_t for point in points]
        if all(abs(design.emissions_t - other) > _SAME_POINT * max(tonnes) for other in tonnes):
            points.insert(sum(other > design.emissions_t for other in tonnes), design)
    return replace(front, points=tuple(points))
