"""The report's charts, tables and figures, on a page. Their text is plain, so it is escaped here."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from hres_core.api.reports import KeyFigure, as_text, without_keys, words
from hres_core.api.results import Design, Notice, Severity
from hres_core.errors import HresError, InputError
from hres_ui.field_links import field_link
from hres_ui.inputs.form import form_of
from hres_ui.inputs.wording import fault_words, place_of
from hres_ui.text import escape_markdown
from hres_ui.workspace import workspace

_CHART_CONFIG = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"]}
_TONES = {"good": "green", "bad": "red"}
_ERROR_TITLES = {
    "infeasible": "No design can do this",
    "unbounded": "A limit is missing",
    "bad_input": "An input needs fixing",
    "failed": "The solve failed",
}


def heading(text: str) -> None:
    st.subheader(escape_markdown(text), anchor=False)


def sentences(*texts: str) -> None:
    """Each on a line of its own. No figure is parted from its unit."""
    st.markdown(escape_markdown(words.unbroken("\n".join(filter(None, texts)))))


def answer(design: Design) -> None:
    sentences(
        words.build_sentence(design),
        f"{words.outcome_sentence(design)} {words.limits_sentence(design) or ''}",
    )


def chart(figure: go.Figure, key: str, alt: str, on_pick: Callable[[str], None] | None = None) -> None:
    """``on_pick`` gets the name of a design that is clicked."""

    def picked() -> None:
        points = [point for point in st.session_state[key].selection.points if point.get("customdata")]
        if points and on_pick:
            on_pick(_first(points[-1]["customdata"]))

    select: Any = picked if on_pick else "ignore"
    st.plotly_chart(figure, key=key, alt=alt, config=_CHART_CONFIG, on_select=select, selection_mode="points")


def _first(customdata: Any) -> str:
    return str(next(iter(customdata.values() if isinstance(customdata, dict) else customdata)))


def table(numbers: pd.DataFrame, *, titled: bool = True) -> None:
    """One of ``report.tables``, rounded as in the reports. An empty one is left out."""
    if numbers.empty:
        return
    if titled:
        heading(numbers.attrs["title"])
    text = as_text(numbers).reset_index(allow_duplicates=True).map(escape_markdown)
    if numbers.attrs.get("total"):
        text.iloc[-1] = [f"**{cell}**" if cell else "" for cell in text.iloc[-1]]
    # A Styler needs distinct headings, and a user may have named an asset like the first column.
    first, *others = map(escape_markdown, text.columns)
    text.columns = pd.Index([f"{first} ", *others])
    figures = [place + 1 for place, kind in enumerate(numbers.dtypes) if pd.api.types.is_numeric_dtype(kind)]
    right = [("text-align", "right !important")]
    styles: Any = [{"selector": f".col{place}", "props": right} for place in figures]
    st.table(
        text.style.set_table_styles(styles), border="horizontal", hide_index=True, alt=numbers.attrs["title"]
    )
    if numbers.attrs["note"]:
        st.caption(escape_markdown(numbers.attrs["note"]))


def key_figures(figures: Sequence[KeyFigure], key: str, *, approximate: bool = False) -> None:
    fills_the_row = len(figures) > 3
    with st.container(
        horizontal=True,
        horizontal_alignment="distribute" if fills_the_row else "left",
        gap="xsmall" if fills_the_row else "large",
        key=key,
    ):
        for figure in figures:
            value, colour = (
                escape_markdown(figure.value),
                "orange" if approximate else _TONES.get(figure.tone),
            )
            st.metric(
                escape_markdown(figure.label),
                f":{colour}[{value}]" if colour else value,
                delta_description=escape_markdown(figure.detail) or None,
                width="content",
            )


def facts(title: str, pairs: Sequence[tuple[str, str]]) -> None:
    if pairs:
        heading(title)
        st.markdown(
            "\n".join(f"- **{escape_markdown(label)}**: {escape_markdown(text)}" for label, text in pairs)
        )


def bullets(notes: Sequence[str]) -> None:
    st.markdown("\n".join(f"- {escape_markdown(' '.join(note.splitlines()))}" for note in notes))


def warnings(texts: Sequence[str]) -> None:
    scenario = form_of(workspace()).editor.scenario
    if lines := [escape_markdown(" ".join(without_keys(scenario, text).splitlines())) for text in texts]:
        st.markdown("  \n".join(f":orange[:small[:material/warning: {line}]]" for line in lines))


def notices(found: Sequence[Notice]) -> None:
    """As ``warnings``, each with a link to the field that it concerns."""
    distinct = list({one.message: one for one in found}.values())
    grave = [one for one in distinct if one.severity >= Severity.WARNING]
    for place, notice in enumerate(grave):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            warnings([notice.message])
            field_link(notice.key or "", f"field_link:{place}")
    warnings([one.message for one in distinct if one not in grave])


def failure(error: HresError) -> None:
    """Why there is no design."""
    if error.status == "cancelled":
        st.info(
            escape_markdown(error),
            title="The solve was cancelled, so there is no result",
            icon=":material/cancel:",
        )
        return
    editor = form_of(workspace()).editor
    text = str(error)
    if isinstance(error, InputError):
        text = "\n".join(
            f"{place_of(editor, fault.key)}: {fault_words(editor, fault)}" if fault.key else fault.message
            for fault in error.faults
        )
    st.error(
        escape_markdown(without_keys(editor.scenario, text)),
        title=_ERROR_TITLES[error.status],
        icon=":material/error:",
    )
