"""Putting stamped rows in order: even or uneven intervals in the site's standard time."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from hres_core.series import zones
from hres_core.series.calendar import DAY_MINUTES, DEFAULT_YEAR
from hres_core.series.clock import SiteClock, standard_time
from hres_core.series.dates import DAY_S, EPOCH, day_number
from hres_core.series.inline import LEAP_YEAR, whole_year
from hres_core.series.input_file import InputFile, counted
from hres_core.series.stamps import Stamps, usual_step_s

MAX_YEARS = 60


@dataclass(frozen=True)
class Record:
    """Readings in order of time. There may be gaps between them, but no overlaps."""

    starts: np.ndarray
    """Minutes since 1970 in standard time."""
    minutes: np.ndarray
    values: pd.DataFrame
    """A row for each interval, indexed by its row number in the file."""
    utc_offset_h: float | None
    """Of that standard time; None if neither the site nor the file says."""
    dated: bool = True
    """False for a bare column or a typical year, whose dates belong to no particular year."""
    notes: tuple[str, ...] = ()
    marks: str | None = None
    """The part of its interval that a stamp named; None if nothing showed it, and the start was taken."""
    unit: str | None = None
    """What the values were converted from; None if they stand as they were written."""

    @cached_property
    def step_minutes(self) -> int:
        """The usual length of an interval."""
        return int(np.sort(self.minutes)[len(self.minutes) // 2])

    @cached_property
    def grid_minutes(self) -> int:
        """The longest step, counted from midnight, that no interval begins or ends within."""
        return int(np.gcd.reduce(np.concatenate([self.starts, self.minutes, [DAY_MINUTES]])))

    def at(self, times: np.ndarray) -> np.ndarray:
        """The row of values in force at each of these minutes; NaN in a gap."""
        row = np.maximum(np.searchsorted(self.starts, times, side="right") - 1, 0)
        inside = (times >= self.starts[row]) & (times < self.starts[row] + self.minutes[row])
        return np.where(inside[:, None], self.values.to_numpy(dtype=float)[row], np.nan)


def minute_of(day: datetime.date) -> int:
    return (day - EPOCH).days * DAY_MINUTES


def time_of(minute: float) -> datetime.datetime:
    return datetime.datetime(1970, 1, 1) + datetime.timedelta(minutes=float(minute))


def undated_stamps(source: InputFile, rows: np.ndarray) -> Stamps:
    """Stamps for a table that has none: even steps from 1 January."""
    positions = np.arange(len(rows))
    step_minutes, year = source.keys.step_minutes, whole_year(len(rows))
    # Empty lines are gaps if only with them the year is whole.
    if year is None and (year := whole_year(rows[-1] - rows[0] + 1)):
        positions = rows - rows[0]
    if step_minutes is None:
        if year is None:
            raise source.error(
                f"there are no timestamps, and {counted(len(rows), 'row')} are not a whole year, as 8,760 "
                "hours or 35,040 quarter hours are. Check for missing or extra rows, or give the minutes "
                "between rows.",
                "step_minutes",
                (1, 5, 10, 15, 30, 60),
            )
        step_minutes = year[1]
    leap = (positions[-1] + 1) * step_minutes == 366 * DAY_MINUTES
    first_day = day_number(source.keys.year or (LEAP_YEAR if leap else DEFAULT_YEAR), 1, 1)
    note = (
        f"{source.name} has no timestamps; its rows were taken as {step_minutes}-minute steps from 1 January."
    )
    return Stamps(first_day * DAY_S + positions * step_minutes * 60.0, rows, marks="start", notes=(note,))


def build_record(
    source: InputFile, stamps: Stamps, values: pd.DataFrame, clock: SiteClock, *, assume: bool = True
) -> Record:
    """``values`` has a row for each stamp. Rows with no value at all become gaps.

    Without ``assume``, the caller settles a zone or a convention that the file leaves open.
    """
    notes = list(stamps.notes)
    if usual_step_s(stamps.seconds) < 45:
        raise source.error("the rows are less than a minute apart. Export them at one minute or more.")
    stamps = _without_jitter(source, stamps, notes)
    values = values.set_axis(stamps.rows)
    if np.sign(np.diff(stamps.seconds)).sum() < 0:
        stamps, values = _rows(stamps, slice(None, None, -1)), values.iloc[::-1]
        notes.append(f"{source.name} lists the newest row first and was turned round.")
    stamps = _midnights_moved(source, stamps, notes)
    step_s = usual_step_s(stamps.seconds)
    stamps = _last_minutes_closed(source, stamps, step_s, notes)
    stamps = replace(
        stamps,
        marks=_marks(source, stamps, step_s, notes) if assume else _evident_marks(source, stamps, step_s),
    )

    present = values.notna().any(axis=1).to_numpy()
    if not present.any():
        raise source.error("every value is missing. Choose another column, or export the file again.")
    stamps, kept, typical = _as_one_year(source, stamps, step_s, notes)
    seconds, offset_h = standard_time(source, stamps, present, step_s, clock, notes)
    if seconds is None:
        seconds = stamps.seconds
        if assume and step_s < DAY_S and stamps.columns and not stamps.in_standard_time:
            how = "names no time zone and was" if stamps.zone is None else "was"
            notes.append(f"{source.name} {how} taken to be in the site's standard time.")
    kept &= ~np.isnan(seconds)
    seconds, values = _in_order(source, seconds[kept], values[kept], notes)

    times = (seconds // 60).astype(np.int64)
    if stamps.marks == "end":
        minutes = _lengths(source, -times[::-1], notes)[::-1]
        starts = times - minutes
    else:
        minutes = _lengths(source, times, notes)
        starts = times - (int(step_s // 120) if stamps.marks == "middle" else 0)
    dated = not typical and (bool(stamps.columns) or source.keys.year is not None)
    return Record(starts, minutes, values, offset_h, dated, tuple(notes), stamps.marks)


def joined(sources: list[InputFile], records: list[Record]) -> Record:
    """Several files' records as one. Where they overlap they must agree."""
    if len(records) == 1:
        return records[0]
    for source, record in zip(sources, records, strict=True):
        if not record.dated:
            raise source.error(
                "it has no dates of its own, so it cannot be joined to other files.", "more_files"
            )
    starts = np.concatenate([record.starts for record in records])
    order = np.argsort(starts, kind="stable")
    starts, minutes = starts[order], np.concatenate([record.minutes for record in records])[order]
    values = pd.concat([record.values for record in records]).iloc[order]
    again = pd.DataFrame(np.column_stack([starts, minutes, values])).duplicated().to_numpy()
    starts, minutes, values = starts[~again], minutes[~again], values[~again]
    if (overlap := np.diff(starts) < minutes[:-1]).any():
        raise sources[0].error(
            "it and the further files give different readings for "
            f"{time_of(starts[1:][overlap][0]):%Y-%m-%d %H:%M}. Each should cover its own period.",
            "more_files",
        )
    notes = [note for record in records for note in record.notes]
    if again.any():
        notes.append(
            f"{sources[0].name} and the further files share {counted(again.sum(), 'row')}, counted once."
        )
    return Record(starts, minutes, values, records[0].utc_offset_h, notes=tuple(notes))


