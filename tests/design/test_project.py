import json
from pathlib import Path

import pytest

import hres_core as hres
from hres_core.design.project_file import project_bytes, project_from_bytes
from hres_core.scenario.archive import pack, unpack
from hres_core.scenario.schema import inputs_key
from tests.networks import BATTERY, GRID, PV, network

METER = b"Load (MW)\n" + b"10\n" * 8760


@pytest.fixture(scope="module")
def project():
    scenario = network({"grid": GRID, "pv": PV, "battery": {**BATTERY, "capex": 600}}, name="=1+1 Río")
    scenario = hres.change_scenario(
        scenario, {"load.file": "../meters/site.csv"}, {"../meters/site.csv": METER}
    )
    other = hres.change_scenario(scenario, {"components.grid.price": 200})
    return hres.Project(scenario, hres.solve_front(scenario, 3), 1, (hres.solve_design(other),))


def test_a_project_opens_whole_anywhere(project, tmp_path):
    hres.save_project(project, tmp_path / "mine.hres")
    opened = hres.open_project(tmp_path / "mine.hres")
    assert (opened.front.to_dict(), opened.selected) == (project.front.to_dict(), 1)
    assert opened.front.points[1].dispatch.equals(project.front.points[1].dispatch)
    assert opened.pinned[0].today.annual_cost == pytest.approx(200 * 87_600)
    assert dict(opened.scenario.files) == {"site.csv": METER}
    assert inputs_key(opened.front.scenario) == inputs_key(opened.scenario)
    assert hres.solve_design(hres.load_scenario(tmp_path / "mine.hres")).annual_cost == pytest.approx(
        4_880_000
    )


def test_a_series_is_held_once_however_many_results_use_it(project):
    assert list(unpack(project_bytes(project), "").values()).count(METER) == 1


@pytest.mark.parametrize(
    "damage",
    [
        lambda members, index: members.pop("results/0/dispatch.f64"),
        lambda members, index: members.update(
            {"results/1/dispatch.f64": members["results/1/dispatch.f64"][:-8]}
        ),
        lambda members, index: members.update({"results/1/design.json": b"[]"}),
        lambda members, index: index.update(selected=7),
        lambda members, index: index["front"].update(points=[]),
        lambda members, index: index.update(scenarios=[{"scenario.yaml": "/etc/hostname"}]),
    ],
)
def test_damaged_results_are_refused_with_a_way_to_keep_the_scenario(project, damage):
    members = unpack(project_bytes(project), "")
    index = json.loads(members["results/index.json"])
    damage(members, index)
    members["results/index.json"] = json.dumps(index).encode()
    with pytest.raises(hres.InputError, match=r"results in mine\.hres are damaged.*open scenario\.yaml"):
        project_from_bytes(pack(members), "mine.hres")


def test_the_saved_format_1_project_opens_whole_and_solves_as_before():
    """The file is a promise to users: never write it again."""
    path = Path(__file__).with_name("format-1.hres")
    opened = hres.open_project(path)
    assert (opened.scenario.name, opened.selected, dict(opened.scenario.files)) == (
        "Format 1",
        1,
        {"site.csv": METER},
    )
    assert [point.emissions_t for point in opened.front.points] == pytest.approx([21_900, 10_950, 0], abs=0.1)
    assert (opened.front.points[0].annual_cost, opened.front.today.annual_cost) == pytest.approx(
        (4_880_000, 8_760_000)
    )
    assert opened.front.points[2].dispatch["battery.level"].max() == pytest.approx(120)
    assert opened.pinned[0].today.annual_cost == pytest.approx(200 * 87_600)
    assert hres.solve_design(hres.load_scenario(path)).annual_cost == pytest.approx(4_880_000)


def test_a_project_from_a_newer_format_is_refused_by_name(project):
    members = unpack(project_bytes(project), "")
    members["scenario.yaml"] = members["scenario.yaml"].replace(b"format: 1", b"format: 2")
    with pytest.raises(hres.InputError, match="format 2, from a newer HRES"):
        project_from_bytes(pack(members), "mine.hres")
