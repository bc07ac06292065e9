"""The programs that are timed: ours and the peers."""

from collections.abc import Callable
from dataclasses import dataclass

from harness.matrices import Matrix
from harness.timing import Effort, Timing


@dataclass(frozen=True)
class Peer:
    """Another implementation, on one thread."""

    name: str
    version: Callable[[], str]
    time: Callable[[str, Matrix, Effort], Timing]
    """Times a job on a matrix."""
