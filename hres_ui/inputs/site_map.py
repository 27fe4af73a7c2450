"""A site on a small map. It is drawn here as a picture, since a map widget would tell another server the place."""

from __future__ import annotations

import numpy as np
import streamlit as st

from hres_core.api.reports import position
from hres_ui.inputs.countries import country_at, country_words, outlines
from hres_ui.text import escape_markdown

WIDTH_PX, _HEIGHT_PX = 320, 210
_REGION_HEIGHT_DEG = 30.0
# Translucent, so that one picture suits the light and the dark theme.
_SEA, _LAND, _OWN_LAND, _BORDER, _MARK = "#4A90C21F", "#8A949E59", "#1A97A38C", "#8A949E", "#E8590C"


def position_words(latitude: float | None, longitude: float | None) -> str:
    if latitude is None or longitude is None:
        return "Not known"
    return position(latitude, longitude)


def site_map(latitude: object, longitude: object) -> None:
    """The region around the place, with its country. The whole world, until both are valid numbers."""
    with st.container(key="site_map", width=WIDTH_PX, gap="xsmall"):
        if (
            isinstance(latitude, int | float)
            and isinstance(longitude, int | float)
            and abs(latitude) <= 90
            and abs(longitude) <= 180
        ):
            st.image(_region(latitude, longitude), width=WIDTH_PX, alt="A map of the region around the site")
            country = escape_markdown(country_words(latitude, longitude))
            st.markdown(f"**{country}**  \n:gray[:small[{position_words(latitude, longitude)}]]")
        else:
            st.image(_world(), width=WIDTH_PX, alt="A map of the world")
            st.caption("Give the latitude and longitude to see the site on the map.")


def _world() -> str:
    return _picture(_land(np.array([0.0, 10.0]), np.array([WIDTH_PX / 360, -_HEIGHT_PX / 165]), None, (0,)))


def _region(latitude: float, longitude: float) -> str:
    east_west = max(np.cos(np.radians(latitude)), 0.2)
    px_per_deg = np.array([east_west, -1]) * _HEIGHT_PX / _REGION_HEIGHT_DEG
    own = country_at(latitude, longitude)
    land = _land(np.array([longitude, latitude]), px_per_deg, own, (-360, 0, 360))
    mark = f'<circle cx="{WIDTH_PX / 2}" cy="{_HEIGHT_PX / 2}" r="5" fill="{_MARK}" stroke="#FFF" stroke-width="1.5"/>'
    return _picture(land + mark)


def _land(centre_deg: np.ndarray, px_per_deg: np.ndarray, own: str | None, turns_deg: tuple[int, ...]) -> str:
    """``turns_deg`` repeats the world to the east and west, for a view across the date line."""
    size_px, paths = np.array([WIDTH_PX, _HEIGHT_PX]), []
    for name, rings in outlines().items():
        drawn = []
        for ring, turn in ((ring, turn) for ring in rings for turn in turns_deg):
            points = (ring + np.array([turn, 0]) - centre_deg) * px_per_deg + size_px / 2
            if (points.max(axis=0) < 0).any() or (points.min(axis=0) > size_px).any():
                continue
            # Points out of sight, or within a pixel of the last, would only make the picture heavy.
            points = points.clip(-2, size_px + 2)
            points = points[np.r_[True, np.diff(points.round(), axis=0).any(axis=1)]]
            if len(points) > 3:
                drawn.append("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points) + "Z")
        if drawn:
            paths.append(f'<path fill="{_OWN_LAND if name == own else _LAND}" d="{"".join(drawn)}"/>')
    return f'<g stroke="{_BORDER}" stroke-width="0.5" fill-rule="evenodd">{"".join(paths)}</g>'


def _picture(content: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH_PX} {_HEIGHT_PX}">'
        f'<rect width="100%" height="100%" fill="{_SEA}"/>{content}</svg>'
    )
