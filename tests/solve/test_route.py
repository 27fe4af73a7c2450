import shutil
import subprocess
from dataclasses import replace

import highspy
import numpy as np
import pytest

from hres_core.errors import InfeasibleError, InputError, SolverError
from hres_core.solve import backends
from hres_core.solve.context import SolveContext
from hres_core.solve.export import write_model
from hres_core.solve.goal import Goal
from hres_core.solve.optimise import optimise
from tests.networks import BATTERY, GRID, PV, network, solved

NEEDS_GLPK = pytest.mark.skipif(not shutil.which("glpsol"), reason="GLPK is not installed")
# A tonne avoided at night takes 2 MWh a year: 2/365 MWh of store and 2/4380 MW of PV, less 200 of grid energy.
DEAR_BATTERY = {**BATTERY, "capex": 600}
PER_TONNE = 2 / 365 * 60_000 + 2 / 4380 * 50_000 - 200
CAP_T = 10_000
COST = 4_880_000 + (21_900 - CAP_T) * PER_TONNE


@pytest.fixture(scope="module")
def mine():
    return network({"grid": GRID, "pv": PV, "battery": DEAR_BATTERY})


@pytest.mark.parametrize("solver", ["piqp", "highs", "clarabel", pytest.param("glpk", marks=NEEDS_GLPK)])
def test_every_solver_gives_the_cost_and_the_dual_worked_by_hand(mine, solver):
    design = solved(mine, CAP_T, solver)
    assert (design.status, design.solver) == ("optimal", solver)
    assert design.annual_cost == pytest.approx(COST, rel=1e-5)
    assert design.marginal_abatement_cost == pytest.approx(PER_TONNE, abs=0.3)
    assert design.gap < 2e-5


def test_a_cap_that_does_not_bind_costs_nothing(mine):
    design = solved(mine, 50_000)
    assert (design.marginal_abatement_cost, design.binding_limits) == (0, ())


@pytest.mark.parametrize("name", ["nonesuch", "/bin/true", "asl:ls"])
def test_an_unknown_solver_is_refused(mine, name):
    with pytest.raises(InputError, match="is not installed"):
        solved(mine, solver=name)


@pytest.mark.parametrize("spoil", [lambda x: x * 0.9, lambda x: x * 1.1, lambda x: x * float("nan")])
def test_a_wrong_answer_is_caught_and_the_next_solver_is_announced(mine, monkeypatch, spoil):
    def wrong(*arguments):
        answer = backends.solve_highs(*arguments)
        return replace(answer, x=spoil(answer.x))

    monkeypatch.setitem(backends.BUILT_IN, "highs", wrong)
    said = []
    design = optimise(mine, Goal(emissions_cap_t=CAP_T), SolveContext(say=said.append))
    assert (design.solver, design.annual_cost) == ("piqp", pytest.approx(COST, rel=1e-5))
    assert "HiGHS's answer failed the checks. Trying PIQP, which takes longer" in said
    with pytest.raises(SolverError, match="No answer passed the checks"):
        solved(mine, CAP_T, "highs")


@pytest.mark.parametrize("solver", ["auto", "piqp"])
def test_pv_alone_says_which_hours_are_short_and_by_how_much(solver):
    with pytest.raises(InfeasibleError) as error:
        solved(network({"pv": PV}), solver=solver)
    for words in ("43,800 MWh a year", "in 4,380 hours", "between 18:00 and 06:00", "by 10 MW"):
        assert words in str(error.value)


def test_the_limit_in_the_way_is_named():
    with pytest.raises(
        InfeasibleError,
        match=r"Limits in the way: battery: maximum capacity \(components.battery.max_size\)\.",
    ):
        solved(network({"pv": {**PV, "max_size": 500}, "battery": {**BATTERY, "max_size": 100}}))


def test_a_surplus_with_nowhere_to_go_is_explained():
    with pytest.raises(InfeasibleError, match="surplus of 21,900 MWh a year"):
        solved(network({"grid": GRID, "pv": {**PV, "size": 15, "curtailable": False}}))


def test_a_surplus_is_not_burnt_in_a_store():
    battery = {"kind": "store", "size": 1e4, "charge_efficiency": 0.5, "discharge_efficiency": 0.5}
    steady = {"kind": "source", "availability": 1, "size": 11, "curtailable": False}
    with pytest.raises(InfeasibleError, match="one way at a time"):
        solved(network({"steady": steady, "battery": battery}, step_minutes=1440))


def test_running_out_of_time_says_what_to_change():
    with pytest.raises(SolverError, match=r"Raise solving\.time_limit_s"):
        solved(network({"grid": GRID, "pv": PV}, solving={"time_limit_s": 1e-6}))


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_a_model_file_gives_the_same_cost_in_highs(mine, tmp_path, ending):
    write_model(mine, tmp_path / f"mine.{ending}", emissions_cap_t=CAP_T)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(tmp_path / f"mine.{ending}"))
    highs.run()
    tokens = 0.01 * CAP_T
    assert highs.getObjectiveValue() == pytest.approx(COST + tokens)


@NEEDS_GLPK
@pytest.mark.parametrize(("ending", "flag"), [("lp", "--lp"), ("mps", "--freemps")])
def test_glpk_reads_a_model_file_with_whole_units_and_odd_names(tmp_path, ending, flag):
    scenario = network({"red eléctrica": GRID, "=1+1": {**PV, "unit_size": 3, "whole_units": True}})
    write_model(scenario, tmp_path / f"mine.{ending}")
    subprocess.run(
        ["glpsol", flag, f"mine.{ending}", "-o", "answer"], cwd=tmp_path, check=True, capture_output=True
    )
    line = next(
        line
        for line in (tmp_path / "answer").read_text(encoding="utf-8").splitlines()
        if line.startswith("Objective")
    )
    assert float(line.split()[3]) == pytest.approx(12 * 50_000 + 4_380_000 + 219)


def test_a_model_file_hides_no_big_number(tmp_path):
    with pytest.raises(InputError, match=r"components\.pv\.max_size: is needed in a model file"):
        write_model(network({"grid": GRID, "pv": {**PV, "smallest_size": 5}}), tmp_path / "mine.lp")


def test_a_size_a_hair_above_zero_is_not_built(mine, monkeypatch):
    def dusty(program, *arguments):
        answer = backends.solve_highs(program, *arguments)
        return replace(answer, x=answer.x + 5e-7 * (program.cost > 100 * np.median(program.cost)))

    monkeypatch.setitem(backends.BUILT_IN, "piqp", dusty)
    assert solved(mine, solver="piqp").capacities["battery"] == 0
