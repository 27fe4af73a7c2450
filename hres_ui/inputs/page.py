"""The frame of a page of forms: its title, Undo, the next step, and tabs that remember which was open."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TypeVar

import streamlit as st

from hres_ui import shell
from hres_ui.header import page_header
from hres_ui.inputs.form import Form, form_of
from hres_ui.inputs.readings import read_ahead, site_reading
from hres_ui.inputs.wording import fault_words
from hres_ui.text import escape_markdown
from hres_ui.workspace import workspace

_Subject = TypeVar("_Subject")


def form_page(
    title: str,
    tabs: Mapping[str, Callable[[Form], None]],
    onward: tuple[str, str] | None = None,
    *,
    shows_results: bool = False,
) -> None:
    header = page_header(title, shows_results=shows_results).row
    read_ahead(shell.require_scenario())
    form = form_of(workspace())
    editor = form.editor
    with header:
        st.button(
            "Undo", icon=":material/undo:", disabled=not editor.can_undo, on_click=form.action(editor.undo)
        )
        if onward:
            shell.next_step(*onward)
    with form.alerts(with_doubts=not shows_results) as alerts:
        if len(tabs) == 1:
            tabs[title](form)
        else:
            key, shown = form.keep(f"tab:{title}", next(iter(tabs)))
            draw_open_tab(tabs, form, key, shown)
        for fault in form.unplaced(site_reading(editor.scenario).faults):
            where = "Load" if (fault.key or "").startswith("load") else "Weather"
            alerts.warning(
                escape_markdown(f"{fault_words(editor, fault)} See Site and resources, {where}."),
                icon=":material/help:",
            )


def draw_open_tab(
    tabs: Mapping[str, Callable[[_Subject], None]], subject: _Subject, key: str, first: str | None = None
) -> None:
    """Draws the row of tabs, and the content of the open one alone."""
    row = st.tabs(list(tabs), default=first, key=key, on_change="rerun")
    for tab, draw in zip(row, tabs.values(), strict=True):
        if tab.open:
            with tab:
                draw(subject)
