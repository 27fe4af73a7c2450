"""A study's result in a project: how it is kept, and whether it still describes the selected design."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from hres_core.design.evaluate import has_inputs_of
from hres_core.design.front import are_alike
from hres_core.design.kept import KeptStudy
from hres_core.design.presenting import study_scenario
from hres_core.design.project import Project
from hres_core.design.target import emissions_target, goal_in_tonnes
from hres_core.notices import gravest_first, messages
from hres_core.report.section import ReportSection
from hres_core.report.section_data import section_data, section_from_data
from hres_core.scenario.decision import Sensitivity
from hres_core.scenario.names import component_in, key_parts, last_part
from hres_core.scenario.schema import Scenario, inputs_key, without_sections
from hres_core.studies.registry import STUDIES
from hres_core.studies.result import StudyResult

Outdated = Literal["inputs", "design"]


def kept_study(result: StudyResult) -> KeptStudy:
    return KeptStudy(
        result.kind,
        result.run_on,
        result.started_from,
        result.design,
        result.to_dict(),
        section_data(STUDIES[result.kind].section(result)),
        tuple(gravest_first(result.cautions())),
        getattr(result, "dispatched", None),
    )


def add_study(project: Project, result: StudyResult) -> Project:
    """Keep a study's result in a project, in place of any earlier one of that study.

    Args:
        project: The project. It is left as it is.
        result: What any study returned, such as ``tornado(project.study_scenario, target=project.design)``.

    Returns:
        A copy of the project that holds the result, for ``save_project`` and ``write_project_report``.
    """
    return replace(project, studies={**project.studies, result.kind: kept_study(result)})


def section_of(result: StudyResult | KeptStudy) -> ReportSection:
    """A study's findings, as its page, the terminal and the reports show them."""
    if isinstance(result, KeptStudy):
        return replace(section_from_data(result.section), cautions=messages(result.notices))
    return replace(STUDIES[result.kind].section(result), cautions=messages(gravest_first(result.cautions())))


def why_outdated(study: KeptStudy, project: Project) -> Outdated | None:
    """None if running it again on the selected design would give the same result."""
    reads = STUDIES[study.kind].reads if study.kind in STUDIES else ()
    now, design = project.study_scenario, project.design
    if study.goal is None and project.shown_front and not project.is_stale:
        now = study_scenario(project.shown_front.points[0], project.scenario)
    if _settings_key(study.scenario, reads) != _settings_key(now, reads):
        return "inputs"
    if inputs_key(study.scenario) != inputs_key(now):
        # Given sizes are among a design's inputs.
        only_sizes = has_inputs_of(study.scenario, project.scenario) and has_inputs_of(now, project.scenario)
        return "design" if only_sizes else "inputs"
    if study.goal is None:
        return None
    if design is None or inputs_key(design.scenario) != inputs_key(now):
        # With no design to start from, the study takes the target that the scenario states.
        return None if emissions_target(study.scenario, None) == emissions_target(now, None) else "inputs"
    is_same = study.goal == goal_in_tonnes(design) or are_alike(study.design, design)
    return None if is_same else "design"


def outdated_words(study: KeptStudy, project: Project) -> str | None:
    why = why_outdated(study, project)
    if why == "design":
        names = (
            name
            for name, one in project.designs.items()
            if goal_in_tonnes(one) == study.goal and inputs_key(one.scenario) == inputs_key(study.scenario)
        )
        return f"This result is for {next(names, 'another design')}, not for the selected design."
    return why and "This result is out of date: its inputs, or the what-if, have changed since it was run."


def _settings_key(scenario: Scenario, reads: Sequence[str]) -> str:
    """A hash of what a study reads besides a design's own inputs."""
    sections = {key_parts(key)[0] for key in reads}
    bare = without_sections(scenario, set(Scenario.model_fields) - sections - {"format", "components"})
    read = {
        last_part(key): getattr(scenario.sensitivity, last_part(key))
        for key in reads
        if key.startswith("sensitivity.")
    }
    settings = Sensitivity.model_construct(**read)
    # A case may switch on a technology that no design has read.
    named = {component_in(key) for case in settings.cases for key in (*case.set, *case.multiply)}
    components = {
        name: part for name, part in scenario.components.items() if name in named and not part.enabled
    }
    return bare.model_copy(update={"sensitivity": settings, "components": components}).fingerprint()
