"""Large jobs on all cores, as a user runs them: one call's time and the process's peak memory."""

import os
from collections.abc import Iterator

from harness.bench import Bench
from harness.matrices import uniform
from harness.sides import ours
from harness.suites import Suite
from harness.table import Row, duration
from harness.timing import ONCE

CASES = (
    ("all", 500, ours.PREPARATA_SARWATE, 1000),
    ("all", 500, ours.AUTO, 1000),
    ("charpoly", 1000, ours.AUTO, 1000),
    ("charpoly", 2000, ours.AUTO, None),
)
"""The job, the size, the algorithm and the megabytes to stay under."""


def measure(bench: Bench) -> Iterator[Row]:
    for job, n, algorithm, limit in CASES:
        task = ours.Task(job, uniform(n), algorithm, threads=os.cpu_count() or 1)
        if bench.wants(task.name):
            timing = ours.time(task, ONCE, check=True)
            megabytes = timing.peak_bytes / 1e6
            cells = {
                "case": task.name,
                "engine": timing.engine,
                "threads": str(task.threads),
                "time": duration(timing.seconds),
                "peak memory": f"{megabytes:.0f} MB" if megabytes else "unknown",
                "target": f"{limit} MB" if limit else "",
            }
            yield Row(cells, megabytes < limit if megabytes and limit else None)


SUITE = Suite("Time and peak memory of large jobs", measure)
