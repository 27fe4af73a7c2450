import pytest

import hres_core as hres
from tests.studies.sites import shown, site


def test_the_fixed_design_breaks_even_where_the_best_one_stops_building(runner):
    result = hres.sweep_input(site(), values=[5, 20, 100], runner=runner)
    assert result.lever.key == "components.grid.price"
    # 10 MW of PV cost 500,000 a year, and give 43,800 MWh for 20 years.
    npvs = [20 * (43_800 * price - 500_000) for price in (5, 20, 100)]
    assert [point.held.npv for point in result.points] == pytest.approx(npvs, rel=1e-4)
    assert [point.reoptimised.npv for point in result.points] == pytest.approx(
        [0, *npvs[1:]], rel=1e-4, abs=500
    )
    assert result.break_even == pytest.approx(500_000 / 43_800, rel=1e-4)
    assert "11.4 USD/MWh" in " ".join(shown(result).summary)


@pytest.mark.parametrize(
    ("values", "said"), [([60, 60], "2 to 15 different values"), ([-1, 5], "at least 0")]
)
def test_values_that_cannot_be_swept_are_refused(runner, values, said):
    with pytest.raises(hres.InputError, match=said):
        hres.sweep_input(site(), "components.pv.capex", values, runner=runner)
