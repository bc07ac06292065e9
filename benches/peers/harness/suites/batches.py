"""Small matrices: single calls, batches, and the command on a stream of graphs."""

import os
import re
import subprocess
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from random import Random

from harness import build
from harness.bench import Bench
from harness.matrices import Matrix, Rows, uniform
from harness.sides import ours
from harness.sides.fmpz_mat import FLINT
from harness.sides.ours import OurTiming, Task
from harness.sides.process import dialogue
from harness.suites import Suite
from harness.table import Row, comparison
from harness.timing import THOROUGH, Effort, Failure, Timing, best_time, digests

BATCH = 512
MEMBER = Effort(seconds=0.0002, patience=1, sample=0.00005)
"""FLINT is charged the mean of its best times on single matrices, which is less than a loop's."""

GENG = ["nauty-geng", "-q"]
CHARPOLY: list[str | Path] = [build.COMMAND, "charpoly", "--to", "plain"]


def measure(bench: Bench) -> Iterator[Row]:
    for job in ("charpoly", "det", "adjugate"):
        for task in (Task(job, uniform(n)) for n in (4, 10)):
            if bench.wants(task.name):
                yield bench.compare(task, ours.time(task, THOROUGH), FLINT, 2)
    for method, n, target in (
        ("solve_into", 4, 10),
        ("solve_into", 10, 10),
        ("solve_each", 10, 10),
        ("solve_each", 20, 5),
    ):
        if bench.wants(case := f"charpoly n={n} by {method}"):
            yield _batch(case, method, n, target)
    if bench.wants("graphs n=9"):
        yield from _graphs()
    if bench.wants(case := "graphs n=10, peak memory"):
        yield _memory(case)


def _timing(seconds: float) -> OurTiming:
    return OurTiming(seconds, {}, "batch", ours.isa(), 0)


def _flint(case: str, matrices: list[Matrix], polynomials: list[list[int]]) -> float:
    """FLINT's time a matrix, if its answers are ours."""
    timings = [FLINT.time("charpoly", matrix, MEMBER) for matrix in matrices]
    for timing, polynomial in zip(timings, polynomials, strict=True):
        timing.confirm(Timing(0, digests({"charpoly": polynomial})), f"{case}, against FLINT")
    return sum(timing.seconds for timing in timings) / len(timings)


def _batch(case: str, method: str, n: int, target: float) -> Row:
    matrices = [replace(uniform(n), kind=f"member {k}") for k in range(BATCH)]
    with dialogue(build.TIMER) as ask:

        def repeat(calls: int) -> float:
            return float(ask(f"{method} {calls}").split(" ", 1)[0])

        ask(f"batch {n} " + " ".join(f"{a:x}" for matrix in matrices for a in matrix.entries))
        seconds = best_time(repeat, repeat(1), THOROUGH) / BATCH
        values = [int(x, 16) for x in ask(f"{method} 1").split()[1:]]
    flint = _flint(case, matrices, [values[k * (n + 1) :][: n + 1] for k in range(BATCH)])
    return comparison(case, _timing(seconds), FLINT.name, flint, target)


def _run(command: list[str | Path], output: Path) -> tuple[float, float]:
    """The wall time and the CPU time of a command."""
    with output.open("wb") as file:
        start = time.perf_counter()
        _, status, usage = os.wait4((child := subprocess.Popen(command, stdout=file)).pid, 0)
        wall, child.returncode = time.perf_counter() - start, status
    if status:
        raise Failure(f"{command[0]} failed")
    return wall, usage.ru_utime + usage.ru_stime


def _adjacency(line: str) -> Matrix:
    n, bits = ord(line[0]) - 63, "".join(f"{ord(digit) - 63:06b}" for digit in line[1:])

    def draw(_: Random) -> Rows:
        lower = [[int(bit) for bit in bits[j * (j - 1) // 2 :][:j]] + [0] for j in range(n)]
        return [[lower[max(i, j)][min(i, j)] for j in range(n)] for i in range(n)]

    return Matrix(n, line, draw)


def _graphs() -> Iterator[Row]:
    """All graphs on 9 vertices, from a file to a file. FLINT does every 500th."""
    graphs, results = build.BUILT / "graphs.g6", build.BUILT / "graphs.txt"
    rounds = [
        (
            _run([*GENG, "9"], graphs),
            _run([*CHARPOLY, "--threads", "1", graphs], results),
            _run([*CHARPOLY, graphs], results),
        )
        for _ in range(5)
    ]
    lines = results.read_text().splitlines()
    if (len(lines), len(set(lines))) != (274_668, 247_357):
        raise Failure(f"graphs n=9: {len(lines)} polynomials, {len(set(lines))} distinct")
    sample = [_adjacency(line) for line in graphs.read_text().split()[::500]]
    flint = _flint("graphs n=9", sample, [list(map(int, line.split())) for line in lines[::500]])
    wall = min(one[0] for _, one, _ in rounds)
    yield comparison("graphs n=9, whole command", _timing(wall), FLINT.name, flint * len(lines), 10)
    geng, one, every = (min(cpu for _, cpu in runs) for runs in zip(*rounds, strict=True))
    yield comparison("graphs n=9, CPU time", _timing(one), "geng", geng, 1)
    yield comparison("graphs n=9, CPU time of all threads", _timing(every), "geng", geng, 1)


def _memory(case: str) -> Row:
    lines, peak, limit = 0, 0.0, 100
    with (
        subprocess.Popen([*GENG, "10"], stdout=subprocess.PIPE) as geng,
        subprocess.Popen(CHARPOLY, stdin=geng.stdout, stdout=subprocess.PIPE) as child,
    ):
        assert child.stdout
        while text := child.stdout.read(1 << 20):
            lines += text.count(b"\n")
            if high := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{child.pid}/status").read_text()):
                peak = int(high[1]) * 1024 / 1e6
    if lines != 12_005_168:
        raise Failure(f"{case}: {lines} polynomials")
    cells = {"case": case, "engine": "batch", "our time": f"{peak:.1f} MB"}
    cells |= {"peer": "-", "its time": "-", "ratio": "-", "target": f"{limit} MB"}
    return Row(cells, 0 < peak < limit)


SUITE = Suite(
    "Small matrices against FLINT",
    measure,
    peers=(FLINT,),
    headline=("charpoly n=10 by solve_into", "graphs n=9, whole command"),
)
