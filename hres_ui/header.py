"""The first row of every page: its title, and the one selected design with its what-if."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hres_core.api.reports import words
from hres_core.api.results import origin_of
from hres_ui.results.choice import choice_key
from hres_ui.results.progress import solve_progress, watch
from hres_ui.results.shown import Shown
from hres_ui.results.state import Results, results_of
from hres_ui.results.what_if import WhatIf
from hres_ui.text import escape_markdown
from hres_ui.workspace import workspace

_TITLE_WIDTH, _SELECTOR_WIDTH = 255, 440


@dataclass(frozen=True)
class Header:
    row: DeltaGenerator
    """For the page's own buttons, which follow the selector."""
    shown: Shown | None


def page_header(title: str, *, shows_results: bool = False, shows_progress: bool = True) -> Header:
    """On a page that ``shows_results``, a solve is watched. Any other is left alone, since the user may be typing.

    A page that shows the progress of a new solve itself turns off ``shows_progress``.
    """
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="header")
    row.title(title, anchor=False, width=_TITLE_WIDTH)
    if (space := workspace()).scenario is None:
        return Header(row, None)
    results = results_of(space)
    if (shown := results.shown()) is not None:
        with row:
            _selector(results, shown)
    row.space("stretch")
    # Always there, so that what follows keeps its place and is not drawn anew.
    with st.container(gap="xxsmall", key="status"):
        if shown is not None:
            _state(results, shown, shows_results, shows_progress)
    return Header(row, shown)


def _selector(results: Results, shown: Shown) -> None:
    front = shown.front or shown.ghost
    named = dict(front.designs) if front else {}
    best = front.best_npv if front and front.today and len(named) > 1 and shown.settled else None
    options: dict[str, Callable[[], None]] = {}
    current = None
    if shown.design and shown.name and results.viewing is None:
        named[shown.name] = shown.design
    for name, design in named.items():
        if shown.front is None and design is not shown.design:
            label = f"{name} · to be solved"
        else:
            mark = " (best NPV)" if design is best else "" if design.is_exact else " (estimate)"
            label = f"{name}{mark} · {words.in_brief(design)}"
        options[label] = partial(results.aim, design.goal)
        current = label if name == shown.name else current
    for pin, name in results.pins.labels().items():
        options[label := f"Pin {name} · {words.in_brief(results.pins.current(pin))}"] = partial(
            results.view, pin
        )
        current = label if pin is results.viewing else current
    st.selectbox(
        "Selected design",
        list(options),
        None if current is None else list(options).index(current),
        key=choice_key(results, "design", options, current, lambda select: select()),
        placeholder="No design yet",
        label_visibility="collapsed",
        width=_SELECTOR_WIDTH,
    )


def _state(results: Results, shown: Shown, shows_results: bool, shows_progress: bool) -> None:
    """A line on what kind of design it is, unless it is simply one of the solved front."""
    if results.space.run is not None:
        if shows_results and shows_progress:
            st.caption("This is the last result. A new solve will take its place.")
            solve_progress(results, with_chart=False)
    elif results.stale:
        _stale_line(results)
    if (pin := results.viewing) is not None and shown.design is not None:
        with _line():
            st.badge("Pinned", icon=":material/keep:", color="violet")
            if origin := origin_of(pin):
                st.badge(origin.tag.capitalize(), icon=":material/input:", color="orange")
            other = "" if results.pins.is_current(pin) else ", with its own inputs"
            st.caption(escape_markdown(f"{shown.design.scenario.name}{other}. {words.goal_words(pin)}."))
    elif (what_if := results.varying) is not None:
        _what_if_line(results, what_if, shown, shows_results)


def _line() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall")


def _stale_line(results: Results) -> None:
    with _line():
        st.badge("Out of date", icon=":material/history:", color="orange")
        st.caption(
            "The inputs have changed. The solved designs and their reports are for the earlier inputs.",
            width="content",
        )
        st.button("Solve again", type="tertiary", icon=":material/refresh:", on_click=results.solve_again)


def _what_if_line(results: Results, what_if: WhatIf, shown: Shown, shows_results: bool) -> None:
    design, kind = shown.design, "What-if" if what_if.values else "Your target"
    with _line():
        if design is None:
            st.badge(f"{kind}: {'no answer' if shown.problem else 'solving'}", color="orange")
        elif design.is_exact:
            st.badge(f"{kind}: solved", icon=":material/check:", color="green")
        else:
            state = (
                "estimate, sizes to follow"
                if what_if.values and not what_if.has_estimated_sizes
                else "estimate"
            )
            st.badge(f"{kind}: {state}", icon=":material/hourglass_top:", color="orange")
        st.caption(escape_markdown(what_if.description), width="content")
        st.button(
            "Reset", type="tertiary", icon=":material/undo:", key="reset_what_if", on_click=results.reset
        )
        if what_if.values:
            st.button(
                "Adopt",
                type="tertiary",
                icon=":material/done_all:",
                key="adopt_what_if",
                disabled=shown.problem is not None,
                help="Make these values the scenario's own, and these designs its result.",
                on_click=results.adopt,
            )
        what_if.solve()
        if shows_results and what_if.busy:
            watch(
                results, partial(_what_if_progress, what_if), is_urgent=design is None or not design.is_exact
            )


def _what_if_progress(what_if: WhatIf) -> None:
    run = what_if.run
    if run is None or what_if.exact is None:
        text = "Solving the selected design…"
    else:
        text = f"Solving the others: {len(run.points)} of {run.expected} designs…"
    st.markdown(f":gray[:small[{text}]]")
