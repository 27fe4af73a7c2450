import contextlib
import json
import subprocess
import sys
from pathlib import Path

import pytest

import hres_core as hres
from tests.networks import BATTERY, GRID, PV, network

SOLVE_KEYS = {
    "status",
    "annual_cost",
    "emissions_t",
    "capacities",
    "costs",
    "marginal_abatement_cost",
    "gap",
    "solver",
}


@pytest.fixture(scope="module")
def mine(tmp_path_factory):
    scenario = network({"grid": GRID, "pv": PV, "battery": {**BATTERY, "capex": 600}})
    return hres.save_scenario(scenario, tmp_path_factory.mktemp("mine"))


def test_help_imports_nothing_heavy(run):
    code = "import sys, hres_core.cli; print({'numpy', 'pandas', 'pydantic', 'pyomo', 'streamlit'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
    assert "solve" in run("--help").stdout


def test_every_exported_name_exists():
    assert all(getattr(hres, name) for name in hres.__all__)


def test_examples_are_listed_and_copied(run, tmp_path):
    assert "antofagasta-as-published" in run("examples").stdout
    run("new", "antofagasta", tmp_path / "copy")
    assert hres.load_scenario(tmp_path / "copy/scenario.yaml") == hres.load_scenario("antofagasta")
    assert "exists already" in run("new", "antofagasta", tmp_path / "copy", status=2).stderr


def test_solve_gives_json_reports_and_a_project(run_json, mine, tmp_path):
    changes = ["--set", "components.grid.price=90", "--set", "name=Pit #2: [north]"]
    result = run_json("solve", mine, *changes, "--out", tmp_path, "--save", tmp_path / "mine.hres")
    assert result.keys() >= SOLVE_KEYS
    assert result["finance"].keys() >= {"npv", "irr", "payback_years", "cash_flows"}
    assert (result["name"], result["annual_cost"]) == (
        "Pit #2: [north]",
        pytest.approx(500_000 + 90 * 43_800),
    )
    assert sum(result["costs"].values()) == pytest.approx(result["annual_cost"])
    assert json.loads((tmp_path / "result.json").read_text(encoding="utf-8")) == result
    assert {path.name for path in tmp_path.iterdir()} == {
        "result.json",
        "dispatch.csv",
        "report.html",
        "report.xlsx",
        "mine.hres",
    }
    assert run_json("solve", tmp_path / "mine.hres")["annual_cost"] == result["annual_cost"]


@pytest.mark.parametrize(
    ("flags", "tonnes"),
    [
        (["--emissions-cap", 5000], 5000),
        (["--cut", 75], 10_950),
        (["--weight", 0.5], 10_950),
        (["--size", "pv=5"], 32_850),
    ],
)
def test_targets(run_json, mine, flags, tonnes):
    assert run_json("solve", mine, *flags)["emissions_t"] == pytest.approx(tonnes)


def test_front_gives_points_cheapest_first(run_json, mine):
    points = run_json("front", mine, "--points", 3)["points"]
    assert [point["emissions_t"] for point in points] == pytest.approx([21_900, 10_950, 0], abs=0.1)
    assert all(point.keys() >= SOLVE_KEYS for point in points)


@pytest.mark.parametrize("command", [["solve"], ["front", "--points", 3]])
def test_tables_show_users_text_as_typed(run, mine, command):
    text = run(*command, mine, "--set", "components.pv.label=[bold]=1+1[/x]\x1b[2J").stdout
    assert "[bold]=1+1[/x]" in text and "4.88 M USD" in text and "\x1b" not in text


def test_inspect(run, run_json, tmp_path):
    (tmp_path / "meter.txt").write_text("500\n" * 8760)
    assert "--set load.unit=VALUE" in run("inspect", tmp_path / "meter.txt", "--as", "load", status=2).stderr
    found = run_json("inspect", tmp_path / "meter.txt", "--as", "load", "--set", "load.unit=kW")
    assert (found["energy_mwh"], found["peak_mw"], found["step_minutes"]) == pytest.approx((4380, 0.5, 60))


