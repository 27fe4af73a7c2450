"""One input swept over a range, as a curve."""
