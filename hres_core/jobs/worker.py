"""A worker process: it runs the jobs that ``hres_core.jobs.pool`` sends, one at a time."""

from __future__ import annotations

import gc
import os
import pickle
import queue
import sys
import threading
import time
import warnings
from types import ModuleType
from typing import TYPE_CHECKING, Any, BinaryIO

from hres_core.errors import HresError, SolverError, own_fault

if TYPE_CHECKING:
    from hres_core.model.structure import Structure
    from hres_core.solve.matrix import Matrix

_NICENESS = 15


class ParentLink:
    """What a job can ask of the process that sent it."""

    def __init__(self, output: BinaryIO) -> None:
        self._output = output
        self.inbox: queue.Queue[Any] = queue.Queue()
        self._last: tuple[str, Matrix] | None = None

    def send(self, kind: str, content: Any) -> None:
        self._output.write(pickle.dumps((kind, content), pickle.HIGHEST_PROTOCOL))
        self._output.flush()

    def say(self, message: str) -> None:
        self.send("say", message)

    def compiled(self, structure: Structure) -> Matrix:
        """The structure's matrix, compiled here only if no worker has done so yet."""
        from hres_core.solve.matrix import compile_matrix

        key = structure.key()
        if self._last is None or self._last[0] != key:
            self._last = None
            self.send("need", key)
            if (packed := self.inbox.get()) is not None:
                self._last = key, pickle.loads(packed)
            else:
                self._last = key, compile_matrix(structure)
                self.send("keep", (key, pickle.dumps(self._last[1], pickle.HIGHEST_PROTOCOL)))
        return self._last[1]


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move the parent's pipes off standard input and output, which libraries take for their own.

    Solvers print to standard output. On Windows, loading SciPy's Fortran libraries examines standard input,
    and waits for ever if a thread is reading it.
    """
    from_parent, to_parent = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return from_parent, to_parent


def _listen(from_parent: BinaryIO, inbox: queue.Queue[Any]) -> None:
    try:
        while True:
            inbox.put(pickle.load(from_parent))
    finally:
        # The pipe closes when the parent ends, however it ends, and no worker may outlive it.
        os._exit(0)


def _failure(error: Exception) -> HresError:
    if isinstance(error, HresError):
        return error
    if isinstance(error, MemoryError):
        return SolverError("The solve ran out of memory. Lengthen time.step_minutes, or use fewer jobs.")
    return own_fault(error)


def _import_while_waiting() -> None:
    """Pyomo imports scipy.stats only to have it at hand, which takes half a second and has no switch.

    An empty module stands in while Pyomo loads, and whoever needs the real one gets it later.
    A test fails once Pyomo no longer does this.
    """
    sys.modules["scipy.stats"] = ModuleType("scipy.stats")
    try:
        import pyomo.repn.plugins.standard_form  # noqa: F401
        import scipy.sparse  # noqa: F401
    finally:
        del sys.modules["scipy.stats"]
    import hres_core.jobs.runner
    import hres_core.model.network
    import hres_core.solve.optimise  # noqa: F401


def _import_for_previews(inbox: queue.Queue[Any]) -> None:
    """A preview needs two seconds of imports, which a slider should not wait for. A waiting job comes first."""
    time.sleep(0.05)
    if inbox.empty():
        import piqp  # noqa: F401
        import pvlib  # noqa: F401
        import tsam  # noqa: F401

        import hres_core.solve.typical_model  # noqa: F401

        gc.freeze()


def main() -> None:
    from_parent, to_parent = _take_pipes()
    channel = ParentLink(to_parent)
    if hasattr(os, "nice"):
        # Pages, and the user's other programs, come before a solve.
        os.nice(_NICENESS)
    warnings.simplefilter("ignore")
    # Collection runs between jobs only: it would take a third of the time of imports and compiling.
    gc.disable()
    _import_while_waiting()
    from hres_core.solve.context import SolveContext

    gc.freeze()
    threading.Thread(target=_listen, args=(from_parent, channel.inbox), daemon=True).start()
    while True:
        if "--previews" in sys.argv and "tsam" not in sys.modules:
            _import_for_previews(channel.inbox)
        packed_job = channel.inbox.get()
        try:
            job = pickle.loads(packed_job)
            channel.send("done", job.run(SolveContext(job.solver, channel.say, channel.compiled)))
        except Exception as error:
            channel.send("failed", _failure(error))
        gc.collect()
