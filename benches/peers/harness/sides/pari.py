"""PARI, through gp."""

from dataclasses import replace

from harness.matrices import Matrix
from harness.sides import Peer
from harness.sides.process import Ask, decimal, dialogue, from_decimal
from harness.timing import Effort, Timing, best_time, digests

_DEFAULTS = ("nbthreads=1", "parisize=1G", "colors=no", "readline=0", "recover=0")
GP = ("gp", "--quiet", "--fast", *(word for pair in _DEFAULTS for word in ("--default", pair)))

_JOBS = {
    "charpoly": ("charpoly(A)", "Vecrev(R)"),
    "det": ("matdet(A)", "[R]"),
    "adjugate": ("matadjoint(A)", "concat(Vec(R~))~"),
}
"""The call, and how to list its result R."""


def time_call(ask: Ask, call: str, effort: Effort) -> float:
    """The best time of a call in a running gp, which leaves its result in R."""

    def repeat(calls: int, limit: float | None = None) -> float:
        loop = f"start = getwalltime(); for(k = 1, {calls}, R = {call})"
        return int(ask(f"{loop}; print(getwalltime() - start)", limit)) / 1000

    # gp's clock counts milliseconds.
    return best_time(repeat, repeat(1, effort.limit), replace(effort, sample=0.05))


def _time(job: str, matrix: Matrix, effort: Effort) -> Timing:
    n, (call, listed) = matrix.n, _JOBS[job]
    with dialogue(*GP) as ask:
        entries = decimal(matrix.entries, ",")
        ask(f"v = [{entries}]; A = matrix({n}, {n}, i, j, v[{n} * (i - 1) + j]); print()")
        seconds = time_call(ask, call, effort)
        result = from_decimal(ask(f'print(strjoin({listed}, " "))'))
    return Timing(seconds, digests({job: result}))


def _version() -> str:
    with dialogue(*GP) as ask:
        return ask('print(strjoin(version()[1..3], "."))')


PARI = Peer("PARI", _version, _time)
