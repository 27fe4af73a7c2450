"""Which design is meant: the cheapest, the cheapest under a target for emissions, or one of given sizes."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from hres_core.errors import InputError
from hres_core.scenario.schema import Scenario, inputs_key
from hres_core.solve.design import Design, require_exact
from hres_core.solve.goal import Goal


@dataclass(frozen=True)
class Target:
    """Which design is meant. Give at most one of these; with none, it is the cheapest design.

    Attributes:
        emissions_cap_t: The most that it may emit, in tonnes of CO₂e a year.
        cut: The share of the baseline's emissions that it must avoid, from 0 to 1.
        weight: Where its emissions lie between the Pareto front's cheapest end (0) and its cleanest (1).
        sizes: Its total sizes, named as in ``Design.capacities``.
        capital_budget: The most that it may cost to build.
        renewable_share: The share that it has, from 0 to 1, to the nearest per cent. Below the cheapest design's
            share, that is a smaller plant.
        min_npv: It is the cleanest design whose NPV is at least this.
    """

    emissions_cap_t: float | None = None
    cut: float | None = None
    weight: float | None = None
    sizes: Mapping[str, float] | None = field(default=None, kw_only=True, hash=False)
    capital_budget: float | None = field(default=None, kw_only=True)
    renewable_share: float | None = field(default=None, kw_only=True)
    min_npv: float | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        count = sum(one is not None for one in self.to_dict().values())
        if count > 1:
            raise InputError(
                "Give only one target: a cap, a cut, a weight, a budget, a renewable share or an NPV."
            )
        if count and self.sizes is not None:
            raise InputError(
                "A given design has no target. Give sizes, or a cap, cut or weight, but not both."
            )
        if self.cut is not None and not 0 <= self.cut <= 1:
            raise InputError(f"The cut must be from 0 to 100 %, not {self.cut * 100:g} %.")
        if self.weight is not None and not 0 <= self.weight <= 1:
            raise InputError(f"The weight must be from 0 (cheapest) to 1 (cleanest), not {self.weight:g}.")
        if self.renewable_share is not None and not 0 <= self.renewable_share <= 1:
            raise InputError(
                f"The renewable share must be from 0 to 100 %, not {self.renewable_share * 100:g} %."
            )
        if self.capital_budget is not None and not 0 <= self.capital_budget < math.inf:
            raise InputError(f"The capital budget must be an amount from 0 up, not {self.capital_budget:g}.")
        if self.min_npv is not None and not math.isfinite(self.min_npv):
            raise InputError(f"The NPV must be an amount of money, not {self.min_npv:g}.")
        Goal(emissions_cap_t=self.emissions_cap_t)

    @property
    def goal(self) -> Goal | None:
        """None where other designs must be solved before it is known."""
        if self.weight or any(
            one is not None for one in (self.cut, self.renewable_share, self.min_npv, self.sizes)
        ):
            return None
        budget = self.capital_budget
        return Goal(emissions_cap_t=self.emissions_cap_t) if budget is None else Goal.within_budget(budget)

    @classmethod
    def of_goal(cls, goal: Goal) -> Target:
        """The target that a design with this goal meets."""
        if goal.aim == "cleanest":
            return cls(weight=1.0)
        return (
            cls(capital_budget=goal.capital_budget)
            if goal.emissions_cap_t is None
            else cls(goal.emissions_cap_t)
        )

    def to_dict(self) -> dict[str, Any]:
        """As JSON gives it: the three targets for emissions, and any other that is given. Sizes are left out."""
        others = {key: getattr(self, key) for key in ("capital_budget", "renewable_share", "min_npv")}
        given = {key: value for key, value in others.items() if value is not None}
        return {"emissions_cap_t": self.emissions_cap_t, "cut": self.cut, "weight": self.weight, **given}


Meant = Target | Design | None
"""What every study takes as its ``target``."""
OTHER_INPUTS = "The design was solved for other inputs. To test its plant on these, give its sizes."


def _check(meant: object) -> None:
    if not isinstance(meant, Meant):
        raise InputError(f"A target is a Target, such as Target(cut=0.5), or a Design, not {meant!r:.40}.")
    if isinstance(meant, Design):
        require_exact(meant, "studied")


def only_target(*given: Meant) -> Target | Design:
    """The one that says anything, for a call that also takes a target's parts as arguments of their own."""
    for one in given:
        _check(one)
    found = [one for one in given if one not in (None, Target())]
    if len(found) > 1:
        raise InputError("Give only one of a target (a cap, cut or weight), sizes and a design.")
    return next(iter(filter(None, found)), Target())


def emissions_target(scenario: Scenario, meant: Meant) -> Target:
    """For a study that designs afresh. With none given, it is the scenario's own."""
    _check(meant)
    if meant is None:
        stated = scenario.sensitivity
        return Target(stated.emissions_cap_t, stated.cut, stated.weight)
    if isinstance(meant, Target) and meant.sizes is None:
        return meant
    if isinstance(meant, Design) and inputs_key(meant.scenario) == inputs_key(scenario):
        return Target.of_goal(meant.goal)
    raise InputError(
        "This study optimises the design again, so it cannot start from given sizes or from a design of other inputs. "
        "Give a target for emissions, or a design that was solved for this scenario."
    )


def goal_in_tonnes(design: Design) -> Goal:
    """The design's target as a cap on emissions or on capital, which holds while something else is varied."""
    if design.goal.aim == "cleanest":
        return Goal(emissions_cap_t=design.emissions_t)
    return Target.of_goal(design.goal).goal or Goal()
