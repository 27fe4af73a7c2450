import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hres_core.design.finance import business_case
from hres_core.report import dispatch_rules as logic
from hres_core.report import flows, tables
from hres_core.report.assumptions import assumptions
from hres_core.report.rounding import summing_texts
from hres_core.scenario.build import change_scenario
from tests.report import cases
from tests.report.cases import solved as solved_with_baseline
from tests.sunny_mine import sunny_mine


def read(text):
    return float(text.replace(",", "").replace("−", "-").replace("–", "0") or 0)


def test_cost_lines_sum_to_the_total_in_numbers_and_as_shown(design):
    by_asset, by_source = tables.cost_by_asset(design), tables.cost_of_energy_by_source(design)
    assert by_asset.iloc[:-1, :-1].to_numpy().sum() == pytest.approx(design.annual_cost, rel=1e-12)
    assert by_source.iloc[:-1, 1].sum() == pytest.approx(design.annual_cost, rel=1e-12)
    assert by_source.iloc[:-1, 0].sum() == pytest.approx(by_source.iloc[-1, 0], rel=1e-5)
    shown = tables.as_text(by_asset).map(read).to_numpy()
    assert shown[:-1].sum(axis=0) == pytest.approx(shown[-1], rel=1e-12)
    assert shown[:, :-1].sum(axis=1) == pytest.approx(shown[:, -1], rel=1e-12)
    column = tables.as_text(by_source).iloc[:, 1].map(read)
    assert column.iloc[:-1].sum() == pytest.approx(column.iloc[-1], rel=1e-12)
    assert shown[-1, -1] == pytest.approx(design.annual_cost, abs=1e-3 * np.abs(shown).max())


@settings(derandomize=True, deadline=None)
@given(st.lists(st.floats(-1e12, 1e12), min_size=1, max_size=30))
def test_any_rounded_lines_add_up(lines):
    *shown, total = map(read, summing_texts(lines))
    scale = max(*map(abs, lines), abs(sum(lines)), 1e-6)
    assert sum(shown) == pytest.approx(total, abs=1e-12 * scale)
    assert [*shown, total] == pytest.approx([*lines, sum(lines)], abs=1e-3 * scale)


def test_the_cash_flow_adds_up_as_shown_and_a_steady_amount_looks_steady(design_of):
    case = business_case(design_of("mine"))
    assert list(tables.cash_flow(case)["Net"][:-1]) == case.cash_flows
    text = tables.as_text(tables.cash_flow(case, compact=True))
    shown = text.map(read).to_numpy()
    assert "thousand USD" in text.attrs["title"]
    assert (shown[:, :-1].sum(axis=1) == shown[:, -1]).all()
    assert (shown[:-1].sum(axis=0) == shown[-1]).all()
    assert text["Net"][1:10].nunique() == 1


def test_every_carrier_balances_in_every_step_and_month(design):
    for carrier in flows.carrier_choices(design):
        balance = flows.balance(design, carrier)
        given = sum(stream.rate for stream in balance.of("supply", "unserved"))
        taken = sum(stream.rate for stream in balance.of("demand", "use"))
        assert np.abs(given - taken).max() < 1e-4 * given.max()
        months = tables.monthly_output(design, carrier)
        months = months.drop(columns=[stream.label for stream in balance.of("curtailed")])
        assert len(months) == 13
        assert months.sum(axis=1).abs().max() < 1e-5 * months.abs().max().max()


def test_a_month_is_its_hours_times_the_rate(design_of):
    months = tables.monthly_output(design_of("off_grid"))["Camp and mill"]
    assert (months["Jan"], months["Feb"], months["Year"]) == pytest.approx((-25 * 744, -25 * 672, -25 * 8760))


def test_a_source_bears_the_cost_of_its_fuel_chain(design_of):
    def cost(design, *names):
        return sum(amount for line, amount in design.costs.items() if line.split(".")[0] in names)

    mine, off_grid = design_of("mine"), design_of("off_grid")
    by_source = tables.cost_of_energy_by_source(mine)["Cost (USD a year)"]
    assert by_source["Fuel cell"] == pytest.approx(cost(mine, "electrolyser", "hydrogen_tank", "fuel_cell"))
    by_source = tables.cost_of_energy_by_source(off_grid)["Cost (USD a year)"]
    assert by_source["Diesel generator"] == pytest.approx(cost(off_grid, "diesel", "sets"))


def test_two_users_share_a_fuel_by_what_they_take():
    burner = {"kind": "converter", "input": "diesel", "output": "electricity"}
    components = {
        "use": {"kind": "demand", "profile": 3},
        "oil": {"kind": "supply", "carrier": "diesel", "price": 2},
        "new": {**burner, "input_per_output": 200, "size": 1},
        "old": {**burner, "input_per_output": 300},
    }
    table = tables.cost_of_energy_by_source(cases.solved(cases.network(components, 1440)))
    assert dict(table["LCOE (USD/MWh)"]) == pytest.approx(
        {"new": 400, "old": 600, "Total, as used": 1600 / 3}
    )


