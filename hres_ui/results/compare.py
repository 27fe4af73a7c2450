"""The selected design beside others: a chart, the differences, and the inputs that differ."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from hres_core.api.reports import board, charts, differing_inputs, tables, words
from hres_core.api.results import Design, origin_of
from hres_ui.results import display
from hres_ui.results.choice import remembered
from hres_ui.results.importing import import_panel
from hres_ui.results.offer import check_an_offer
from hres_ui.results.shown import Shown
from hres_ui.results.state import Results
from hres_ui.text import escape_markdown


def side_by_side(results: Results, shown: Shown, design: Design) -> None:
    first = f"{shown.name}{'' if design.is_exact else ' (estimate)'}, selected"
    designs = {first: design, **_others(results, shown, design)}
    inputs = differing_inputs(designs)
    if design.today is not None:
        designs["Baseline"] = replace(design.today, today=design.today)
    display.chart(charts.comparison_chart(designs), "comparison", "The headline figures of each design")
    display.table(tables.differences(designs))
    display.table(inputs)
    with st.expander("Every figure of each design"):
        display.table(tables.side_by_side(list(designs.values()), list(designs)), titled=False)
    _pins(results)
    import_panel(results)
    panel = st.expander("Check a vendor's offer", key="offer_panel", on_change="rerun")
    if panel.open:
        with panel:
            check_an_offer(results, design)


def _others(results: Results, shown: Shown, design: Design) -> dict[str, Design]:
    """The pins, and whichever designs of the front the user asks for: at first, those that a report offers."""
    front = shown.front_for_reports
    named = {name: one for name, one in front.designs.items() if one is not design} if front else {}
    usual = [name for name, one in named.items() if one in board.alternatives(design, front).values()]

    def ask(value: list[str], key: str) -> list[str]:
        return st.multiselect(
            "Compare with",
            list(named),
            [name for name in value if name in named],
            format_func=lambda name: f"{name} · {words.in_brief(named[name])}",
            key=key,
        )

    asked = remembered(results, f"compare:{shown.name}:{len(named)}", usual, ask) if named else []
    pins = {
        f"Pin {name}": results.pins.current(pin)
        for pin, name in results.pins.labels().items()
        if pin is not results.viewing and not (design.is_exact and pin is results.pins.find(design))
    }
    return {name: named[name] for name in asked if name in named} | pins


def _pins(results: Results) -> None:
    pins, labels = results.pins, results.pins.labels()
    if not labels:
        st.caption(
            "Pin a design to keep it here. Pins belong to this project, and stay when its inputs change."
        )
    cautioned: dict[str, list[str]] = {}
    for pin, name in labels.items():
        for caution in words.cautions(pin):
            cautioned.setdefault(caution, []).append(name.partition(":")[0])
    for caution, letters in cautioned.items():
        st.caption(escape_markdown(f"{words.listed(letters)}. {caution}"))

    def change(how: Callable[[Design], None], pin: Design) -> None:
        how(pin)
        results.choices["redraw"] = True

    with st.container(horizontal=True):
        for pin, name in labels.items():
            letter = name.partition(":")[0]
            actions = [(f"Unpin {letter}", ":material/keep_off:", pins.remove)]
            if (origin := origin_of(pin)) and origin.kind == "unclear":
                actions.append((f"{letter} belongs to this project", ":material/check:", pins.claim))
            for label, icon, how in actions:
                st.button(label, icon=icon, type="tertiary", on_click=change, args=(how, pin))
