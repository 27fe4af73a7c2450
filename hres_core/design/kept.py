"""What a project keeps besides its front and its pins: a what-if, and the result of each study."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from hres_core.design.front import Front
from hres_core.design.origin import origin_of
from hres_core.design.presenting import presented_front
from hres_core.notices import Notice
from hres_core.scenario.schema import Scenario
from hres_core.solve.design import Design
from hres_core.solve.goal import Goal


@dataclass(frozen=True, eq=False)
class KeptWhatIf:
    """Sliders that were moved and not adopted."""

    values: Mapping[str, float]
    """By the levers' keys."""
    goal: Goal
    """The selected design's, which holds while they move."""
    front: Front | None = None
    """What is solved of it: nothing, the selected design alone, or the whole front."""
    selected_name: str | None = None
    is_whole: bool = False

    def presented(self, settings: Scenario) -> KeptWhatIf:
        """Under the present names, so that a saved file keeps no earlier one."""
        return replace(self, front=self.front and presented_front(self.front, settings))


@dataclass(frozen=True, eq=False)
class KeptStudy:
    """A study's findings as they were shown, so that they open in any later release with no solving."""

    kind: str
    scenario: Scenario = field(repr=False)
    """As it was run."""
    goal: Goal | None
    """That of the design which it started from. None if it starts from no one design."""
    design: Design = field(repr=False)
    """The design that it details."""
    figures: Mapping[str, Any] = field(repr=False)
    section: Mapping[str, Any] = field(repr=False)
    notices: tuple[Notice, ...] = field(repr=False)
    dispatched: Design | None = field(default=None, repr=False)
    """The year as the study ran it, if in a way of its own."""

    def to_dict(self) -> dict[str, Any]:
        """The figures, as the study's command printed them."""
        return dict(self.figures)

    @property
    def has_foreign_designs(self) -> bool:
        return bool(origin_of(self.design)) or any(one.code == "foreign_design" for one in self.notices)
