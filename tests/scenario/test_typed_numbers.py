import pytest

from hres_core.errors import InputError
from hres_core.scenario.files import load_scenario
from hres_core.scenario.typed_numbers import number_readings
from hres_core.terminal.flags import parse_changes


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("1,5", [1.5]),
        ("0,250", [0.25]),
        (",5", [0.5]),
        ("-23,22", [-23.22]),
        (" −23,22 ", [-23.22]),
        ("12,3456", [12.3456]),
        ("1234,567", [1234.567]),
        ("1.234,5", [1234.5]),
        ("1,234.5", [1234.5]),
        ("1,250,000", [1_250_000]),
        ("1.250.000", [1_250_000]),
        ("1 250,000", [1250]),
        ("1,5e3", [1500]),
        ("1.250", [1.25]),
        ("1,250", [1.25, 1250]),
        ("-69,720", [-69.72, -69_720]),
    ],
)
def test_what_a_number_could_mean(text, meant):
    assert number_readings(text) == meant


@pytest.mark.parametrize(
    "text",
    ["", "-", "e5", "nan", "1e999", "1,", "1,2,3", "1,25,000", "1.5,2.5", "5 MW", ",".join(["100"] * 12)],
)
def test_what_is_no_number(text):
    assert number_readings(text) == []


@pytest.mark.parametrize(
    ("entry", "said"),
    [
        ("components.grid.price=1,5", "Write it as 1.5."),
        ("components.pv.capex=1,250", "could mean 1.25 or 1250."),
        ("economics.discount_rate=0,08", "Write it as 0.08."),
        ("time.step_minutes=1,440", "must be a whole number, not '1,440'"),
        ("load.values=[1,5, 2,5]", "could be one number or two"),
    ],
)
def test_a_comma_on_the_command_line_is_refused_with_what_to_write(entry, said):
    with pytest.raises(InputError) as caught:
        load_scenario("antofagasta", changes=parse_changes([entry]))
    assert said in str(caught.value)
