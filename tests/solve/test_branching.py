import numpy as np
import pytest
from scipy import optimize, sparse

from hres_core.solve import branching
from hres_core.solve.backends import solve_highs
from hres_core.solve.program import Program


@pytest.fixture(autouse=True)
def at_any_size(monkeypatch):
    monkeypatch.setattr(branching, "_LEAST_COLUMNS", 0)


def covering(seed):
    """Six counts and six amounts that must cover eight needs, with a limit that rounding up may break."""
    random = np.random.default_rng(seed)
    rows = np.vstack([random.uniform(0, 3, (8, 12)), [1] * 6 + [0] * 6])
    return Program(
        cost=random.uniform(1, 2, 12) * np.repeat([1, 3], 6),
        offset=5.0,
        rows=sparse.csr_array(rows),
        row_lower=np.append(random.uniform(5, 15, 8), 0),
        row_upper=np.append(np.full(8, np.inf), 7.5),
        lower=np.zeros(12),
        upper=np.full(12, np.inf),
        scale=np.ones(12),
        step=np.arange(12),
        whole=np.arange(12) < 6,
    )


def least(program):
    limits = optimize.LinearConstraint(program.rows, program.row_lower, program.row_upper)
    found = optimize.milp(
        program.cost, constraints=limits, integrality=program.whole, options={"mip_rel_gap": 0}
    )
    return found.fun + program.offset


@pytest.mark.parametrize("gap", [1e-6, 0.05])
@pytest.mark.parametrize("seed", range(12))
def test_the_optimum_lies_between_the_bound_and_the_answer(seed, gap):
    program = covering(seed)
    answer = solve_highs(program, 60, gap)
    value = program.cost @ answer.x + program.offset
    assert answer.x[:6] == pytest.approx(answer.x[:6].round(), abs=1e-6)
    assert value * (1 - gap) - 1e-6 <= answer.bound <= least(program) + 1e-5 <= value + 2e-5


def test_a_long_search_is_handed_to_highs(monkeypatch):
    monkeypatch.setattr(branching, "_MOST_SOLVES", 1)
    program = covering(0)
    assert program.cost @ solve_highs(program, 60, 1e-6).x + 5 == pytest.approx(least(program), rel=1e-5)


def test_no_whole_number_fits():
    program = covering(0).with_row(np.eye(12)[0], 0.8).with_row(-np.eye(12)[0], -0.2)
    assert solve_highs(program, 60, 0.01) is None
