"""The one way in which another project's design comes into this one."""

from __future__ import annotations

import secrets
from collections.abc import Callable

import streamlit as st

from hres_core.api.reports import words
from hres_core.api.results import Design, Project, importable_designs, origin_of, project_from_bytes
from hres_core.errors import InputError
from hres_ui import drafts
from hres_ui.inputs.opening import age_words
from hres_ui.results.state import Results
from hres_ui.text import escape_markdown
from hres_ui.workspace import finish_writing

_FILE, _EARLIER = "A saved project", "Earlier work"


def import_panel(results: Results) -> None:
    # Each import gets new widgets, so that the other project is not left lying in them.
    key = f"import:{results.choices.setdefault('import_id', secrets.token_hex(4))}"
    panel = st.expander("Import a design from another project", key=key, on_change="rerun")
    if not panel.open:
        results.choices.pop("import_source", None)
        return
    with panel, st.container(key="import_design"):
        st.caption(
            "The design brings all of its project's inputs, files included. They are then in this project's "
            "file too, until you unpin it."
        )
        where = st.segmented_control(
            "From", [_FILE, _EARLIER], default=_FILE, required=True, key=f"{key}:from"
        )
        try:
            source = _uploaded(results, key) if where == _FILE else _earlier(results, key)
            if source is not None:
                _offer_designs(results, source, key)
        except InputError as error:
            st.error(escape_markdown(error), title="Nothing was imported")


def _read_once(results: Results, identity: object, read: Callable[[], Project]) -> Project:
    if results.choices.get("import_source", (None,))[0] != identity:
        results.choices["import_source"] = identity, read()
    source: Project = results.choices["import_source"][1]
    return source


def _uploaded(results: Results, key: str) -> Project | None:
    if (file := st.file_uploader("A saved project (.hres)", key=f"{key}:file")) is None:
        return None
    return _read_once(results, file.file_id, lambda: project_from_bytes(file.getvalue(), file.name))


def _earlier(results: Results, key: str) -> Project | None:
    space = results.space
    finish_writing()
    kept = {draft.id: draft for draft in drafts.drafts_of(space.key) if draft.id != space.draft_id}
    if not kept:
        st.info("This browser has no earlier work.")
        return None
    # Reading a draft renews its date, which must not change a label while it is chosen.
    labels = results.choices.setdefault(f"{key}:labels", {})
    for draft in kept.values():
        label = f"{draft.name} ({age_words(draft.saved)})"
        while draft.id not in labels and label in labels.values():
            label += ", earlier"
        labels.setdefault(draft.id, label)
    options = [draft_id for draft_id in labels if draft_id in kept]
    chosen = st.selectbox("Project", options, None, format_func=labels.__getitem__, key=f"{key}:draft")
    return None if chosen is None else _read_once(results, chosen, lambda: space.read_other_draft(chosen))


def _label(place: str, design: Design) -> str:
    figures = words.in_brief(design)
    if place.isdecimal() or " " in place:
        return f"{'Design ' if place.isdecimal() else ''}{place}: {figures}"
    tag = f"{origin.tag}, " if (origin := origin_of(design)) else ""
    return f"Pinned {place}: {tag}{design.scenario.name}, {figures}"


def _offer_designs(results: Results, source: Project, key: str) -> None:
    designs = {_label(place, design): design for place, design in importable_designs(source).items()}
    if not designs:
        raise InputError(f"“{source.scenario.name}” holds no solved design. Open it and solve it first.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label = st.selectbox(
            escape_markdown(f"Design of “{source.scenario.name}”"),
            list(designs),
            source.selected,
            key=f"{key}:design:{results.choices['import_source'][0]}",
        )
        clicked = st.button("Import this design", type="primary", icon=":material/input:")
    if clicked:
        results.pins.import_from(source, designs[label])
        del results.choices["import_id"], results.choices["import_source"]
        st.rerun()
