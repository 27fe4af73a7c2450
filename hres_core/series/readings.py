"""One quantity out of a table: which column, in what unit, at what times."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from hres_core.scenario.inputs import LoadInput, SeriesInput
from hres_core.series.blocks import BLOCK_COLUMN
from hres_core.series.clock import SiteClock
from hres_core.series.grid import read_grid
from hres_core.series.input_file import InputFile, counted, normalise_heading
from hres_core.series.nem12 import is_meter_data_file
from hres_core.series.nem12_load import read_nem12
from hres_core.series.record import Record, build_record, undated_stamps
from hres_core.series.stamps import Stamps, read_stamps, usual_step_s
from hres_core.series.table import Table, read_table
from hres_core.series.units import (
    POWER_UNITS,
    PRICE_FACTORS,
    Quantity,
    power_units,
    typed_factor,
    unit_words,
    units_for,
)
from hres_core.series.value_column import hour_columns, unfolded, value_column

# Cold, bright hours take an array somewhat above its rating.
HIGHEST_SHARE = 1.5
# A negative this small beside the largest value is rounding, not a reading.
ROUNDING = 1e-6
_PER = r"[ _]?(?:/|p[eoa]r|pro|kwh)"
_CENTS = (
    rf"¢|(?<![a-z])(?:(?:c|p|(?:us|au|nz|za|ca|eu|eur|usd|aud)c){_PER}"
    r"|(?:ct[smv]?s?|cvos?|(?:euro|us)?cents?|centavos?|centim[eo]s?|pence|[oø]re|paise|sen|kobo|ngwee|thebe)(?![a-z]))"
)


@lru_cache(maxsize=8)
def read_record(source: InputFile, quantity: Quantity, clock: SiteClock) -> Record:
    """The file's readings in MW, per MWh or as a share; not yet scaled or cleaned."""
    keys = source.keys
    assert isinstance(keys, LoadInput | SeriesInput)
    with source.reading("a table"):
        grid = read_grid(source)
        if is_meter_data_file(grid.cells):
            notes, table, column = list(grid.notes), None, ""
            meter = read_nem12(source, grid.cells, clock, notes)
            stamps, values = meter.stamps, meter.values
        else:
            table = read_table(source)
            notes = list(table.notes)
            column, stamps, values = _stamped_values(table, quantity, notes)
        values = _checked(source, values, stamps.rows, quantity, notes)
        running_total = getattr(keys, "running_total", None)
        if running_total:
            stamps = replace(stamps, marks="instant")
        record = build_record(source, stamps, pd.DataFrame({"value": values}), clock)
        if running_total:
            record = _from_register(source, record, notes)
        elif quantity == "power" and running_total is None and _is_register(record):
            in_load = isinstance(keys, LoadInput)
            raise source.error(
                "the readings only ever rise, like a meter's running total. "
                + ("Say whether they are one." if in_load else "Give the rise in each interval."),
                "running_total" if in_load else None,
                (True, False) if in_load else (),
            )
        if table is None:
            unit = meter.unit if quantity == "power" else keys.unit
        else:
            unit = _unit(table, column, keys.unit, quantity, notes)
        if quantity == "power" and keys.unit is None and record.step_minutes != 60:
            _refuse_power_per_hour(source, column)
        if quantity != "power" and unit is not None:
            notes.append(f"{source.name} was read {'' if 'per_' in unit else 'in '}{unit.replace('_', ' ')}.")
        elif quantity in ("price", "other"):
            notes.append(
                f"{source.name} names no unit that is converted; its values were taken as they stand."
            )
        return replace(_in_our_unit(source, record, unit, quantity), notes=(*notes, *record.notes))


def _stamped_values(table: Table, quantity: Quantity, notes: list[str]) -> tuple[str, Stamps, np.ndarray]:
    """The heading of the readings, their stamps and their values."""
    source, stamps = table.source, read_stamps(table)
    if stamps is not None and (hours := hour_columns(table, stamps)):
        notes.append(f"{source.name} was read as a row a day, with {len(hours)} columns for its intervals.")
        return next(iter(hours)), *unfolded(table, stamps, hours)
    column = value_column(table, stamps, getattr(source.keys, "column", None), quantity, notes)
    values = table.readings(column)
    if stamps is None:
        stamps = undated_stamps(source, table.cells.index.to_numpy())
        _refuse_hourly_years(source, values, stamps)
    return column, stamps, values


