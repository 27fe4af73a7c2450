"""The one way to submit, cache and cancel a job."""

from __future__ import annotations

import os
import pickle
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any, Protocol, Self, TypeVarTuple

from hres_core.errors import CancelledError, InputError
from hres_core.jobs import cache
from hres_core.jobs.job import Answer, Job, Members
from hres_core.jobs.pool import Ticket
from hres_core.jobs.shared_pool import new_pool, shared_pool
from hres_core.scenario.schema import PRESENTATION, Scenario, unread_by_a_design
from hres_core.solve.context import ROUTINE_STAGES, SolveContext
from hres_core.solve.design import Design
from hres_core.solve.goal import Goal
from hres_core.system.waiting import InterruptibleFuture

# A solver is asked to stop at the time limit. One that does not is ended this much later.
_GRACE_S = 30.0

Arguments = TypeVarTuple("Arguments")


def _servers_limit_s() -> float:
    text = os.environ.get("HRES_TIME_LIMIT_S", "")
    if text and not text.isdecimal():
        raise InputError(f"HRES_TIME_LIMIT_S must be a whole number of seconds, not {text}.")
    return float(text or "inf")


class Runner:
    """How solves are run.

    ``solver`` is auto, piqp, highs, clarabel, or any that Pyomo finds installed. ``jobs`` is how many run at once;
    by default, one for each core. ``progress`` is called, from other threads, with what is being done.
    ``scheduler`` is the address of a Dask cluster to solve on; ``jobs`` is then one for each of its threads.
    ``cancel`` is for users. The other methods serve the studies, and may change.
    """

    def __init__(
        self,
        *,
        solver: str = "auto",
        jobs: int | None = None,
        cache: bool = True,
        progress: Callable[[str], None] | None = None,
        owner: str = "",
        scheduler: str | None = None,
    ) -> None:
        self.solver, self.cache, self._owner = solver.lower(), cache, owner
        self._progress = progress or (lambda message: None)
        shared = jobs is None and scheduler is None
        self._pool = shared_pool() if shared else new_pool(jobs, scheduler)
        self._pool.connect()
        self._close = weakref.finalize(self, (lambda: None) if shared else self._pool.close)
        self._lock = threading.RLock()
        self._tickets: dict[Future[Any], Ticket] = {}
        self._cancelled = self._counting = False
        self._said = ""
        self.warnings: set[str] = set()
        """What went wrong without harm to any answer, such as a cache that cannot be written."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel()
        self._close()

    def cancel(self) -> None:
        """Stop the solves that are running and refuse later ones. Their callers get ``CancelledError``."""
        with self._lock:
            self._cancelled = True
            tickets = list(self._tickets.values())
        self._pool.cancel(*tickets)

    def batch(self) -> Batch:
        """Gives a ``Batch`` to submit jobs to, for use in a ``with`` statement."""
        return Batch(self)

    def say(self, message: str) -> None:
        """A study's own progress."""
        self._said = message
        self._progress(message)

    @contextmanager
    def counting(self) -> Iterator[None]:
        """While a study counts its parts, each solve's routine steps are not told, and the rest follow the count."""
        before, self._counting = self._counting, True
        try:
            yield
        finally:
            self._counting = before

    def _relay(self, message: str) -> None:
        if not self._counting:
            self._progress(message)
        elif message not in ROUTINE_STAGES:
            self._progress(f"{self._said} · {message}" if self._said else message)

    def start(self, job: Job[Answer], time_limit_s: float) -> Future[Answer]:
        """The job's answer, from the cache or from a worker."""
        result: Future[Answer] = InterruptibleFuture()
        entry = cache.entry(job.key) if self.cache else None
        if entry is not None and not self._cancelled:
            with suppress(InputError, ValueError):  # Missing or damaged, so it is solved again.
                result.set_result(job.answer(cache.read(entry)))
                return result
        limit_s = min(time_limit_s + _GRACE_S, _servers_limit_s())
        ticket = Ticket(pickle.dumps(job, pickle.HIGHEST_PROTOCOL), limit_s, self._owner, self._relay)

        def finish(finished: Future[Members]) -> None:
            with self._lock:
                del self._tickets[result]
            try:
                answer = job.answer(finished.result())
                if entry is not None and (warning := cache.write(entry, finished.result())):
                    self.warnings.add(warning)
                result.set_result(answer)
            except Exception as error:
                result.set_exception(error)

        ticket.future.add_done_callback(finish)
        with self._lock:
            if self._cancelled:
                raise CancelledError("The run was cancelled.")
            self._tickets[result] = ticket
            self._pool.submit(ticket)
        return result

    def stop(self, futures: Iterable[Future[Any]]) -> None:
        """Stop those of these jobs that are unfinished."""
        with self._lock:
            tickets = [self._tickets[future] for future in futures if future in self._tickets]
        self._pool.cancel(*tickets)


class Solves(Protocol):
    """What a front is swept with: a ``Batch``, or a worker's own quick solves."""

    def solve(self, scenario: Scenario, goal: Goal) -> Future[Design]: ...


class Batch:
    """Jobs that belong together. One that is asked for twice runs once, and leaving the batch stops the rest."""

    def __init__(self, runner: Runner) -> None:
        self.runner, self._lock, self._closed = runner, threading.Lock(), False
        self._futures: dict[tuple[str, int], tuple[Job[Any], Future[Any]]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop what is unfinished, and refuse later jobs. It may be called from any thread."""
        with self._lock:
            self._closed, futures, self._futures = True, self._futures, {}
        self.runner.stop(future for _, future in futures.values())

    def submit(
        self,
        function: Callable[[Scenario, *Arguments, SolveContext], Answer],
        scenario: Scenario,
        *arguments: *Arguments,
        unread: tuple[str, ...] = PRESENTATION,
        solves: int = 1,
    ) -> Future[Answer]:
        """Run ``function(scenario, *arguments, context)`` in a worker, unless its answer is cached.

        ``unread`` names the scenario's sections that cannot change the answer. The job may take the
        scenario's time limit for each of its ``solves``.
        """
        job = Job(function, (scenario, *arguments), self.runner.solver, unread)
        # Equal inputs under another name must get designs of that name.
        key = job.key, id(scenario)
        with self._lock:
            if self._closed:
                raise CancelledError("The run was cancelled.")
            if key not in self._futures:
                self._futures[key] = job, self.runner.start(job, solves * scenario.solving.time_limit_s)
            return self._futures[key][1]

    def is_solved(self, scenario: Scenario, goal: Goal) -> bool:
        """Whether ``solve`` would answer from the cache."""
        job = Job(_design_job, (scenario, goal), self.runner.solver, unread_by_a_design(scenario))
        return self.runner.cache and cache.entry(job.key).is_file()

    def solve(self, scenario: Scenario, goal: Goal) -> Future[Design]:
        """The best design of the scenario for a goal."""
        unread, solves = unread_by_a_design(scenario), 2 if scenario.time.may_be_coarse else 1
        return self.submit(_design_job, scenario, goal, unread=unread, solves=solves)


def _design_job(scenario: Scenario, goal: Goal, context: SolveContext) -> Design:
    # Only a worker needs the solvers' slow imports.
    from hres_core.solve.optimise import optimise

    return optimise(scenario, goal, context)
