"""How far previews and estimates are from the exact designs: python benchmarks/preview.py [SITE ...]

The windy site is an off-grid mine of 20 MW at Sand Point, Alaska, on the TMY3 year that comes with pvlib.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path

import pvlib

import hres_core as hres
from hres_core.design.preview import estimate_changes
from hres_core.design.what_if import apply_levers, levers
from hres_core.scenario.files import replacement_keys
from hres_core.scenario.new_site import new_site

# Of a slider's own value, by its label.
MOVES = (
    ("Battery capex", 0.6),
    ("Solar PV capex", 0.7),
    ("Wind capex", 1.3),
    ("Grid price", 1.3),
    ("Diesel price", 1.2),
    ("Demand", 1.2),
)


def windy_site() -> hres.Scenario:
    site = new_site(
        name="Windy", supply="diesel", latitude=55.32, longitude=-160.52, average_mw=20, peak_mw=24
    )
    weather = Path(pvlib.__file__).parent / "data" / "703165TY.csv"
    changes = {"components.wind.enabled": True, **replacement_keys("weather", weather.name)}
    return hres.change_scenario(site, changes, {weather.name: weather.read_bytes()})


SITES: dict[str, Callable[[], hres.Scenario]] = {
    "antofagasta": lambda: hres.load_scenario("antofagasta"),
    "windy": windy_site,
}


def errors(quick: hres.Design, exact: hres.Design) -> str:
    sizes = ", ".join(
        f"{name} {quick.capacities[name]:.4g} for {size:.4g}"
        for name, size in exact.capacities.items()
        if max(size, quick.capacities[name]) > 0.05
    )
    return f"cost {quick.annual_cost / exact.annual_cost - 1:+6.2%}   {sizes}"


def compare(scenario: hres.Scenario) -> None:
    preview, front = hres.preview_front(scenario), hres.solve_front(scenario)
    for name, exact in front.designs.items():
        if quick := preview.designs.get(name):
            tonnes = f"{quick.emissions_t:,.0f} t for {exact.emissions_t:,.0f}"
            print(f"  Preview of {name:10}{tonnes:26}{errors(quick, exact)}", flush=True)
    by_label = {lever.label: lever for lever in levers(scenario).values()}
    for design in dict.fromkeys([front.best_npv, front.points[len(front.points) // 2]]):
        for label, factor in MOVES:
            if lever := by_label.get(label):
                changed = apply_levers(scenario, {lever.key: lever.base * factor})
                with hres.Runner().batch() as batch:
                    [quick] = estimate_changes([design], changed, batch)
                exact = hres.solve_design(changed, target=hres.Target.of_goal(design.goal))
                found = errors(quick, exact) if quick else "no estimate"
                print(f"  {front.name_of(design)}, {label} times {factor}: ".ljust(42), found, flush=True)


if __name__ == "__main__":
    for site in sys.argv[1:] or SITES:
        print(site)
        compare(SITES[site]())
