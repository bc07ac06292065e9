"""What a polynomial with 5,000 rows would cost on 100 machines, from shards of smaller ones."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
from publish import publish

from harness.table import duration, figure
from leverrier._leverrier import Plan, Worker
from leverrier._stack import Options

T = TypeVar("T")

OPTIONS = Options("charpoly", None, "auto", 1)
SMALL, LARGE, WANTED, MACHINES = 900, 1800, 5000, 100


class Costs(NamedTuple):
    shared: float
    shard: float
    combining: float


def timed(call: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def entries(n: int) -> object:
    return np.random.default_rng(n).integers(-10, 11, n * n)


def measure(n: int) -> Costs:
    plan, worker = Plan(OPTIONS, n, entries(n), None), Worker(OPTIONS, n, entries(n), None)
    shared, _ = timed(worker.prepare)
    times = []
    while primes := plan.missing()[:8]:
        seconds, shard = timed(lambda: worker.solve(primes))
        plan.add(shard)
        times.append(seconds)
    return Costs(shared, sum(times) / len(times), timed(plan.combine)[0])


def row(label: str, n: int, costs: Costs) -> dict[str, str]:
    shards = len(Plan(OPTIONS, n, entries(n), None).missing()) // 8

    def total(machines: int) -> str:
        return duration(costs.shared + math.ceil(shards / machines) * costs.shard + costs.combining)

    return {
        "n": label,
        "shared work": duration(costs.shared),
        "shards of 8 primes": str(shards),
        "one takes": duration(costs.shard),
        "and has": f"{figure((104 + 8 * (8 + 3 * n)) / 1000)} kB",
        "combining": duration(costs.combining),
        "one machine": total(1),
        f"{MACHINES} machines": total(MACHINES),
    }


small, large = measure(SMALL), measure(LARGE)
steps = math.log(WANTED / LARGE) / math.log(LARGE / SMALL)
wanted = Costs(*(y * (y / x) ** steps for x, y in zip(small, large, strict=True)))
publish(
    "shards.md",
    "cluster",
    [
        row(str(SMALL), SMALL, small),
        row(str(LARGE), LARGE, large),
        row(f"{WANTED}, estimated", WANTED, wanted),
    ],
    "The polynomial for entries in -10..10, with one core a machine. The last row continues each "
    "time by the power of n that the first two show. The last two columns are sums, without the "
    "network. ",
)
