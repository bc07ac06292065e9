"""Two threads against two one-thread runs side by side, which share a core or a cache as much."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from harness.bench import Bench
from harness.matrices import uniform
from harness.sides import ours
from harness.sides.ours import Task
from harness.suites import Suite
from harness.table import Row, duration
from harness.timing import THOROUGH, best_time

TARGET = 0.85


def measure(bench: Bench) -> Iterator[Row]:
    tasks = [Task("all", uniform(200), ours.PREPARATA_SARWATE)]
    tasks += [Task(job, uniform(500)) for job in ("charpoly", "det", "adjugate")]
    for task in tasks:
        if bench.wants(task.name):
            threaded = ours.time(replace(task, threads=2), THOROUGH, check=True)
            each = _side_by_side(task)
            share = each / (2 * threaded.seconds)
            cells = {
                "case": task.name,
                "engine": threaded.engine,
                "two threads": duration(threaded.seconds),
                "each of two runs": duration(each),
                "throughput": f"{share:.0%}",
                "target": f"{TARGET:.0%}",
            }
            yield Row(cells, share >= TARGET)


def _side_by_side(task: Task) -> float:
    """The best time of a call while two processes start every sample together."""
    with ours.solve(task) as a, ours.solve(task) as b, ThreadPoolExecutor(2) as pool:

        def repeat(calls: int) -> float:
            return sum(pool.map(lambda solved: solved.repeat(calls), (a, b))) / 2

        return best_time(repeat, repeat(1), THOROUGH)


SUITE = Suite("Two threads against two one-thread runs side by side", measure)
