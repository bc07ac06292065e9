"""`Auto` over Z/m and finite fields, on uniform entries."""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from harness.bench import Bench
from harness.sides import finite
from harness.sides.fmpz_mat import FLINT
from harness.sides.pari import PARI
from harness.suites import Suite
from harness.table import Row, comparison

EVERY = ("det", "inv", "charpoly")


@dataclass(frozen=True)
class Case:
    ring: str
    modulus: int
    n: int
    jobs: tuple[str, ...]
    peer: finite.Measure
    target: float
    degree: int = 1
    relation: str = ""

    def entries(self) -> list[str]:
        random = Random(f"{self.ring} {self.n}")

        def entry() -> str:
            higher = (f"+{random.randrange(self.modulus)}*t^{k}" for k in range(1, self.degree))
            return str(random.randrange(self.modulus)) + "".join(higher)

        return [entry() for _ in range(self.n**2)]


CASES = (
    Case("Z/2", 2, 1024, ("det",), finite.pari_det, 1),
    Case("Z/251", 251, 1000, EVERY, finite.fflas, 1.5),
    Case("Z/65521", 65521, 200, EVERY, finite.fflas, 1),
    Case("Z/65521", 65521, 1000, EVERY, finite.fflas, 1),
    Case("Z/(2^31-1)", 2**31 - 1, 1000, EVERY, finite.flint_mod, 3),
    Case("Z/(2^40-87)", 2**40 - 87, 400, EVERY, finite.flint_mod, 1.5),
    Case("Z/(2^61-1)", 2**61 - 1, 700, EVERY, finite.flint_mod, 1.5),
    Case("Z/(2^64+13)", 2**64 + 13, 150, EVERY, finite.flint_mod, 2),
    Case("Z/(2^127-1)", 2**127 - 1, 200, EVERY, finite.flint_mod, 2),
    Case("Z/(2^255-19)", 2**255 - 19, 100, EVERY, finite.flint_mod, 2),
    Case("Z/3^30", 3**30, 200, ("charpoly",), finite.flint_mod, 5),
    Case("GF(2^8)", 2, 200, ("det",), finite.pari_det, 2, 8, "t^8+t^4+t^3+t^2+1"),
    Case("GF(2^16)", 2, 100, ("det",), finite.pari_det, 2, 16, "t^16+t^5+t^3+t^2+1"),
    Case("GF(7^3)", 7, 150, ("det",), finite.pari_det, 2, 3, "t^3+6*t^2+4"),
    Case("GF(3^20)", 3, 50, ("det",), finite.pari_det, 2, 20, "t^20+t^5+2"),
    Case("GF(101^2)", 101, 200, ("det",), finite.pari_det, 2, 2, "t^2+97*t+2"),
)


def measure(bench: Bench) -> Iterator[Row]:
    for case in CASES:
        names = {job: f"{job} {case.ring} n={case.n}" for job in case.jobs}
        jobs = [job for job in case.jobs if bench.wants(names[job])]
        entries = case.entries() if jobs else []
        for job in jobs:
            task = finite.Task(job, case.modulus, case.relation, entries)
            ours, results = finite.time_ours(task)
            yield comparison(names[job], ours, *case.peer(task, results), case.target)


SUITE = Suite(
    "Z/m and finite fields against FFLAS, FLINT and PARI",
    measure,
    peers=(finite.FFLAS, FLINT, PARI),
    headline=("inv Z/(2^31-1) n=1000", "det GF(2^8) n=200"),
)