def test_whole_units_and_what_exists(design_of):
    table = tables.sizes(design_of("off_grid"))
    assert table.loc["Wind", "New units"] * 3 == pytest.approx(table.loc["Wind", "Size"])
    assert table.loc["Wind", "Capital (USD)"] == pytest.approx(table.loc["Wind", "Size"] * 1_860_000)
    assert list(table.loc["Diesel generator", ["Existing capacity", "New", "Capital (USD)"]]) == [40, 0, 0]
    assert table["Capital (USD)"][:-1].sum() == pytest.approx(table.loc["Total", "Capital (USD)"])


def test_scopes_modules_and_land(design_of):
    mine = design_of("mine")
    scopes, pv_mw = tables.emissions_by_scope(mine), mine.capacities["pv"]
    assert scopes.loc["Total", "Scope 1 and 2"] == pytest.approx(100_000, rel=1e-5)
    assert scopes.loc["Grid", "Scope 2, market"] == pytest.approx(mine.quantities["grid.flow"] * 0.3834)
    assert tables.emissions_by_scope(design_of("off_grid")).loc["Total", "Scope 2, market"] == 0
    land = tables.modules_and_land(mine).loc["Solar PV"]
    assert land["PV modules"] == pytest.approx(pv_mw * 1e6 / 370, abs=1)  # 2 m² at 18.5 % is 370 W
    assert land["Land (ha)"] == pytest.approx(pv_mw * 0.54)


def test_curtailed_and_spilled_by_hand():
    source = {"kind": "source", "availability": 1, "life_years": 9, "capex": 1}
    components = {
        "use": {"kind": "demand", "profile": 3},
        "river": {**source, "size": 4},
        "rooms": {"kind": "demand", "carrier": "heat", "profile": 1},
        "spring": {**source, "carrier": "heat", "size": 5, "curtailable": False},
    }
    design = cases.solved(cases.network(components, 1440, carriers={"heat": {"spill": True}}))
    table = tables.unused_energy(design)
    assert list(table.loc["river curtailed", ["A year", "Share (%)"]]) == pytest.approx([8760, 25])
    assert list(table.loc["heat spilled", ["A year", "Share (%)"]]) == pytest.approx([4 * 8760, 80])


def test_designs_of_different_scenarios_stand_side_by_side_and_currencies_apart(design_of):
    designs = [design_of(shape) for shape in ("mine", "mine", "house", "waterworks")]
    table = tables.side_by_side(designs)
    assert table.columns.is_unique
    dollars, euros = (row for _, row in table.loc["Annual cost"].iterrows())
    assert (dollars["Unit"], dollars.iloc[1]) == ("USD a year", designs[0].annual_cost)
    assert (euros["Unit"], euros.iloc[3]) == ("EUR a year", designs[2].annual_cost)
    assert np.isnan(dollars.iloc[3])
    assert tables.as_text(table).loc["Solar PV"].iloc[3] == "–"


def test_the_fronts_table(front):
    table = tables.front_points(front)
    assert list(table.index) == ["Design 1", "Design 2", "Design 3"]
    assert list(table["Annual cost (USD)"]) == [design.annual_cost for design in front.points]
    assert list(table["Battery (MWh)"]) == [design.capacities["battery"] for design in front.points]


def test_each_assumption_has_its_unit_and_its_true_origin():
    found = assumptions(change_scenario(cases.off_grid(), {"components.cells.capex": 175}))
    rows = {(title, row.label): row for title, group in found.groups for row in group}
    own, cited = rows["Battery", "Capex"], rows["Battery", "Power: capex"]
    assert (own.value, own.unit, own.origin) == (175, "USD/kWh", "Scenario")
    assert (cited.value, cited.unit) == (376, "USD/kW")
    assert "Annual Technology Baseline" in found.sources[int(cited.origin.strip("[]")) - 1]
    assert rows["Battery", "Minimum state of charge"].origin == "Assumed"
    rate = rows["Economics", "Discount rate"]
    assert (rate.text, rate.unit, rate.origin) == ("7", "%", "Default")


def test_a_tariff_is_listed_in_full():
    tariff = {
        "components.mains.rates": [{"from_hour": 18, "to_hour": 22, "price": 150, "months": [6, 7]}],
        "components.mains.demand_charges": [
            {"price": 12, "ratchet_share": 0.8, "ratchet_lookback_months": 11}
        ],
    }
    rows = dict(assumptions(change_scenario(cases.unchanged(), tariff)).groups)["mains"]
    texts = {row.label: row.text for row in rows}
    assert texts["Time-of-use rate 1: price"] == "150"
    assert texts["Time-of-use rate 1: months"] == "6; 7"
    assert "80" in texts.values()


def test_the_dispatch_logic_describes_this_design(design_of):
    assert dict(logic.asset_duties(design_of("unchanged"))) == {
        "mains": "Supplies 438 TWh in 8,760 hours, at up to 50 GW."
    }
    assert (
        "charges mostly from 06:00 to 18:00"
        in dict(logic.asset_duties(solved_with_baseline(sunny_mine(), 0)))["Battery"]
    )
    assert any(
        "10 % of the load and 30 % of wind" in rule for rule in logic.dispatch_rules(design_of("off_grid"))
    )
    assert not any(
        "store" in rule or "reserve" in rule for rule in logic.dispatch_rules(design_of("unchanged"))
    )
