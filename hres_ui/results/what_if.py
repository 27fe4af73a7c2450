"""A what-if on a solved front: its estimate at once, and its exact answer as that arrives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import cast

import numpy as np

from hres_core.api.results import (
    TARGETED,
    Design,
    Estimating,
    Front,
    Goal,
    KeptWhatIf,
    Run,
    Spacing,
    Target,
    apply_levers,
    blend,
    levers,
    reprice_all,
    unpriced_differences,
    what_if_words,
    with_target,
)
from hres_core.errors import HresError, InputError
from hres_ui.results.shown import Shown


class WhatIf:
    """The selected design keeps its ``goal`` while the levers move: the same target, at the new inputs."""

    def __init__(self, base: Front, name: str, owner: str, kept: KeptWhatIf | None = None) -> None:
        self.base, self._owner, self.levers = base, owner, levers(base.scenario)
        self.goal, self._name = base.designs[name].goal, name
        self.sought: Target | None = None
        """A target whose goal is not known until it is solved, such as a renewable share."""
        self.run: Run | None = None
        self.estimating: Estimating | None = None
        # Estimates start from the last exact answers, which lie nearest.
        self._last_front, self._last_design = base, cast("Design | None", base.designs[name])
        self._clear({key: value for key, value in kept.values.items() if key in self.levers} if kept else {})
        if kept and self.values:
            self._take_up(kept)

    def _clear(self, values: Mapping[str, float]) -> None:
        self.cancel()
        self.values = dict(values)
        """The levers that are away from their base."""
        self.scenario, self._front = self.base.scenario, None if values else self.base
        self._solved: dict[Goal, Design] = {}
        self._failed: dict[Goal | Target, HresError] = {}
        self._estimates: dict[Goal, Design] = {}
        self._front_error: HresError | None = None
        self._refusal: InputError | None = None
        self._resized: Mapping[Goal, Design] = {}
        try:
            self.scenario = apply_levers(self.base.scenario, values)
        except InputError as error:
            self._refusal = error
        for designs in self._anchors() if values and not self._refusal else ():
            if not unpriced_differences(designs[0].scenario, self.scenario):
                self._estimates = {
                    one.goal: one for one in reprice_all(designs, self.scenario)
                } | self._estimates

    def _anchors(self) -> list[list[Design]]:
        """The selected design, and then the others."""
        others = [one for one in self._last_front.designs.values() if one.goal != self.goal]
        return [group for group in ([self._last_design] if self._last_design else [], others) if group]

    def _take_up(self, kept: KeptWhatIf) -> None:
        self.goal, self._last_design = (
            kept.goal,
            next((one for one in self.base.designs.values() if one.goal == kept.goal), None),
        )
        if kept.front is not None and (design := kept.front.designs.get(kept.selected_name or "")):
            self._solved[kept.goal], self._front = design, kept.front if kept.is_whole else None

    def kept(self) -> KeptWhatIf | None:
        """For the project, which holds nothing that is not exact."""
        if not self.values:
            return None
        if (design := self.exact) is None:
            return KeptWhatIf(self.values, self.goal)
        front, name = with_target(self._front or Front((design,)), design)
        return KeptWhatIf(self.values, self.goal, front, name, is_whole=self._front is not None)

    @property
    def active(self) -> bool:
        is_on_the_front = any(one.goal == self.goal for one in self.base.designs.values())
        return bool(self.values) or self.sought is not None or not is_on_the_front

    @property
    def description(self) -> str:
        return what_if_words(self.base.scenario, self.values)

    @property
    def has_estimated_sizes(self) -> bool:
        return self.goal in self._resized

    def move(self, key: str, value: float) -> None:
        values = {**self.values, key: value}
        # In the levers' order, so that the same positions give the same scenario and the same words.
        moved = {
            key: values[key]
            for key, lever in self.levers.items()
            if values.get(key, lever.base) != lever.base
        }
        if moved != self.values:
            if (design := self.exact) is not None:
                self._last_design = design
                if self._front is not None:
                    self._last_front, self._name = with_target(self._front, design)
            self._clear(moved)

    def aim(self, goal: Goal) -> None:
        if goal == self.goal and self.sought is None:
            return
        self.goal, self.sought = goal, None
        named = {name: one for name, one in self._last_front.designs.items() if one.goal == goal}
        self._name, self._last_design = next(iter(named.items()), (TARGETED, None))
        if self._needs_design or not self._needs_front:
            self.cancel()

    def seek(self, target: Target) -> None:
        self.cancel()
        self.sought, self._name = target, TARGETED

    def cancel(self) -> None:
        for work in (self.run, self.estimating):
            if work is not None:
                work.cancel()
        self.run = self.estimating = None

    @property
    def exact(self) -> Design | None:
        """The selected design, once it is solved."""
        on_front = {one.goal: one for one in self._front.designs.values()} if self._front else {}
        return None if self.sought else on_front.get(self.goal) or self._solved.get(self.goal)

    @property
    def _needs_design(self) -> bool:
        return self.exact is None and (self.sought or self.goal) not in self._failed

    @property
    def _needs_front(self) -> bool:
        return self._front is None and self._front_error is None and len(self.base.points) > 1

    @property
    def busy(self) -> bool:
        return self._refusal is None and (self._needs_design or self._needs_front)

    def solve(self) -> None:
        """Start whatever is still to be solved, the quick estimate first."""
        if not self.busy or self.run is not None:
            return
        if self.values and self._needs_design and self.sought is None:
            # A design that is priced again will do for the rest of the front, but not for the selected one.
            groups = [
                group
                for group in self._anchors()
                if group == [self._last_design] or group[0].goal not in self._estimates
            ]
            self.estimating = Estimating(groups, self.scenario, self._owner)
        self._asked: Goal | Target = self.sought or self.goal
        target = self.sought or Target.of_goal(self.goal) if self._needs_design else None
        points = len(self.base.points) if self._needs_front else 1
        self.run = Run(self.scenario, target, points, self._owner, spacing=self._spacing())

    def _spacing(self) -> Spacing:
        """So that the selected design keeps its name, and each step its budget whichever is selected."""
        front, design = self._last_front, self._last_design
        held = self.base.steps or (front.steps if design in front.steps else ())
        steps = tuple(step.goal for step in held) or None
        if design is None or design in front.steps:
            return Spacing(steps=steps)
        return Spacing(front.place_of(design), self.goal.emissions_cap_t, steps)

    def collect(self) -> bool:
        """Take in what has been solved. Returns whether there was anything."""
        has_news = (
            self.estimating is not None
            and self.estimating.found is not self._resized
            and bool(self.estimating.found)
        )
        if self.estimating is not None and has_news:
            self._resized = self.estimating.found
            self._estimates |= self._resized
        if (run := self.run) is None:
            return has_news
        done, known, is_front = run.done, len(self._solved) + len(self._failed), run.expected > 1
        design = run.first if is_front or not (done and run.result) else run.result.points[0]
        if design is not None:
            self._solved[design.goal] = design
            if self._asked == self.sought:
                self.goal, self.sought, has_news = design.goal, None, True
        if (error := run.first_error if is_front or not done else run.error) is not None:
            self._failed[self._asked] = error
        if done:
            self.cancel()
            if is_front:
                self._front, self._front_error = run.result, run.error
                if run.error is not None and design is None:
                    self._failed.setdefault(self._asked, run.error)
        return has_news or done or len(self._solved) + len(self._failed) > known

    def shown(self) -> Shown:
        ghost = self.base if self.values else None
        problem = self._refusal or self._failed.get(self.sought or self.goal)
        design = None if problem else self.exact or self._estimate()
        settled, front = (
            not self.busy and self._front_error is None,
            self._front or self._estimated_front(design),
        )
        if design is None:
            return Shown(None, front, None, ghost, settled, problem)
        if front is None:
            return Shown(design, None, self._name, ghost, settled, self._front_error)
        front, name = (
            with_target(front, design)
            if design.is_exact or front.name_of(design)
            else (replace(front, targeted=design), TARGETED)
        )
        return Shown(front.designs[name], front, name, ghost, settled, self._front_error)

    def _estimated_front(self, selected: Design | None) -> Front | None:
        """None until every design has an estimate."""
        found = (
            self._estimates | self._solved | ({self.goal: selected} if selected and not self.sought else {})
        )
        last = self._last_front
        if self._front_error or any(one.goal not in found for one in last.designs.values()):
            return None
        return last.with_each(lambda one: found[one.goal])

    def _estimate(self) -> Design | None:
        """From the design's own last answer; or for a new target, the mean of the designs on either side."""
        if self.sought is None and self.goal in self._estimates:
            return self._estimates[self.goal]
        front = self._front or self._estimated_front(None)
        around = list(front.designs.values()) if front else []
        emissions_t = self.goal.emissions_cap_t
        if self.sought is not None:
            shares = [one.renewable_share or 0.0 for one in around]
            is_between = (
                self.sought.renewable_share is not None
                and shares
                and min(shares) <= self.sought.renewable_share <= max(shares)
            )
            emissions_t = (
                float(
                    np.interp(self.sought.renewable_share or 0.0, shares, [one.emissions_t for one in around])
                )
                if is_between
                else None
            )
        return None if emissions_t is None else blend(around, emissions_t, in_fractions=True)
