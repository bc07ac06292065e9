"""All three results by Preparata-Sarwate."""

from collections.abc import Iterator

from harness import plots
from harness.bench import Bench
from harness.matrices import uniform
from harness.sides import ours
from harness.sides.fmpz_mat import FLINT, PAPER
from harness.suites import Suite
from harness.table import Row
from harness.timing import THOROUGH


def measure(bench: Bench) -> Iterator[Row]:
    for n in (50, 100, 200):
        task = ours.Task("all", uniform(n), ours.PREPARATA_SARWATE)
        if bench.wants(task.name):
            timing = ours.time(task, THOROUGH)
            yield bench.compare(task, timing, FLINT, target=4)
            yield bench.compare(task, timing, PAPER, target=5)


SUITE = Suite(
    "Preparata-Sarwate against FLINT's charpoly plus inverse, and against Johansson's code",
    measure,
    peers=(FLINT,),
    plot=plots.bars,
    headline=("all n=100 by preparata-sarwate",),
)
