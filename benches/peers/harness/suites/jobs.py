"""One result at a time, by the engine that `Auto` chooses."""

from collections.abc import Iterator
from dataclasses import replace

from harness import matrices, plots
from harness.bench import Bench
from harness.matrices import uniform, with_bits
from harness.sides import Peer, ours
from harness.sides.fmpz_mat import FLINT
from harness.sides.ntl import NTL
from harness.sides.ours import Task
from harness.sides.pari import PARI
from harness.suites import Suite
from harness.table import Row, comparison, duration
from harness.timing import THOROUGH, Effort, Timing, TooSlow

IF_QUICK = Effort(seconds=0.2, patience=1, limit=1)


def cases() -> Iterator[tuple[Task, Peer, float]]:
    for n, target in {20: 4, 50: 4, 100: 4, 200: 8, 500: 20}.items():
        yield Task("charpoly", uniform(n)), FLINT, target
    for n in (50, 100, 200, 500):
        yield Task("det", uniform(n)), FLINT, 4
    for n in (50, 100, 200):
        yield Task("adjugate", uniform(n)), NTL, 8
    for job in ("charpoly", "det"):
        for n, bits, target in ((100, 64, 3), (20, 1000, 3), (50, 1000, 3), (10, 100_000, 1)):
            yield Task(job, with_bits(n, bits)), FLINT, target
    for matrix in (
        matrices.paley(257),
        matrices.cube(8),
        matrices.cubic_laplacian(300),
        matrices.tree(300),
        matrices.hidden_blocks(40, 6),
        matrices.low_rank(200, 100),
    ):
        yield Task("charpoly", matrix), FLINT, 3
    yield Task("charpoly", matrices.block_triangular(300, 30)), FLINT, 150


def measure(bench: Bench) -> Iterator[Row]:
    def with_pari(row: Row, task: Task, timing: Timing) -> Row:
        try:
            return row.plus("PARI", duration(bench.confirmed(task, timing, PARI, IF_QUICK)))
        except TooSlow:
            return row.plus("PARI", f"over {IF_QUICK.limit} s")

    for task, peer, target in cases():
        if bench.wants(task.name):
            timing = ours.time(task, THOROUGH)
            yield with_pari(bench.compare(task, timing, peer, target), task, timing)

    task = Task("adjugate", matrices.corank_one(200))
    if bench.wants(task.name):
        timing = ours.time(task, THOROUGH, check=True)
        regular = ours.time(replace(task, matrix=uniform(200)), THOROUGH, check=True)
        row = comparison(task.name, timing, "full rank", regular.seconds, target=0.5)
        yield with_pari(row, task, timing)


SUITE = Suite(
    "Single results against FLINT and NTL",
    measure,
    peers=(FLINT, NTL, PARI),
    plot=plots.bars,
    headline=("charpoly n=100", "charpoly n=500", "det n=200", "adjugate n=200"),
)
