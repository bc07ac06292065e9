"""The one way in which every side is timed, and what a timing yields."""

import hashlib
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

RESULTS = {
    "charpoly": ("charpoly",),
    "det": ("det",),
    "adjugate": ("adjugate",),
    "all": ("charpoly", "det", "adjugate"),
}
"""The results of each job. Each is a list of integers: constant term first, or row by row."""


class Failure(Exception):
    """A wrong answer, or a side that broke down. It ends the run."""


class NoTime(Exception):
    """A side that has no time for this case."""


class TooSlow(NoTime):
    """The first call ran past its limit."""


class Refused(NoTime):
    """The forced algorithm does not apply."""


@dataclass(frozen=True)
class Effort:
    """How long to look for a best time."""

    seconds: float
    """Take samples for this long,"""
    patience: float
    """and on to the third, unless this long has passed."""
    sample: float = 0.001
    """A sample loops over enough calls to last this long."""
    limit: float | None = None
    """Give up if the first call takes longer. FLINT, which runs in this process, cannot."""


THOROUGH = Effort(seconds=0.3, patience=30)
ONCE = Effort(seconds=0, patience=0)


def best_time(repeat: Callable[[int], float], first: float, effort: Effort) -> float:
    """The seconds a call in the best sample.

    `repeat(k)` is the time of k calls, by the side's own clock; `first` is that of one call.
    """
    best, spent, samples = math.inf, 0.0, 0
    calls, seconds = 1, first
    while True:
        spent += seconds
        if seconds >= effort.sample:
            best, samples = min(best, seconds / calls), samples + 1
        else:
            calls = math.ceil(calls * min(10, 1.5 * effort.sample / max(seconds, 1e-9)))
        if samples and spent >= effort.seconds and (samples >= 3 or spent >= effort.patience):
            return best
        seconds = repeat(calls)


@dataclass(frozen=True)
class Timing:
    """A side's best time, and a digest of each of its results."""

    seconds: float
    digests: dict[str, str]

    def confirm(self, other: "Timing", what: str) -> None:
        """Fails unless both sides have the same results."""
        for name in self.digests.keys() | other.digests.keys():
            if self.digests.get(name) != other.digests.get(name):
                raise Failure(f"{what}: the answers differ in the {name}")


def digests(results: Mapping[str, Iterable[int]]) -> dict[str, str]:
    """Results may fill hundreds of megabytes, so only their hashes are kept."""
    hashes = {name: hashlib.sha256() for name in results}
    for name, values in results.items():
        for value in values:
            hashes[name].update(value.to_bytes(value.bit_length() // 8 + 1, signed=True))
            hashes[name].update(value.bit_length().to_bytes(8))
    return {name: state.hexdigest() for name, state in hashes.items()}
