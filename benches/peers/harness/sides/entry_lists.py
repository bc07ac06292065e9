"""Every side on a matrix given as a list of entries, each in a process with a time limit."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from harness import build
from harness.real_matrices import Listed
from harness.sides.pari import GP, time_call
from harness.sides.process import dialogue
from harness.timing import Effort, Failure, best_time

Answer = tuple[float, list[str]]
"""The seconds of a job, and its determinant or its coefficients from the constant term on."""

FLINT_SERVER = (sys.executable, str(build.SOURCES / "flint_server.py"))


@dataclass(frozen=True)
class Ours:
    seconds: float
    values: list[str]
    engine: str
    peak_bytes: int


def ours(job: str, matrix: Listed, effort: Effort, *flags: str) -> Ours:
    """The command on one thread, by its own clock."""
    with tempfile.TemporaryDirectory() as folder:
        path, peak = Path(folder, "matrix"), Path(folder, "peak")
        path.write_text(_text(matrix))
        command = [str(build.COMMAND), job, str(path), "--to", "plain", "--stats", "--threads", "1"]

        def run() -> Ours:
            measured = ["time", "--format", "%M", "--output", str(peak), *command, *flags]
            done = subprocess.run(measured, capture_output=True, text=True, check=False)
            if done.returncode:
                raise Failure(f"{job} of {matrix.kind}: {done.stderr}")
            stats = json.loads(done.stderr.splitlines()[-1])
            kibibytes = int(peak.read_text())
            return Ours(stats["seconds"], done.stdout.split(), stats["algorithm"], 1024 * kibibytes)

        first = run()
        best = best_time(lambda k: sum(run().seconds for _ in range(k)), first.seconds, effort)
    return replace(first, seconds=best)


def _text(matrix: Listed) -> str:
    """Matrix Market, or a table if that cannot hold the entries."""
    n, entries = matrix.n, matrix.entries
    if matrix.has_fractions:
        cells = {(i, j): x for i, j, x in entries}
        return "".join(" ".join(cells.get((i, j), "0") for j in range(n)) + "\n" for i in range(n))
    head = f"%%MatrixMarket matrix coordinate integer general\n{n} {n} {len(entries)}\n"
    return head + "".join(f"{i + 1} {j + 1} {x}\n" for i, j, x in entries)


def served(*command: str) -> Callable[[str, Listed, Effort], Answer]:
    """A peer that takes the requests of linbox.cpp."""

    def answer(job: str, matrix: Listed, effort: Effort) -> Answer:
        with dialogue("env", "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1", *command) as ask:
            triples = " ".join(f"{i} {j} {x}" for i, j, x in matrix.entries)
            ask(f"matrix {matrix.n} {len(matrix.entries)} {triples}")
            first = float(ask(f"{job} 1", effort.limit))
            seconds = best_time(lambda calls: float(ask(f"{job} {calls}")), first, effort)
            return seconds, ask("result").split()

    return answer


def pari(job: str, matrix: Listed, effort: Effort) -> Answer:
    call, listed = ("charpoly(A)", "Vecrev(R)") if job == "charpoly" else ("matdet(A)", "[R]")
    with dialogue(*GP) as ask:
        triples = ",".join(f"[{i + 1},{j + 1},{x}]" for i, j, x in matrix.entries)
        fill = f"foreach([{triples}], e, A[e[1], e[2]] = e[3])"
        ask(f"A = matrix({matrix.n}, {matrix.n}); {fill}; print()")
        seconds = time_call(ask, call, effort)
        return seconds, ask(f'print(strjoin({listed}, " "))').split()


def linbox_version() -> str:
    with dialogue(build.LINBOX) as ask:
        return ask("version")
