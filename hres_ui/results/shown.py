"""What the pages show: the selected design, on its front."""

from __future__ import annotations

from dataclasses import dataclass

from hres_core.api.results import Design, Front
from hres_core.errors import HresError


@dataclass(frozen=True, eq=False)
class Shown:
    design: Design | None
    """None while a what-if with no estimate yet is being solved, or where it has no answer."""
    front: Front | None
    name: str | None
    """The design's, such as ``Step 2`` or ``Pin A``."""
    ghost: Front | None = None
    """The original front, behind a what-if."""
    settled: bool = True
    """Whether every design on the front is solved, and for the same inputs as this one."""
    problem: HresError | None = None

    @property
    def front_for_reports(self) -> Front | None:
        return self.front if self.settled and self.front and len(self.front.designs) > 1 else None
