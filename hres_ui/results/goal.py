"""The Solve page: what to ask for, and what came of it."""

from __future__ import annotations

import math

import streamlit as st

from hres_core.api.reports import charts, words
from hres_core.api.results import MOST_POINTS, Target, messages
from hres_ui import shell, typed
from hres_ui.inputs.readings import doubts
from hres_ui.results import display, frame, offer
from hres_ui.results.choice import remembered
from hres_ui.results.progress import solve_progress
from hres_ui.results.state import Results
from hres_ui.text import escape_markdown

GOALS = {
    "front": "Cost-emissions front",
    "cheapest": "Cheapest",
    "cap": "Emissions cap",
    "cut": "Per cent cut",
    "weight": "Weight",
    "given": "Check a given design",
}
_EXPLANATIONS = {
    "front": "Designs from the cheapest to the cleanest, which show what each further cut costs. Begin here.",
    "cheapest": "The one design with the least annual cost, whatever it emits.",
    "cap": "The cheapest design that stays within a cap on scope 1 and 2 emissions.",
    "cut": "The cheapest design that emits this much less than today's supply.",
    "weight": "One design, its emissions set between the cheapest design's (0) and the cleanest's (1).",
    "given": "Enter the sizes of a vendor's offer. It is run at its best, and set beside the front.",
}


def ask(results: Results) -> bool:
    """The goal and the Solve button. Returns False if the page is given over to an offer."""
    kind = remembered(
        results,
        "goal",
        "front",
        lambda value, key: (
            st.segmented_control(
                "Goal",
                list(GOALS),
                default=value,
                required=True,
                format_func=GOALS.__getitem__,
                key=key,
                wrap=True,
            )
            or value
        ),
    )
    st.caption(_EXPLANATIONS[kind])
    if kind == "given":
        offer.check_an_offer(results)
        return False
    with st.container(horizontal=True, vertical_alignment="bottom"):
        target, points = _target(results, kind), _points(results) if kind == "front" else 1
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
        return st.number_input("Designs on the front", 2, MOST_POINTS, value, key=key, width=240)

    return remembered(results, "goal_front", 9, box)


def _target(results: Results, kind: str) -> Target | None:
    """None while its number is missing or wrong."""

    def number(label: str, default: str, high: float) -> float | None:
        text = remembered(
            results,
            f"goal_{kind}",
            default,
            lambda value, key: st.text_input(label, value, key=key, autocomplete="off", width=240),
        )
        value = typed.checked(text, high=high)
        return None if typed.any_wrong([value]) else value

    if kind == "cut":
        cut = number("Cut (% of today's emissions)", "50", 100)
        return None if cut is None else Target(cut=cut / 100)
    if kind == "weight":
        weight = number("Weight (0 to 1)", "0.5", 1)
        return None if weight is None else Target(weight=weight)
    if kind == "cap":
        cap_t = number("Cap (t CO₂e a year)", "", math.inf)
        return None if cap_t is None else Target(cap_t)
    return Target()


def outcome(results: Results) -> None:
    """The run in progress, or why it left no result, or the result in brief."""
    space = results.space
    if space.run is not None:
        solve_progress(results, with_chart=True)
    elif results.error is not None:
        frame.why_no_result(results)
    elif space.front is None:
        _on_offer(results)
    else:
        front, design = space.front, space.front.points[space.selected]
        frame.stale_warning(results, offer_to_solve=False)
        with st.container(horizontal=True, vertical_alignment="center"):
            count = len(front.points)
            title = (
                f"{count} designs, from the cheapest to the cleanest"
                if count > 1
                else words.goal_words(design)
            )
            display.heading(title)
            shell.next_step("Explore the result", shell.EXPLORER)
        if count == 1:
            display.answer(design)
        display.warnings([*messages(front.cautions), *front.notes])
        figure = charts.front_chart(front).update_layout(height=360)
        display.chart(figure, "solved_front", "Annual cost against emissions, for each design")


def _on_offer(results: Results) -> None:
    scenario = results.scenario
    labels = words.labels(scenario)
    offered = [labels[name] for name, part in scenario.active.items() if part.kind != "demand"]
    st.info(
        escape_markdown(
            f"The plant is sized in steps of {scenario.time.step_minutes} minutes, choosing among: "
            f"{words.listed(offered)}."
        ),
        title="Nothing is solved yet",
    )
    display.warnings(messages(doubts(scenario)))