def _checked(
    source: InputFile, values: np.ndarray, rows: np.ndarray, quantity: Quantity, notes: list[str]
) -> np.ndarray:
    """Count the missing readings, and settle negative ones where the quantity cannot be negative."""
    values = values.copy()
    if np.isnan(values).all():
        return values
    # A meter's error code, when nothing else comes near it.
    nines = np.isin(values, (9999, 99999, 999999, 9999.9, 9999.99, 99999.9))
    if quantity != "price" and 0 < nines.mean() < 0.5:
        values[nines & (values > 3 * np.nan_to_num(values[~nines]).max())] = np.nan
    if (missing := np.isnan(values)).any():
        notes.append(
            f"{source.name} has {counted(missing.sum(), 'missing reading')} (empty, NaN or a code such as "
            f"-999), the first in row {rows[missing][0]}."
        )
    if quantity not in ("power", "share"):
        return values
    if getattr(source.keys, "zeros", None) == "missing" and (zero := values == 0).any():
        values[zero] = np.nan
        notes.append(f"In {source.name}, {counted(zero.sum(), 'zero reading')} became gaps.")
    rule = getattr(source.keys, "negatives", None)
    if rule == "flip":
        values = 0.0 - values
        notes.append(f"Every sign in {source.name} was flipped.")
    negative = values < 0
    real = values < -ROUNDING * np.abs(np.nan_to_num(values)).max()
    if real.any() and rule in (None, "flip"):
        what = counted(real.sum(), "negative reading")
        what += f", the first being {values[real][0]:g} in row {rows[real][0]}"
        if not isinstance(source.keys, LoadInput):
            raise source.error(
                f"it has {what}. Correct them, or empty the cells to have them filled as gaps."
            )
        raise source.error(
            f"it has {what}. Say whether to set them to zero, fill them as missing, or flip every sign.",
            "negatives",
            ("zero", "missing", "flip"),
        )
    if negative.any():
        values[negative] = np.nan if rule == "missing" else 0.0
        notes.append(
            f"In {source.name}, {counted(negative.sum(), 'negative reading')}, the first in row "
            f"{rows[negative][0]}, became {'gaps' if rule == 'missing' else 'zero'}."
        )
    return values


def _unit(table: Table, column: str, given: str | None, quantity: Quantity, notes: list[str]) -> str | None:
    """The unit that the scenario or the file gives. Only power must have one."""
    source = table.source
    if typed_factor(given, quantity, 60) is None:
        raise source.error(
            f"{given} is not a unit of this quantity. Choose one that is.", "unit", units_for(quantity)
        )
    if quantity == "power":
        return _power_unit(table, column, given, notes)
    if given is not None:
        return given
    heading = unit_words(f"{column} {table.cells[column].iloc[0]}")
    if quantity == "share":
        return "percent" if re.search("%|per ?cent|por ?c[ie]+nt|prozent", heading) else None
    if quantity == "price":
        for pattern, coin, scale in ((_CENTS, "cents", 0.01), (rf"(?<![a-z])mills?{_PER}", "mills", 0.001)):
            if re.search(pattern, heading):
                raise source.error(
                    f"'{column}' seems to be in {coin}. Give the unit, and a scale of {scale} if so.",
                    "unit",
                    PRICE_FACTORS,
                )
        return "per_kWh" if "kwh" in heading else "per_MWh" if "mwh" in heading else None
    if re.search(
        r"(?<![a-z])(?:kg.*kwh|t(?:on|co|[ /_]).*mwh|(?:lbs?|pounds)(?![a-z]|co).*wh|lbs?co.*wh)", heading
    ):
        raise source.error(
            f"'{column}' does not seem to be in kg per MWh. Choose per kWh for kg per kWh or t per MWh; for "
            "pounds choose per MWh and a scale of 0.4536.",
            "unit",
            PRICE_FACTORS,
        )
    return None


def _in_our_unit(source: InputFile, record: Record, unit: str | None, quantity: Quantity) -> Record:
    factor: float | np.ndarray = typed_factor(unit, quantity, 60) or 1.0
    if quantity == "power" and str(unit).endswith("h"):
        factor = factor * 60 / record.minutes
    elif getattr(source.keys, "running_total", None):
        raise source.error(
            f"a running total is energy, not {unit}. Give its unit.", "unit", ("kWh", "MWh", "Wh", "GWh")
        )
    values = record.values.mul(factor, axis=0)
    highest = values["value"].max() * getattr(source.keys, "scale", 1.0)
    if quantity == "share" and highest > HIGHEST_SHARE:
        raise source.error(
            f"row {values['value'].idxmax()} gives an output of {highest:g} times the plant's size. Give the "
            "unit, or a scale of one over the size of the plant that was measured.",
            "unit",
            ("percent", "W/kW"),
        )
    return replace(record, values=values, unit=unit)


