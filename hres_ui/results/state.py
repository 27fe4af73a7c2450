"""One tab's results: the solves in hand, the what-if, and which design is selected."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from hres_core.api.results import (
    Design,
    Front,
    Goal,
    KeptWhatIf,
    Project,
    Run,
    Target,
    Task,
    apply_levers,
    compile_in_background,
    presented,
    presented_front,
    project_of,
    what_if_name,
    with_target,
)
from hres_core.api.scenarios import Scenario
from hres_core.errors import CancelledError, HresError
from hres_ui.inputs.form import form_of
from hres_ui.results.pins import Pins
from hres_ui.results.shown import Shown
from hres_ui.results.what_if import WhatIf
from hres_ui.workspace import Workspace


class Results:
    def __init__(self, space: Workspace) -> None:
        self.space, self._draft_id = space, space.draft_id
        self.pins = Pins(space)
        self.error: HresError | None = None
        """Why the last solve left no result."""
        self.target_error: HresError | None = None
        """Why the last solve's front has no design for the user's target."""
        self.solved_for: Scenario | None = None
        self.started_at = 0.0
        self.choices: dict[str, Any] = {}
        """What the pages' controls were left at."""
        self.version = 0
        """Rises whenever a solve brings something new to show."""
        self._what_if: WhatIf | None = None
        self._points: int | None = None
        self._compiling: tuple[Scenario, Task[bool]] | None = None

    @property
    def scenario(self) -> Scenario:
        assert self.space.scenario is not None
        return self.space.scenario

    @property
    def stale(self) -> bool:
        return self.space.stale

    @property
    def viewing(self) -> Design | None:
        """The pinned design that is selected, if one is."""
        return self.space.viewing if self.space.viewing in self.space.pinned else None

    def get_ready(self) -> None:
        """Compile the model while the user is still on the input pages. One scenario is in hand at a time."""
        last = self._compiling
        is_wanted = self.space.run is None and (self.space.front is None or self.stale)
        if is_wanted and (last is None or (last[0] is not self.scenario and last[1].done)):
            task = compile_in_background(self.scenario, self.space.key)
            self._compiling = (self.scenario, task) if task else None

    def solve(self, target: Target | None = None, points: int = 1) -> None:
        """The last result stays on show until this one ends."""
        if self.space.run is not None:
            self.space.run.cancel()
        self.reset()
        self.error, self.solved_for, self.started_at = None, self.scenario, time.monotonic()
        self._points = points
        run = Run(self.scenario, target, points, self.space.key, previews=True)
        with self.space.still_open(self._draft_id) as is_open:
            if is_open:
                self.space.run = run
        if not is_open:
            run.cancel()

    def solve_again(self) -> None:
        """For the present inputs: what was asked last, or after reopening a project, what gave its result."""
        if (front := self.space.front) is not None:
            own = Target.of_goal(front.points[0].goal) if len(front.points) == 1 else None
            self.solve(self.space.target or own, self._points or len(front.points))

    def stop(self) -> None:
        if (run := self.space.run) is not None and not run.done:
            run.cancel()
            self._end(
                None, CancelledError("You stopped it. Designs that had finished will not be solved again.")
            )

    def cancel(self) -> None:
        """For the workspace, when the tab has closed or other work is opened."""
        if self._what_if is not None:
            self._what_if.cancel()
        self.pins.cancel()

    def collect(self) -> None:
        """Take in whatever has finished, on whichever page the user is."""
        if (run := self.space.run) is not None and run.done:
            self._end(run, run.error)
        if self._what_if is not None and self._what_if.collect():
            self._follow_what_if()
            self.version += 1
        self.version += self.pins.collect()

    def _end(self, run: Run | None, error: HresError | None) -> None:
        self.reset()
        solved = (
            project_of(run.result, run.target, run.first) if run and run.result else Project(self.scenario)
        )
        self.error, self.target_error = error, run.first_error if run and run.result else None
        with self.space.still_open(self._draft_id) as is_open:
            if is_open:
                self.space.run, self.space.target = None, solved.target
                self._show(solved.front, solved.selected_name)
        self.version += 1
        self.space.keep()

    def _show(self, front: Front | None, name: str | None) -> None:
        """Make it the project's front, with the design of that name selected."""
        project = Project(self.scenario, front)
        project = project.select(name) if name else project
        with self.space.still_open(self._draft_id) as is_open:
            if is_open:
                space = self.space
                space.front, space.selected, space.selection, space.viewing = (
                    front,
                    project.selected,
                    project.selection,
                    None,
                )

    @property
    def _name_on_the_front(self) -> str:
        assert self.space.front is not None
        name = self.space.selection or f"Design {self.space.selected + 1}"
        return name if name in self.space.front.designs else "Design 1"

    @property
    def what_if(self) -> WhatIf | None:
        """None where there is nothing to vary: no result, a stale one, or one about to be replaced."""
        space = self.space
        if space.front is None or space.run is not None or self.stale:
            # What the project keeps of it comes back if the change is undone.
            self._drop_what_if()
        elif self._what_if is None or self._what_if.base is not space.front:
            self._drop_what_if()
            self._what_if = WhatIf(space.front, self._name_on_the_front, space.key, space.what_if)
        return self._what_if

    @property
    def varying(self) -> WhatIf | None:
        """The what-if, if any slider has been moved."""
        what_if = self.what_if
        return what_if if what_if is not None and what_if.active else None

    def _drop_what_if(self) -> None:
        if self._what_if is not None:
            self._what_if.cancel()
        self._what_if = None

    def reset(self) -> None:
        self._drop_what_if()
        self._keep_what_if(None)

    def _keep_what_if(self, kept: KeptWhatIf | None) -> None:
        with self.space.still_open(self._draft_id) as is_open:
            if is_open:
                self.space.what_if = kept

    def _follow_what_if(self) -> None:
        """With no lever moved, a design that is solved joins the project's own front, so there is nothing to adopt."""
        if (what_if := self._what_if) is None:
            return
        self._keep_what_if(what_if.kept())
        if not what_if.values and (design := what_if.exact) is not None:
            viewing = self.space.viewing
            self._show(*with_target(what_if.base, design))
            self.space.viewing = viewing
            if what_if.active:
                self._drop_what_if()
        else:
            what_if.solve()

    def _change_what_if(self, change: Callable[[WhatIf], None]) -> None:
        self.space.viewing = None
        if (what_if := self.what_if) is not None:
            change(what_if)
            self._follow_what_if()

    def aim(self, goal: Goal) -> None:
        """Select the design that meets a goal, solving it if it is not on the front."""
        if self.what_if is None and (front := self.space.front) is not None:
            self._show(
                front,
                next(
                    (name for name, one in front.designs.items() if one.goal == goal), self._name_on_the_front
                ),
            )
        self._change_what_if(lambda what_if: what_if.aim(goal))

    def seek(self, target: Target) -> None:
        """As ``aim``, for a target such as a renewable share."""
        self._change_what_if(lambda what_if: what_if.seek(target))

    def move(self, key: str, value: float) -> None:
        self._change_what_if(lambda what_if: what_if.move(key, value))

    def view(self, pin: Design) -> None:
        self.space.viewing = pin

    def adopt(self) -> None:
        """Make the what-if the scenario. What is not yet solved goes on as an ordinary solve."""
        if (what_if := self.varying) is None:
            return
        shown, target = what_if.shown(), what_if.sought or Target.of_goal(what_if.goal)
        # Through the editor, so that Undo on the input pages takes it back.
        form_of(self.space).editor.replace(apply_levers(self.scenario, what_if.values))
        self.reset()
        if shown.settled and shown.front:
            self._show(presented_front(shown.front, self.scenario), shown.name)
        else:
            self._show(None, None)
            self.solve(target, len(what_if.base.points))

    def shown(self) -> Shown | None:
        """None if there is no result at all."""
        project, what_if = self.space.project(), self.varying
        if what_if is None or (what_if.values and what_if.exact and what_if.shown().settled):
            front = project.shown_front
            ghost = what_if.base if what_if else None
            shown = Shown(project.design, front, project.selected_name, ghost) if project.design else None
        else:
            shown = self._of_what_if(what_if)
        if shown is None or (pin := self.viewing) is None:
            return shown
        comparable = self.pins.is_current(pin) and not self.stale and shown.ghost is None
        return replace(
            shown,
            design=project.design,
            name=project.selected_name,
            settled=shown.settled and comparable,
            problem=None,
        )

    def _of_what_if(self, what_if: WhatIf) -> Shown:
        shown, scenario = what_if.shown(), self.scenario
        name = what_if_name(scenario.name, what_if.description) if what_if.values else None
        if shown.front is None:
            return replace(shown, design=shown.design and presented(shown.design, scenario, name))
        front = presented_front(shown.front, scenario, name)
        return replace(
            shown, design=front.designs[shown.name] if shown.design and shown.name else None, front=front
        )


def results_of(space: Workspace) -> Results:
    if "results" not in space.scratch:
        space.scratch["results"] = Results(space)
    results: Results = space.scratch["results"]
    return results
