"""A compiled model with its prices and caps, solved to whole units and one direction at a time."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from hres_core.errors import InfeasibleError
from hres_core.model.layout import NO_STEP, Opposites
from hres_core.solve import diagnose, directions, search
from hres_core.solve.goal import Cap, Rates
from hres_core.solve.matrix import Matrix
from hres_core.solve.program import Program
from hres_core.solve.route import OutOfTimeError, Route, Solved

_CAP_TOUCHED = 1e-5
# Of a typical size: an interior-point answer leaves what is not built this far above zero.
_NO_SIZE = 3e-6
# A size up to this large is noise too, if its cost is below the share that the solver can tell from nothing.
_TRACE_SIZE, _TRACE_COST = 1e-3, 2e-6


@dataclass
class Problem:
    matrix: Matrix
    base: Program
    """Priced, but without the caps."""
    caps: list[Cap]
    route: Route
    label: Callable[[str], str]
    """What to call a component."""

    @classmethod
    def of(
        cls, matrix: Matrix, rates: Rates, caps: list[Cap], route: Route, label: Callable[[str], str]
    ) -> Problem:
        cost, offset = matrix.vector(rates)
        return cls(matrix, replace(matrix.program, cost=cost, offset=offset), caps, route, label)

    def with_bounds(self, bounds: search.Bounds) -> Problem:
        """The same, with some columns held more tightly."""
        return replace(self, base=self.base.with_bounds(bounds))

    def capped(self, count: int | None = None) -> Program:
        program = self.base
        for cap in self.caps[:count]:
            coefficients, constant = self.matrix.vector(cap.rates)
            program = program.with_row(coefficients, cap.at_most - constant)
        return program

    def solve(self, explain_failure: Callable[[], bool], *, one_direction: bool = True) -> Solved:
        """``explain_failure`` raises the reason why there is no optimum, or returns False if it finds none."""
        program = self.capped()
        relaxed = self.route.solve(program.relaxed(), len(self.caps), explain_failure)
        if relaxed is None:
            explain_failure()
            raise InfeasibleError(
                "No design can meet this scenario: its sizes and limits contradict each other."
            )
        solved = self._made_real(program, relaxed, one_direction)
        sales = directions.paying_sales(program, self.matrix.layout) if one_direction else []
        if sales and not search.is_proven(solved, self.route.gap):
            solved = self._best_of_starts(program, sales, relaxed, solved)
        cause = "paying_sale" if sales else solved.gap_cause
        return replace(solved, x=self.without_noise(solved), gap_cause=cause, relaxed_duals=relaxed.cap_duals)

    def without_noise(self, solved: Solved) -> np.ndarray:
        """With each size that the solver cannot tell from zero at zero."""
        x, program = solved.x.copy(), self.base
        for column in (size.column for size in self.matrix.layout.sizes.values()):
            share, cost = x[column] / program.scale[column], program.cost[column] * x[column]
            is_trace = share < _TRACE_SIZE and 0 < cost < _TRACE_COST * solved.magnitude
            if not (program.lower[column] or program.whole[column]) and (share < _NO_SIZE or is_trace):
                x[column] = 0.0
        return x

    def _made_real(self, program: Program, solved: Solved, one_direction: bool = True) -> Solved:
        """From a relaxed answer to one in whole units, in which nothing runs both ways at once."""
        layout = self.matrix.layout
        if (program.whole & (program.upper > program.lower)).any():
            solved = replace(self._in_whole_units(program, solved), gap_cause="whole_units")
        if not one_direction:
            return solved
        separated = directions.one_direction(program, layout, solved, self.solve_node, self.route)
        if separated is None:
            names = ", ".join(map(self.label, directions.overlapping(program, layout, solved.x)))
            raise InfeasibleError(
                f"No design was found in which each of these runs one way at a time: {names}. There is a surplus "
                "with nowhere to go. Let the source be curtailed, or the carrier be spilled."
            )
        bound = solved.value if solved.bound is None else solved.bound
        is_the_cause = separated.value - solved.value > solved.value - bound
        return replace(separated, gap_cause="one_direction" if is_the_cause else solved.gap_cause)

    def _best_of_starts(
        self, program: Program, sales: list[Opposites], relaxed: Solved, first: Solved
    ) -> Solved:
        self.route.say("A sale pays more than a purchase: searching for the best hours to sell in")
        found = [first]
        with suppress(OutOfTimeError):
            for priced, start in directions.one_price_programs(program, sales, relaxed, self.solve_node):
                with suppress(InfeasibleError):
                    real = self._made_real(priced, start)
                    found.append(replace(real, value=program.value_of(real.x)))
        return replace(min(found, key=lambda one: one.value), bound=first.bound)

    def _in_whole_units(self, program: Program, relaxed: Solved) -> Solved:
        self.route.say("Choosing the number of units")
        # A solver that takes integers leaves the search only the build-or-not choices that no row ties down.
        root = self.solve_node(program) if self.route.takes_integers(program) else relaxed
        sizes = [*self.matrix.layout.openings.values(), *self.matrix.layout.sizes.values()]
        solved = root and search.UnitSearch(program, sizes, self.route, self.solve_node).run(root)
        if solved is None:
            raise InfeasibleError(
                "No design meets the limits in whole units and above the smallest sizes, though one would "
                "without them. Loosen the cap or the limits, or allow smaller units."
            )
        return solved

    def solve_node(self, program: Program) -> Solved | None:
        if not self.route.takes_integers(program):
            program = program.relaxed()
        cap_rows = len(self.caps)
        return self.route.solve(
            program, cap_rows, lambda: diagnose.is_infeasible(self.matrix, program, cap_rows, self.route)
        )

    def is_steered_by_a_cap(self, x: np.ndarray) -> bool:
        """Whether it touches a cap on how the plant runs, and not only on how large it is."""
        touched, in_a_step = self.touched_caps(x), self.base.step != NO_STEP
        return any(
            self.matrix.vector(cap.rates)[0][in_a_step].any() for cap in self.caps if cap.key in touched
        )

    def touched_caps(self, x: np.ndarray, count: int | None = None) -> list[str]:
        touched = []
        for cap in self.caps[:count]:
            coefficients, constant = self.matrix.vector(cap.rates)
            if cap.at_most - constant - coefficients @ x <= _CAP_TOUCHED * (np.abs(coefficients) @ x):
                touched.append(cap.key)
        return touched
