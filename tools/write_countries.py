"""Write assets/countries.json from Natural Earth's 1:50m countries, which are in the public domain.

    pip install pyshp shapely
    python tools/write_countries.py ne_50m_admin_0_countries.shp

The shapefile is at naturalearthdata.com, and in conda-forge's cartopy_offlinedata.
"""

import json
import sys
from pathlib import Path

import numpy as np
import shapefile
import shapely

TOLERANCE_DEG = 0.08
STEPS_PER_DEG = 100
ABOUT = (
    "Made with Natural Earth (public domain): 1:50m admin 0 countries, with borders as they are on the ground. "
    "Simplified by tools/write_countries.py. A ring is longitude, latitude, ... in hundredths of a degree; each "
    "point after the first is a step from the one before."
)


def rings_of(country: shapely.Geometry) -> list[list[int]]:
    rings = []
    for ring in shapely.get_rings(shapely.get_parts(country)):
        points = np.round(shapely.get_coordinates(ring)[:-1] * STEPS_PER_DEG).astype(int)
        rings.append(np.diff(points, axis=0, prepend=[[0, 0]]).ravel().tolist())
    return rings


def main(path: str) -> None:
    with shapefile.Reader(path) as reader:
        names = [record["ADMIN"] for record in reader.records()]
        shapes = [shapely.geometry.shape(shape) for shape in reader.shapes()]
    # Simplified together, so that neighbours keep one border.
    simplified = shapely.coverage_simplify(shapes, TOLERANCE_DEG)
    countries = dict(sorted(zip(names, map(rings_of, simplified), strict=True)))
    text = json.dumps({"about": ABOUT, "countries": countries}, separators=(",", ":"))
    (Path(__file__).parents[1] / "assets" / "countries.json").write_text(f"{text}\n", "utf-8", newline="\n")


if __name__ == "__main__":
    main(sys.argv[1])
