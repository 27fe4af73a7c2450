"""Finding when each row of a table was measured, as the file states it."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from hres_core.series.calendar import DEFAULT_YEAR
from hres_core.series.dates import (
    DAY_S,
    EXCEL_DAYS_AT_EPOCH,
    TIME,
    TIME_RANGE,
    Times,
    day_number,
    month_number,
    read_dates,
    read_times,
    split_stamps,
    starts_of_ranges,
)
from hres_core.series.input_file import normalise_heading
from hres_core.series.stamp_words import SAYS_START, STAMP_HEADING, stated_marks, stated_zone
from hres_core.series.table import Table, row_labels
from hres_core.series.zone_names import NamedZone, zone_of_rows

PART_HEADINGS = {
    "year": r"year|yr|yyyy|ano|anio|agno|jahr|annee",
    "month": r"month|mon?|mes|monat|mois",
    "day": r"day|dy|dd|dia|tag|jour",
    "day_of_year": r"doy|jday|julian[ _]?day|day[ _]?of[ _]?(?:the )?year|dia juliano",
    "hour": r"(?:hours?|hr|h|hh|he|hora|horas|stunde|heure|time)(?:[ _(].*)?|hour(?:ending|beginning)",
    "minute": r"minutes?|min|mi|minutos?|inicio[ _]intervalo",
    "period": r"(?:(?:settlement|trading)[ _]?)?(?:period|periodo|interval|intervalo|bloque)",
}


@dataclass(frozen=True)
class Stamps:
    seconds: np.ndarray
    """Since 1970 on the file's own clock."""
    rows: np.ndarray
    columns: tuple[str, ...] = ()
    """The columns that they were read from."""
    offset_s: np.ndarray | None = None
    """From UTC, where the file states it."""
    marks: str | None = None
    """The part of its interval that a stamp names, where the file shows it."""
    in_standard_time: bool = False
    """Daylight saving has been taken out already."""
    long_days: tuple[float, ...] = ()
    """Stamps that another column calls hour 25, which shows clock time even in evenly spaced rows."""
    notes: tuple[str, ...] = ()
    zone: NamedZone | None = None
    """What the file calls its clock, where it states no offset."""


def read_stamps(table: Table) -> Stamps | None:
    """The stamps of a table that has a row for each step, or None if it has no dates."""
    column = _stamp_column(table)
    stamps = _from_parts(table) if column is None else _from_column(table, column)
    if stamps is None:
        _refuse_unknown_form(table)
        return None
    _refuse_unread(table, stamps)
    _refuse_several_series(table, stamps)
    if stamps.marks is None:
        stamps = replace(stamps, marks=stated_marks(table, stamps.columns))
    return _with_named_zone(table, stamps) if stamps.offset_s is None else stamps


