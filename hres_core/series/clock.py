"""From the clock that a file's stamps are on to the site's standard time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from hres_core.series import zones
from hres_core.series.input_file import InputFile, counted
from hres_core.series.stamps import Stamps
from hres_core.series.zone_names import Meaning, NamedZone
from hres_core.series.zones import HOUR_S, utc_label

_FEW_GAPS = 10


@dataclass(frozen=True)
class SiteClock:
    utc_offset_h: float | None = None
    time_zone: str | None = None


def standard_time(
    source: InputFile, stamps: Stamps, present: np.ndarray, step_s: float, clock: SiteClock, notes: list[str]
) -> tuple[np.ndarray | None, float | None]:
    """The stamps in standard time, or None if nothing gives their zone; and its offset from UTC."""
    keys, seconds = source.keys, stamps.seconds
    year = zones.as_times(np.median(seconds, keepdims=True))[0].year
    is_open = keys.utc_offset_h is None and stamps.offset_s is None
    named = stamps.zone if is_open and not keys.time_zone else None
    zone, lead_s, named_h = None, 0.0, None
    if is_open and not stamps.in_standard_time and stamps.columns:
        shown = _telling_stamps(seconds, present, step_s)
        zone, lead_s = _daylight_saving(source, stamps, shown, step_s, clock, named)
    if named is not None and named.meanings:
        meaning = _meant(source, named, zone, clock)
        zone = zone or _implied_rules(named, meaning, stamps, np.sort(seconds[present]), year)
        named_h = _named_offset_h(source, named, meaning, zone, year, notes)
    elif named is not None:
        notes.append(
            f"{source.name} gives its time zone as '{named.text}', which is not a name that HRES knows. If "
            f"that is not the site's time, give {source.section}.{_offset_key(source)}."
        )
    if zone is not None:
        utc_s = zones.clock_to_utc_s(seconds - lead_s, zone) + lead_s
        own_h = zones.standard_offset_h(zone, year)
        notes.append(f"{source.name} was read in clock time, with the daylight saving of {zone} taken out.")
        if (never := np.isnan(utc_s) & present).any():
            notes.append(
                f"In {source.name}, {counted(never.sum(), 'row')} fell in an hour that the clocks skipped "
                f"and went unused, the first being row {stamps.rows[never][0]}."
            )
        if named_h is not None:
            utc_s, own_h = utc_s + (own_h - named_h) * HOUR_S, named_h
        elif zone not in (keys.time_zone, clock.time_zone):
            return utc_s + own_h * HOUR_S, clock.utc_offset_h
    elif stamps.offset_s is not None and keys.utc_offset_h is None:
        utc_s, own_h = seconds - stamps.offset_s, float(stamps.offset_s.min()) / HOUR_S
        if keys.time_zone and not stamps.offset_s.any():
            raise source.error(
                "its timestamps are in UTC, so they are not in this time zone. Remove it.", "time_zone"
            )
    elif named_h is not None:
        utc_s, own_h = seconds - named_h * HOUR_S, named_h
    elif keys.utc_offset_h is not None or keys.time_zone:
        own_h = zones.standard_offset_h(keys.time_zone, year) if keys.time_zone else keys.utc_offset_h or 0.0
        utc_s = seconds - own_h * HOUR_S
    else:
        return None, clock.utc_offset_h
    site_h = own_h if clock.utc_offset_h is None else clock.utc_offset_h
    if site_h != own_h:
        notes.append(f"{source.name} was moved from {utc_label(own_h)} to the site's {utc_label(site_h)}.")
    return utc_s + site_h * HOUR_S, site_h


def _telling_stamps(seconds: np.ndarray, present: np.ndarray, step_s: float) -> np.ndarray:
    """Sorted. An empty row may be the hour that the clocks skipped, unless even rows have many such gaps."""
    gaps = np.count_nonzero(present[:-1] & ~present[1:])
    is_even = (np.diff(np.sort(seconds)) == step_s).all()
    return np.sort(seconds if is_even and gaps > _FEW_GAPS else seconds[present])


def _offset_key(source: InputFile) -> str:
    return "wind_utc_offset_h" if source.file_key == "wind_file" else "utc_offset_h"


def _meant(source: InputFile, named: NamedZone, shown_rules: str | None, clock: SiteClock) -> Meaning:
    """The dates on which the stamps' clocks change, or else the site's own time, choose among meanings."""
    if shown := [meaning for meaning in named.meanings if shown_rules and meaning.rules == shown_rules]:
        return shown[0]
    named = named.at_site(clock.utc_offset_h)
    by_offset = {meaning.offset_h: meaning for meaning in reversed(named.meanings)}
    if len(by_offset) == 1 and not named.doubtful:
        return named.meanings[0]
    listed = " or ".join(
        f"{utc_label(offset_h)}{f' ({meaning.place})' if meaning.place else ''}"
        for offset_h, meaning in sorted(by_offset.items())
    )
    rules = [meaning.rules for meaning in named.meanings if meaning.rules]
    if named.clock_time != "no" and len(rules) == len(by_offset) and source.file_key != "wind_file":
        raise source.error(f"it names {named.text}, which may be {listed}. Say which.", "time_zone", rules)
    choices = sorted(by_offset)
    if named.doubtful and clock.utc_offset_h is not None:
        listed += f", or no time zone at all, which leaves the site's {utc_label(clock.utc_offset_h)}"
        choices.append(clock.utc_offset_h)
    raise source.error(
        f"it names {named.text}, which may be {listed}. Give its timestamps' offset from UTC.",
        _offset_key(source),
        choices,
    )


def _implied_rules(
    named: NamedZone, meaning: Meaning, stamps: Stamps, seconds: np.ndarray, year: int
) -> str | None:
    """The daylight saving that the name implies, for stamps that show none."""
    rules = meaning.rules
    if (
        rules is None
        or named.clock_time == "no"
        or stamps.in_standard_time
        or not zones.changes_clocks(rules, year)
    ):
        return None
    return rules if named.clock_time == "yes" or zones.clock_changes_shown(seconds, rules) >= 0 else None


def _named_offset_h(
    source: InputFile, named: NamedZone, meaning: Meaning, rules: str | None, year: int, notes: list[str]
) -> float:
    """The offset of the stamps, once any daylight saving under ``rules`` has been taken out."""
    if meaning.place == meaning.rules:
        offset_h = zones.standard_offset_h(meaning.place, year)
    else:
        offset_h = meaning.standard_h if rules else meaning.offset_h
    note = f"{source.name} names {named.text}, which was read as {utc_label(offset_h)}"
    if rules is None and meaning.rules and zones.changes_clocks(meaning.rules, year):
        note += " all year, since its timestamps show no change of the clocks"
    notes.append(f"{note}.")
    return offset_h


def _daylight_saving(
    source: InputFile,
    stamps: Stamps,
    seconds: np.ndarray,
    step_s: float,
    clock: SiteClock,
    named: NamedZone | None,
) -> tuple[str | None, float]:
    """The zone whose clock changes the stamps show, and how long before its stamp a row meets them."""
    given = source.keys.time_zone
    # An interval that ends as the clocks change may be stamped in the old time or in the new.
    leads = (step_s, 0.0) if stamps.marks == "end" and step_s <= HOUR_S else (0.0,)
    by_name = [meaning.rules for meaning in named.meanings] if named else []
    known = [zone for zone in (*by_name, clock.time_zone, *zones.DAYLIGHT_SAVING_RULES) if zone]
    if given is None and stamps.long_days:
        given = next((zone for zone in known if zones.clocks_go_back(np.array(stamps.long_days), zone)), None)
    if given is None and (step_s > HOUR_S or (np.diff(seconds) == step_s).all()):
        return None, 0.0
    candidates = [given] if given else known
    shown = {
        (zone, lead): zones.clock_changes_shown(seconds - lead, zone) for zone in candidates for lead in leads
    }
    best = max(shown, key=shown.__getitem__)
    return best if given or shown[best] > 0 else (None, 0.0)
