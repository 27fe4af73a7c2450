"""Solve: choose a goal, and watch its designs arrive."""

from hres_ui.header import page_header
from hres_ui.results import goal
from hres_ui.results.state import results_of
from hres_ui.shell import require_scenario
from hres_ui.workspace import workspace

page_header("Solve", shows_results=True, shows_progress=False)
require_scenario()
results = results_of(workspace())
if goal.ask(results):
    goal.outcome(results)
