"""Calls from Python, conversion included, against the Rust call and against python-flint."""

import time
from collections.abc import Callable
from functools import partial

import flint
import numpy as np
from publish import publish

import leverrier
from harness.matrices import uniform
from harness.sides import ours
from harness.table import duration, figure


def best(call: Callable[[], object], calls: int) -> float:
    """The results are freed outside the time."""

    def once() -> float:
        start = time.perf_counter()
        _kept = call()
        return time.perf_counter() - start

    return min(once() for _ in range(calls))


def row(case: str, seconds: float, peer: str, its: float, ratio: str) -> dict[str, str]:
    times = {"our time": duration(seconds), "peer": peer, "its time": duration(its)}
    return {"case": case, **times, "ratio": ratio}


def against_rust() -> list[dict[str, str]]:
    matrix, rows = uniform(200), []
    array = np.array(matrix.entries).reshape(200, 200)
    for name, a in (("array", array), ("lists", array.tolist())):
        call = partial(leverrier.charpoly, a, threads=1)
        with ours.solve(ours.Task("charpoly", matrix)) as solved:
            assert call() == solved.results()["charpoly"]
            # In turns, so that both sides meet the same changes in the machine's speed.
            turns = [(solved.repeat(1), best(call, 1)) for _ in range(100)]
        rust, seconds = map(min, zip(*turns, strict=True))
        ratio = f"{figure(seconds / rust)}x its time"
        rows.append(row(f"charpoly n=200, {name}", seconds, "the Rust call", rust, ratio))
    return rows


def against_flint() -> list[dict[str, str]]:
    stack = np.random.default_rng(0).integers(-10, 11, (100_000, 6, 6))
    call, rows = partial(leverrier.charpoly, stack, threads=1), []
    loaded = [flint.fmpz_mat(a) for a in stack.tolist()]
    assert call() == [a.charpoly().coeffs() for a in loaded]
    computing = best(lambda: [a.charpoly() for a in loaded], 3)
    loaded.clear()
    loop = best(lambda: [flint.fmpz_mat(a.tolist()).charpoly() for a in stack], 3)
    seconds, case = best(call, 10), "charpoly of a (100000, 6, 6) array"
    ratio = f"{figure(loop / seconds)}x as fast"
    rows.append(row(case, seconds, f"python-flint {flint.__version__} in a loop", loop, ratio))
    ratio = f"{figure(computing / seconds)}x as fast"
    rows.append(row(case, seconds, "the same on ready `fmpz_mat`s", computing, ratio))
    return rows


publish("python.md", "speed", against_rust() + against_flint(), "One thread, entries in -10..10. ")
