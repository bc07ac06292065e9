"""The command line."""

import argparse
import re
import subprocess
import sys

from harness import build, pages, table
from harness.bench import Bench
from harness.suites import Suite, discover
from harness.timing import Failure, Refused


def parse_arguments(suites: dict[str, Suite]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="benches/peers/run",
        description="Times leverrier beside FLINT, NTL, FFLAS and PARI on the same matrices.\n"
        "A wrong answer ends the run with status 1; a missed target is only reported.\n"
        "LEVERRIER_ISA chooses our instruction set.",
        epilog="suites:\n" + "\n".join(f"  {name:9}{s.title}" for name, s in suites.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help="default: every suite")
    add("--only", default="", metavar="REGEX", help="the cases that match, as in 'det n=(50|100)$'")
    add("--write", action="store_true", help="rewrite the tables and plots in the docs")
    add("--cache", action="store_true", help="keep and reuse the peers' times and answers")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--no-build", action="store_true", help="time the programs as they were last built")
    add("--build-only", action="store_true", help="install and build, but time nothing")

    arguments = parser.parse_args()
    if unknown := [name for name in arguments.suites if name not in suites]:
        parser.error(f"there is no suite {unknown[0]}; there are {', '.join(suites)}")
    if arguments.write and (arguments.only or arguments.cache):
        parser.error("--write takes whole suites, freshly timed: leave out --only and --cache")
    if arguments.no_build and not (build.TIMER.exists() and build.NTL.exists()):
        parser.error("nothing is built yet: run with --build-only first")
    try:
        arguments.only = re.compile(arguments.only)
    except re.error as error:
        parser.error(f"--only: {error}")
    return arguments


def main() -> None:
    suites = discover()
    arguments = parse_arguments(suites)
    names = arguments.suites or list(suites)
    if arguments.write:
        for name in names:
            pages.require_markers(name)
    if not arguments.no_build:
        build.build()
    if arguments.build_only:
        return

    bench, verdicts = Bench(arguments.only, arguments.cache), []
    for name in names:
        suite = suites[name]
        print(f"{name}: {suite.title}\n{pages.conditions(suite)}", flush=True)
        rows = table.print_rows(suite.measure(bench))
        print()
        verdicts += [row.met for row in rows]
        if arguments.write:
            pages.write(name, suite, rows)
            pages.write_headline(suites)
    if not verdicts:
        raise Failure(f"no case matches {arguments.only.pattern!r}")
    print(f"{verdicts.count(True)} targets met, {verdicts.count(False)} missed")


try:
    main()
except (Failure, Refused, subprocess.CalledProcessError) as error:
    sys.exit(f"error: {error}")
except KeyboardInterrupt:
    sys.exit(130)
