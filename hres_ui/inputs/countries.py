"""Coarse outlines of the world's countries, and the country that a place is in. Nothing is fetched."""

from __future__ import annotations

import json
from functools import cache

import numpy as np

from hres_ui.layout import TOP_LEVEL

_STEPS_PER_DEG = 100
_KM_PER_DEG = 111.2
_BORDER_KM = 15.0
"""Simplifying moved 99 % of the outlines' points by less than 8 km."""
_NEARBY_KM = 300.0


@cache
def outlines() -> dict[str, list[np.ndarray]]:
    """Each country's closed rings, as rows of longitude and latitude in degrees."""
    countries = json.loads((TOP_LEVEL / "assets" / "countries.json").read_bytes())["countries"]

    def ring_of(steps: list[int]) -> np.ndarray:
        points = np.reshape(steps, (-1, 2)).cumsum(axis=0) / _STEPS_PER_DEG
        return np.vstack([points, points[:1]])

    return {name: [ring_of(steps) for steps in rings] for name, rings in countries.items()}


@cache
def _edges() -> dict[str, np.ndarray]:
    """A row for each edge: the longitude and latitude of one end, then of the other."""
    return {
        name: np.vstack([np.hstack([ring[:-1], ring[1:]]) for ring in rings])
        for name, rings in outlines().items()
    }


def country_at(latitude: float, longitude: float) -> str | None:
    for name, edges in _edges().items():
        x1, y1, x2, y2 = edges[(edges[:, 1] > latitude) != (edges[:, 3] > latitude)].T
        # From inside, a line due east crosses the outline an odd number of times.
        if np.count_nonzero(x1 + (latitude - y1) * (x2 - x1) / (y2 - y1) > longitude) % 2:
            return name
    return None


def _distance_km(edges: np.ndarray, latitude: float, longitude: float) -> float:
    """To the nearest edge, on a flat map around the place, which is good for a few hundred km."""
    km_per_deg = _KM_PER_DEG * np.array([np.cos(np.radians(latitude)), 1])
    start = edges[:, :2] - [longitude, latitude]
    start[:, 0] = (start[:, 0] + 180) % 360 - 180
    start, along = start * km_per_deg, (edges[:, 2:] - edges[:, :2]) * km_per_deg
    share = -(start * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-12)
    return float(np.hypot(*(start + share.clip(0, 1)[:, None] * along).T).min())


def country_words(latitude: float, longitude: float) -> str:
    """The country, with a doubt wherever the outlines are too coarse to be sure of it."""
    own = country_at(latitude, longitude)
    apart_km, nearest = min(
        (_distance_km(edges, latitude, longitude), name) for name, edges in _edges().items() if name != own
    )
    if own is not None:
        return f"{own}, near the border with {nearest}" if apart_km < _BORDER_KM else own
    return "At sea, or near a coast" + (f" (nearest country: {nearest})" if apart_km < _NEARBY_KM else "")
