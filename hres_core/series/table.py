"""Finding the table in a grid: its headings and its rows, apart from titles, totals and footnotes."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from hres_core.series.dates import STARTS_WITH_DATE
from hres_core.series.grid import read_grid
from hres_core.series.numbers import MISSING, evident_mark, is_number, read_numbers
from hres_core.series.source import Source, counted, plain

SUMMARY = (
    r"(?i)(?:(?:grand|sub|daily|monthly|annual)[- ]?)?"
    r"(?:total(?:es|s)?|sum[am]?e?|average|mean|promedio|m[aá]x(?:imum|imo)?|m[ií]n(?:imum|imo)?)\b.*"
    r"|.* total:?"
)
UNIT_CELL = re.compile(
    r"[(\[]?(?:[kmg]?(?:w|va|var|j)h?(?:/\S+)?|\S+/[km]wh"
    r"|°? ?[ckf]|deg(?:rees?)? ?[ckf]?|°|%|-|m/s|meters/second|km/h|mph|[hk]?pa|mbar|rn|volts|mm)[)\]]?"
)
# Loggers say under the units how each column was worked out.
PROCESSING_CELL = re.compile(r"|avg|smp|min|max|tot|std|wvc|tmx|tmn")
TITLE_ROWS = 500
MOST_LABELS = 100


@dataclass(frozen=True)
class Table:
    source: Source
    cells: pd.DataFrame
    """Text under unique headings, indexed by row number."""
    preamble: tuple[tuple[str, ...], ...]
    """The rows above the data, headings included."""
    date_columns: tuple[str, ...]
    number_columns: tuple[str, ...]
    decimal_mark: str | None
    notes: tuple[str, ...]

    @property
    def preamble_text(self) -> str:
        return "\n".join(",".join(row).strip(",") for row in self.preamble)

    def numbers(self, column: str) -> np.ndarray:
        return read_numbers(self.source, self.cells[column], self.decimal_mark)

    def named(self, wanted: str, key: str, choices: tuple[str, ...] | list[str]) -> str:
        """The column that the scenario's ``key`` names, with or without a unit in brackets."""
        for simplify in (str, plain, lambda name: re.sub(r" ?[(\[].*", "", plain(name))):
            found = [name for name in self.cells if simplify(name) == simplify(wanted)]
            if len(found) == 1:
                return found[0]
        raise self.source.error(f"there is no column '{wanted}'. Choose one that it has.", key, choices)


@lru_cache(maxsize=3)
def read_table(source: Source) -> Table:
    grid = read_grid(source)
    cells = grid.cells[(grid.cells != "").any(axis=1)]
    notes = list(grid.notes)
    titles, cells = _days_down(source, cells, notes)
    dates, numbers = _column_kinds(cells)
    if not numbers:
        raise source.error(
            "no column of numbers was found. Give a table with a row for each time step. If it is a workbook "
            "of formulas, open and save it first."
        )
    first = _first_data_row(source, cells.iloc[:TITLE_ROWS], dates, numbers)
    above, body = cells.iloc[:first], cells.iloc[first:]
    headings = _headings(above, numbers)
    if grid.separator == ",":
        _refuse_split_numbers(source, body, headings)
    is_data = _data_rows(body, dates, numbers, headings)
    if not is_data.all():
        row = body.index[~is_data][0]
        notes.append(
            f"In {source.name}, {counted((~is_data).sum(), 'row')} of totals, headings or footnotes went "
            f"unused, the first being row {row} ('{' '.join(body.loc[row]).strip()[:40]}')."
        )
    names = _unique(headings)
    body = body[is_data].rename(columns=names)
    if source.keys.only_rows is not None:
        body = _only_rows(source, body, source.keys.only_rows)
    if body.empty:
        raise source.error("no rows of data were found. Give a table with a row for each time step.")
    sample = pd.concat([_sample(body)[names[at]] for at in numbers])
    # Where commas part the columns, a bare point is the decimal mark.
    by_separator = "point" if grid.separator == "," and not sample.str.contains(",").any() else None
    return Table(
        source,
        body,
        tuple(map(tuple, [*titles, *above.to_numpy().tolist()])),
        tuple(names[at] for at in dates),
        tuple(names[at] for at in numbers),
        evident_mark(sample) or by_separator,
        tuple(notes),
    )


