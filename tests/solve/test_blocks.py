from dataclasses import replace

import numpy as np
import pytest

from hres_core import change_scenario
from hres_core.model.ledger import ledger_of
from hres_core.model.structure import Structure
from hres_core.resources.profiles import make_profiles
from hres_core.solve import backends, blocks
from hres_core.solve.goal import Goal, caps, objective
from hres_core.solve.matrix import compile_matrix
from hres_core.solve.presolve import presolve
from hres_core.solve.problem import Problem
from hres_core.solve.route import Route
from tests.networks import BATTERY, GRID, PV, network, solved

# Half of a flat 10 MW from the grid emits 21,900 t. The cap leaves half of that, so 60 MWh a night is stored.
CAP_T = 10_950
# 15 MW of PV, 60 MWh of battery, and 21,900 MWh from the grid.
COST = 15 * 50_000 + 60 * 30_000 + 21_900 * 50
# A tonne is 2 MWh a year: a 365th of that in battery, a 4,380th in PV, less the grid's price.
PER_TONNE = 2 * (30_000 / 365 + 50_000 / 4380 - 50)


@pytest.fixture(scope="module")
def mine():
    return network({"grid": GRID | {"price": 50}, "pv": PV, "battery": BATTERY}, step_minutes=180)


def program_of(scenario, goal):
    ledger, matrix = ledger_of(scenario), compile_matrix(Structure.of(scenario, make_profiles(scenario)))
    problem = Problem.of(
        matrix, objective(scenario, ledger, goal), caps(scenario, ledger, goal), Route(), str
    )
    return presolve(problem.capped(), len(problem.caps)).program


@pytest.mark.parametrize("step_minutes", [180, 30])
def test_no_row_or_column_spans_more_than_a_short_block_however_many_the_steps(mine, step_minutes):
    finer = change_scenario(mine, {"time.step_minutes": step_minutes})
    program = program_of(finer, Goal(emissions_cap_t=CAP_T))
    assert blocks.suits(program)
    for rows in (program.rows, program.rows.T.tocsr()):
        assert np.diff(rows.indptr).max() > 2000
    split = blocks.in_blocks(program)
    for rows in (split.rows, split.rows.T.tocsr()):
        assert np.diff(rows.indptr).max() <= 2 * 168 + 2


def test_blocks_give_the_cost_and_the_dual_worked_by_hand_at_the_first_try(mine, monkeypatch):
    monkeypatch.setitem(backends.LATER_TRIES, "piqp", ())
    design = solved(mine, CAP_T, "piqp")
    assert design.annual_cost == pytest.approx(COST, rel=1e-6)
    assert design.marginal_abatement_cost == pytest.approx(PER_TONNE, rel=1e-3)


def test_copies_that_disagree_are_caught_and_the_programme_is_solved_whole(mine, monkeypatch):
    tied = blocks.in_blocks

    def untied(program):
        split, added = tied(program), np.arange(len(tied(program).row_lower)) >= len(program.row_lower)
        return replace(split, row_upper=np.where(added, 0.1, split.row_upper))

    monkeypatch.setattr(blocks, "in_blocks", untied)
    assert solved(mine, CAP_T, "piqp").annual_cost == pytest.approx(COST, rel=1e-6)


def test_sizes_with_no_price_are_not_copied(mine):
    assert not blocks.suits(program_of(mine, Goal("least_emissions")))


@pytest.mark.parametrize("limit", [{}, {"max_size": 50}])
@pytest.mark.parametrize("step_minutes", [360, 180, 60])
def test_a_size_that_costs_nothing_is_no_larger_than_the_load(step_minutes, limit):
    line = GRID | {"distance_km": 300, "line_capex": 500_000, "life_years": 40} | limit
    two_grids = network({"own": GRID | {"price": 150}, "line": line}, step_minutes=step_minutes)
    assert solved(two_grids, solver="piqp").capacities["line"] == pytest.approx(10, abs=1e-3)
