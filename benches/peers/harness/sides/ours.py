"""Leverrier, through timer/. Each timing has a process of its own, and so its own peak memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

from harness import build, modular_check
from harness.matrices import Matrix, uniform
from harness.sides.process import Ask, dialogue
from harness.timing import ONCE, RESULTS, Effort, Refused, Timing, best_time, digests

AUTO = "auto"
PREPARATA_SARWATE = "preparata-sarwate"


@dataclass(frozen=True)
class Task:
    """A job on a matrix, and how to run it."""

    job: str
    matrix: Matrix
    algorithm: str = AUTO
    threads: int = 1

    @property
    def name(self) -> str:
        forced = "" if self.algorithm == AUTO else f" by {self.algorithm}"
        return f"{self.job} {self.matrix.name}{forced}"


@dataclass(frozen=True)
class OurTiming(Timing):
    engine: str
    isa: str
    peak_bytes: int
    """The process's peak through the first call, input included; 0 if the system does not tell."""


class Solved:
    """A process that has done a task once and can do it again."""

    def __init__(self, ask: Ask, task: Task, limit: float | None) -> None:
        self._ask, self._job = ask, task.job
        ask(f"matrix {task.matrix.n} " + " ".join(f"{a:x}" for a in task.matrix.entries))
        reply = ask(f"solve {task.job} {task.algorithm} {task.threads}", limit)
        if reply.startswith("refused"):
            raise Refused(reply)
        seconds, self.engine, self.isa, peak = reply.split()
        self.seconds, self.peak_bytes = float(seconds), int(peak)

    def repeat(self, calls: int) -> float:
        return float(self._ask(f"repeat {calls}"))

    def results(self) -> dict[str, list[int]]:
        return {name: [int(x, 16) for x in self._ask(name).split()] for name in RESULTS[self._job]}


@contextmanager
def solve(task: Task, limit: float | None = None) -> Iterator[Solved]:
    with dialogue(build.TIMER) as ask:
        yield Solved(ask, task, limit)


def time(task: Task, effort: Effort, *, check: bool = False) -> OurTiming:
    """Times a task. Ask for the modular `check` where no peer will confirm the answer."""
    with solve(task, effort.limit) as solved:
        seconds = best_time(solved.repeat, solved.seconds, effort)
        results = solved.results()
    if check:
        modular_check.check(task.matrix, results)
    return OurTiming(seconds, digests(results), solved.engine, solved.isa, solved.peak_bytes)


@cache
def algorithms() -> list[str]:
    """The names that can be forced."""
    with dialogue(build.TIMER) as ask:
        return ask("algorithms").split()


@cache
def isa() -> str:
    """The instruction set that the kernels use here, given LEVERRIER_ISA."""
    return time(Task("all", uniform(30), PREPARATA_SARWATE), ONCE).isa