def row_labels(cells: pd.DataFrame, stamp_columns: tuple[str, ...] = ()) -> list[str]:
    """The names of the meters, channels or nodes in a list that has a row for each of them at each time."""
    few = {name: count for name in cells if 1 < (count := cells[name].nunique()) <= MOST_LABELS}
    for name in sorted(few, key=few.__getitem__):
        if name in stamp_columns or (cells[name] == "").any():
            continue
        if not stamp_columns or cells.duplicated([*stamp_columns, name]).mean() < 0.01:
            return list(cells[name].unique())
    return []


def _only_rows(source: Source, body: pd.DataFrame, label: str) -> pd.DataFrame:
    for name in body:
        if (chosen := body[name] == label.strip()).mean() > 0.5 / MOST_LABELS:
            return body[chosen]
    raise source.error(f"no rows are labelled '{label}'. Choose a label.", "only_rows", row_labels(body))


def _days_down(source: Source, cells: pd.DataFrame, notes: list[str]) -> tuple[list[list[str]], pd.DataFrame]:
    """Turn a table with a column a day into one with a row a day. Also the titles that stood above it."""
    if len(cells.columns) >= 28:
        for at in range(min(len(cells), 30)):
            if cells.iloc[at].str.fullmatch(STARTS_WITH_DATE).mean() > 0.8:
                notes.append(f"{source.name} has a column a day, so a row named in these notes is a column.")
                turned = cells.iloc[at:].T
                turned = turned.set_axis(turned.index + 1).set_axis(range(turned.shape[1]), axis=1)
                return cells.iloc[:at].to_numpy().tolist(), turned
    return [], cells


def _sample(cells: pd.DataFrame) -> pd.DataFrame:
    return cells.iloc[np.unique(np.linspace(0, len(cells) - 1, min(len(cells), 997)).astype(int))]


def _each_cell(cells: pd.DataFrame, test: Callable[[pd.Series], pd.Series]) -> pd.DataFrame:
    """Each distinct text is tested once, and all columns together: pandas parses a pattern anew for each call."""
    codes, texts = pd.concat([cells[at] for at in cells]).factorize()
    passed = test(pd.Series(texts)).to_numpy(dtype=bool)[codes]
    return pd.DataFrame(passed.reshape(cells.shape, order="F"), cells.index, cells.columns)


def _matching(cells: pd.DataFrame, pattern: str) -> pd.DataFrame:
    return _each_cell(cells, lambda texts: texts.str.fullmatch(pattern))


def _column_kinds(cells: pd.DataFrame) -> tuple[list[int], list[int]]:
    sample = _sample(cells)
    if sample.empty:
        return [], []
    filled = ~_matching(sample, MISSING)
    count = filled.sum()
    used = count > len(sample) / 200
    dated = used & ((_matching(sample, STARTS_WITH_DATE) & filled).sum() / count >= 0.4)
    numeric = used & ~dated & ((_each_cell(sample, is_number) & filled).sum() / count >= 0.4)
    return sample.columns[dated].tolist(), sample.columns[numeric].tolist()


def _looks_like_data(cells: pd.DataFrame, dates: list[int], numbers: list[int]) -> pd.Series:
    if dates:
        return cells[dates[0]].str.fullmatch(STARTS_WITH_DATE)
    readable = _each_cell(cells[numbers], lambda texts: is_number(texts) | texts.str.fullmatch(MISSING))
    marked = _each_cell(cells[numbers], lambda texts: (texts != "") & ~texts.str.match("#[^A-Z]|--"))
    return readable.all(axis=1) & marked.any(axis=1)


