"""One job as many tasks: primes for a matrix, and parts for a stack."""

import threading
from collections.abc import Iterator
from typing import Any, Protocol

from leverrier import _leverrier
from leverrier._stack import Options, Stack

TASKS_PER_WORKER = 4
"""Enough to even out workers of different speeds."""
GROUP = 8
"""So many primes take as long as one."""
SHARD_BYTES = 2**26


class Work:
    """A matrix and its job. It travels to a worker, and there keeps what all primes share."""

    def __init__(self, options: Options, a: Stack) -> None:
        self._options, self._a = options, a
        self._lock = threading.Lock()
        self._worker: _leverrier.Worker | None = None

    def __reduce__(self) -> tuple[type["Work"], tuple[Options, Stack]]:
        return Work, (self._options, self._a)

    def shard(self, primes: list[int]) -> bytes:
        with self._lock:
            if self._worker is None:
                a = self._a
                self._worker = _leverrier.Worker(self._options, a.n, a.entries, a.places)
            self._worker.prepare()
        return self._worker.solve(primes)

    def cancel(self) -> None:
        """Stops the tasks that run in this process."""
        if self._worker is not None:
            self._worker.cancel()


class Runner(Protocol):
    """An executor, for the length of one call."""

    workers: int

    def shards(self, work: Work, tasks: list[list[int]]) -> Iterator[bytes]:
        """The shard for each list of primes, in any order. Every call has the same `work`."""

    def parts(self, options: Options, parts: list[Stack]) -> Iterator[list[Any]]:
        """The results of each part, in order."""

    def close(self) -> None:
        """Withdraws the tasks that are left."""


def by_primes(runner: Runner, options: Options, a: Stack) -> object:
    plan, work = _leverrier.Plan(options, a.n, a.entries, a.places), Work(options, a)
    values = a.n**2 if options.job in ("adjugate", "inverse") else a.n
    try:
        while primes := plan.missing():
            share = len(primes) // (TASKS_PER_WORKER * runner.workers)
            size = GROUP * max(1, min(share, SHARD_BYTES // (3 * values + 1)) // GROUP)
            tasks = [primes[i : i + size] for i in range(0, len(primes), size)]
            for shard in runner.shards(work, tasks):
                plan.add(shard)
    finally:
        work.cancel()
    return plan.combine()


def by_parts(runner: Runner, options: Options, a: Stack) -> list[Any]:
    size = a.length // (TASKS_PER_WORKER * runner.workers) + 1
    parts = [a.part(start, size) for start in range(0, a.length, size)]
    return [result for results in runner.parts(options, parts) for result in results]
