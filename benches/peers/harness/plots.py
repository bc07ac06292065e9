"""The plots, as small SVG files. matplotlib is slow to load, so only drawing imports it."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from harness.table import Row


def bars(rows: list[Row], path: Path) -> None:
    """A bar for each comparison's ratio."""
    with _figure(path, 8, 0.9 + 0.24 * len(rows)) as figure:
        axes = figure.subplots()
        labels = [f"{row.cells['case']} ({row.cells['peer']})" for row in rows]
        colours = ["#4393c3" if row.ratio >= 1 else "#d6604d" for row in rows]
        axes.barh(labels, [row.ratio - 1 for row in rows], left=1, color=colours)
        for label, row in zip(labels, rows, strict=True):
            end = max(1, row.ratio)
            axes.text(1.08 * end, label, row.cells["ratio"], va="center")
        ends = [1, *(row.ratio for row in rows)]
        axes.set(xscale="log", xlim=(min(ends) / 1.2, 2 * max(ends)), ylim=(len(rows), -1))
        axes.set_xlabel("the peer's time over ours")
        axes.xaxis.set_major_formatter("{x:g}x")
        axes.tick_params(which="minor", labelbottom=False)


def heat_maps(
    panels: dict[str, list[list[Row | None]]], sizes: Sequence[int], bits: Sequence[int], path: Path
) -> None:
    """The ratios on a grid of sizes by bits, blue where we are faster."""
    with _figure(path, 4 * len(panels), 4.2) as figure:
        all_axes = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
        for axes, (title, grid) in zip(all_axes, panels.items(), strict=True):
            logs = [[math.log10(row.ratio) if row else math.nan for row in line] for line in grid]
            axes.imshow(
                logs,
                cmap="RdBu",
                vmin=-2,
                vmax=2,
                origin="lower",
                aspect="auto",
                interpolation="none",
            )
            for y, line in enumerate(grid):
                for x, row in enumerate(line):
                    if row:
                        text = f"{row.ratio:.{int(row.ratio < 10)}f}"
                        colour = "white" if abs(logs[y][x]) > 1.2 else "black"
                        axes.text(x, y, text, ha="center", va="center", color=colour, size=8)
            axes.set_xticks(range(len(bits)), bits, size=7)
            axes.set_yticks(range(len(sizes)), sizes)
            axes.set(title=title, xlabel="bits of an entry")
        all_axes[0].set_ylabel("n")


@contextmanager
def _figure(path: Path, width: float, height: float) -> Iterator[Any]:
    import matplotlib
    from matplotlib.figure import Figure

    # Text stays text, and the same figures give the same file.
    svg = {"svg.fonttype": "none", "svg.hashsalt": ""}
    with matplotlib.rc_context({**svg, "font.sans-serif": ["DejaVu Sans"], "font.size": 9}):
        figure = Figure(figsize=(width, height), layout="constrained")
        yield figure
        figure.savefig(path, metadata={"Date": None})