def _rows(stamps: Stamps, which: slice) -> Stamps:
    offset_s = None if stamps.offset_s is None else stamps.offset_s[which]
    return replace(stamps, seconds=stamps.seconds[which], rows=stamps.rows[which], offset_s=offset_s)


def _without_jitter(source: InputFile, stamps: Stamps, notes: list[str]) -> Stamps:
    """To whole minutes; or to whole steps, where a logger writes each row a few seconds early or late."""
    step_s = round(usual_step_s(stamps.seconds) / 60) * 60
    late_s = (stamps.seconds + step_s / 2) % step_s - step_s / 2
    near = np.abs(late_s) <= min(90, step_s / 5)
    if near.mean() > 0.99 and late_s.std() > 0 and (late_s != 0).mean() > 0.3:
        notes.append(f"The timestamps of {source.name} wander by seconds and were rounded to whole steps.")
        stamps = replace(stamps, seconds=stamps.seconds - late_s * near)
    return replace(stamps, seconds=np.round(stamps.seconds / 60) * 60)


def _midnights_moved(source: InputFile, stamps: Stamps, notes: list[str]) -> Stamps:
    """Some meters close each day with a row stamped 00:00 of that same day."""
    midnight = stamps.seconds % DAY_S == 0
    back_s = -np.diff(stamps.seconds, prepend=stamps.seconds[0])
    closing = midnight & (back_s > DAY_S / 2) & (back_s < DAY_S)
    if closing.sum() <= midnight.sum() / 2:
        return stamps
    notes.append(
        f"In {source.name}, {counted(midnight.sum(), 'midnight row')} carried the date of the day just ended "
        "and now close that day."
    )
    return replace(stamps, seconds=stamps.seconds + midnight * DAY_S, marks="end")


