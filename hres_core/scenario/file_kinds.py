"""What a file seems to be, by its content, so that one given in the wrong place is named and sent to the right one."""

from __future__ import annotations

import codecs
import io
import re
import zipfile
from dataclasses import dataclass
from typing import Literal

from hres_core.scenario.archive import SCENARIO_NAME, is_archive

Wanted = Literal["scenario", "weather", "series"]
"""A project will do for a scenario. A series is a load, a price or any other table of values."""

_HEAD_BYTES = 64_000
_DATA: tuple[Wanted, ...] = ("weather", "series")
_WANTED_WORDS = {
    "scenario": "a scenario or a project",
    "weather": "weather data",
    "series": "a load, price or other time series",
}
_REMEDIES = {
    "scenario": "Give a saved project (.hres) or a scenario (.yaml).",
    "weather": "Give a weather file, such as EPW, TMY or CSV.",
    "series": "Give the data as CSV or .xlsx.",
}


@dataclass(frozen=True)
class _FileKind:
    words: str
    fits: tuple[Wanted, ...] = ()
    belongs: str = ""
    """Where it should go. Empty where HRES has no use for it."""
    by_flag: str = ""
    """The same for the command line, where that differs."""


_TO_WEATHER = (
    "Open or create a site first, then add it under Site and resources, Weather.",
    "Give it with --weather, together with a scenario or an example.",
)
_TO_LOAD = (
    "Open or create a site first. A load or weather file then goes under Site and resources, and prices under "
    "Technologies.",
    "Give it with --load or --weather, together with a scenario or an example.",
)
_TO_START = "Open it on the Start page, or give it to a command as the scenario."
_FROM_A_PROJECT = "Results can be opened again only from a saved project (.hres)."

_PROJECT = _FileKind("an HRES project", ("scenario",), _TO_START)
_SCENARIO = _FileKind("an HRES scenario", ("scenario",), _TO_START)
_RESULT = _FileKind("an HRES result in JSON", (), _FROM_A_PROJECT)
_REPORT = _FileKind("an HRES report", (), f"Read it in a browser. {_FROM_A_PROJECT}")
_EPW = _FileKind("an EPW weather file", ("weather",), "Give it as the weather instead.")
_WEATHER = _FileKind("a weather file", _DATA, *_TO_WEATHER)
_TABLE = _FileKind("a table of data, such as a CSV file", _DATA, *_TO_LOAD)
_WORKBOOK = _FileKind("an Excel workbook", _DATA, *_TO_LOAD)
_PACKED = _FileKind("a compressed data file", _DATA, *_TO_LOAD)
_JSON = _FileKind("JSON data", _DATA)
_WEB_PAGE = _FileKind("a web page or XML")
_DOCUMENT = _FileKind("an office document")
_BY_FIRST_BYTES = {
    rb"%PDF": _FileKind("a PDF document"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP": _FileKind("an image"),
    rb"\xd0\xcf\x11\xe0": _FileKind("an Excel workbook or another office document", _DATA, *_TO_LOAD),
    rb"\x1f\x8b": _PACKED,
}
_WEATHER_SIGNS = (
    r"(?i)\b(?:ghi|dni|dhi|irradian\w+|wind ?speed|allsky_\w+|pvgis|t2m)\b"
    r"|\A\d{5} .{20,}[NS] +\d+ "  # the first line of a TMY2 file
)


def wrong_kind(content: bytes, wanted: Wanted, *, on_page: bool = False) -> str | None:
    """What the file seems to be and where it belongs, if that is not here. The words follow the file's name.

    None leaves it to the file's reader. ``on_page`` names the dashboard's pages in place of flags.
    """
    kind = _kind_of(content)
    if kind is None or wanted in kind.fits:
        return None
    if kind is _WEB_PAGE and wanted in _DATA:
        # Many meter portals export a web page under the name .xls.
        return "this is a web page or XML, whatever its name says. Open it and save it as .xlsx or CSV."
    home = _WEATHER if kind is _EPW and wanted == "scenario" else kind
    remedy = (home.belongs if on_page else home.by_flag or home.belongs) or _REMEDIES[wanted]
    return f"this seems to be {kind.words}, not {_WANTED_WORDS[wanted]}. {remedy}"


def _kind_of(content: bytes) -> _FileKind | None:
    if is_archive(content):
        return _archive_kind(content)
    for start, kind in _BY_FIRST_BYTES.items():
        if re.match(start, content, re.DOTALL):
            return kind
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return _text_kind(content[:_HEAD_BYTES].decode("utf-16" if is_utf16 else "utf-8-sig", "replace").lstrip())


def _archive_kind(content: bytes) -> _FileKind | None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = archive.namelist()
    except (zipfile.BadZipFile, EOFError, OSError, RuntimeError, ValueError):
        return None  # its reader says how it is damaged
    if SCENARIO_NAME in names:
        return _PROJECT
    if any(name.startswith("xl/") for name in names):
        return _WORKBOOK
    if any(name.startswith(("word/", "ppt/")) or name == "content.xml" for name in names):
        return _DOCUMENT
    if any(name.lower().endswith(".epw") for name in names):
        return _EPW
    return _PACKED if len(names) == 1 and names[0].lower().endswith((".csv", ".txt")) else None


def _text_kind(head: str) -> _FileKind | None:
    if re.match(r"(?i)<(?:[?!]|html|table|head|meta|style|svg)", head):
        return _REPORT if re.search(r"<title>.*energy supply study</title>", head) else _WEB_PAGE
    if re.match(r'\{\s*"|\[\s*\{', head):
        return _json_kind(head)
    if re.search(r"(?m)^(?:format: +\d+|components:) *(?:#.*)?\r?$", head):
        return _SCENARIO
    if re.match(r'"?LOCATION"?[,;\t]', head) and "DATA PERIODS" in head:
        return _EPW
    lines = [line for line in head.splitlines() if line.strip() and not line.startswith("#")]
    # Most lines of YAML are keys, list items or indented values; most lines of a table are none of these.
    rows = [line for line in lines if re.search(r"\d", line) and not re.search(r":(?:\s|$)|^\s*- |^  ", line)]
    if len(rows) < 2 or len(rows) <= len(lines) / 2 or re.search(r"\b(?:components|values): ", head):
        return None
    return _WEATHER if re.search(_WEATHER_SIGNS, head) else _TABLE


def _json_kind(head: str) -> _FileKind | None:
    """JSON is YAML too, so it may be a scenario."""
    keys = set(re.findall(r'"(\w+)"\s*:', head))
    if keys & {"annual_cost", "present_cost"} or {"status", "warnings"} <= keys:
        return _RESULT
    if keys & {"format", "components", "values"}:
        return None
    return _WEATHER if re.search(_WEATHER_SIGNS, head) else _JSON
