"""Tasks on a `concurrent.futures` executor.

Such an executor cannot address a worker. So only as many tasks are out as there are workers, the
first of them carry the matrix, and a later one that finds none is sent again with it.
"""

import os
import uuid
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Any

from leverrier._spread import Work
from leverrier._stack import Options, Stack

KEPT = 2
"""A worker is not told that a job has ended, so it keeps the latest ones."""

_kept: dict[str, Work] = {}
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_kept.clear)


def _shard(key: str, primes: list[int], work: Work | None) -> bytes | None:
    work = _kept.get(key) if work is None else _kept.setdefault(key, work)
    for old in list(_kept)[:-KEPT]:
        _kept.pop(old, None)
    return None if work is None else work.shard(primes)


class Futures:
    def __init__(self, executor: Executor) -> None:
        sizes = (getattr(executor, name, None) for name in ("_max_workers", "num_workers"))
        self.workers = next((k for k in sizes if isinstance(k, int) and k), os.cpu_count() or 1)
        self._executor, self._key, self._sent = executor, uuid.uuid4().hex, 0
        self._out: dict[Future[Any], list[int]] = {}

    def shards(self, work: Work, tasks: list[list[int]]) -> Iterator[bytes]:
        def submit(primes: list[int], *, with_matrix: bool) -> None:
            self._sent += with_matrix
            future = self._executor.submit(_shard, self._key, primes, work if with_matrix else None)
            self._out[future] = primes

        waiting = tasks[::-1]
        while waiting or self._out:
            while waiting and len(self._out) < self.workers:
                submit(waiting.pop(), with_matrix=self._sent < self.workers)
            for future in wait(self._out, return_when=FIRST_COMPLETED).done:
                primes, shard = self._out.pop(future), future.result()
                if shard is None:
                    submit(primes, with_matrix=True)
                else:
                    yield shard

    def parts(self, options: Options, parts: list[Stack]) -> Iterator[list[Any]]:
        for part in parts:
            self._out[self._executor.submit(part.solve, options)] = []
        return (future.result() for future in self._out)

    def close(self) -> None:
        for future in self._out:
            future.cancel()
        _kept.pop(self._key, None)
