from streamlit.testing.v1 import AppTest

from hres_core import load_scenario
from hres_core.scenario.decision import Case, Stakeholder
from hres_ui.inputs.form import form_of
from hres_ui.layout import NAVIGATION, page_path
from hres_ui.workspace import Workspace

TABS = {
    "Sensitivity": ["Cases", "Tornado", "Sweep", "Which system wins", "Entry capex", "Regret"],
    "Choose": ["A third objective", "Near-optimal alternatives", "Stakeholders"],
}


def test_every_tab_draws_changes_nothing_and_reaches_its_settings(monkeypatch):
    for module in ("inputs.sections", "studies.case_editor", "studies.choose"):
        # AppTest cannot open an expander.
        monkeypatch.setattr(f"hres_ui.{module}.folded", lambda place, label, draw, *_, **__: draw())
    space = Workspace("key", scenario := load_scenario("antofagasta"))
    app = AppTest.from_file(str(NAVIGATION), default_timeout=300)
    app.session_state["workspace"] = space
    app.run()
    form, drawn = form_of(space), set()
    for title, tabs in TABS.items():
        for tab in tabs:
            form.editor.views |= {f"tab:{title}": tab, "open_case": 0}
            app.switch_page(page_path(f"{title.lower()}.py")).run()
            assert not app.exception and not app.error
            assert app.title[0].value == title
            assert any((button.key or "").endswith("_run") for button in app.button)
            drawn |= {key.split(":")[1] for key in form._bindings if ":" in key}
    assert space.scenario is scenario
    assert drawn >= {
        "sensitivity.weight",
        "sensitivity.excess_price",
        *(f"sensitivity.cases.0.{name}" for name in Case.model_fields),
        *(f"choosing.stakeholders.0.{name}" for name in Stakeholder.model_fields),
    }
    app.text_input(key="field:choosing.stakeholders.0.land").set_value("4").run()
    app.button(key="remove:choosing.stakeholders.1").click().run()
    app.button(key="add_stakeholder").click().run()
    parties = space.scenario.choosing.stakeholders
    assert [party.name for party in parties] == ["Finance", "Operations", "Community", "Stakeholder 1"]
    assert parties[0].land == 4
    form.editor.views["tab:Sensitivity"] = "Cases"
    app.switch_page(page_path("sensitivity.py")).run()
    app.text_input(key="case_change").set_value("-50").run()
    app.button(key="add_case").click().run()
    settings = space.scenario.sensitivity
    assert (settings.weight, settings.cases[-1].name) == (0.5, "Solar PV capex -50 %")
    assert settings.cases[-1].multiply == {"components.pv.capex": 0.5}
