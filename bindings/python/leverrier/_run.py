"""A call, from its arguments to its result."""

import operator
import os
from contextlib import closing
from typing import TYPE_CHECKING, Any

from leverrier import _leverrier
from leverrier._entries import exact, is_a
from leverrier._read import read
from leverrier._rings import NAMED_RING
from leverrier._stack import Options, Stack

if TYPE_CHECKING:
    from leverrier._spread import Runner

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leverrier.forget_threads)


def run(
    job: str, a: object, ring: str | None, algorithm: str, threads: int | None, executor: object
) -> Any:
    if not isinstance(algorithm, str) or not (ring is None or isinstance(ring, str)):
        raise TypeError('ring and algorithm are strings, such as "Z/26" and "berkowitz"')
    if threads is not None and not 1 <= (threads := operator.index(threads)) <= 4096:
        raise ValueError(f"threads must be from 1 to 4096, or None for all cores, not {threads}")
    named = NAMED_RING.set(ring)
    try:
        stack = read(a)
    finally:
        NAMED_RING.reset(named)
    if ring is None and stack.ring is None and str in stack.types():
        shape = (stack.n, stack.n) if stack.first is None else (stack.length, stack.n, stack.n)
        stack = stack._replace(entries=exact(stack.entries, shape, texts=False)[0])
    options = Options(job, _ring(job, stack, ring), algorithm, threads)
    if executor is not None:
        return _spread(options, stack, executor)
    results = stack.solve(options)
    return results[0] if stack.first is None else results


def _ring(job: str, stack: Stack, ring: str | None) -> str | None:
    """None for integers, whose inverse is in fractions."""
    if ring is None:
        return str(stack.ring) if stack.ring else None if stack.types() <= {int} else "Q"
    if stack.ring is not None and not stack.ring.maps_to(ring):
        raise ValueError(f"the matrix is over {stack.ring}, and ring says {ring}")
    return None if ring in ("Z", "ZZ") and job != "inverse" and stack.types() <= {int} else ring


def _spread(options: Options, stack: Stack, executor: object) -> object:
    from leverrier._spread import by_parts, by_primes

    if stack.first is None and options.ring is not None:
        raise ValueError("an executor spreads a single matrix only over the integers, with no ring")
    with closing(_runner(executor)) as runner:
        return (by_primes if stack.first is None else by_parts)(runner, options, stack)


def _runner(executor: Any) -> "Runner":
    if is_a(executor, "distributed", "Client"):
        from leverrier._dask import Dask

        return Dask(executor)
    if not callable(getattr(executor, "submit", None)):
        raise TypeError(
            "executor is a concurrent.futures executor or a Dask client, "
            f"not {type(executor).__name__}"
        )
    from leverrier._futures import Futures

    return Futures(executor)
