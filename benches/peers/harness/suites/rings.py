"""`Auto` over rings other than Z."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random

from harness.bench import Bench
from harness.sides import rings
from harness.sides.fmpz_mat import FLINT
from harness.sides.pari import PARI
from harness.suites import Suite
from harness.table import Row, comparison

PRIME = 998244353

Entry = Callable[[Random, int, int], str]


@dataclass(frozen=True)
class Case:
    job: str
    ring: str
    n: int
    entry: Entry
    peer: rings.Measure
    target: float
    kind: str = ""

    @property
    def name(self) -> str:
        return f"{self.job} {self.ring} n={self.n} {self.kind}".strip()


def _fraction(random: Random, *_: int) -> str:
    return f"{random.randint(-10, 10)}/{random.randint(1, 10)}"


def _residue(random: Random, *_: int) -> str:
    return str(random.randrange(PRIME))


def _cyclotomic(random: Random, *_: int) -> str:
    return "+".join(f"({_fraction(random)})*z^{k}" for k in range(8))


def _fourier(_: Random, i: int, j: int) -> str:
    return f"z^{i * j % 50}"


def _cubic(random: Random, *_: int) -> str:
    return "+".join(f"({random.randint(-10, 10)})*t^{k}" for k in range(4))


def _decimal(random: Random, *_: int) -> str:
    return f"0.{random.randrange(10**120):0120}"


CASES = (
    Case("charpoly", "Q", 100, _fraction, rings.fmpq_mat, 3),
    Case("charpoly", f"Z/{PRIME}", 500, _residue, rings.nmod_mat(PRIME), 2),
    Case("charpoly", "Q(zeta20)", 30, _cyclotomic, rings.cyclotomic(20), 200),
    Case("charpoly", "Q(zeta20)", 50, _cyclotomic, rings.cyclotomic(20), 200),
    Case("charpoly", "Q(zeta50)", 50, _fourier, rings.cyclotomic(50), 60, "DFT"),
    Case("det", "Z[t]", 30, _cubic, rings.pari_det, 10),
    Case("charpoly", "real:100", 100, _decimal, rings.arb(333 + 6 * 100, 100), 5),
)


def entries(case: Case) -> list[str]:
    random = Random(case.name)
    return [case.entry(random, i, j) for i in range(case.n) for j in range(case.n)]


def measure(bench: Bench) -> Iterator[Row]:
    for case in CASES:
        if bench.wants(case.name):
            matrix = entries(case)
            ours, results = rings.time_ours(case.job, case.ring, matrix)
            yield comparison(case.name, ours, *case.peer(matrix, results), case.target)


SUITE = Suite(
    "Other rings against FLINT, Johansson's code and PARI",
    measure,
    peers=(FLINT, PARI),
    headline=("charpoly Q(zeta20) n=50",),
)
