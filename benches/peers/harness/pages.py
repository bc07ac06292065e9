"""Rewrites the parts of the docs between `<!-- begin NAME -->` and `<!-- end NAME -->`."""

import os
import platform
import re
from pathlib import Path

from harness import build, table
from harness.sides import ours
from harness.suites import Suite
from harness.timing import Failure

PERFORMANCE = build.ROOT / "docs" / "performance.md"
README = build.ROOT / "README.md"


def conditions(suite: Suite) -> str:
    """The machine and the versions behind a table."""
    peers = "".join(f", {peer.name} {peer.version()}" for peer in suite.peers)
    return f"{_cpu()}, {os.cpu_count()} cores, `{ours.isa()}` kernels{peers}"


def require_markers(name: str) -> None:
    if not _part(name).search(PERFORMANCE.read_text()):
        raise Failure(
            f"{PERFORMANCE} needs the lines <!-- begin {name} --> and <!-- end {name} -->"
        )


def write(name: str, suite: Suite, rows: list[table.Row]) -> None:
    """Replaces a suite's table and plot."""
    parts = [f"Measured by `benches/peers/run {name}` on {conditions(suite)}."]
    if suite.has_table:
        parts.insert(0, table.markdown([row.published() for row in rows]))
    if suite.plot:
        suite.plot(rows, PERFORMANCE.with_name(f"{name}.svg"))
        parts.insert(0, f"![{suite.title}]({name}.svg)")
    replace(PERFORMANCE, name, parts)


def write_headline(suites: dict[str, Suite]) -> None:
    """Copies the suites' headline rows to the README from the page, so that the two agree."""
    page, rows = PERFORMANCE.read_text(), []
    for name, suite in sorted(suites.items(), key=lambda item: not item[1].leads):
        part = _part(name).search(page)
        for row in table.from_markdown(part[0] if part else ""):
            if row["case"] in suite.headline:
                if row["peer"] in row:  # Each peer has a column, and this is the fastest.
                    row["its time"] = row[row["peer"]]
                if "n" in row:
                    row["case"] += f", n={row['n']}"
                rows.append(
                    {key: row[key] for key in ("case", "our time", "peer", "its time", "ratio")}
                )
    if rows and README.exists():
        replace(README, "headline", [table.markdown(rows)])


def _part(name: str) -> re.Pattern[str]:
    return re.compile(f"(<!-- begin {name} -->).*?(<!-- end {name} -->)", re.DOTALL)


def replace(page: Path, name: str, parts: list[str]) -> None:
    text = _part(name).sub(lambda old: "\n\n".join([old[1], *parts, old[2]]), page.read_text())
    draft = page.with_suffix(".new")
    draft.write_text(text)
    draft.replace(page)


def _cpu() -> str:
    path = Path("/proc/cpuinfo")
    info = dict(re.findall(r"(.+?)\t+: (.*)", path.read_text() if path.exists() else ""))
    if "cpu family" not in info:
        return platform.machine()
    # A virtual machine may hide all of the name but the brand.
    return f"{info['model name']} (family {info['cpu family']}, model {info['model']})"
