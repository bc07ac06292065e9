"""PARI, through gp."""

from dataclasses import replace

from harness.matrices import Matrix
from harness.sides import Peer
from harness.sides.process import decimal, dialogue, from_decimal
from harness.timing import Effort, Timing, best_time, digests

_DEFAULTS = ("nbthreads=1", "parisize=1G", "colors=no", "readline=0", "recover=0")
GP = ("gp", "--quiet", "--fast", *(word for pair in _DEFAULTS for word in ("--default", pair)))

_JOBS = {
    "charpoly": ("charpoly(A)", "Vecrev(R)"),
    "det": ("matdet(A)", "[R]"),
    "adjugate": ("matadjoint(A)", "concat(Vec(R~))~"),
}
"""The call, and how to list its result R."""


def _time(job: str, matrix: Matrix, effort: Effort) -> Timing:
    n, (call, listed) = matrix.n, _JOBS[job]
    with dialogue(*GP) as ask:

        def repeat(calls: int, limit: float | None = None) -> float:
            loop = f"t = getwalltime(); for(k = 1, {calls}, R = {call}); print(getwalltime() - t)"
            return int(ask(loop, limit)) / 1000

        entries = decimal(matrix.entries, ",")
        ask(f"v = [{entries}]; A = matrix({n}, {n}, i, j, v[{n} * (i - 1) + j]); print()")
        # gp's clock counts milliseconds.
        seconds = best_time(repeat, repeat(1, effort.limit), replace(effort, sample=0.05))
        result = from_decimal(ask(f'print(strjoin({listed}, " "))'))
    return Timing(seconds, digests({job: result}))


def _version() -> str:
    with dialogue(*GP) as ask:
        return ask('print(strjoin(version()[1..3], "."))')


PARI = Peer("PARI", _version, _time)