def _evident_marks(source: InputFile, stamps: Stamps, step_s: float) -> str | None:
    """What the stamps mark, by the scenario, the file, or where in the day the record starts and ends."""
    if source.keys.stamps and stamps.columns:
        return source.keys.stamps
    if stamps.marks is not None or step_s >= DAY_S:
        return stamps.marks
    first_s, last_s = stamps.seconds.min() % DAY_S, stamps.seconds.max() % DAY_S
    if first_s == step_s and last_s == 0:
        return "end"
    return "middle" if first_s == step_s / 2 and last_s == DAY_S - step_s / 2 else None


def _marks(source: InputFile, stamps: Stamps, step_s: float, notes: list[str]) -> str | None:
    marks = _evident_marks(source, stamps, step_s)
    first_s, last_s = stamps.seconds.min() % DAY_S, stamps.seconds.max() % DAY_S
    if marks is None and step_s < DAY_S:
        if first_s == step_s and last_s == DAY_S - step_s and stamps.offset_s is None and stamps.zone is None:
            raise source.error(
                "the first row looks like the end of an interval and the last like a start. Say which the "
                "timestamps mark.",
                "stamps",
                ("start", "end"),
            )
        notes.append(f"The timestamps of {source.name} were taken to mark the start of each interval.")
    if marks in ("end", "middle"):
        notes.append(f"The timestamps of {source.name} were read as marking the {marks} of each interval.")
    return marks


def _last_minutes_closed(source: InputFile, stamps: Stamps, step_s: float, notes: list[str]) -> Stamps:
    """Some meters stamp an interval with its last minute: 00:14, 00:29 and so on, or 23:59 for midnight."""
    short = stamps.seconds % step_s == step_s - 60
    if step_s < 300 or not short.any():
        return stamps
    only_midnights = (stamps.seconds[stamps.seconds % step_s > 0] % DAY_S == DAY_S - 60).all()
    if not (short.all() or (only_midnights and not (stamps.seconds % DAY_S == 0).any())):
        return stamps
    notes.append(
        f"In {source.name}, {counted(short.sum(), 'stamp')} a minute short of an interval's end were "
        "rounded up."
    )
    return replace(stamps, seconds=stamps.seconds + 60 * short, marks="end")


