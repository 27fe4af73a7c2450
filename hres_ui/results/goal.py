"""The Solve page: what to ask for, and what came of it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import streamlit as st

from hres_core.api.reports import charts, words
from hres_core.api.results import MOST_POINTS, Front, Target, messages
from hres_ui import shell, typed
from hres_ui.inputs.readings import doubts
from hres_ui.results import display, frame, offer
from hres_ui.results.choice import remembered
from hres_ui.results.progress import solve_progress
from hres_ui.results.state import Results
from hres_ui.text import escape_markdown


@dataclass(frozen=True)
class _Goal:
    title: str
    explanation: str
    keyword: str = ""
    """That of ``Target`` which its number sets."""
    label: str = ""
    default: str = ""
    span: tuple[float, float] = (0, math.inf)

    @property
    def divisor(self) -> int:
        return 100 if "%" in self.label else 1


GOALS = {
    "front": _Goal("Best NPV", "The design that pays best against the baseline. Begin here."),
    "share": _Goal(
        "Renewable share",
        "The best design with this share of renewable electricity, even if more would pay better.",
        "renewable_share",
        "Renewable share (%)",
        "60",
        (0, 100),
    ),
    "cut": _Goal(
        "Emissions cut",
        "The cheapest design that cuts at least this much of the baseline's emissions.",
        "cut",
        "Cut (% of the baseline's emissions)",
        "50",
        (0, 100),
    ),
    "cap": _Goal(
        "Emissions cap",
        "The cheapest design within a cap on scope 1 and 2 emissions.",
        "emissions_cap_t",
        "Cap (t CO₂e a year)",
    ),
    "budget": _Goal(
        "Capital budget",
        "The cheapest design that can be built for this much.",
        "capital_budget",
        "Budget ({currency})",
    ),
    "npv": _Goal(
        "Minimum NPV",
        "The cleanest design that has at least this NPV. With 0, the cleanest that still pays.",
        "min_npv",
        "Minimum NPV ({currency})",
        "0",
        (-math.inf, math.inf),
    ),
    "weight": _Goal(
        "Weight",
        "A design with emissions between the cheapest design's (0) and the cleanest's (1).",
        "weight",
        "Weight (0 to 1)",
        "0.5",
        (0, 1),
    ),
    "given": _Goal(
        "Check an offer",
        "Enter the sizes of a vendor's offer. It is run at its best, and set beside the Pareto front.",
    ),
}


def ask(results: Results) -> bool:
    """The goal and the Solve button. Returns False if the page is given over to an offer."""
    last = results.space.target or Target()
    kind = remembered(
        results,
        "goal",
        next(
            (kind for kind, goal in GOALS.items() if getattr(last, goal.keyword, None) is not None), "front"
        ),
        lambda value, key: (
            st.segmented_control(
                "Goal",
                list(GOALS),
                default=value,
                required=True,
                format_func=lambda kind: GOALS[kind].title,
                key=key,
                wrap=True,
            )
            or value
        ),
    )
    st.caption(GOALS[kind].explanation)
    if kind == "given":
        offer.check_an_offer(results)
        return False
    with st.container(horizontal=True, vertical_alignment="bottom"):
        target, points = _target(results, kind, last), _points(results)
        again = results.space.front is not None and not results.stale
        clicked = st.button(
            "Solve",
            icon=":material/play_arrow:",
            type="secondary" if again else "primary",
            key="solve",
            width=140,
            disabled=results.space.run is not None,
        )
    _question_the_target(results, target)
    if clicked and target is None:
        st.error("Fill in the number beside the button, then solve.")
    elif clicked:
        results.solve(None if kind == "front" else target, points)
        st.rerun()
    return True


def _question_the_target(results: Results, target: Target | None) -> None:
    """Only a solved front shows where the abatement cost limit is reached."""
    front = results.space.front
    if (
        target is None
        or front is None
        or results.stale
        or (cleanest := front.points[-1]).goal.aim != "cleanest"
    ):
        return
    cap_t = target.emissions_cap_t
    if target.cut is not None:
        cap_t = (front.today or front.points[0]).emissions_t * (1 - target.cut)
    if cap_t is not None and cap_t < 0.99 * cleanest.emissions_t:
        reached = words.tonnes(cleanest.emissions_t)
        display.warnings(
            [f"Below {reached} a year, each further tonne costs more than the abatement cost limit."]
        )


def _points(results: Results) -> int:
    def box(value: int, key: str) -> int:
        about = "With 1, only the design of your goal is solved, which is quicker."
        return st.number_input(
            "Designs on the Pareto front", 1, MOST_POINTS, value, key=key, help=about, width=240
        )

    return remembered(results, "goal_front", 9, box)


def _target(results: Results, kind: str, last: Target) -> Target | None:
    """None while its number is missing or wrong."""
    if not (goal := GOALS[kind]).keyword:
        return Target()
    label, asked = (
        goal.label.format(currency=results.scenario.economics.currency),
        getattr(last, goal.keyword),
    )
    text = remembered(
        results,
        f"goal_{kind}",
        goal.default if asked is None else typed.written(asked * goal.divisor),
        lambda value, key: st.text_input(label, value, key=key, autocomplete="off", width=260),
    )
    value = typed.checked(text, *goal.span)
    numbers: dict[str, Any] = {goal.keyword: value and value / goal.divisor}
    return None if value is None or typed.any_wrong([value]) else Target(**numbers)


def outcome(results: Results) -> None:
    """The run in progress, or why it left no result, or the result in brief."""
    space = results.space
    if space.run is not None:
        solve_progress(results, with_chart=True)
    elif results.error is not None:
        frame.why_no_result(results)
    elif space.front is None:
        _on_offer(results)
    elif (shown := results.shown()) is not None and (design := shown.design) is not None:
        if results.target_error is not None:
            display.failure(results.target_error)
            st.caption("So the design with the best NPV is selected instead.")
        with st.container(horizontal=True, vertical_alignment="center"):
            display.heading(f"{shown.name} is selected")
            shell.next_step("Explore the result", shell.EXPLORER)
        display.key_figures(words.key_figures(design), "solved_figures", approximate=not design.is_exact)
        front = shown.front or Front((design,))
        figure = charts.front_chart(front, design).update_layout(height=320)
        display.chart(figure, "solved_front", "Annual cost against emissions, for each design")
        display.notices(front.cautions)
        display.warnings(front.notes)


def _on_offer(results: Results) -> None:
    scenario = results.scenario
    labels = words.labels(scenario)
    offered = [labels[name] for name, part in scenario.active.items() if part.kind != "demand"]
    st.info(
        escape_markdown(
            f"The plant will be sized on a year of {scenario.time.step_minutes}-minute time steps, choosing among: "
            f"{words.listed(offered)}."
        ),
        title="Nothing is solved yet",
    )
    display.warnings(messages(doubts(scenario)))
