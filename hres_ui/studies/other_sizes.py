"""Sizes that are typed, for a study to test in place of the selected design's."""

from __future__ import annotations

from functools import partial

import streamlit as st

from hres_core.api.reports import words
from hres_ui import typed
from hres_ui.results.choice import remembered
from hres_ui.studies.panel import StudyPanel
from hres_ui.text import escape_markdown


def other_sizes(panel: StudyPanel) -> dict[str, float] | None:
    """Empty for the selected design, and None while a size is wrong. They carry over from one page to another."""
    results, scenario, sizes = panel.results, panel.scenario, {}
    if not remembered(
        results, "other_sizes", False, lambda value, key: st.toggle("Test other sizes", value, key=key)
    ):
        return {}
    start = panel.design.capacities if panel.design else {}
    grid = st.grid(4, min_column_width=190, vertical_alignment="bottom")
    for name, sizing in scenario.sizings().items():
        label = escape_markdown(f"{words.size_label(scenario, name)} ({scenario.size_unit(name)})")
        first = typed.written(start.get(name, sizing.size))
        with grid.cell():
            size = typed.checked(remembered(results, f"study_size_{name}", first, partial(_box, label)))
        if size is not None:
            sizes[name] = size
    st.caption(
        "Give total sizes, which need not be enough. Equipment left empty is not built, and a contract left empty is "
        "chosen at its best."
    )
    return None if typed.any_wrong(sizes.values()) else sizes


def _box(label: str, text: str, key: str) -> str:
    return st.text_input(label, text, key=key, autocomplete="off")
