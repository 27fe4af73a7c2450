"""What moves the cost most."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from hres_core.design.comparing import Outcome
from hres_core.design.finance.case import npv_of
from hres_core.errors import HresError
from hres_core.report import words
from hres_core.report.charts.style import NAMES_AXIS, TEXT_OUTSIDE, axis, figure, level_bars, room_for_text
from hres_core.report.colours import ACCENT, HIGHLIGHT
from hres_core.report.comparison import HELD_NOTE, NPV_NOTE, cost_unit, held_cap_note
from hres_core.report.section import Chart, ReportSection
from hres_core.report.tables import table_of
from hres_core.report.words import KeyFigure
from hres_core.studies.tornado.study import Bar, End, TornadoResult

# Of the annual cost: a smaller change is the solver's tolerance.
_TOLERANCE = 2e-6


def section(result: TornadoResult) -> ReportSection:
    base, currency = result.design, result.design.scenario.economics.currency
    npv, change = npv_of(base), words.percent(result.change)
    what = "annual cost" if npv is None else "NPV"
    bars = sorted(result.bars, key=lambda bar: -_swing(result, bar))
    moving = [
        bar
        for bar in bars
        if any(_change(result, end, held) != 0 for end in (bar.low, bar.high) for held in (True, False))
    ]
    figures = [KeyFigure("Annual cost", words.money(base.annual_cost, currency), "as assumed")]
    figures += [] if npv is None else [KeyFigure("NPV", words.money(npv, currency), "as assumed")]
    summary = [f"No input changes the {what}."]
    if moving:
        widest = [f"{bar.lever.label} ({_swing_words(result, bar)})" for bar in moving[:3]]
        summary = [
            f"From {change} down to {change} up, these move the design's {what} most: {words.listed(widest)}."
        ]
        figures.append(
            KeyFigure(
                "Largest swing", words.money(_swing(result, moving[0]), currency), moving[0].lever.label
            )
        )
    npvs = {
        name: end.held.npv
        for name, end in result.ends()
        if isinstance(end.held, Outcome) and end.held.npv is not None
    }
    if npvs:
        worst = min(npvs, key=npvs.__getitem__)
        figures.append(KeyFigure("Lowest NPV", words.money(npvs[worst], currency), worst))
    notes = [held_cap_note(base, result.target), "One input moves at a time.", HELD_NOTE]
    notes += [] if npv is None else [NPV_NOTE]
    if idle := [bar.lever.label for bar in bars if bar not in moving]:
        notes.append(f"These change nothing, and are not drawn: {words.listed(idle)}.")
    missed = any(isinstance(end.held, Outcome) and end.held.excess_t for _, end in result.ends())
    charge = (
        "In the annual cost, tonnes above the cap are charged at "
        f"{words.price(result.excess_price, currency, 't')}."
    )
    blocks: list[Chart | pd.DataFrame] = [
        Chart(
            "If you learn after you build: the design is fixed",
            _chart(result, moving, True),
            "Where the fixed design misses its emissions cap, the table gives the tonnes." if missed else "",
        ),
        Chart("If you know before you build: the design is optimised again", _chart(result, moving, False)),
        _table(result, charge if missed else ""),
    ]
    return ReportSection("Tornado", summary, figures, blocks, notes)


def _cost_change(result: TornadoResult, outcome: Outcome | HresError) -> float | None:
    if isinstance(outcome, HresError):
        return None
    change = outcome.charged(result.excess_price) - result.design.annual_cost
    return change if abs(change) > _TOLERANCE * abs(result.design.annual_cost) else 0.0


def _change(result: TornadoResult, end: End, held: bool) -> float | None:
    """In the NPV; or with no baseline, in the annual cost."""
    outcome, npv = end.held if held else end.reoptimised, npv_of(result.design)
    if npv is None or isinstance(outcome, HresError):
        return _cost_change(result, outcome)
    if outcome.npv is None:
        return None
    # A present value sums the tolerance of many years.
    return (
        outcome.npv - npv
        if abs(outcome.npv - npv) > 20 * _TOLERANCE * abs(result.design.annual_cost)
        else 0.0
    )


def _swing(result: TornadoResult, bar: Bar) -> float:
    changes = [0.0, *(_change(result, end, held=True) or 0.0 for end in (bar.low, bar.high))]
    return max(changes) - min(changes)


def _swing_words(result: TornadoResult, bar: Bar) -> str:
    swing = words.money(_swing(result, bar), result.design.scenario.economics.currency)
    is_whole = all(_change(result, end, held=True) is not None for end in (bar.low, bar.high))
    return swing if is_whole else f"{swing}, one way only"


def _missing_words(end: End, held: bool) -> str:
    return "no result" if isinstance(end.held if held else end.reoptimised, HresError) else "no baseline"


def _chart(result: TornadoResult, bars: Sequence[Bar], held: bool) -> go.Figure:
    (divisor, unit), traces, reach = cost_unit([result.design]), [], [0.0]
    for side, word, colour in (("low", "down", ACCENT), ("high", "up", HIGHLIGHT)):
        changes = [_change(result, getattr(bar, side), held) for bar in bars]
        reach += (lengths := [(change or 0.0) / divisor for change in changes])
        trace = level_bars(
            (bar.lever.label for bar in bars),
            lengths,
            colour,
            name=f"{words.percent(result.change)} {word}",
            text=[
                _missing_words(getattr(bar, side), held) if change is None else words.number(change / divisor)
                for bar, change in zip(bars, changes, strict=True)
            ],
            hovertemplate=f"%{{y}}: %{{text}} {unit}",
        )
        traces.append(trace | TEXT_OUTSIDE)
    title = f"Change in {'annual cost' if result.design.today is None else 'NPV'} ({unit})"
    return figure(
        traces,
        100 + 30 * len(bars),
        xaxis=axis(title, range=room_for_text(reach)),
        yaxis=NAMES_AXIS,
        barmode="group",
    )


def _table(result: TornadoResult, note: str) -> pd.DataFrame:
    divisor, unit = cost_unit([result.design])
    rows = []
    for label, end in result.ends():
        both = end.held, end.reoptimised
        amounts = [one.npv if isinstance(one, Outcome) else None for one in both]
        amounts += [_cost_change(result, one) for one in both]
        excess_t = end.held.excess_t or None if isinstance(end.held, Outcome) else None
        rows.append([label, *(None if amount is None else amount / divisor for amount in amounts), excess_t])
    headings = [
        f"{what}, {how} ({unit})"
        for what in ("NPV", "Change in annual cost")
        for how in ("fixed", "optimised again")
    ]
    return table_of(
        rows, ["Input", *headings, "Above the cap when fixed (t)"], "Each input, down and up", note
    )
