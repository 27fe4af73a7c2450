"""A 10 MW load on a grid at 100 a MWh and 0.5 t a MWh: 8.76 M and 43,800 t a year.

A MW of PV costs 50,000 a year and gives 4,380 MWh by day. The best design has 10 MW, and costs 4.88 M.
"""

import json

import plotly.graph_objects as go

from hres_core.report.section import Chart
from hres_core.studies.keeping import section_of
from tests.networks import GRID, PV, network
from tests.words import unwanted_words, words_in_charts

BEST = 4_880_000
DEMAND = {"name": "More <b>", "multiply": {"components.load.scale": 1.5}}
CHEAP_GRID = {"name": "Cheap grid", "set": {"components.grid.price": 10}}


def site(components=None, **keys):
    return network({"grid": GRID, "pv": PV, **(components or {})}, **keys)


def shown(result, users_words=None):
    """The section, once its words, its charts and the result's JSON are known to be sound."""
    json.dumps(result.to_dict(), allow_nan=False)
    section = section_of(result)
    for block in section.blocks:
        if isinstance(block, Chart):
            go.Figure({"data": json.loads(block.figure.to_json())["data"]})
    worded = section.worded_for(result.run_on)
    texts = [worded.title, *worded.summary, *worded.notes, *worded.cautions]
    texts += [f"{one.label} {one.detail}" for one in worded.figures]
    texts += [f"{table.attrs['title']} {table.attrs['note']} {table.to_csv()}" for table in worded.tables]
    for chart in (block for block in worded.blocks if isinstance(block, Chart)):
        texts += [chart.title, chart.note, *words_in_charts(chart.figure.to_json())]
    texts = [text.replace(users_words, "") for text in texts] if users_words else texts
    assert not (unwanted := unwanted_words(texts)), unwanted
    return section
