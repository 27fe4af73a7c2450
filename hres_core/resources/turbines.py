"""Power curves: the manufacturers' that come with windpowerlib, or the user's own."""

from __future__ import annotations

import difflib
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution

import numpy as np
import pandas as pd

from hres_core.errors import Fault, InputError
from hres_core.scenario.plant import WindTurbine

DEFAULT_TURBINE = "E-115/3000"
STANDARD_DENSITY_KG_M3 = 1.225
BETZ_LIMIT = 16 / 27
LOWEST_CUT_OUT_M_S = 20.0


@dataclass(frozen=True)
class PowerCurve:
    """Power at standard air density. The turbine stops above the last speed."""

    speed_m_s: np.ndarray
    power_mw: np.ndarray
    rated_mw: float


def turbine_names() -> list[str]:
    """The types in the library. The number after the stroke is the rating in kW."""
    return sorted(_library())


def power_curve(turbine: WindTurbine) -> PowerCurve:
    """The turbine's curve. A curve of the user's own is rated at its peak."""
    if turbine.power_curve_m_s_kw is not None:
        speed_m_s, power_kw = np.array(turbine.power_curve_m_s_kw).T
        return PowerCurve(speed_m_s, power_kw / 1000, float(power_kw.max()) / 1000)
    name = DEFAULT_TURBINE if turbine.turbine is None else turbine.turbine
    if name not in _library():
        close = difflib.get_close_matches(name.upper(), turbine_names(), n=3, cutoff=0.4)
        hint = f"Choose one such as {', '.join(close or [DEFAULT_TURBINE])}"
        message = f"'{name}' is not in the turbine library. {hint}, or give your own power curve."
        raise InputError(Fault(message, key="turbine", choices=tuple(turbine_names())))
    return _library()[name]


@cache
def _library() -> dict[str, PowerCurve]:
    """The library's curves, less those that break the Betz limit or are cut short."""
    # The tables are read in place: importing windpowerlib would load its download client too.
    curves_w, facts = (
        pd.read_csv(str(distribution("windpowerlib").locate_file(f"windpowerlib/oedb/{name}")), index_col=0)
        for name in ("power_curves.csv", "turbine_data.csv")
    )
    library = {}
    for name, row in curves_w.iterrows():
        speed_m_s, power_w = row.dropna().index.to_numpy(float), row.dropna().to_numpy(float)
        swept_m2 = np.pi * float(facts["rotor_diameter"][name]) ** 2 / 4
        in_the_wind_w = 0.5 * STANDARD_DENSITY_KG_M3 * swept_m2 * speed_m_s**3
        if np.all(power_w <= BETZ_LIMIT * in_the_wind_w) and speed_m_s[-1] >= LOWEST_CUT_OUT_M_S:
            library[str(name)] = PowerCurve(
                speed_m_s, power_w / 1e6, float(facts["nominal_power"][name]) / 1e6
            )
    return library
