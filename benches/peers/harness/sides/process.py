"""A child process that answers each line with a line."""

import select
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Protocol

import flint

from harness.timing import Failure, TooSlow


class Ask(Protocol):
    def __call__(self, request: str, limit: float | None = None) -> str:
        """The reply; `TooSlow` if it takes more than `limit` seconds to start."""


@contextmanager
def dialogue(*command: str | Path) -> Iterator[Ask]:
    """Runs the command for the length of a `with` block."""
    child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def ask(request: str, limit: float | None = None) -> str:
        assert child.stdin and child.stdout
        with suppress(BrokenPipeError):  # The missing reply reports it.
            print(request, file=child.stdin, flush=True)
        if not select.select([child.stdout], [], [], limit)[0]:
            raise TooSlow
        reply: str = child.stdout.readline()
        if not reply.endswith("\n"):
            raise Failure(f"{command[0]} ended with status {child.wait()} at {request[:60]!r}")
        return reply.strip()

    try:
        yield ask
    finally:
        child.kill()
        child.communicate()


def decimal(values: list[int], separator: str) -> str:
    """Converts through GMP, since Python's own conversion is quadratic and limited in length."""
    return separator.join(str(flint.fmpz(value)) for value in values)


def from_decimal(text: str) -> list[int]:
    """The integers in a line."""
    return [int(flint.fmpz(word)) for word in text.split()]
