"""Hecke operators, graphs and relation matrices, against FLINT, PARI and LinBox."""

from collections.abc import Iterator

from harness import build
from harness import real_matrices as matrices
from harness.bench import Bench
from harness.sides import Program, entry_lists
from harness.sides.fmpz_mat import FLINT
from harness.sides.pari import PARI
from harness.suites import Suite
from harness.table import Row, duration, figure
from harness.timing import ONCE, Effort, Failure, TooSlow

EFFORT = Effort(seconds=0.3, patience=1, limit=10)

PEERS = {
    "FLINT": entry_lists.served(*entry_lists.FLINT_SERVER),
    "PARI": entry_lists.pari,
    "LinBox dense": entry_lists.served(str(build.LINBOX), "dense"),
    "LinBox sparse": entry_lists.served(str(build.LINBOX), "sparse"),
}

CASES = (
    ("charpoly", matrices.supersingular(6037)),
    ("charpoly", matrices.hecke(2003, 2)),
    ("charpoly", matrices.symbols(389, 6, 2)),
    ("charpoly", matrices.symbols(630, 2, 11)),
    ("charpoly", matrices.tree(500)),
    ("charpoly", matrices.network(500)),
    ("charpoly", matrices.grid(22)),
    ("charpoly", matrices.digraph(500)),
    ("det", matrices.grid_trees(30)),
    ("det", matrices.relations(1000)),
    ("det", matrices.trefethen(1000)),
)


def measure(bench: Bench) -> Iterator[Row]:
    for job, matrix in CASES:
        case = f"{job} {matrix.kind}"
        if not bench.wants(case):
            continue
        ours = entry_lists.ours(job, matrix, EFFORT)
        cells = {"case": case, "n": str(matrix.n), "engine": ours.engine}
        cells["our time"], times = duration(ours.seconds), {}
        for name, peer in PEERS.items():
            cells[name] = "-"
            if matrix.has_fractions and name.startswith("LinBox"):
                continue
            try:
                times[name], values = peer(job, matrix, EFFORT)
            except TooSlow:
                cells[name] = f"over {EFFORT.limit} s"
                continue
            if values != ours.values:
                raise Failure(f"{case}: the answer of {name} differs from ours")
            cells[name] = duration(times[name])
        if not times:
            entry_lists.ours(job, matrix, ONCE, "--verify")
            yield Row({**cells, "peer": "-", "ratio": "-"}, None)
            continue
        fastest = min(times, key=times.__getitem__)
        ratio = times[fastest] / ours.seconds
        yield Row({**cells, "peer": fastest, "ratio": f"{figure(ratio)}x"}, ratio >= 1, ratio)


SUITE = Suite(
    "Real matrices against FLINT, PARI and LinBox",
    measure,
    peers=(FLINT, PARI, Program("LinBox", entry_lists.linbox_version)),
    headline=(
        "charpoly supersingular T_2, level 6037",
        "charpoly cusp forms, level 2003, weight 2",
        "charpoly modular symbols, level 389, weight 6",
        "charpoly network",
        "det spanning trees, 30 x 30 grid",
        "det relations",
    ),
    leads=True,
)
