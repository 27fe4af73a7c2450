"""Every day of the sunny mine is the same, so typical days give its figures exactly."""

import pytest

import hres_core as hres
from hres_core.design.preview import estimate_changes, partly_exact
from tests.in_process import InProcess
from tests.sunny_mine import sunny_mine

RUNNER = InProcess()


@pytest.fixture(scope="module")
def preview():
    return hres.preview_front(sunny_mine(), 3, runner=RUNNER)


def test_a_preview_has_the_whole_front_and_says_what_it_is(preview):
    assert [point.annual_cost for point in preview.points] == pytest.approx(
        [3.128e6, 4.464e6, 5.8e6], rel=1e-4
    )
    assert (len(preview.steps), preview.to_dict()["status"]) == (3, "preview")
    assert {design.status for design in preview.designs.values()} == {"preview"}


def test_a_preview_is_never_saved_reported_or_studied(preview, tmp_path):
    scenario, design = preview.scenario, preview.points[1]
    for use in (
        lambda: hres.save_project(hres.Project(scenario, preview), tmp_path / "a.hres"),
        lambda: hres.save_project(hres.Project(scenario, pinned=(design,)), tmp_path / "a.hres"),
        lambda: hres.write_reports(tmp_path, design),
        lambda: hres.write_project_report(hres.Project(scenario, preview), tmp_path),
        lambda: hres.tornado(scenario, target=design, runner=RUNNER),
        lambda: hres.operate(scenario, target=design, runner=RUNNER),
        lambda: hres.reliability(scenario, target=design, runner=RUNNER),
    ):
        with pytest.raises(hres.InputError, match="preview"):
            use()
    assert list(tmp_path.iterdir()) == []


def test_exact_designs_take_the_places_of_the_previews(preview):
    exact = hres.solve_front(sunny_mine(), 3, runner=RUNNER).points
    assert partly_exact(preview, [exact[2]]).points == (*preview.points[:2], exact[2])
    assert partly_exact(preview, exact).points == exact


def test_an_estimate_moves_the_sizes_and_the_dispatch():
    design = hres.solve_design(sunny_mine(), runner=RUNNER)
    with RUNNER.batch() as batch:
        [estimate] = estimate_changes([design], sunny_mine({"components.battery.capex": 80}), batch)
    # At 8,000 a year for a MWh, the battery takes the whole night.
    assert (estimate.status, estimate.annual_cost) == ("estimate", pytest.approx(1_960_000, rel=1e-4))
    assert estimate.capacities == pytest.approx({"pv": 20, "battery": 120}, rel=1e-4)
    assert estimate.dispatch["battery.level"].max() == pytest.approx(120, rel=1e-4)
