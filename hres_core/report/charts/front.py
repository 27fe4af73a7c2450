"""Charts of the Pareto front. A point's ``customdata`` is ``[its name in front.designs]``."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import plotly.graph_objects as go

from hres_core.report import words
from hres_core.report.charts.style import Spec, axis, empty, escape_plotly, figure, upright_line
from hres_core.report.colours import ACCENT, FAINT, GOOD, HIGHLIGHT, INK, colours
from hres_core.report.quantities import QUANTITIES, Scale
from hres_core.scenario.names import further_size, owner_of
from hres_core.solve.design import Design

if TYPE_CHECKING:
    from hres_core.design.front import Front

_EXTRA_SYMBOLS = ("triangle-up", "cross", "triangle-down", "x", "pentagon", "hexagram")
# A click must not fade the other points.
_STEADY = {"unselected": {"marker": {"opacity": 1}}}
_KNEE = {"symbol": "diamond", "size": 13, "color": INK}
_STAR = {"symbol": "star", "size": 15, "color": "#E69F00"}
_RING = {"symbol": "circle-open", "size": 20, "color": HIGHLIGHT, "line": {"width": 3}}


def _hover(design: Design, name: str) -> str:
    figures = [
        f"{one.label}: {one.value}" + (f" ({one.detail})" if one.label == "Capital" and one.detail else "")
        for one in words.key_figures(design)
    ]
    title = name if design.is_exact else f"{name} ({design.status})"
    return "<br>".join(
        [f"<b>{escape_plotly(title)}</b>", *map(escape_plotly, [*figures, *words.purchases(design)])]
    )


def _clickable(names: Iterable[str]) -> Spec:
    return {"customdata": [[name] for name in names], **_STEADY}


@dataclass(frozen=True)
class _Axes:
    x: Scale
    y: Scale

    def trace(self, legend: str, designs: Mapping[str, Design], **more: Any) -> Spec:
        return {
            "type": "scatter",
            "name": escape_plotly(legend),
            "mode": "markers",
            "x": [self.x.value(one) for one in designs.values()],
            "y": [self.y.value(one) for one in designs.values()],
            "hovertext": [_hover(one, name) for name, one in designs.items()],
            "hoverinfo": "text",
            "cliponaxis": False,
            **_STEADY,
            **more,
        }

    def line(self, designs: Sequence[Design], **more: Any) -> Spec:
        x, y = ([scale.value(one) for one in designs] for scale in (self.x, self.y))
        return {
            "type": "scatter",
            "mode": "lines",
            "x": x,
            "y": y,
            "hoverinfo": "skip",
            "showlegend": False,
            **_STEADY,
            **more,
        }


def front_chart(
    front: Front,
    selected: Design | None = None,
    *,
    ghost: Front | None = None,
    extra: Mapping[str, Design] | None = None,
    x: str = "emissions",
    y: str = "cost",
    with_knee: bool = False,
    marks_the_best: bool = True,
) -> go.Figure:
    """From the baseline, through the smaller steps, along the Pareto front. The axes are keys of ``QUANTITIES``.

    ``ghost`` is an earlier front, drawn faintly. ``extra`` holds further designs by name, such as a
    vendor's offer; one in another currency is named in the legend but not drawn.
    """
    named, currency, extra = front.designs, front.scenario.economics.currency, extra or {}
    # Against itself, the baseline has an NPV of zero.
    baseline = {"Baseline": replace(front.today, today=front.today)} if front.today else {}
    drawn = {name: one for name, one in extra.items() if one.scenario.economics.currency == currency}
    everything = [
        *named.values(),
        *(ghost.designs.values() if ghost else ()),
        *drawn.values(),
        *baseline.values(),
    ]
    axes, traces = _Axes(QUANTITIES[x].scale(everything), QUANTITIES[y].scale(everything)), []
    if ghost is not None:
        faint: Spec = {"line": {"color": FAINT, "dash": "dot"}, "marker": {"color": FAINT, "size": 5}}
        traces.append(
            axes.line(
                list(ghost.designs.values()),
                mode="lines+markers",
                name="Before the what-if",
                showlegend=True,
                **faint,
            )
        )
    if baseline:
        traces.append(axes.trace("Baseline", baseline, marker={"symbol": "square", "size": 12, "color": INK}))
    for place, (name, design) in enumerate(extra.items()):
        marker = {"symbol": _EXTRA_SYMBOLS[place % len(_EXTRA_SYMBOLS)], "size": 12, "color": "#CC79A7"}
        if name in drawn:
            traces.append(axes.trace(name, {name: design}, marker=marker))
        else:
            other = f"{name} (in {design.scenario.economics.currency}: not drawn)"
            traces.append(axes.trace(other, {}, marker=marker, x=[None], y=[None]))
    traces += _designs(front, axes, list(baseline.values()))
    is_whole = marks_the_best and len(named) > 1 and all(one.is_exact for one in named.values())
    best = front.best_npv if is_whole and front.today else None
    knee = front.points[front.knee] if with_knee and front.knee is not None else None
    for legend, marked, marker in (
        ("Knee", knee, _KNEE),
        ("Best NPV", best, _STAR),
        ("Selected", selected, _RING),
    ):
        if marked is not None and (own := front.name_of(marked)):
            traces.append(axes.trace(legend, {own: marked}, marker=marker, **_clickable([own])))
    return figure(
        traces,
        420,
        xaxis=axis(axes.x.title, rangemode="tozero"),
        yaxis=axis(axes.y.title, zeroline=y == "npv"),
        hovermode="closest",
    )


def _designs(front: Front, axes: _Axes, baseline: list[Design]) -> Iterator[Spec]:
    named = front.designs
    steps = {name: one for name, one in named.items() if one.goal.capital_budget is not None}
    points = {name: one for name, one in named.items() if name not in steps}
    if steps:
        way = [*baseline, *steps.values(), *list(points.values())[:1]]
        yield axes.line(way, line={"color": GOOD, "dash": "dot", "width": 1.5})
    for legend, designs, colour, mode in (
        ("Smaller steps (S)", steps, GOOD, "markers+text"),
        ("Pareto front", points, ACCENT, "lines+markers+text"),
    ):
        guess = next((one.status for one in designs.values() if not one.is_exact), None)
        if designs:
            yield axes.trace(
                f"{legend} (hollow: {guess})" if guess else legend,
                designs,
                mode=mode,
                text=[_short_name(name) for name in designs] if len(named) > 1 else None,
                textposition="bottom right" if designs is steps else "top right",
                line={"color": colour, "dash": "dash" if guess else "solid"},
                marker={
                    "color": colour,
                    "size": 10,
                    "symbol": ["circle" if one.is_exact else "circle-open" for one in designs.values()],
                },
                **_clickable(designs),
            )


def _short_name(name: str) -> str:
    kind, _, number = name.partition(" ")
    return {"Design": number, "Step": f"S{number}"}.get(kind, "")


def sizes_chart(front: Front, selected: Design | None = None) -> go.Figure:
    """Each size against emissions, with a panel for each unit."""
    scenario, hues = front.scenario, colours(front.scenario)
    capacities = [design.capacities for design in front.designs.values()]
    panels: dict[str, dict[str, list[float]]] = {}
    for name in capacities[0]:
        if max(sizes := [own.get(name, 0.0) for own in capacities]) > 1e-9:
            panels.setdefault(scenario.size_unit(name), {})[name] = sizes
    if not panels:
        return empty("No design on the Pareto front has anything to size.")
    per_t, t_unit = words.scaled_unit(max(design.emissions_t for design in front.designs.values()), "t")
    x = [design.emissions_t / per_t for design in front.designs.values()]
    ordered = sorted(panels.items(), key=lambda panel: -len(panel[1]))
    heights = [230, *[110] * (len(panels) - 1)]
    traces: list[Spec] = []
    layout, top = {}, 1.0
    for place, (unit, lines) in enumerate(ordered):
        divisor, shown = words.scaled_unit(max(map(max, lines.values())), unit)
        suffix, bottom = str(place + 1) if place else "", top - heights[place] / sum(heights)
        domain = [max(0.0, bottom), top - (0.05 if place else 0.0)]
        layout[f"yaxis{suffix}"], top = axis(f"Size ({shown})", domain=domain, rangemode="tozero"), bottom
        for name, sizes in lines.items():
            traces.append(
                {
                    "type": "scatter",
                    "mode": "lines+markers",
                    "name": escape_plotly(words.size_label(scenario, name)),
                    "cliponaxis": False,
                    "x": x,
                    "y": [size / divisor for size in sizes],
                    "yaxis": f"y{suffix}",
                    "line": {
                        "color": hues[owner_of(name)],
                        "dash": "dash" if further_size(name) else "solid",
                    },
                    "marker": {"symbol": len(traces) % 6, "size": 7},
                    "hovertext": [words.amount(size, unit) for size in sizes],
                    "hoverinfo": "text+name",
                    **_clickable(front.designs),
                }
            )
    return figure(
        traces,
        sum(heights) + 110,
        xaxis=axis(f"Emissions ({t_unit} CO₂e a year)", anchor=f"y{suffix}", hoverformat=",.4~r"),
        shapes=[upright_line(selected.emissions_t / per_t)] if selected else [],
        hovermode="x unified",
        **layout,
    )


def abatement_chart(front: Front, selected: Design | None = None) -> go.Figure:
    """What the next tonne costs, and what the tonnes so far cost on average, against the tonnes cut."""
    points, currency = front.points, front.scenario.economics.currency
    known = [place for place, design in enumerate(points) if design.marginal_abatement_cost is not None]
    if not known:
        return empty("The marginal abatement cost is not known for these designs.")
    base, origin = (front.today, "the baseline") if front.today else (points[0], "the cheapest design")
    cuts_t = [base.emissions_t - design.emissions_t for design in points]
    per_t, t_unit = words.scaled_unit(max(map(abs, cuts_t)), "t")
    symbols = {"ceiling": "triangle-up", "neighbour": "circle-open"}
    slopes = any(design.marginal_cost_basis == "neighbour" for design in points)
    cutting = {
        name: (cut_t, (design.annual_cost - base.annual_cost) / cut_t)
        for name, design in front.designs.items()
        if (cut_t := base.emissions_t - design.emissions_t) > 1e-6 * base.emissions_t
    }
    traces = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": "Marginal abatement cost" + (" (hollow: slope between designs)" if slopes else ""),
            "cliponaxis": False,
            "x": [cuts_t[place] / per_t for place in known],
            "y": [points[place].marginal_abatement_cost for place in known],
            "line": {"color": ACCENT},
            "marker": {
                "size": 9,
                "symbol": [symbols.get(points[place].marginal_cost_basis or "", "circle") for place in known],
            },
            "hovertext": [
                f"Design {place + 1}: {words.marginal_cost_words(points[place])}" for place in known
            ],
            "hoverinfo": "text",
            **_clickable(f"Design {place + 1}" for place in known),
        },
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": "Average of all tonnes cut",
            "cliponaxis": False,
            "x": [cut_t / per_t for cut_t, _ in cutting.values()],
            "y": [mean for _, mean in cutting.values()],
            "line": {"color": GOOD, "dash": "dash"},
            "marker": {"symbol": "square"},
            "hovertext": [
                f"{name}: {words.price(mean, currency, 't')} on average"
                for name, (_, mean) in cutting.items()
            ],
            "hoverinfo": "text",
            **_clickable(cutting),
        },
    ]
    return figure(
        traces,
        320,
        xaxis=axis(f"Cut from {origin} ({t_unit} CO₂e a year)"),
        yaxis=axis(f"Cost ({currency}/t)", rangemode="tozero"),
        shapes=[upright_line((base.emissions_t - selected.emissions_t) / per_t)] if selected else [],
    )
