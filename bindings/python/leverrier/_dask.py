"""Tasks on a Dask client. This is imported only when one is met."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from uuid import uuid4

from distributed import Client, Future, as_completed

from leverrier._spread import Work
from leverrier._stack import Options, Stack


def matrix(work: Work) -> Work:
    return work


class Dask:
    def __init__(self, client: Client) -> None:
        if client.asynchronous:
            raise TypeError("the Dask client must not be asynchronous")
        self.workers = max(1, sum(client.nthreads().values()))
        self._client = client
        self._work: Future | None = None
        self._out: list[Future] = []

    def _submit(self, task: Callable[..., object], *arguments: object, key: str) -> Future:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            future = self._client.submit(task, *arguments, key=f"leverrier-{key}-{uuid4().hex}")
        self._out.append(future)
        return future

    def shards(self, work: Work, tasks: list[list[int]]) -> Iterator[bytes]:
        # Scattered data would be lost with the workers that hold it. A task's result is made again.
        if self._work is None:
            self._work = self._submit(partial(matrix, work), key="matrix")
        futures = [self._submit(Work.shard, self._work, primes, key="shard") for primes in tasks]
        for future in as_completed(futures, loop=self._client.loop):
            yield future.result()
            future.release()

    def parts(self, options: Options, parts: list[Stack]) -> Iterator[list[Any]]:
        # As arguments, the entries would be searched one by one for Dask's keys.
        futures = [self._submit(partial(part.solve, options), key="part") for part in parts]
        return (future.result() for future in futures)

    def close(self) -> None:
        for future in self._out:
            future.release()
