"""Where the data came from, and why the answer can be trusted, as (label, text) pairs."""

from __future__ import annotations

import hashlib
from typing import TYPE_CHECKING

from hres_core.notices import Severity, messages
from hres_core.number_words import counted, position
from hres_core.report import words
from hres_core.report.dispatch_rules import asset_duties
from hres_core.report.flows import step_starts
from hres_core.report.key_words import without_keys
from hres_core.solve.design import Design

if TYPE_CHECKING:
    from hres_core.design.front import Front

Facts = list[tuple[str, str]]

_STATUS = {
    "optimal": "Proven the best possible, within the gap below.",
    "feasible": "It meets every limit, but is proven only within the gap below.",
    "estimate": "An estimate, which is not solved yet.",
    "preview": "A preview from a few typical days.",
}


def data_sources(design: Design) -> Facts:
    inputs, facts = design.inputs, []
    if inputs.latitude is not None and inputs.longitude is not None:
        place = position(inputs.latitude, inputs.longitude)
        elevation_m = design.scenario.site.elevation_m
        facts.append(("Site", place if elevation_m is None else f"{place}, {elevation_m:,.0f} m"))
    else:
        facts.append(("Site", "No location is given, so summer is taken as June to August."))
    starts = step_starts(design)
    first, last = starts[0].item(), starts[-1].item()
    span = f"{first.day} {first:%B %Y} to {last.day} {last:%B %Y}"
    steps = f"{len(starts):,} steps of {inputs.step_minutes} minutes"
    facts.append(("Year", f"{span}: {steps}, in standard time (UTC{inputs.utc_offset_h:+g})"))
    facts += [
        (label, text)
        for label, text in (("Weather", inputs.weather_source), ("Load", inputs.load_source))
        if text
    ]
    for name, content in design.scenario.files.items():
        facts.append(
            ("File", f"{name}: {len(content):,} bytes, SHA-256 {hashlib.sha256(content).hexdigest()[:16]}…")
        )
    return facts


def all_notes(design: Design, front: Front | None) -> list[str]:
    """Every repair, approximation and remark made on the way to the result."""
    notes = [
        *messages(one for one in design.notices if one.severity == Severity.NOTE),
        *(front.notes if front else ()),
    ]
    return [without_keys(design.scenario, text) for text in dict.fromkeys(notes)]


def todays_supply(design: Design) -> Facts:
    """What the design is compared with."""
    return asset_duties(design.today) if design.today else []


def solver_evidence(design: Design) -> Facts:
    evidence = design.evidence
    if evidence.gap is None:
        gap = "The solver gave no bound."
    else:
        share = "0.0001 %" if evidence.gap < 1e-6 else f"{words.number(100 * evidence.gap, 2)} %"
        gap = f"No design is more than {share} better."
    if design.was_sized_coarsely:
        gap += (
            " That holds for the steps that it was sized on: on the hourly year, other sizes may cost less."
        )
    solves = counted(evidence.solves, "solve")
    return [
        ("Goal", f"{words.goal_words(design)}."),
        ("Result", _STATUS[design.status]),
        ("Gap", gap),
        (
            "Check",
            "Every balance and limit was checked again after solving. The worst is off by "
            f"{evidence.residual:.1e} of its typical size.",
        ),
        (
            "Marginal abatement cost",
            words.marginal_cost_words(design)
            if design.marginal_abatement_cost is not None
            else "Not known for this design.",
        ),
        ("Model", f"{evidence.columns:,} variables and {evidence.rows:,} constraints"),
        ("Solver", f"{evidence.solver}: {solves} in {words.number(max(evidence.seconds, 0.01), 2)} s"),
        ("Scenario fingerprint", design.scenario.fingerprint()[:16]),
        ("Version", f"HRES {evidence.version}"),
    ]
