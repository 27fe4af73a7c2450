import pytest

from hres_core.errors import Fault
from hres_core.scenario.build import change_scenario
from hres_core.scenario.files import load_scenario
from hres_ui.inputs.editor import Editor
from hres_ui.inputs.wording import fault_words, place_of, undo_words
from hres_ui.workspace import Workspace


@pytest.fixture
def holder():
    return Workspace("k" * 43, load_scenario("antofagasta"))


@pytest.fixture
def editor(holder):
    return Editor(holder)


def words(editor):
    return {fault.key: fault_words(editor, fault) for fault in editor.faults}


def test_a_refused_edit_waits_and_holds_up_no_other(editor):
    editor.edit({"components.battery.capex": -5.0})
    editor.edit({"components.battery.life_years": 12.0})
    editor.edit({"economics.carbon_price": 40.0})
    battery = editor.scenario.components["battery"]
    assert (battery.capex, battery.life_years, editor.scenario.economics.carbon_price) == (350, 12, 40)
    assert editor.get("components.battery.capex") == -5
    assert words(editor) == {"components.battery.capex": "Must be at least 0."}
    editor.edit({"components.battery.capex": 175.0})
    assert (editor.scenario.components["battery"].capex, editor.waiting, editor.faults) == (175, {}, ())


def test_each_refused_edit_has_its_message_even_where_one_check_hides_another(editor):
    editor.edit({"components.battery.charge_efficiency": 1.2})
    editor.edit({"components.battery.existing_size": 5000.0})
    editor.edit({"components.pv.whole_units": True})
    assert words(editor) == {
        "components.battery.charge_efficiency": "Must be at most 100 %.",
        "components.battery.existing_size": "5000 is above the maximum capacity, 1200. Change one of the two.",
        "components.pv.unit_size": "Unit size is needed for whole units. Give the size of one unit.",
    }


def test_edits_that_are_valid_only_together_go_through_together(editor):
    editor.edit({"components.pv.capex": -1.0})
    editor.edit({"load.generated.average_mw": 200.0})
    assert editor.scenario.load.generated.average_mw == 114
    editor.edit({"load.generated.peak_mw": 250.0})
    assert (editor.scenario.load.generated.average_mw, editor.scenario.load.generated.peak_mw) == (200, 250)
    assert list(editor.waiting) == ["components.pv.capex"]


def test_an_edit_of_a_new_row_never_lands_in_an_old_one(editor):
    editor.edit({"components.grid.rates": [{"price": 80.0}]})
    editor.edit({"components.grid.rates": [{}]})
    editor.edit({"components.grid.rates.0.from_hour": 18.0})
    assert [(rate.price, rate.from_hour) for rate in editor.scenario.components["grid"].rates] == [(80, 0)]
    editor.edit({"components.grid.rates.0.price": 120.0})
    assert [(rate.price, rate.from_hour) for rate in editor.scenario.components["grid"].rates] == [(120, 18)]


def test_an_alternative_displaces_a_refused_edit_of_its_rival(editor):
    editor.edit({"components.pv.capex": -1.0})
    editor.edit({"components.fuel_cell.efficiency": -1.0})
    editor.edit({"components.fuel_cell.input_per_output": 0.06})
    assert list(editor.waiting) == ["components.pv.capex"]
    assert editor.scenario.components["fuel_cell"].efficiency is None


def test_shares_in_messages_are_in_per_cent(editor):
    editor.edit({"components.battery.min_level": 0.95})
    assert list(words(editor).values()) == ["95 % must be below the maximum state of charge, 90 %."]


def test_messages_name_labels_but_leave_file_names_alone(editor):
    fault = Fault("load.csv: 'time_zone' is odd. Give time_zone, or set economics.per_usd.", "load.unit")
    assert fault_words(editor, fault) == (
        "load.csv: 'time_zone' is odd. Give “File's time zone”, or set “Economics, Exchange rate”."
    )
    assert place_of(editor, "components.grid.rates.0.price") == "Grid, Time-of-use rates, 1, Price"


def test_undo_drops_what_waits_and_then_goes_back_one_change_at_a_time(editor):
    for capex in (300.0, 200.0, -1.0):
        editor.edit({"components.battery.capex": capex})
    seen = []
    while editor.can_undo:
        editor.undo()
        seen.append(editor.get("components.battery.capex"))
    assert seen == [200, 300, 350]


def test_undo_does_not_reach_past_a_change_made_on_another_page(editor, holder):
    editor.edit({"components.battery.capex": 300.0})
    holder.scenario = change_scenario(holder.scenario, {"economics.carbon_price": 50})
    assert not editor.can_undo
    assert editor.get("economics.carbon_price") == 50


def test_two_uploads_of_one_name_both_keep_their_content(editor):
    editor.edit({"load": {"file": editor.add_file("data.csv", b"load")}})
    editor.edit({"components.grid.price.file": editor.add_file("C:\\x\\data.csv", b"price")})
    assert dict(editor.scenario.files) == {"data.csv": b"load", "data (2).csv": b"price"}
    editor.edit({"load": {"file": editor.add_file("data.csv", b"new load", replaces="load.file")}})
    assert dict(editor.scenario.files) == {"data.csv": b"new load", "data (2).csv": b"price"}


def test_what_is_put_aside_comes_back_with_its_file(editor):
    editor.edit({"load": {"file": editor.add_file("meter.csv", b"1"), "scale": 2.0}})
    editor.put_aside("meter", editor.get("load"))
    editor.edit({"load": {"values": [5.0]}})
    assert not editor.scenario.files
    assert editor.take_back("meter", "load")
    assert (editor.scenario.load.scale, dict(editor.scenario.files)) == (2, {"meter.csv": b"1"})


def test_undo_names_the_change_and_its_page(editor):
    editor.page = "Technologies"
    editor.edit({"components.battery.capex": 200.0})
    assert undo_words(editor) == "the change on Technologies to Battery, Capex."
    editor.edit({"components.fuel_cell": None})
    assert undo_words(editor) == "the change on Technologies to Fuel cell."
    editor.edit({"components.battery.capex": -5.0})
    assert undo_words(editor) == "the edits that were refused."
