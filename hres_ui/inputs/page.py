"""The frame of a page of forms: its title, Undo, the next step, and tabs that remember which was open."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TypeVar

import streamlit as st

from hres_ui import shell
from hres_ui.header import page_header
from hres_ui.inputs.form import Form, form_of
from hres_ui.inputs.readings import read_ahead, site_reading
from hres_ui.inputs.wording import fault_words, undo_words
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
        _undo_button(form, own_changes_only=shows_results)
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


def _undo_button(form: Form, *, own_changes_only: bool) -> None:
    """A study's page shows none of the site's inputs, so it must not take them back unseen."""
    editor, last = form.editor, form.editor.last_change
    is_elsewhere = last is not None and last[1] != editor.page
    can_undo = editor.can_undo and not (own_changes_only and is_elsewhere)
    said = undo_words(editor) if can_undo else ""

    def undo() -> None:
        # What was typed just before the click has become the last change.
        if (change := editor.last_change) and change[1] != editor.page:
            st.toast(escape_markdown(f"Undone: {undo_words(editor)}"))
        editor.undo()

    st.button(
        "Undo",
        icon=":material/undo:",
        help=escape_markdown(f"Takes back {said}") if said else None,
        disabled=not can_undo,
        key="undo",
        on_click=form.action(undo),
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
