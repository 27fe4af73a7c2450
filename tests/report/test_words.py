from dataclasses import replace

import pytest

from hres_core.notices import serious, warning
from hres_core.report import board, words
from hres_core.report.contents import Contents
from tests.report import cases


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (words.money(95_312_345, "USD"), "95.3 M USD"),
        (words.money(999_960, "USD"), "1 M USD"),
        (words.money(-1_254_000_000, "CLP"), "−1.25 bn CLP"),
        (words.money(463_210, "EUR"), "463,000 EUR"),
        (words.money(-1e-7, "EUR"), "0 EUR"),
        (words.amount(463.2, "MWh"), "463 MWh"),
        (words.amount(998_640, "MWh"), "999 GWh"),
        (words.amount(0.0042, "MW"), "4.2 kW"),
        (words.amount(0.66, "MW"), "0.66 MW"),
        (words.amount(7_351_000, "m³"), "7,350,000 m³"),
        (words.tonnes(179_700.4), "179,700 t"),
        (words.tonnes(2e-7), "0 t"),
        (words.percent(0.996), "99.6 %"),
        (words.percent(0.042), "4.2 %"),
        (words.percent(-1e-9), "0 %"),
        (words.number(float("nan")), "–"),
        (words.listed(["a", "b", "c"]), "a, b and c"),
    ],
)
def test_rounding(text, expected):
    assert text == expected


def test_the_answer_by_hand():
    turbines = {"availability": 0.25, "capex": 2000, "life_years": 10, "unit_size": 4, "whole_units": True}
    components = {
        "use": {"kind": "demand", "profile": 10},
        "mains": {"kind": "supply", "price": 100, "emission_factor": 500},
        "turbines": {"kind": "source", "label": "Wind", "max_size": 20, **turbines},
    }
    design = cases.solved(cases.network(components, 1440, economics={"discount_rate": 0}))
    # Half of 87,600 MWh: 4 M of capital a year in place of 4.38 M of energy, and 21,900 t.
    assert words.answer(design) == (
        "Build Wind 20 MW (5 units), for 40 M USD of capital. Energy then costs 8.38 M USD a year, "
        "380,000 USD less than the baseline, and emissions fall by 50 % to 21,900 t CO₂e a year: "
        "each tonne cut saves 17.4 USD. Limit reached: Wind: maximum capacity."
    )
    assert "3.8 M USD" in words.finance_sentence(design)
    assert "paid back in 9.1 years" in words.finance_sentence(design)
    assert words.outcome_sentence(replace(design, today=None)) == (
        "Energy then costs 8.38 M USD a year and emits 21,900 t CO₂e a year."
    )
    reverse = words.outcome_sentence(replace(design.today, today=design))
    assert "380,000 USD more than" in reverse
    assert "rise by 100 %" in reverse
    assert "each tonne" not in reverse


def test_nothing_new_and_what_exists_are_not_called_a_purchase(design_of):
    assert words.answer(design_of("unchanged")).startswith("Build nothing new.")
    assert "Diesel" not in words.build_sentence(design_of("off_grid"))


def test_a_small_size_is_given_in_a_small_unit(front):
    cheapest, tank = front.points[0], {"hydrogen_tank.size": 0.002, "hydrogen_tank.new": 0.002}
    small = replace(cheapest, quantities={**cheapest.quantities, **tank})
    assert "Hydrogen tank 2 kg" in words.answer(small)


def test_what_must_be_read_beside_the_answer(design_of):
    assert any("Synthetic data" in line for line in words.cautions(design_of("mine")))
    assert any("unserved" in line for line in words.cautions(design_of("waterworks")))
    assert [notice.code for notice in design_of("house").cautions] == ["hourly_run"]
    assert words.cautions(replace(design_of("house"), status="estimate"))[-1].startswith("Estimate")


def test_two_components_with_one_label_are_told_apart(design_of):
    names = words.labels(design_of("house").scenario)
    assert len(set(names.values())) == len(names)


def test_synthetic_data_ranks_below_a_failure_and_above_a_studys_doubts(design_of):
    design = design_of("house")
    design = replace(design, inputs=replace(design.inputs, load_generated=True))
    further = [
        *(warning("doubt", f"Doubt {place}.") for place in range(3)),
        serious("short", "It falls short."),
    ]
    ranked = board.ranked_warnings(Contents(design, further_cautions=further))
    [synthetic] = [text for text in ranked if text.startswith("Synthetic data")]
    assert ranked.index("It falls short.") < ranked.index(synthetic) < ranked.index("Doubt 0.")
