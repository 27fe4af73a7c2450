"""Drives the input pages without a browser."""

from streamlit.testing.v1 import AppTest

from hres_core.scenario.build import change_scenario
from hres_core.scenario.files import load_scenario
from hres_ui import shell
from hres_ui.inputs.form import form_of
from hres_ui.layout import NAVIGATION
from hres_ui.workspace import Workspace

TABS = {
    shell.SITE: ("Site and resources", ["Load", "Weather", "Biogas", "Location and year", "Typical days"]),
    shell.TECHNOLOGIES: (
        "Technologies",
        ["Plant and contracts", "Economics and finance", "Limits and reserve", "Advanced"],
    ),
}


class Pages:
    def __init__(self, scenario):
        self.space = Workspace("key", scenario)
        self.app = AppTest.from_file(str(NAVIGATION), default_timeout=120)
        self.app.session_state["workspace"] = self.space
        self.run()

    def run(self):
        self.app.run()
        assert not self.app.exception
        return self

    def show(self, tab, component=None):
        page, title = next((page, title) for page, (title, tabs) in TABS.items() if tab in tabs)
        form_of(self.space).editor.views |= {f"tab:{title}": tab, "component": component}
        self.app.switch_page(page)
        return self.run()

    def set(self, kind, key, value):
        if kind == "text_input":
            value = "" if value is None else str(value)
        getattr(self.app, kind)(
            key=key if ":" in key or key.startswith("add_") else f"field:{key}"
        ).set_value(value)
        return self.run()

    def click(self, key):
        self.app.button(key=key).click()
        return self.run()

    @property
    def scenario(self):
        return self.space.scenario

    @property
    def text(self):
        kinds = ("markdown", "caption", "error", "warning", "info")
        return "\n".join(element.value for kind in kinds for element in getattr(self.app, kind))

    @property
    def figures(self):
        return {metric.label: metric.value for metric in self.app.metric}


def example(changes=None, files=None):
    return change_scenario(load_scenario("antofagasta"), changes or {}, files)
