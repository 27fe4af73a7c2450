"""Warm worker processes, shared fairly. A job is cancelled by ending its process."""

from __future__ import annotations

import contextlib
import os
import pickle
import threading
from collections import Counter, OrderedDict
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

from hres_core.errors import CancelledError, HresError, InputError, SolverError
from hres_core.system.processes import ChildPython

MOST_MATRIX_BYTES = 200_000_000
MOST_JOBS = 256
_MOST_DEFAULT_JOBS = 8
# The worker must run this very copy of the package, even if another is installed.
_START = (
    "import sys; sys.path.insert(0, sys.argv[1]); import hres_core; del sys.path[0]; "
    "from hres_core.jobs.worker import main; main()"
)
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# On Linux this saves up to a tenth of a solve, which is bound by memory. Elsewhere it is ignored.
_HUGE_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}


def default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_DEFAULT_JOBS)


class Worker(Protocol):
    @property
    def alive(self) -> bool: ...

    def stop(self) -> None:
        """End its job, from any thread."""

    def end(self) -> None: ...


class _Worker:
    def __init__(self, previews: bool = False) -> None:
        # Not multiprocessing: that would run the caller's script again in each worker.
        self._child = ChildPython(
            [
                "-P",
                "-c",
                _START,
                str(Path(__file__).resolve().parents[2]),
                *(["--previews"] if previews else []),
            ],
            _HUGE_PAGES | os.environ | _ONE_THREAD,
        )
        self.process = self._child.process

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def stop(self) -> None:
        self._child.kill()

    def send(self, message: Any) -> None:
        assert self.process.stdin is not None
        self.process.stdin.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
        self.process.stdin.flush()

    def receive(self) -> tuple[str, Any]:
        assert self.process.stdout is not None
        return pickle.load(self.process.stdout)

    def end(self) -> None:
        self._child.close()


@dataclass(eq=False)
class Ticket:
    """A job's place in a pool."""

    packed_job: bytes
    """Pickled, so that only the process that runs it needs its imports."""
    time_limit_s: float
    owner: str = ""
    say: Callable[[str], None] = lambda message: None
    future: Future[Any] = field(default_factory=Future)
    worker: Worker | None = None
    stopped_by: HresError | None = None


