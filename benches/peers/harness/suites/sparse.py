"""Sparse matrices too large for the peers: how time and memory grow."""

from collections.abc import Iterator

from harness import real_matrices as matrices
from harness.bench import Bench
from harness.sides import entry_lists
from harness.suites import Suite
from harness.table import Row, duration
from harness.timing import ONCE

CASES = (
    ("charpoly", matrices.supersingular(24001), 200),
    ("charpoly", matrices.supersingular(48023), 200),
    ("charpoly", matrices.supersingular(120049), 200),
    ("det", matrices.grid_trees(50), 200),
    ("det", matrices.grid_trees(100), 200),
    ("det", matrices.grid_trees(200), 2000),
)
"""The job, the matrix, and the megabytes to stay under."""


def measure(bench: Bench) -> Iterator[Row]:
    for job, matrix, limit in CASES:
        case = f"{job} {matrix.kind}"
        if not bench.wants(case):
            continue
        ours = entry_lists.ours(job, matrix, ONCE, "--verify")
        megabytes = ours.peak_bytes / 1e6
        cells = {"case": case, "n": str(matrix.n), "engine": ours.engine}
        cells |= {"time": duration(ours.seconds), "peak memory": f"{megabytes:.0f} MB"}
        yield Row({**cells, "target": f"{limit} MB"}, megabytes < limit)


SUITE = Suite("Large sparse matrices", measure)
