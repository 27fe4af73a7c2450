"""What the load and the weather share: a choice of source, and a summary of how a file was read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import streamlit as st

from hres_ui.inputs.editor import within
from hres_ui.inputs.form import Form
from hres_ui.inputs.place import FormSection
from hres_ui.inputs.readings import inspection
from hres_ui.inputs.sections import selector
from hres_ui.inputs.series import notes
from hres_ui.text import escape_markdown


def choose_source(
    place: FormSection, label: str, sources: dict[str, str], blanks: Mapping[str, object]
) -> str:
    """Each source remembers its own settings, so that a look at another loses nothing.

    Those in ``blanks`` begin with that value and none of the old settings. The rest wait for a file.
    """
    editor, key = place.form.editor, place.key
    current = next((name for name in sources if editor.get(f"{key}.{name}") is not None), next(iter(sources)))

    def take(source: str) -> None:
        if source == current:
            return
        if editor.get(f"{key}.{current}") is not None:
            editor.put_aside(f"{key}:{current}", editor.get(key))
        editor.discard(key)
        present = editor.get(f"{key}.{source}") is not None or editor.take_back(f"{key}:{source}", key)
        if not present and source in blanks:
            editor.edit({key: {source: blanks[source], **wind_keys(editor.get(key))}})

    return selector(place, label, sources, current, take)


def wind_keys(weather: dict[str, object] | None) -> dict[str, object]:
    """A separate wind file and its settings, which outlast a change of the sun's source."""
    given = weather or {}
    return {name: value for name, value in given.items() if name.startswith("wind_") and "wind_file" in given}


def still_in_use(form: Form, kind: str) -> None:
    if any(within(key, kind) for key in form.editor.waiting):
        st.info(f"This is the {kind} as it was. It stays in use until the new values are complete and valid.")


def how_it_was_read(form: Form, kind: str, remarks: Sequence[str]) -> None:
    scenario = form.editor.scenario
    keys = getattr(scenario, kind)
    if not (keys.file or remarks):
        return
    summary = inspection(scenario, kind).value if keys.file else None
    st.markdown("**What was read, and how it was understood**" if keys.file else "**Notes**")
    if summary is not None and keys.more_files:
        st.caption("The table is of the first file alone. The notes and the charts are of all of them.")
    if summary is not None:
        rows = {escape_markdown(label): escape_markdown(text) for label, text in summary.summary}
        st.table(rows, border="horizontal", alt=f"Summary of the {kind} file")
    notes(form.editor, remarks)
