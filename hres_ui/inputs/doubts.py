"""A question about an input that can hardly be meant, with buttons for what probably was."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st

from hres_core.api.results import Notice
from hres_core.api.scenarios import convert_currency, fixes_of
from hres_ui.inputs.editor import Editor
from hres_ui.text import escape_markdown


def show_doubt(doubt: Notice, fix: Callable[[dict[str, Any]], None], *, in_a_box: bool = False) -> None:
    """At its field; or ``in_a_box``, where that field is out of sight."""
    words = escape_markdown(doubt.message)
    if in_a_box:
        st.warning(words, icon=":material/help:")
    else:
        st.markdown(f":orange[:small[:material/help: {words}]]")
    if fixes := fixes_of(doubt):
        with st.container(horizontal=True, gap="xsmall"):
            for label, changes in fixes.items():
                key = f"fix:{doubt.key}:{label}"
                st.button(escape_markdown(label), key=key, on_click=fix, args=(changes,), wrap=True)


def apply_fix(editor: Editor, changes: dict[str, Any]) -> None:
    """A wrong rate has gone into the catalogue's amounts, so those are put right with it."""
    scenario = editor.scenario
    if per_usd := changes.get("economics.per_usd"):
        editor.replace(convert_currency(scenario, scenario.economics.currency, per_usd, only_defaults=True))
    else:
        editor.edit(changes)
