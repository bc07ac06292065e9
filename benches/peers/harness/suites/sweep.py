"""Every size of matrix and entry that FLINT does in three seconds, and `Auto`'s choice there."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from harness import plots
from harness.bench import Bench
from harness.matrices import with_bits
from harness.sides import ours
from harness.sides.fmpz_mat import FLINT
from harness.sides.ours import Task
from harness.suites import Suite
from harness.table import Row, comparison, figure
from harness.timing import Effort, Refused, Timing, TooSlow

JOBS = ("charpoly", "det", "adjugate")
SIZES = (3, 4, 6, 10, 16, 25, 40, 64, 100, 170, 300)
BITS = (1, 3, 10, 30, 64, 128, 300, 1000, 3000, 10_000)

FLINT_SECONDS = 3
FORCED_GAIN = 1.5
"""No forced engine may be more than this many times as fast as `Auto`."""
BRIEF = Effort(seconds=0.005, patience=0.2)
LONGER = Effort(seconds=0.05, patience=0.2)


def measure(bench: Bench) -> Iterator[Row]:
    for job in JOBS:
        for bits in BITS:
            yield from _column(bench, job, bits)


def _column(bench: Bench, job: str, bits: int) -> Iterator[Row]:
    """Climbs through the sizes. FLINT does those below a wanted one too, to predict from."""
    tasks = [Task(job, with_bits(n, bits)) for n in SIZES]
    while tasks and not bench.wants(tasks[-1].name):
        tasks.pop()
    history: list[tuple[int, float]] = []
    timeouts: Counter[str] = Counter()
    for task in tasks:
        n = task.matrix.n
        if _predict(history, n) > 1.2 * FLINT_SECONDS:
            return
        flint = bench.time(FLINT, job, task.matrix, BRIEF)
        if flint.seconds > FLINT_SECONDS:
            return
        history.append((n, flint.seconds))
        if bench.wants(task.name):
            yield _point(bench, task, flint, timeouts, bits)


def _point(bench: Bench, task: Task, flint: Timing, timeouts: Counter[str], bits: int) -> Row:
    # On so few and such long entries, the time is that of GMP's multiplication.
    target = 0.5 if task.matrix.n <= 6 and bits > 64 else 1
    auto = ours.time(task, BRIEF)
    auto.confirm(flint, f"{task.name}, against FLINT")
    forced, engine = min(_forced(task, auto, timeouts), default=(math.inf, ""))
    peer = flint.seconds
    # A brief timing may fall in a slow moment, so a near miss is timed again on every side.
    for _ in range(2):
        allowed = (peer / target, forced * FORCED_GAIN)
        if not any(seconds < auto.seconds < 2 * seconds for seconds in allowed):
            break
        peer = min(peer, bench.time(FLINT, task.job, task.matrix, LONGER).seconds)
        if engine:
            forced = min(forced, ours.time(replace(task, algorithm=engine), LONGER).seconds)
        auto = min(auto, ours.time(task, LONGER), key=lambda timing: timing.seconds)
    gain = auto.seconds / forced
    cell = f"{figure(gain)}x {engine}" if engine else ""
    row = comparison(task.name, auto, FLINT.name, peer, target)
    return row.plus("best forced", cell, met=gain <= FORCED_GAIN)


def _predict(history: list[tuple[int, float]], n: int) -> float:
    """Extrapolates the last two times; the power is capped so that a jump skips no point."""
    if len(history) < 2:
        return 0
    (n0, t0), (n1, t1) = history[-2:]
    return t1 * math.pow(n / n1, min(4, math.log(t1 / t0, n1 / n0)))


def _forced(task: Task, auto: Timing, timeouts: Counter[str]) -> Iterator[tuple[float, str]]:
    """Each engine's time and name. One that is far behind at two sizes in a row is given up."""
    effort = replace(BRIEF, limit=3 * auto.seconds + 0.03)
    for algorithm in ours.algorithms():
        if timeouts[algorithm] < 2:
            forced = replace(task, algorithm=algorithm)
            try:
                timing = ours.time(forced, effort)
            except TooSlow:
                timeouts[algorithm] += 1
            except Refused:
                pass
            else:
                timeouts[algorithm] = 0
                timing.confirm(auto, f"{forced.name}, against FLINT")
                yield timing.seconds, algorithm


def plot(rows: list[Row], path: Path) -> None:
    cases = {row.cells["case"]: row for row in rows}
    panels = {
        f"{job}: FLINT's time over ours": [
            [cases.get(Task(job, with_bits(n, bits)).name) for bits in BITS] for n in SIZES
        ]
        for job in JOBS
    }
    plots.heat_maps(panels, SIZES, BITS, path)


SUITE = Suite("Every size against FLINT", measure, peers=(FLINT,), plot=plot, has_table=False)
