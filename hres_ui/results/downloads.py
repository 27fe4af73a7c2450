"""Buttons for files. Each file is made at the click, and the page is not run again."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import streamlit as st

_KINDS = {
    ".html": "text/html",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".pdf": "application/pdf",
    ".csv": "text/csv",
    ".json": "application/json",
}


def file_button(label: str, make: Callable[[], bytes], name: str, key: str, *, primary: bool = False) -> None:
    st.download_button(
        label,
        make,
        name,
        _KINDS[Path(name).suffix],
        key=f"{key}:{label}",
        on_click="ignore",
        type="primary" if primary else "secondary",
        icon=":material/download:",
    )
