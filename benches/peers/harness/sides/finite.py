"""Every side over a finite ring. Entries and results are text, as the command has them."""

import json
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from math import isqrt
from tempfile import NamedTemporaryFile

import flint

from harness import build
from harness.sides import Program
from harness.sides.ours import OurTiming
from harness.sides.pari import GP, time_call
from harness.sides.process import dialogue
from harness.sides.rings import confirm
from harness.timing import THOROUGH, best_time

RUNS = 5
"""Of the command. Each starts with cold caches and untouched memory, unlike a peer's calls."""

_FFLAS = ("env", "OPENBLAS_NUM_THREADS=1", build.FFLAS)


@dataclass(frozen=True)
class Task:
    job: str
    """`det`, `inv` or `charpoly`."""
    modulus: int
    relation: str
    """A polynomial in t, or nothing."""
    entries: list[str]

    @property
    def n(self) -> int:
        return isqrt(len(self.entries))


Measure = Callable[[Task, list[str]], tuple[str, float]]
"""From a task and our results to a peer's name and time. Fails if its results differ."""


def time_ours(task: Task) -> tuple[OurTiming, list[str]]:
    """The least `seconds` that `--stats` gives, which include converting from and to elements."""
    ring = f"Z/{task.modulus}" + (f"[t]/({task.relation})" if task.relation else "")
    rows = (task.entries[i : i + task.n] for i in range(0, len(task.entries), task.n))
    with NamedTemporaryFile("w") as file:
        print(f"[{';'.join(','.join(row) for row in rows)}]", file=file, flush=True)
        options = ["--ring", ring, "--threads", "1", "--to", "plain", "--stats"]
        command = [str(build.COMMAND), task.job, file.name, *options]
        runs = [
            subprocess.run(command, capture_output=True, text=True, check=True) for _ in range(RUNS)
        ]
    best = min(
        (json.loads(run.stderr.splitlines()[-1]) for run in runs), key=lambda s: s["seconds"]
    )
    return OurTiming(best["seconds"], {}, best["algorithm"], best["isa"], 0), runs[0].stdout.split()


def fflas(task: Task, ours: list[str]) -> tuple[str, float]:
    with dialogue(*_FFLAS) as ask:

        def repeat(calls: int) -> float:
            return float(ask(f"{task.job} {calls}"))

        ask(f"matrix {task.modulus} {task.n} {' '.join(task.entries)}")
        seconds = best_time(repeat, repeat(1), THOROUGH)
        theirs = ask("result").split()
    # For some matrices, `Invert` of version 2.5.0 leaves the entries of the inverse permuted.
    confirm("FFLAS", same=sorted(theirs) == sorted(ours) if task.job == "inv" else theirs == ours)
    return "FFLAS", seconds


def flint_mod(task: Task, ours: list[str]) -> tuple[str, float]:
    """`nmod_mat` or `fmpz_mod_mat`. The calls are long, so Python's share is negligible."""
    shape = (task.n, task.n, [int(x) for x in task.entries])
    is_word = task.modulus < 2**64
    m = task.modulus
    a = flint.nmod_mat(*shape, m) if is_word else flint.fmpz_mod_mat(*shape, flint.fmpz_mod_ctx(m))
    call = getattr(a, task.job)

    def repeat(calls: int) -> float:
        start = time.perf_counter()
        for _ in range(calls):
            call()
        return time.perf_counter() - start

    seconds, result = best_time(repeat, repeat(1), THOROUGH), call()
    theirs = (
        [result]
        if task.job == "det"
        else result.entries()
        if task.job == "inv"
        else result.coeffs()
    )
    confirm("FLINT", same=[str(x) for x in theirs] == ours)
    return "FLINT", seconds


def pari_det(task: Task, ours: list[str]) -> tuple[str, float]:
    """`matdet` on `ffgen` elements, or on `Mod`s."""
    n, one = task.n, f"Mod(1, {task.modulus})"
    field = f"t = ffgen(({task.relation}) * {one}); u = t^0" if task.relation else f"u = {one}"
    with dialogue(*GP) as ask:
        ask(f"{field}; v = List(); print()")
        for i in range(0, n * n, n):
            ask(f"listput(v, [{','.join(task.entries[i : i + n])}]); print()")
        ask(f"A = matrix({n}, {n}, i, j, u * v[i][j]); print()")
        seconds = time_call(ask, "matdet(A)", THOROUGH)
        confirm("PARI", same=ask(f"print(R == u * ({ours[0]}))") == "1")
    return "PARI", seconds


def _version() -> str:
    with dialogue(*_FFLAS) as ask:
        return ask("version")


FFLAS = Program("FFLAS-FFPACK", _version)
