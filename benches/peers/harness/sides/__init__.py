"""The programs that are timed: ours and the peers."""

from collections.abc import Callable
from dataclasses import dataclass

from harness.matrices import Matrix
from harness.timing import Effort, Timing


@dataclass(frozen=True)
class Program:
    """Another implementation."""

    name: str
    version: Callable[[], str]


@dataclass(frozen=True)
class Peer(Program):
    """One that takes dense integer matrices, on one thread."""

    time: Callable[[str, Matrix, Effort], Timing]
    """Times a job on a matrix."""
