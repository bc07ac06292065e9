"""Rows of results, for the terminal and as Markdown."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from harness.sides.ours import OurTiming


@dataclass(frozen=True)
class Row:
    """One case. All rows of a table have the same headings in `cells`."""

    cells: dict[str, str]
    met: bool | None
    """None if the case has no target."""
    ratio: float = math.nan

    def plus(self, heading: str, cell: str, *, met: bool = True) -> "Row":
        """This row with a further column, which may spoil its verdict."""
        return replace(self, cells={**self.cells, heading: cell}, met=self.met and met)

    def published(self) -> dict[str, str]:
        """The cells for the docs, which have figures but no targets."""
        return {heading: cell for heading, cell in self.cells.items() if heading != "target"}

    def shown(self) -> dict[str, str]:
        return {**self.cells, "met": {True: "yes", False: "NO", None: ""}[self.met]}


def comparison(case: str, ours: OurTiming, peer: str, seconds: float, target: float) -> Row:
    ratio = seconds / ours.seconds
    cells = {
        "case": case,
        "engine": ours.engine,
        "our time": duration(ours.seconds),
        "peer": peer,
        "its time": duration(seconds),
        "ratio": f"{figure(ratio)}x",
        "target": f"{target:g}x",
    }
    return Row(cells, ratio >= target, ratio)


def figure(value: float) -> str:
    """Three significant digits, and no exponent."""
    return f"{value:.{max(0, 2 - math.floor(math.log10(value)))}f}"


def duration(seconds: float) -> str:
    units = ((1, "s"), (1e-3, "ms"), (1e-6, "µs"))
    size, unit = next(((size, unit) for size, unit in units if seconds >= size), (1e-9, "ns"))
    return f"{figure(seconds / size)} {unit}"


def print_rows(rows: Iterable[Row]) -> list[Row]:
    """Prints each row as soon as it is measured, so the widths are fixed."""
    widths = {"case": 46, "engine": 17, "best forced": 24, "ratio": 10}
    printed: list[Row] = []
    for row in rows:
        cells = row.shown()
        lines = [list(cells), list(cells.values())]
        for line in lines[1:] if printed else lines:
            columns = zip(cells, line, strict=True)
            padded = (cell.ljust(widths.get(head, max(9, len(head)))) for head, cell in columns)
            print(" ".join(padded).rstrip(), flush=True)
        printed.append(row)
    return printed


def markdown(rows: list[dict[str, str]]) -> str:
    lines = [list(rows[0]), len(rows[0]) * ["---"], *(list(row.values()) for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def from_markdown(text: str) -> list[dict[str, str]]:
    """The rows of the one table in a text that `markdown` wrote."""
    lines = [line[2:-2].split(" | ") for line in text.splitlines() if line.startswith("| ")]
    return [dict(zip(lines[0], line, strict=True)) for line in lines[2:]]
