"""Designs, fronts, what-if and projects, and solving them in the background."""

from hres_core.design.background import Run, Task, warm_up
from hres_core.design.evaluate import GIVEN_SIZES, has_inputs_of
from hres_core.design.finance import BusinessCase, business_case
from hres_core.design.front import MOST_POINTS, Front, against_the_front, nearest, undominated, with_designs
from hres_core.design.mine_identity import earlier_inputs
from hres_core.design.origin import origin_of, with_origin
from hres_core.design.parameters import chosen_sizes, numbers, parameter
from hres_core.design.presenting import presented, presented_front
from hres_core.design.project import (
    MOST_PINS,
    Project,
    find_pin,
    import_design,
    importable_designs,
    lettered,
    marked_pins,
    project_bytes,
    project_from_bytes,
    with_marked_pins,
)
from hres_core.design.target import Target
from hres_core.design.what_if import Lever, apply_levers, blend, levers, reprice, reprice_all
from hres_core.jobs.runner import Runner
from hres_core.jobs.shared_pool import shared_pool
from hres_core.notices import Notice, Severity, messages
from hres_core.solve.design import Design
from hres_core.solve.goal import Goal
from hres_core.studies.registry import STUDIES
from hres_core.studies.result import StudyResult
