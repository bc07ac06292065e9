"""A table, for the terminal and for its page."""

from harness import build, pages, table
from harness.suites import Suite


def publish(page: str, name: str, rows: list[dict[str, str]], note: str = "") -> None:
    machine = pages.conditions(Suite(name, lambda _: iter(())))
    parts = [table.markdown(rows), f"{note}Measured by `benches/python/run {name}` on {machine}."]
    print("\n\n".join(parts))
    pages.replace(build.ROOT / "docs" / page, name, parts)