class Pool:
    """At most ``size`` jobs run at once. The next to start is that of the owner with the fewest running."""

    def __init__(self, size: int | None = None) -> None:
        self.resize(size)
        self._lock = threading.RLock()
        self._waiting: list[Ticket] = []
        self._running: list[Ticket] = []
        self._idle: list[Worker] = []
        self._warm = 0
        self._last_served: dict[str, int] = {}
        self._matrices: OrderedDict[str, bytes] = OrderedDict()

    def resize(self, size: int | None) -> None:
        if size is not None and not 1 <= size <= MOST_JOBS:
            raise InputError(f"The number of jobs must be from 1 to {MOST_JOBS}, not {size}.")
        self.size = size or default_jobs()

    def connect(self) -> Any:
        """Raises ``InputError`` if the workers are out of reach. Local ones never are."""

    def warm_up(self, count: int | None = None) -> None:
        """Start workers now and keep them started: by default all, with spares to replace cancelled ones."""
        with self._lock:
            # A slider cancels what is running, and at once needs one worker to estimate and one to solve.
            self._warm = self.size + min(self.size, 2) if count is None else count
            self._dispatch()

    @property
    def has_spares(self) -> bool:
        """Whether it is kept warm for a dashboard."""
        return self._warm > self.size

    def submit(self, ticket: Ticket) -> None:
        with self._lock:
            self._waiting.append(ticket)
            self._dispatch()

    def cancel(self, *tickets: Ticket, reason: HresError | None = None) -> None:
        reason = reason or CancelledError("The run was cancelled.")
        with self._lock:
            unstarted = [ticket for ticket in tickets if ticket in self._waiting]
            self._waiting = [ticket for ticket in self._waiting if ticket not in unstarted]
            for ticket in tickets:
                if ticket in self._running and ticket.worker is not None:
                    ticket.stopped_by = reason
                    ticket.worker.stop()
        for ticket in unstarted:
            ticket.future.set_exception(reason)

    def close(self) -> None:
        """End every worker. A later job starts new ones."""
        with self._lock:
            self._warm, idle, self._idle = 0, self._idle, []
            tickets = [*self._waiting, *self._running]
        self.cancel(*tickets)
        for worker in idle:
            worker.end()

    def _new_worker(self) -> Worker:
        return _Worker(previews=self.has_spares)

    def _dispatch(self) -> None:
        for dead in [worker for worker in self._idle if not worker.alive]:
            self._idle.remove(dead)
            dead.end()
        while self._waiting and len(self._running) < self.size:
            busy = Counter(ticket.owner for ticket in self._running)
            ticket = min(
                self._waiting, key=lambda ticket: (busy[ticket.owner], self._last_served.get(ticket.owner, 0))
            )
            self._last_served[ticket.owner] = max(self._last_served.values(), default=0) + 1
            self._waiting.remove(ticket)
            self._running.append(ticket)
            ticket.worker = self._idle.pop(0) if self._idle else None
            threading.Thread(target=self._attend, args=(ticket,), daemon=True).start()
        present = {ticket.owner for ticket in (*self._waiting, *self._running)}
        self._last_served = {owner: turn for owner, turn in self._last_served.items() if owner in present}
        with contextlib.suppress(OSError):
            for ticket in self._running:
                ticket.worker = ticket.worker or self._new_worker()
            while len(self._idle) + len(self._running) < self._warm:
                self._idle.append(self._new_worker())

    def _attend(self, ticket: Ticket) -> None:
        with self._lock:
            worker = ticket.worker
        try:
            kind, content = ("lost", None) if worker is None else self._converse(ticket, worker)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            kind, content = "lost", None
        with self._lock:
            self._running.remove(ticket)
            if worker is not None and (kind == "lost" or ticket.stopped_by):
                worker.end()
            elif worker is not None:
                self._idle.insert(0, worker)
            self._dispatch()
        if kind == "done":
            ticket.future.set_result(content)
        elif kind == "failed":
            ticket.future.set_exception(content)
        else:
            remedy = "Most often memory ran out: lengthen time.step_minutes, or use fewer jobs."
            ticket.future.set_exception(
                ticket.stopped_by or SolverError(f"The solver's process ended. {remedy}")
            )

    def _converse(self, ticket: Ticket, worker: Any) -> tuple[str, Any]:
        overdue = SolverError(
            f"The solve was stopped after {ticket.time_limit_s:,.0f} s. "
            "Raise solving.time_limit_s (and HRES_TIME_LIMIT_S, if that is set), or lengthen time.step_minutes."
        )
        timer = threading.Timer(ticket.time_limit_s, self.cancel, (ticket,), {"reason": overdue})
        timer.daemon = True
        timer.start()
        try:
            return self._exchange(ticket, worker)
        finally:
            timer.cancel()

    def _exchange(self, ticket: Ticket, worker: _Worker) -> tuple[str, Any]:
        worker.send(ticket.packed_job)
        while True:
            kind, content = worker.receive()
            if kind == "say":
                # A fault in the caller's progress function must not leave its job waiting for ever.
                with contextlib.suppress(Exception):
                    ticket.say(content)
            elif kind == "need":
                worker.send(self._matrices.get(content))
            elif kind == "keep":
                self._keep(*content)
            else:
                return kind, content

    def _keep(self, key: str, packed: bytes) -> None:
        with self._lock:
            self._matrices[key] = packed
            while sum(map(len, self._matrices.values())) > MOST_MATRIX_BYTES:
                self._matrices.popitem(last=False)
