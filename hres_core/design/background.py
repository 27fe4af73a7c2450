"""A study that runs in a thread, for pages to poll."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import partial
from typing import Generic, TypeVar

from hres_core.design.front import Front, sweep
from hres_core.design.preview import Sketch, estimate_changes, submit_compiling, submit_preview
from hres_core.design.solving import design_of_target, solve_design
from hres_core.design.spacing import Spacing
from hres_core.design.target import Target
from hres_core.errors import CancelledError, HresError, own_fault
from hres_core.jobs.runner import Runner
from hres_core.jobs.shared_pool import shared_pool
from hres_core.scenario.schema import Scenario
from hres_core.solve.design import Design
from hres_core.solve.goal import Goal

_R = TypeVar("_R")
_SHORTEST_UNASKED_MINUTES = 30


def warm_up() -> None:
    """Start the shared workers, so that the first solve does not wait for their imports."""
    shared_pool().warm_up()


class Task(Generic[_R]):
    """Starts at once. When ``done``, it has a ``result`` or an ``error``, never both."""

    def __init__(self, study: Callable[[Runner], _R], owner: str = "", *, cache: bool = True) -> None:
        self.message = "Waiting for a free processor"
        self.result: _R | None = None
        self.error: HresError | None = None
        self._finished = threading.Event()
        self._runner = Runner(progress=self._say, owner=owner, cache=cache)
        threading.Thread(target=self._run, args=(study,), daemon=True).start()

    @property
    def done(self) -> bool:
        return self._finished.is_set()

    def wait(self, timeout_s: float | None = None) -> bool:
        return self._finished.wait(timeout_s)

    def cancel(self) -> None:
        self._runner.cancel()

    def _say(self, message: str) -> None:
        self.message = message

    def _run(self, study: Callable[[Runner], _R]) -> None:
        try:
            self.result = study(self._runner)
        except HresError as error:
            self.error = error
        except Exception as error:
            logging.getLogger(__name__).exception("A study failed")
            self.error = own_fault(error)
        self._runner.cancel()
        self._finished.set()


class Run(Task[Front]):
    """The design of a target, or a front of ``points`` designs, which are shown as they come.

    A front's ``target`` is solved before the rest. With ``previews``, so is a sketch of the whole front.
    """

    def __init__(
        self,
        scenario: Scenario,
        target: Target | None,
        points: int = 1,
        owner: str = "",
        *,
        spacing: Spacing = Spacing(),
        previews: bool = False,
    ) -> None:
        self.scenario, self.target, self.expected = scenario, target, points
        self._spacing, self._previews = spacing, previews
        self.points: tuple[Design, ...] = ()
        """The designs finished so far, cheapest first."""
        self.preview: Front | None = None
        self.first: Design | None = None
        self.first_error: HresError | None = None
        """Why a front's target has no design. The front is solved all the same."""
        super().__init__(self._solve, owner)

    def _add(self, design: Design) -> None:
        self.points = tuple(sorted((*self.points, design), key=lambda point: point.annual_cost))

    def _solve(self, runner: Runner) -> Front:
        found = None
        try:
            if self.expected > 1:
                found = self._front(runner)
            else:
                found = Front((solve_design(self.scenario, target=self.target, runner=runner),))
        finally:
            self.points, self.preview = found.points if found else (), None
        return found

    def _front(self, runner: Runner) -> Front:
        with runner.batch() as batch:
            if self._previews and not batch.is_solved(self.scenario, Goal("cleanest")):
                submit_preview(batch, self.scenario, self.expected).add_done_callback(self._take_preview)
            if self.target is not None:
                try:
                    self.first = design_of_target(self.scenario, self.target, batch)
                except CancelledError:
                    raise
                except HresError as error:
                    self.first_error = error
            return sweep(self.scenario, self.expected, batch, self._add, self._spacing)

    def _take_preview(self, future: Future[Sketch]) -> None:
        """Whatever is wrong with the scenario, the exact solve will say."""
        if future.exception() is None:
            self.preview = future.result().joined()


class Estimating(Task[None]):
    """Estimates of exact designs at changed inputs. Those of each group come together, in turn."""

    def __init__(self, groups: Sequence[Sequence[Design]], changed: Scenario, owner: str = "") -> None:
        self.found: dict[Goal, Design] = {}
        super().__init__(partial(self._estimate, groups, changed), owner, cache=False)

    def _estimate(self, groups: Sequence[Sequence[Design]], changed: Scenario, runner: Runner) -> None:
        with runner.batch() as batch, Runner().batch() as cached:
            for designs in filter(None, groups):
                if cached.is_solved(changed, designs[0].goal):
                    return  # A slider has been here before, so the exact answer comes first.
                self.found = self.found | {
                    one.goal: one for one in estimate_changes(designs, changed, batch) if one
                }


def compile_in_background(scenario: Scenario, owner: str = "") -> Task[bool] | None:
    """While the user is still on the input pages. None with no warm workers, or for a very large model."""
    if not shared_pool().has_spares or scenario.time.step_minutes < _SHORTEST_UNASKED_MINUTES:
        return None

    def compile_models(runner: Runner) -> bool:
        with runner.batch() as batch:
            return submit_compiling(batch, scenario).result()

    return Task(compile_models, owner, cache=False)
