"""The comparisons. A new one is a file here that defines `SUITE`, and its markers in the docs."""

import importlib
import pkgutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from harness.bench import Bench
from harness.sides import Program
from harness.table import Row


@dataclass(frozen=True)
class Suite:
    title: str
    measure: Callable[[Bench], Iterator[Row]]
    """Yields a row for each case that the bench `wants`."""
    peers: tuple[Program, ...] = ()
    """Those whose versions the caption gives."""
    plot: Callable[[list[Row], Path], None] | None = None
    has_table: bool = True
    """False if the rows would be too many for the docs."""
    headline: tuple[str, ...] = ()
    """The cases that the README shows."""
    leads: bool = False
    """Whether those come first there."""


def discover() -> dict[str, Suite]:
    """The suites, each named after its file."""
    names = [module.name for module in pkgutil.iter_modules(__path__)]
    return {name: importlib.import_module(f"{__name__}.{name}").SUITE for name in names}
