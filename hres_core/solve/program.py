"""A linear programme as arrays, and a solver's answer to one."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from hres_core.model.layout import NO_STEP


@dataclass(frozen=True)
class Program:
    """Minimise ``cost @ x + offset`` with ``row_lower <= rows @ x <= row_upper`` and ``lower <= x <= upper``."""

    cost: np.ndarray
    offset: float
    rows: sparse.csr_array
    row_lower: np.ndarray
    row_upper: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    scale: np.ndarray
    """Each column's typical magnitude."""
    whole: np.ndarray
    """True for each column that must be an integer."""
    step: np.ndarray
    """The time step that each column belongs to, or ``NO_STEP``."""

    def with_rows(self, rows: sparse.csr_array, lower: ArrayLike, upper: ArrayLike) -> Program:
        return replace(
            self,
            rows=sparse.vstack([self.rows, rows], format="csr"),
            row_lower=np.append(self.row_lower, lower),
            row_upper=np.append(self.row_upper, upper),
        )

    def with_row(self, coefficients: np.ndarray, at_most: float) -> Program:
        return self.with_rows(sparse.csr_array(coefficients[None, :]), -np.inf, at_most)

    def with_soft_row(self, coefficients: np.ndarray, at_most: float, price: float) -> Program:
        """A row that may be exceeded at a price, through a new last column."""
        hard = self.with_row(coefficients, at_most)
        excess = sparse.csr_array(([-1.0], ([len(self.row_lower)], [0])))
        return hard.with_columns(excess, np.array([price]), hard.row_scale()[-1:])

    def with_columns(self, entries: sparse.csr_array, cost: np.ndarray, scale: np.ndarray) -> Program:
        """New last columns, each from zero upwards."""
        count = len(cost)
        return replace(
            self,
            rows=sparse.hstack([self.rows, entries], format="csr"),
            cost=np.append(self.cost, cost),
            lower=np.append(self.lower, np.zeros(count)),
            upper=np.append(self.upper, np.full(count, np.inf)),
            scale=np.append(self.scale, scale),
            whole=np.append(self.whole, np.zeros(count, bool)),
            step=np.append(self.step, np.full(count, NO_STEP)),
        )

    def with_bounds(self, bounds: dict[int, tuple[float, float]]) -> Program:
        """The same, with some columns held more tightly."""
        lower, upper = self.lower.copy(), self.upper.copy()
        for column, (least, most) in bounds.items():
            lower[column], upper[column] = max(lower[column], least), min(upper[column], most)
        return replace(self, lower=lower, upper=upper)

    def value_of(self, x: np.ndarray) -> float:
        return float(self.cost @ x + self.offset)

    def relaxed(self) -> Program:
        return replace(self, whole=np.zeros_like(self.whole))

    def scale_of_columns(self) -> np.ndarray:
        """What to divide each column by. An integer column must stay as it is."""
        return np.where(self.whole, 1.0, self.scale)

    def row_scale(self) -> np.ndarray:
        """Each row's typical magnitude: the root of the sum of its terms' squares."""
        squares = np.sqrt(self.rows.power(2) @ self.scale**2)
        return np.where(squares > 0, squares, 1.0)


@dataclass(frozen=True)
class Answer:
    """What a solver returned. It is only a claim until it is verified."""

    x: np.ndarray
    duals: np.ndarray | None = None
    """The change in cost for each unit by which a row's bound rises."""
    bound: float | None = None
    """A lower bound on the cost, from an integer solver."""
