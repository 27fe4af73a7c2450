"""Check a given design: a vendor's sizes, run at their best and set beside the front."""

from __future__ import annotations

from typing import Any

import streamlit as st

from hres_core.api.reports import worded, words
from hres_core.api.results import GIVEN_SIZES, MOST_PINS, Design, against_the_front
from hres_core.api.scenarios import further_size, is_chosen_unless_given
from hres_ui import shell, typed
from hres_ui.results import display
from hres_ui.results.choice import remembered
from hres_ui.results.progress import run_bar, watch
from hres_ui.results.state import Results
from hres_ui.text import escape_markdown


def check_an_offer(results: Results, like: Design | None = None) -> None:
    """``like`` is a design whose sizes can be copied into the form."""
    pins, choices = results.pins, results.choices
    if like is not None:
        st.caption(
            "Enter the total sizes of a vendor's offer. It is run at its best, at the scenario's own prices."
        )
    grid = st.grid(5, min_column_width=170)
    with grid:
        name = remembered(
            results,
            "offer_name",
            "Offer",
            lambda value, key: st.text_input("Name of the offer", value, 60, key=key),
        )
        sizes = {key: _size(results, key) for key in results.scenario.sizings()}
    with st.container(horizontal=True, vertical_alignment="center"):
        clicked = st.button("Check this design", type="primary", key="check_offer", disabled=pins.full)
        if clicked and not typed.any_wrong(sizes.values()):
            pins.check(name, {key: size for key, size in sizes.items() if size is not None})
        if like is not None:
            st.button("Copy the selected sizes", on_click=_copy_sizes, args=(choices, like))
        if pins.full:
            st.caption(f"An offer is kept as a pin, and {MOST_PINS} are in use. Unpin one first.")
    if (run := pins.run) is not None:

        def draw() -> None:
            with st.container(horizontal=True, vertical_alignment="bottom"):
                run_bar(run, run.message)
                st.button("Cancel", icon=":material/stop_circle:", key="cancel_offer", on_click=run.cancel)

        watch(results, draw)
    elif pins.error is not None:
        display.failure(pins.error)
    elif pins.checked is not None and pins.checked in results.space.pinned and pins.is_current(pins.checked):
        _verdict(results, pins.checked)


def _size(results: Results, name: str) -> float | None:
    scenario = results.scenario
    chosen = is_chosen_unless_given(name, sizing := scenario.sizings()[name])
    default = sizing.size if sizing.size is not None or chosen else sizing.existing_size

    def field(text: str, key: str) -> str:
        existing = f"In total, including the existing capacity of {sizing.existing_size:g}."
        return st.text_input(
            escape_markdown(f"{words.size_label(scenario, name)} ({scenario.size_unit(name)})"),
            text,
            key=key,
            autocomplete="off",
            placeholder="The best is chosen" if chosen else "None is added",
            help=existing if sizing.existing_size else None,
        )

    with st.container(gap="xxsmall"):
        place = f"offer:{results.choices.get('offer_copies', 0)}:{name}"
        return typed.checked(remembered(results, place, typed.written(default), field))


def _copy_sizes(choices: dict[str, Any], design: Design) -> None:
    copies = choices["offer_copies"] = choices.get("offer_copies", 0) + 1
    for name, sizing in design.scenario.sizings().items():
        # A contract rounded down would not meet the peak, so it is left to be chosen.
        if further_size(name) or not is_chosen_unless_given(name, sizing):
            choices[f"offer:{copies}:{name}"] = f"{design.capacities[name]:.6g}"


def _verdict(results: Results, offer: Design) -> None:
    space = results.space
    with st.container(border=True, key="offer_result"):
        display.heading(f"Pinned as {results.pins.labels()[offer]}")
        compared = against_the_front(offer, space.front) if space.front and not results.stale else ""
        display.key_figures(words.key_figures(offer), "offer_figures")
        display.sentences(words.build_sentence(offer), words.outcome_sentence(offer), compared)
        for text in worded(
            offer.scenario, [*offer.cautions, *(one for one in offer.notices if one.code == GIVEN_SIZES)]
        ):
            st.caption(escape_markdown(text))
        if st.button("Explore this design", icon=":material/arrow_forward:", icon_position="right"):
            results.view(offer)
            st.switch_page(shell.EXPLORER)