def _first_data_row(source: Source, top: pd.DataFrame, dates: list[int], numbers: list[int]) -> int:
    """The row after the last heading or title that comes before the first long run of data."""
    like_data = _looks_like_data(top, dates, numbers).to_numpy()
    if dates:
        # Merged cells give a date only on the first row of its day.
        undated = (top[dates[0]] == "") & _looks_like_data(top, [], numbers)
        dated = like_data
        like_data = like_data | undated.to_numpy()
    run = min(5, int(like_data.sum()))
    starts = [at for at in range(len(top)) if run and like_data[at : at + run].sum() == run]
    if not starts:
        raise source.error("no rows of data were found. Give a table with a row for each time step.")
    first = starts[0]
    if dates:
        first += int(np.argmax(dated[first:]))
    # A damaged row among the first few is not a heading: it has numbers, and so has the row above.
    has_number = _each_cell(top[numbers], is_number).any(axis=1).to_numpy()
    for at in range(first - 1, max(first - 6, -1), -1):
        if like_data[at] and has_number[at:first].all():
            first = at
    return first


def _headings(above: pd.DataFrame, numbers: list[int]) -> dict[int, str]:
    rows = [row for _, row in above.iloc[-3:].iterrows() if not re.fullmatch(r"[-=_*+:| ]*", "".join(row))]
    if len(rows) == 3 and not rows[-1].iloc[0] and all(PROCESSING_CELL.fullmatch(plain(x)) for x in rows[-1]):
        rows.pop()
    lone_title = rows and len(above.columns) > 1 and not any(rows[-1][numbers]) and sum(rows[-1] != "") == 1
    if lone_title and len(rows) > 1 and all(rows[-2][numbers]):
        # The time column's heading has a row to itself, under the others.
        rows, lone_title = [rows[-1].where(rows[-1] != "", rows[-2])], False
    if not rows or lone_title:
        return dict.fromkeys(above.columns, "")
    names = rows[-1]
    units = [plain(cell) for cell in names[numbers] if cell]
    mostly_units = sum(bool(UNIT_CELL.fullmatch(unit)) for unit in units) > len(units) / 2
    if mostly_units and len(rows) > 1 and any(rows[-2][numbers]):
        names = rows[-2] + names.map(lambda unit: f" ({unit.strip('()[]')})" if unit else "")
    return {at: " ".join(names[at].lstrip("# ").split()) for at in above.columns}


def _unique(headings: dict[int, str]) -> dict[int, str]:
    names: dict[int, str] = {}
    for at, heading in headings.items():
        name = heading or f"column {at + 1}"
        while name in names.values():
            name = f"{name} #{at + 1}"
        names[at] = name
    return names


def _refuse_split_numbers(source: Source, body: pd.DataFrame, headings: dict[int, str]) -> None:
    last = max((at for at, heading in headings.items() if heading), default=None)
    if last is None or last + 1 not in body:
        return
    spilled = body[last + 1].str.match(r"\d") & body[last].str.fullmatch(r"-?[\d.]+")
    if spilled.any():
        raise source.error(
            f"row {body.index[spilled][0]} has more values than there are headings, as when commas both part "
            "the columns and stand inside numbers. Export it with semicolons, or add the missing heading."
        )


def _data_rows(
    body: pd.DataFrame, dates: list[int], numbers: list[int], headings: dict[int, str]
) -> np.ndarray:
    """Drop only what is plainly not data. A damaged row stays, to be refused by its number."""
    keep = np.ones(len(body), dtype=bool)
    summaries = _matching(body, SUMMARY)
    for at in body:
        summary = summaries[at].to_numpy()
        # A column that mostly says 'Total' names the meter.
        if summary.mean() < 0.1 or at in dates:
            keep &= ~summary
    unlike = body[~_looks_like_data(body, dates, numbers)]
    has_number = _each_cell(unlike[numbers], is_number).any(axis=1)
    repeats_heading = (unlike[numbers[0]] == headings[numbers[0]]) & bool(headings[numbers[0]])
    comment = unlike.iloc[:, 0].str.match("#[^A-Z]|//")
    last_data_row = body.index.difference(unlike.index).max()
    # Among the data, a lone cell of text in a bare column is a damaged reading.
    text_only = ~has_number & (bool(dates) or len(numbers) > 1)
    blank_date = unlike[dates[0]] == "" if dates else False
    continues_a_day = blank_date & has_number & (np.mean(blank_date) * len(unlike) > len(body) / 3)
    below = (unlike.index > last_data_row) & ~continues_a_day
    return keep & ~body.index.isin(unlike.index[text_only | repeats_heading | comment | below])
