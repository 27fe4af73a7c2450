"""Designs kept for comparison. A vendor's offer is one too, so that it is saved with the project."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from weakref import WeakKeyDictionary

from hres_core.api.reports import words
from hres_core.api.results import (
    MOST_PINS,
    Design,
    Project,
    Run,
    Target,
    find_pin,
    has_inputs_of,
    import_design,
    lettered,
    origin_of,
    presented,
    with_origin,
)
from hres_core.api.scenarios import Scenario
from hres_core.errors import HresError
from hres_ui.workspace import Workspace


class Pins:
    def __init__(self, space: Workspace) -> None:
        self._space, self._draft_id = space, space.draft_id
        self.run: Run | None = None
        self.error: HresError | None = None
        """Why the last offer has no figures."""
        self.checked: Design | None = None
        """The offer that was checked last."""
        self._name = ""
        self._matches: WeakKeyDictionary[Design, tuple[Scenario, bool]] = WeakKeyDictionary()

    @property
    def full(self) -> bool:
        return len(self._space.pinned) >= MOST_PINS

    def find(self, design: Design) -> Design | None:
        """The pin of this same design, if there is one."""
        return find_pin(self._space.pinned, design)

    def _change(self, changed: Callable[[list[Design]], list[Design]]) -> None:
        """A click or an offer that arrives after other work was opened changes nothing."""
        with self._space.still_open(self._draft_id) as is_open:
            if is_open:
                self._space.pinned = changed(self._space.pinned)

    def add(self, design: Design) -> None:
        if design.is_exact and not self.full and self.find(design) is None:
            self._change(lambda pinned: [*pinned, design])

    def remove(self, design: Design) -> None:
        self._change(lambda pinned: [pin for pin in pinned if pin is not design])

    def import_from(self, source: Project, design: Design) -> None:
        self._change(lambda _: list(import_design(self._space.project(), source, design).pinned))

    def claim(self, design: Design) -> None:
        """Take the user's word that a pin of unclear origin is this project's."""
        self._change(lambda pinned: [with_origin(pin, None) if pin is design else pin for pin in pinned])

    def check(self, name: str, sizes: Mapping[str, float]) -> None:
        """Solve an offer in the background, and pin it."""
        assert self._space.scenario is not None
        self.cancel()
        self.error, self.checked, self._name = None, None, name.strip() or "Offer"
        self.run = Run(self._space.scenario, Target(sizes=dict(sizes)), owner=self._space.key)

    def cancel(self) -> None:
        if self.run is not None:
            self.run.cancel()
            self.run = None

    def collect(self) -> bool:
        if (run := self.run) is None or not run.done:
            return False
        self.run, self.error = None, run.error
        if run.result is not None:
            offer = presented(run.result.points[0], run.scenario, f"{run.scenario.name}: {self._name}")
            earlier = self.find(offer)
            self.checked = offer
            self._change(lambda pinned: [*(pin for pin in pinned if pin is not earlier), offer])
            self._space.keep()
        return True

    def is_current(self, design: Design) -> bool:
        """Whether it was solved for the open scenario as it stands, with or without given sizes."""
        scenario = self._space.scenario
        assert scenario is not None
        if design not in self._matches or self._matches[design][0] is not scenario:
            self._matches[design] = scenario, has_inputs_of(design.scenario, scenario)
        return self._matches[design][1]

    def current(self, design: Design) -> Design:
        """A pin of the open scenario follows its finance settings. Any other keeps its own."""
        assert self._space.scenario is not None
        return (
            presented(design, self._space.scenario, design.scenario.name)
            if self.is_current(design)
            else design
        )

    def labels(self) -> dict[Design, str]:
        """A, B, C, with what tells each from the open scenario."""
        assert self._space.scenario is not None
        site, labels = self._space.scenario.name, {}
        for letter, pin in lettered(self._space.pinned).items():
            name = pin.scenario.name
            if origin := origin_of(pin):
                name = f"{origin.tag}, {name}, {words.tonnes(pin.emissions_t)}"
            elif name == site:
                name = words.tonnes(pin.emissions_t) + ("" if self.is_current(pin) else ", other inputs")
            labels[pin] = f"{letter}: {name.removeprefix(f'{site}: ')}"
        return labels
