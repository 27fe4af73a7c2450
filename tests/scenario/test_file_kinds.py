"""A file in the wrong place is named for what it is."""

import gzip
import json
from pathlib import Path

import pvlib
import pytest

from hres_core.design.project import Project
from hres_core.design.project_file import project_bytes
from hres_core.errors import InputError
from hres_core.scenario.archive import pack
from hres_core.scenario.files import load_scenario, scenario_from_bytes
from hres_core.series.inspection import inspect_file

SAMPLES = Path(pvlib.__file__).parent / "data"
EPW = b"LOCATION,Calama,,CHL,x,1,-22.5,-68.9,-4,2300\nDATA PERIODS,1,1,Data,Sunday,1/1,12/31\n2020,1,1,1,0\n"
METER = b"Time,Load (kW)\n2023-01-01 00:00,900\n2023-01-01 01:00,950\n"
SCENARIO = b"format: 1\nload: {values: [5]}\ncomponents:\n  grid: {technology: grid}\n"
NOT_SCENARIOS = {
    "epw": (EPW, "an EPW weather file", "--weather"),
    "zipped epw": (pack({"a.epw": EPW, "a.stat": b""}), "an EPW weather file", "--weather"),
    "tmy3": ((SAMPLES / "703165TY.csv").read_bytes(), "a weather file", "--weather"),
    "tmy2": ((SAMPLES / "12839.tm2").read_bytes(), "a weather file", "--weather"),
    "csv": (METER, "a table of data", "--load"),
    "utf-16": (METER.decode().encode("utf-16"), "a table of data", "--load"),
    "one column": (b"5.5\n" * 8760, "a table of data", "--load"),
    "gzip": (gzip.compress(METER), "a compressed data file", "--load"),
    "xlsx": (pack({"xl/workbook.xml": b""}), "an Excel workbook", "--load"),
    "docx": (pack({"word/document.xml": b""}), "an office document", ".hres"),
    "pdf": (b"%PDF-1.7\n\xe2\xe3", "a PDF document", ".hres"),
    "png": (b"\x89PNG\r\n\x1a\n", "an image", ".hres"),
    "report": (b"<!doctype html>\n<title>Pit: energy supply study</title>", "an HRES report", "browser"),
    "result": (b'{"status": "optimal", "annual_cost": 5}', "an HRES result", "saved project"),
}


@pytest.mark.parametrize(("content", "kind", "place"), NOT_SCENARIOS.values(), ids=NOT_SCENARIOS)
def test_what_is_no_scenario_is_named_whatever_it_is_called(tmp_path, content, kind, place):
    (tmp_path / "mine.yaml").write_bytes(content)
    with pytest.raises(InputError, match=rf"^mine\.yaml: this seems to be {kind}.*not a scenario.*{place}"):
        load_scenario(tmp_path / "mine.yaml")


@pytest.mark.parametrize("given_as", ["weather", "load", "price"])
def test_a_scenario_or_a_project_is_not_read_as_data(given_as):
    project = project_bytes(Project(scenario_from_bytes(SCENARIO, "mine.yaml")))
    for content, kind in ((SCENARIO, "scenario"), (project, "project")):
        with pytest.raises(InputError, match=f"this seems to be an HRES {kind}, .* Start page") as caught:
            inspect_file("mine.csv", content, given_as)
        assert caught.value.faults[0].key == f"{given_as}.file"


def test_weather_is_not_read_as_a_load():
    with pytest.raises(InputError, match="an EPW weather file, not a load"):
        inspect_file("site.epw", EPW, "load")


def test_a_scenario_in_json_or_made_mostly_of_numbers_still_opens():
    data = {"load": {"values": [5.25] * 17_520}, "components": {"grid": {"technology": "grid"}}, "format": 1}
    rows = (
        "load:\n values: [\n" + " 5.25,\n" * 17_520 + " ]\nformat: 1\ncomponents: {grid: {technology: grid}}"
    )
    for text in (json.dumps(data), rows):
        assert scenario_from_bytes(text.encode(), "mine").load.values == (5.25,) * 17_520


def test_a_slip_in_a_scenario_is_still_given_with_its_line():
    with pytest.raises(InputError, match=r"mine\.yaml, line 4"):
        scenario_from_bytes(SCENARIO.replace(b"  grid", b"\tgrid"), "mine.yaml")
