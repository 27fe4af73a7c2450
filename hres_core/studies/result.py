"""What every study's result offers to the reports, the command line and the pages."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar, Protocol, cast

from hres_core.design.target import goal_in_tonnes
from hres_core.notices import Notice, warnings_json
from hres_core.scenario.schema import Scenario
from hres_core.solve.design import Design
from hres_core.solve.goal import Goal


class StudyResult(Protocol):
    kind: ClassVar[str]
    """Its study's name in the registry."""

    @property
    def design(self) -> Design:
        """The design that a report details."""

    @property
    def run_on(self) -> Scenario:
        """The scenario as the study read it."""

    @property
    def started_from(self) -> Goal | None:
        """The goal of the design that it is about. None if it is about no one design."""

    def cautions(self) -> Iterator[Notice]:
        """What must be read beside the answer."""

    def to_dict(self) -> dict[str, Any]: ...


class WithWarnings(ABC):
    """Gives every study's JSON its ``warnings``. Unless it says otherwise, a study is about its ``design``."""

    @property
    def run_on(self) -> Scenario:
        return cast("StudyResult", self).design.scenario

    @property
    def started_from(self) -> Goal | None:
        return goal_in_tonnes(cast("StudyResult", self).design)

    @abstractmethod
    def cautions(self) -> Iterator[Notice]: ...

    @abstractmethod
    def figures_json(self) -> dict[str, Any]: ...

    def to_dict(self) -> dict[str, Any]:
        """The figures as plain data, as the study's command prints them."""
        return self.figures_json() | {"warnings": warnings_json(self.cautions())}
