"""A runner with no workers."""

import threading
from concurrent.futures import Future

from hres_core import HresError, Runner
from hres_core.solve.context import SolveContext
from hres_core.solve.matrix import compile_matrix


class InProcess(Runner):
    """Solves at once, here, which spares the workers' start."""

    def __init__(self, solver="auto"):
        super().__init__(solver=solver, cache=False)
        self.one_at_a_time, self.matrices, self.answers = threading.Lock(), {}, {}

    def compiled(self, structure):
        if (key := structure.key()) not in self.matrices:
            self.matrices[key] = compile_matrix(structure)
        return self.matrices[key]

    def start(self, job, time_limit_s):
        future = Future()
        with self.one_at_a_time:
            try:
                if job.key not in self.answers:
                    self.answers[job.key] = job.run(SolveContext(self.solver, compiled=self.compiled))
                future.set_result(job.answer(self.answers[job.key]))
            except HresError as error:
                future.set_exception(error)
        return future