def _as_one_year(
    source: InputFile, stamps: Stamps, step_s: float, notes: list[str]
) -> tuple[Stamps, np.ndarray, bool]:
    """Give a typical year, whose months come from different years, a single one. Also the rows to keep."""
    kept = np.ones(len(stamps.seconds), dtype=bool)
    lead_s = step_s if stamps.marks == "end" else 0
    times = zones.as_times(stamps.seconds - lead_s)
    months, counts = np.unique(times.year * 12 + times.month, return_counts=True)
    # A change of zone moves a few hours of each month into its neighbour.
    months = months[counts > 0.03 * counts.max()]
    if len(months) != 12 or len(np.unique(months % 12)) != 12 or np.ptp(months) == 11:
        if np.ptp(stamps.seconds) > MAX_YEARS * 366 * DAY_S:
            row = stamps.rows[np.argmax(np.abs(stamps.seconds - np.median(stamps.seconds)))]
            raise source.error(f"the dates span over {MAX_YEARS} years. Check the date in row {row}.")
        return stamps, kept, False
    leap_day = (times.month == 2) & (times.day == 29)
    day_of_year = times.day_of_year - (times.is_leap_year & (times.day_of_year >= 60))
    seconds = (day_number(DEFAULT_YEAR, 1, 1) + day_of_year.to_numpy(dtype=float) - 1) * DAY_S
    seconds = seconds + (stamps.seconds - lead_s) % DAY_S
    kept = ~(leap_day & np.isin(seconds, seconds[~leap_day]))
    dropped = "; its 29 February was left out" if not kept.all() else ""
    notes.append(f"{source.name} is a typical year, with months from different years{dropped}.")
    return replace(stamps, seconds=seconds + lead_s, in_standard_time=True), kept, True


def _in_order(
    source: InputFile, seconds: np.ndarray, values: pd.DataFrame, notes: list[str]
) -> tuple[np.ndarray, pd.DataFrame]:
    if not len(seconds):
        raise source.error("no rows are left to read. Check its time zone.")
    if (np.diff(seconds) < 0).any():
        notes.append(f"The rows of {source.name} were not in order of time and were sorted.")
    order = np.argsort(seconds, kind="stable")
    seconds, values = seconds[order], values.iloc[order]
    again = np.diff(seconds, prepend=np.nan) == 0
    if not again.any():
        return seconds, values
    same = values.groupby(seconds)
    differs = (same.max() > same.min()).any(axis=1)
    rule = source.keys.duplicates
    if rule is None and differs.any():
        first, second = values.index[seconds == differs.idxmax()][:2]
        raise source.error(
            f"rows {first} and {second} have the same time but different values, as do "
            f"{counted(differs.sum(), 'stamp')} in all. Say what to take: 'sum' suits several meters in one "
            "list. If the clocks changed then, give the file's time zone instead.",
            "duplicates",
            ("mean", "sum", "first", "last"),
        )
    merged = same.sum(min_count=1) if rule == "sum" else same.agg(rule or "first")
    notes.append(
        f"In {source.name}, {counted(again.sum(), 'row')} repeated a timestamp, the first being row "
        f"{values.index[again][0]}; {f'the {rule} was taken' if rule else 'each reading was counted once'}."
    )
    return seconds[~again], merged.set_axis(values.index[~again])


def _lengths(source: InputFile, times: np.ndarray, notes: list[str]) -> np.ndarray:
    """How long each reading lasts: until the next, unless that is so far off that it leaves a gap."""
    if len(times) == 1:
        raise source.error("every row has the same time. Name the column of timestamps.", "time_column")
    apart = pd.Series(np.diff(times))
    if apart.min() == apart.max():
        return np.full(len(times), apart.iloc[0])
    # The step may change within a file, as when a meter is replaced.
    local = apart.rolling(25, center=True, min_periods=1).quantile(0.5, interpolation="lower")
    usual = float(apart.quantile(0.5, interpolation="lower"))
    on_grid = (apart % local == 0).mean() >= 0.98 and (apart == local).mean() >= 0.7
    if on_grid:
        minutes = np.minimum(apart, local)
        steps = minutes.value_counts()
        if len(often := sorted(steps.index[steps > 24].astype(int))) > 1:
            notes.append(
                f"{source.name} has stretches with steps of {' and '.join(map(str, often))} minutes."
            )
    else:
        minutes = apart.where(apart <= max(60, 4 * usual), usual)
        notes.append(
            f"The rows of {source.name} are unevenly spaced; each reading holds for its own interval."
        )
    last = minutes.iloc[-1] if usual <= DAY_MINUTES else minutes.max()
    return np.append(minutes, last).astype(np.int64)