def _power_unit(table: Table, column: str, given: str | None, notes: list[str]) -> str:
    source, cells = table.source, table.cells
    in_cells = cells[column].str.replace(r"^[^A-Za-z]*(?:[eE][-+]?\d+)?", "", regex=True).unique()
    unit_columns = [
        name
        for name in cells
        if re.fullmatch(rf"units?|unidad(?:es)?|uom|{BLOCK_COLUMN}", normalise_heading(name))
    ]
    stated = power_units(
        " ~ ".join([*in_cells, *(unit for name in unit_columns for unit in cells[name].unique())])
    )
    if len(stated) > 1:
        raise source.error(f"its rows mix {' and '.join(sorted(stated))}. Keep the rows of one unit.")
    stated = stated or power_units(column)
    if not stated:
        titles = [" ".join(row) for row in table.preamble[:-1]] + [
            " ".join(row[:1]) for row in table.preamble[-1:]
        ]
        # A size, such as '20 MW concentrator', is not the unit of the table.
        stated = power_units(re.sub(r"(?i)\d ?[kmg]wh?", "", " ~ ".join(titles)))
    if given is not None:
        if len(stated) == 1 and given not in stated:
            notes.append(f"{source.name} says {stated.pop()}, but was read in {given} as the scenario asks.")
        return given
    if len(stated) != 1 or re.search(
        r"(?<!\d)1?000(?!\d)|10\^|thousand|miles de|va(?![a-z])(?<=[km]va)", normalise_heading(column)
    ):
        raise source.error(
            f"it does not say plainly what unit '{column}' is in. Choose it; energy is per row, and HOMER's "
            "load files are in kW.",
            "unit",
            POWER_UNITS,
        )
    unit = stated.pop()
    notes.append(
        f"{source.name} was read in {unit}{' per interval' if unit.endswith('h') else ''}, as it states."
    )
    return unit


def _refuse_power_per_hour(source: InputFile, column: str) -> None:
    """People write 'kW per hour' for kWh and for kW. In hourly rows the two are the same."""
    if found := re.search(r"(?<![a-z])([km])w ?(?:/|p[eo]r) ?h(?:r|our|ora)?(?![a-z])", unit_words(column)):
        power = "kW" if found[1] == "k" else "MW"
        raise source.error(
            f"'{column}' may be each row's energy or its mean power. Say which.", "unit", (f"{power}h", power)
        )


def _is_register(record: Record) -> bool:
    rises = record.values["value"].dropna().diff().iloc[1:]
    return len(rises) > 100 and (rises < 0).mean() < 0.002 and (rises > 0).mean() > 0.3


def _from_register(source: InputFile, record: Record, notes: list[str]) -> Record:
    """The energy between each reading of a running total and the next."""
    known = record.values["value"].notna().to_numpy()
    starts, totals = record.starts[known], record.values[known]
    if len(totals) < 2:
        raise source.error("a running total needs at least two readings. Give a longer record.")
    used = totals.diff().iloc[1:]
    fell = (used["value"] < 0).to_numpy()
    # After a fall, the next rise may only be the total coming back.
    doubtful = fell | np.append(False, fell[:-1]) | (np.diff(starts) > max(2 * record.step_minutes, 1440))
    used[doubtful] = np.nan
    notes.append(f"{source.name} was read as a running total, taking the rise between readings.")
    if fell.any():
        notes.append(
            f"The total in {source.name} falls {counted(fell.sum(), 'time')}, first in row "
            f"{used.index[fell][0]}. Each is taken as a reset, and leaves a gap."
        )
    return replace(record, starts=starts[:-1], minutes=np.diff(starts), values=used)


def _refuse_hourly_years(source: InputFile, values: np.ndarray, stamps: Stamps) -> None:
    """Two years of hours have as many rows as one of half hours. The daily rhythm tells them apart."""
    per_day = round(86_400 / usual_step_s(stamps.seconds))
    if source.keys.step_minutes or per_day <= 24 or per_day % 24 or np.isnan(values).all():
        return
    swings = np.nan_to_num(values - np.nanmean(values))
    hourly, assumed = (
        abs(swings @ np.exp(2j * np.pi * np.arange(len(values)) / rows)) for rows in (24, per_day)
    )
    if hourly > 5 * assumed and hourly > 0.1 * np.abs(swings).sum():
        raise source.error(
            f"there are no timestamps, and its rows may be one year or {per_day // 24} years of hours. Give "
            "the minutes between rows.",
            "step_minutes",
            (60, 1440 // per_day),
        )
