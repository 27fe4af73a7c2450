"""The Start page without a browser: its order, its map, and files that do not belong there."""

import pytest

from hres_core.errors import InputError
from hres_core.scenario.files import examples
from hres_ui.inputs.countries import country_words
from hres_ui.inputs.opening import project_from_uploads
from tests.scenario.test_file_kinds import EPW, METER, SCENARIO
from tests.ui.input_pages import Pages


def type_in(pages, answers):
    for label, text in answers.items():
        next(box for box in pages.app.text_input if box.label.startswith(label)).set_value(text)
    return pages.run()


def test_new_site_leads_and_the_mines_come_before_the_other_cases():
    pages = Pages(None)
    assert [tab.label for tab in pages.app.tabs] == ["New site", "Open a file", "Earlier work"]
    assert [one.value for one in pages.app.subheader][:2] == ["Example mines", "Other cases from the papers"]
    names = [button.key.removeprefix("example_") for button in pages.app.button if button.label == "Open"]
    assert sorted(names) == list(examples())
    assert names[-4:] == ["biobio-hydrogen", "hospital-grid", "hospital-islanded", "village"]
    assert pages.click("example_village").scenario.name == "La Mora village"


def test_a_new_site_is_typed_with_decimal_commas_and_shows_its_country():
    answers = {"Latitude": "-23,22", "Longitude": "-69,72", "Average": "1,5", "Peak": "2,250"}
    pages = type_in(Pages(None), answers)
    assert "**Chile**  \n:gray[:small[23.22° S, 69.72° W]]" in pages.text

    def create():
        next(button for button in pages.app.button if button.label == "Create the site").click()
        return pages.run()

    assert "The comma could mean 2.25 or 2250." in create().text
    type_in(pages, {"Peak": "2,25"})
    load = create().scenario.load.generated
    assert (pages.scenario.site.latitude, load.average_mw, load.peak_mw) == (-23.22, 1.5, 2.25)


@pytest.mark.parametrize(
    ("latitude", "longitude", "words"),
    [
        (-30.75, 121.47, "Australia"),  # Kalgoorlie
        (64.5, -110.3, "Canada"),  # Diavik
        (43.0, 106.85, "Mongolia"),  # Oyu Tolgoi
        (-29.5, 28.3, "Lesotho"),  # within a hole in South Africa's outline
        (67.0, -178.0, "Russia"),  # beyond the date line
        (-12.37, 27.83, "Zambia, near the border with Democratic Republic of the Congo"),  # Chililabombwe
        (-23.6, -71.5, "At sea, or near a coast (nearest country: Chile)"),
        (-40.0, -130.0, "At sea, or near a coast"),
    ],
)
def test_the_country_of_a_place(latitude, longitude, words):
    assert country_words(latitude, longitude) == words


def test_weather_given_to_open_is_sent_to_its_page():
    with pytest.raises(
        InputError, match=r"^site\.epw: this seems to be an EPW .* Site and resources, Weather\.$"
    ):
        project_from_uploads({"site.epw": EPW})


def test_a_scenario_is_found_among_its_data_files():
    scenario = SCENARIO.replace(b"values: [5]", b"file: meter.csv")
    assert project_from_uploads({"meter.csv": METER, "mine.txt": scenario}).scenario.files == {
        "meter.csv": METER
    }
