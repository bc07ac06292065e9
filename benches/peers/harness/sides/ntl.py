"""NTL's adjugate of a regular matrix, through ntl.cpp."""

from harness import build
from harness.matrices import Matrix
from harness.sides import Peer
from harness.sides.process import decimal, dialogue, from_decimal
from harness.timing import Effort, Timing, best_time, digests


def _time(job: str, matrix: Matrix, effort: Effort) -> Timing:
    assert job == "adjugate"
    with dialogue(build.NTL) as ask:
        ask(f"matrix {matrix.n} {decimal(matrix.entries, ' ')}")
        first = float(ask("repeat 1", effort.limit))
        seconds = best_time(lambda calls: float(ask(f"repeat {calls}")), first, effort)
        return Timing(seconds, digests({job: from_decimal(ask(job))}))


def _version() -> str:
    with dialogue(build.NTL) as ask:
        return ask("version")


NTL = Peer("NTL", _version, _time)
