import io
import json
import shlex
import sys

import openpyxl
import pytest

import hres_core as hres
from hres_core.cli import main, solving
from hres_core.jobs import runner as runners
from hres_core.terminal import progress
from tests.studies.sites import BEST, site

CASES = {"cases": [{"name": "=1+1 <b>", "multiply": {"components.load.scale": 1.5}}]}


@pytest.fixture
def run(runner, monkeypatch, capsys, tmp_path):
    """Runs a command in this process. Returns its exit status and what it printed."""
    monkeypatch.setattr(runners, "Runner", lambda **_: runner)
    monkeypatch.setattr(solving, "start_workers", lambda jobs, scheduler: None)
    monkeypatch.setattr(progress, "shared_pool", io.StringIO)
    path = hres.save_scenario(site(sensitivity=CASES), tmp_path)

    def command(line):
        name, *flags = shlex.split(line.replace("\\", "/"))
        monkeypatch.setattr(sys, "argv", ["hres", name, str(path), *flags])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, "".join(capsys.readouterr())

    return command


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("tornado --by 10 --vary components.pv.capex", 0, "pv capex (2 M USD)"),
        ("sweep --vary components.grid.price=5:20:2", 0, "11.4 USD/MWh"),
        ("sensitivity --standard-cases --case 'Capex +25 %'", 0, "Capex +25 %"),
        ("tornado --design 1", 2, "needs a project that holds solved designs"),
        ("winner-map --x components.grid.price=5:100:2 --y components.pv.capex=900:1000:2", 0, "2 of 4"),
        ("entry-capex", 0, "none is left out"),
        ("alternatives --within 90 --vary pv", 0, "can be left out: pv"),
        ("trade-off --measure investment --points 2", 0, "from 10,000,000 USD to 200,000 USD"),
        ("choose --points 2", 0, "Design 1 ranks first"),
        ("sensitivity --case nothing", 2, "There is no case nothing"),
        ("sensitivity --weight 0.5 --cut 10", 2, "only one target"),
        ("winner-map --x components.grid.price=5", 2, "KEY=LOW:HIGH"),
        ("trade-off --measure lnd", 2, "Did you mean land"),
    ],
)
def test_each_command(run, line, status, said):
    code, printed = run(line)
    assert code == status and said in " ".join(printed.split())


def test_the_reports_hold_the_study_and_names_stay_text(run, tmp_path):
    assert run(f"regret --out {tmp_path / 'out'}")[0] == 0
    result = json.loads((tmp_path / "out/result.json").read_text(encoding="utf-8"))
    assert [case["annual_cost"] for case in result["cases"]] == pytest.approx([BEST, 1.5 * BEST])
    assert "=1+1 <b>" not in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    sheet = openpyxl.load_workbook(tmp_path / "out/report.xlsx")["Regret"]
    assert {cell.data_type for row in sheet for cell in row if cell.value == "=1+1 <b>"} == {"s"}


def test_a_wrong_flag_has_its_json_too(run):
    status, printed = run("tornado --cutt 5 --json")
    found, _ = json.JSONDecoder().raw_decode(printed)
    assert (status, found["status"]) == (2, "bad_input")
    assert "--cutt" in found["error"]