def usual_step_s(seconds: np.ndarray) -> float:
    steps = np.diff(np.sort(seconds))
    steps = steps[steps > 0]
    return float(np.sort(steps)[(len(steps) - 1) // 2]) if len(steps) else 3600.0


def part_columns(table: Table) -> dict[str, str]:
    """The columns that hold a year, a month, a day, an hour, a minute or the number of a period."""
    found: dict[str, str] = {}
    for part, pattern in PART_HEADINGS.items():
        for name in table.cells:
            if name not in table.date_columns and re.fullmatch(pattern, normalise_heading(name)):
                found.setdefault(part, name)
    return found


def _stamp_column(table: Table) -> str | None:
    if wanted := table.source.keys.time_column:
        return table.named(wanted, "time_column", list(table.cells))
    if len(table.date_columns) == 1:
        return table.date_columns[0]
    if table.date_columns:
        # The most detailed one: not the billing month, nor the day of the export.
        distinct = {name: table.cells[name].nunique() for name in table.date_columns}
        detailed = [name for name, count in distinct.items() if count >= 0.9 * max(distinct.values())]
        return next(
            (name for name in detailed if re.search(SAYS_START, normalise_heading(name))), detailed[0]
        )
    for name in table.number_columns:
        first = re.match(r"\d*", table.cells[name].iloc[0])
        digits = len(first[0]) if first else 0
        if re.search(STAMP_HEADING, normalise_heading(name)) and digits in (5, 8, 9, 10, 12, 13, 14):
            return name
    return None


def _from_column(table: Table, column: str) -> Stamps:
    cells, rows = table.cells[column], table.cells.index.to_numpy()
    compact = cells.str.fullmatch(r"(?:19|20)\d\d[01]\d[0-3]\d(?:\d\d){0,3}").mean() > 0.9
    if column in table.number_columns and not compact:
        return _from_serial_numbers(table, column)
    notes = []
    if (cells == "").mean() > 1 / 3:
        cells = cells.mask(cells == "").ffill().fillna("")
        notes.append(f"In {table.source.name}, rows with no date were given the date above them.")
    starts = starts_of_ranges(cells)
    date_cells, time_cells = split_stamps(cells if starts is None else starts)
    days, date_notes = read_dates(table.source, date_cells)
    times = read_times(time_cells.mask(time_cells == "", "00:00"))
    stamps = Stamps(days * DAY_S + times.seconds, rows, (column,), notes=(*notes, *date_notes))
    if not (times.seconds > 0).any():
        return _with_time_of_day(table, stamps)
    marks = "start" if starts is not None else "end" if (times.seconds == DAY_S).any() else None
    stamps = replace(stamps, offset_s=_offsets(table, times.offset_s), marks=marks, zone=_zone_of(times))
    if hour := part_columns(table).get("hour"):
        stamps = replace(stamps, long_days=tuple(stamps.seconds[(table.cells[hour] == "25").to_numpy()][:60]))
    return stamps if marks else _marks_from_day_column(table, stamps)


def _from_serial_numbers(table: Table, column: str) -> Stamps:
    values, rows = table.numbers(column), table.cells.index.to_numpy()
    if np.nanmedian(values) < 1e6:
        seconds = np.round((values - EXCEL_DAYS_AT_EPOCH) * 1440) * 60
        note = f"The column '{column}' of {table.source.name} was read as Excel's day numbers."
        stamps = Stamps(
            np.where((values > 10_000) & (values < 1e5), seconds, np.nan), rows, (column,), notes=(note,)
        )
        return stamps if (seconds % DAY_S > 0).any() else _with_time_of_day(table, stamps)
    seconds = values / 1000 if np.nanmedian(values) > 1e11 else values
    note = f"The column '{column}' of {table.source.name} was read as Unix time, which is in UTC."
    seconds = np.where((seconds > 0) & (seconds < 7e9), seconds, np.nan)
    return Stamps(seconds, rows, (column,), np.zeros(len(rows)), notes=(note,))


def _from_parts(table: Table) -> Stamps | None:
    parts = part_columns(table)
    year = table.source.keys.year or DEFAULT_YEAR
    if (
        "month" not in parts
        and parts.get("day") in table.number_columns
        and _counts_days(table, parts["day"])
    ):
        parts["day_of_year"] = parts["day"]
    if "month" not in parts or "day" not in parts:
        return _from_day_of_year(table, parts, year) if "day_of_year" in parts else None
    months = table.cells[parts["month"]]
    dates = pd.DataFrame(
        {
            "year": table.numbers(parts["year"]) if "year" in parts else year,
            "month": table.numbers(parts["month"])
            if parts["month"] in table.number_columns
            else months.map({name: month_number(name) for name in months.unique()}).astype(float),
            "day": table.numbers(parts["day"]),
        }
    ).fillna(0)
    notes: tuple[str, ...] = ()
    if "year" not in parts:
        if table.source.keys.year is None and ((dates.month == 2) & (dates.day == 29)).any():
            dates["year"] = year = DEFAULT_YEAR + 1
        notes = (f"The dates in {table.source.name} have no year and were taken as {year}.",)
    codes, distinct = pd.MultiIndex.from_frame(dates).factorize()
    days = np.array([day_number(*date) for date in distinct])[codes]
    columns = tuple(parts[part] for part in ("year", "month", "day") if part in parts)
    return _with_time_of_day(table, Stamps(days * DAY_S, table.cells.index.to_numpy(), columns, notes=notes))


def _counts_days(table: Table, column: str) -> bool:
    """Whether a column headed 'Day' goes past the end of any month, and so counts through the year."""
    days = table.numbers(column)
    has_time = {"hour", "period"} & set(part_columns(table)) or len(table.number_columns) > 24
    return bool(has_time and np.nanmin(days) >= 1 and 31 < np.nanmax(days) <= 366)


def _from_day_of_year(table: Table, parts: dict[str, str], year: int) -> Stamps:
    days = np.floor(table.numbers(parts["day_of_year"]))
    if table.source.keys.year is None and (days == 366).sum() > 1:
        year += 1
    years = pd.Series(table.numbers(parts["year"]) if "year" in parts else np.full(len(days), year))
    first_days = years.map({each: day_number(each, 1, 1) for each in years.dropna().unique()}).to_numpy()
    seconds = np.where((days >= 1) & (days <= 366), first_days + days - 1, np.nan) * DAY_S
    columns = tuple(parts[part] for part in ("year", "day_of_year") if part in parts)
    notes = (
        ()
        if "year" in parts
        else (f"The days in {table.source.name} have no year and were taken as {year}.",)
    )
    return _with_time_of_day(table, Stamps(seconds, table.cells.index.to_numpy(), columns, notes=notes))


def _with_time_of_day(table: Table, days: Stamps) -> Stamps:
    """Add the time from another column, if there is one."""
    others = [name for name in table.cells if name not in days.columns]
    for name in others:
        cells, sample = table.cells[name], table.cells[name].iloc[:200]
        if sample.nunique() == 1:
            continue
        # A range names its own start. An offset looks like one, but does not vary as its end does.
        is_range = (
            sample.str.fullmatch(TIME_RANGE).mean() > 0.5
            and sample.str.replace(r"^[\d:]+", "", regex=True).nunique() > 2
        )
        if is_range or sample.str.fullmatch(rf"{TIME}|\d\d?h\d\d").mean() > 0.5:
            times = read_times(cells.str.replace(TIME_RANGE, r"\1", regex=True) if is_range else cells)
            return replace(
                days,
                seconds=days.seconds + times.seconds,
                columns=(*days.columns, name),
                offset_s=_offsets(table, times.offset_s),
                marks="start" if is_range else "end" if (times.seconds == DAY_S).any() else None,
                zone=_zone_of(times),
            )
    parts = part_columns(table)
    for part in ("hour", "period"):
        if parts.get(part) in table.number_columns:
            return _with_numbered_time(table, days, parts[part], parts.get("minute"))
    return days


def _with_numbered_time(table: Table, days: Stamps, column: str, minute_column: str | None) -> Stamps:
    numbers = table.numbers(column)
    stamps = replace(days, columns=(*days.columns, column))
    lowest, highest = np.nanmin(numbers), np.nanmax(numbers)
    if minute_column is not None:
        minutes = table.numbers(minute_column)
        # Hours 1 to 24 name the hour's end; minutes within them count from its start.
        if lowest >= 1 and highest == 24 and (minutes[numbers == 24] > 0).any():
            numbers = numbers - 1
        seconds = numbers * 3600 + minutes * 60
        stamps = replace(stamps, columns=(*stamps.columns, minute_column))
    elif highest >= 2300:
        seconds = numbers // 100 * 3600 + numbers % 100 * 60
    elif (numbers % 1 > 0).any():
        seconds = np.round(numbers * (1440 if highest <= 1 else 60)) * 60
    else:
        per_day = next((count for count in (24, 48, 96, 144, 288, 1440) if highest <= count * 25 / 24), 24)
        if highest > per_day and lowest == 1:
            return _with_long_and_short_days(table, stamps, numbers, per_day)
        seconds = numbers * DAY_S / per_day
    seconds = np.where((seconds >= 0) & (seconds <= DAY_S), seconds, np.nan)
    return replace(stamps, seconds=days.seconds + seconds, marks="end" if (seconds == DAY_S).any() else None)


def _with_long_and_short_days(table: Table, days: Stamps, numbers: np.ndarray, per_day: int) -> Stamps:
    """Periods numbered through days of 23 and 25 hours, in standard time."""
    distinct, day_of_row, counts = np.unique(days.seconds, return_inverse=True, return_counts=True)
    extra_h = (counts - per_day) * 24 / per_day
    extra_h[np.abs(extra_h) != 1] = 0
    changes = np.flatnonzero(extra_h)
    if (
        not len(changes)
        or (np.diff(extra_h[changes]) == 0).any()
        or (np.diff(distinct[changes]) < 30 * DAY_S).any()
    ):
        raise table.source.error(
            f"row {days.rows[np.nanargmax(numbers)]} has the period {np.nanmax(numbers):g}, but the long and "
            "short days do not alternate as daylight saving does. Export it with full timestamps."
        )
    rank = pd.Series(numbers).groupby(day_of_row).rank(method="first").to_numpy()
    numbers = np.where(extra_h[day_of_row] != 0, rank, numbers)
    shift_h = np.cumsum(extra_h) - extra_h
    shift_h -= max(shift_h.max(), extra_h.sum())
    note = f"{table.source.name} has days of 23 or 25 hours; daylight saving was taken out of it."
    return replace(
        days,
        seconds=days.seconds + numbers * DAY_S / per_day + shift_h[day_of_row] * 3600,
        marks="end",
        in_standard_time=True,
        notes=(*days.notes, note),
    )


def _marks_from_day_column(table: Table, stamps: Stamps) -> Stamps:
    """Where another column books midnight to the day before, the stamps end their intervals."""
    midnight = stamps.seconds % DAY_S == 0
    for name in table.date_columns:
        cells = table.cells[name][midnight]
        if name in stamps.columns or cells.nunique() < 20 or table.cells[name].nunique() > len(midnight) / 2:
            continue
        days_before = stamps.seconds[midnight] / DAY_S - read_dates(table.source, split_stamps(cells)[0])[0]
        if not np.isin(days_before, (0, 1)).all() or not days_before.any():
            continue
        ends = pd.Series(np.nan, index=range(len(midnight)))
        # An odd day, such as one of 25 hours, does not change the convention.
        ends[midnight] = pd.Series(days_before).rolling(5, center=True, min_periods=1).median().to_numpy()
        starts = (ends.ffill().bfill() == 0).to_numpy()
        notes = stamps.notes
        if starts.any():
            notes += (
                f"By its column '{name}', the timestamps of {table.source.name} change from ending their "
                f"intervals to starting them at row {stamps.rows[starts][0]}; each part was read its own "
                "way.",
            )
        seconds = stamps.seconds + starts * usual_step_s(stamps.seconds)
        return replace(stamps, seconds=seconds, marks="end", notes=notes)
    return stamps


def _zone_of(times: Times) -> NamedZone | None:
    return zone_of_rows(times.zone_names) if times.zone_names else None


def _offsets(table: Table, offset_s: np.ndarray) -> np.ndarray | None:
    absent = np.isnan(offset_s)
    if absent.all():
        return None
    if absent.any():
        raise table.source.error(
            f"the timestamp in row {table.cells.index[absent][0]} has no offset from UTC, while others have one. "
            "Write them all alike."
        )
    return offset_s


def _with_named_zone(table: Table, stamps: Stamps) -> Stamps:
    zone = stamps.zone or stated_zone(table, stamps.columns)
    if zone is None and "radiation database" in normalise_heading(table.preamble_text):
        # PVGIS works in UTC without always saying so.
        return replace(stamps, offset_s=np.zeros(len(stamps.rows)))
    if zone is not None and zone.is_offset and zone.text in " ".join(stamps.columns):
        return replace(stamps, offset_s=np.full(len(stamps.rows), zone.meanings[0].offset_h * 3600))
    return replace(stamps, zone=zone)


def _refuse_unknown_form(table: Table) -> None:
    """Passing over stamps that were not understood would put the rows on the wrong days."""
    for name in table.cells:
        cells = table.cells[name].iloc[:500]
        if name not in table.number_columns and cells.nunique() > 0.9 * len(cells) > 24:
            raise table.source.error(
                f"'{cells.iloc[0][:40]}' in row {cells.index[0]} seems to be a timestamp, in a form that "
                "cannot be read. Write the timestamps like 2023-01-31 14:00."
            )


def _refuse_several_series(table: Table, stamps: Stamps) -> None:
    if table.source.keys.duplicates or pd.Index(stamps.seconds).duplicated().mean() < 0.3:
        return
    if labels := row_labels(table.cells, stamps.columns):
        raise table.source.error(
            f"it lists several series, such as '{labels[0][:40]}' and '{labels[1][:40]}'. Choose one, or add "
            f"them up by setting {table.source.section}.duplicates to 'sum'.",
            "only_rows",
            labels,
        )


def _refuse_unread(table: Table, stamps: Stamps) -> None:
    if (unread := np.isnan(stamps.seconds)).any():
        row = stamps.rows[unread][0]
        text = " ".join(table.cells.loc[row, list(stamps.columns)])[:60]
        raise table.source.error(f"'{text}' in row {row} is not a date and time. Correct or delete the row.")