def test_export(run, mine, tmp_path):
    run("export", mine, tmp_path / "mine.lp", "--emissions-cap", 5000)
    assert "emissions_cap" in (tmp_path / "mine.lp").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--set", "components.pv.capx=1"], "Did you mean capex"),
        (["--set", "nonsense"], "write a name, = and a value"),
        (["--load", "missing.csv"], "missing.csv cannot be read"),
        (["--emissions-cap", "nan"], "must be a number of tonnes"),
        (["--jobs", 0], "number of jobs"),
        (["--solver", "nonesuch"], "is not installed"),
        (["--size", "pv=big"], "plain number"),
        (["--out", __file__], "is a file"),
    ],
)
def test_bad_input_ends_with_status_2_and_a_remedy(run_json, mine, flags, words):
    result = run_json("solve", mine, *flags, status=2)
    assert result["status"] == "bad_input" and words in result["error"]


def test_no_design_leaves_no_report_to_mistake_for_one_and_loses_none(run_json, mine, tmp_path):
    (tmp_path / "result.json").write_text("earlier")
    flags = ["--set", "components.battery.enabled=false", "--emissions-cap", 1, "--out", tmp_path]
    result = run_json("solve", mine, *flags, status=3)
    assert result["status"] == "infeasible" and "21,900 t" in result["error"]
    assert [path.name for path in tmp_path.iterdir()] == ["earlier"]
    assert (tmp_path / "earlier/result.json").read_text(encoding="utf-8") == "earlier"


def test_an_earlier_report_that_excel_has_open_is_named_as_earlier(
    run, mine, tmp_path, open_in_excel, monkeypatch
):
    names = ["dispatch.csv", "report.xlsx", "result.json"]
    for name in names:
        (tmp_path / name).write_bytes(b"earlier")
    with contextlib.ExitStack() as excel:

        def fail_after_the_user_opens_it(*arguments, **keywords):
            excel.enter_context(open_in_excel(tmp_path / "dispatch.csv"))
            raise hres.SolverError("No answer.")

        monkeypatch.setattr(hres, "solve_design", fail_after_the_user_opens_it)
        told = run("solve", mine, "--out", tmp_path, status=4).stderr
    assert f"{tmp_path / 'dispatch.csv'} is the report of an earlier run, not of this one" in told
    assert sorted(path.name for path in tmp_path.iterdir()) == ["dispatch.csv", "earlier"]
    assert [(tmp_path / "earlier" / name).read_bytes() for name in names] == [b"earlier"] * 3


@pytest.mark.parametrize(
    ("command", "flag", "place", "name"),
    [
        ("solve", "--out", "", "report.xlsx"),
        ("tornado", "--out", "", "dispatch.csv"),
        ("front", "--save", "mine.hres", "mine.hres"),
    ],
)
def test_a_file_that_is_open_is_refused_before_solving(
    run, mine, tmp_path, open_in_excel, command, flag, place, name
):
    (tmp_path / name).write_bytes(b"earlier")
    with open_in_excel(tmp_path / name):
        told = run(command, mine, flag, tmp_path / place, "--no-cache", status=2).stderr
    assert told.startswith(f"{tmp_path / name} cannot be written: it is open in another program")
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has drives")
def test_a_missing_drive_is_refused_before_solving(run, mine):
    drive = next(f"{letter}:\\" for letter in "QRSTUVW" if not Path(f"{letter}:\\").exists())
    assert f"because of {drive}." in run("solve", mine, "--out", f"{drive}study", status=2).stderr


def test_out_of_time_ends_with_status_4(run_json, mine):
    assert run_json("solve", mine, "--set", "solving.time_limit_s=1e-6", status=4)["status"] == "failed"


def test_as_a_process_of_its_own_standard_output_is_one_json_object(mine):
    command = [sys.executable, "-m", "hres_core", "solve", mine, "--json", "--no-cache", "--jobs", "1"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["annual_cost"] == pytest.approx(4_880_000)
    assert "Solving" in done.stderr


def test_currency_converts_every_amount(run, run_json, mine):
    in_dollars, converted = run_json("solve", mine), run_json("solve", mine, "--currency", "aud=1.5")
    assert (converted["currency"], converted["annual_cost"]) == (
        "AUD",
        pytest.approx(1.5 * in_dollars["annual_cost"]),
    )
    assert "such as --currency AUD=1.52" in run("solve", mine, "--currency", "AUD=1,5", status=2).stderr
