"""Where things are, and how the timed programs are built."""

import subprocess
from pathlib import Path

SOURCES = Path(__file__).resolve().parents[1]
ROOT = SOURCES.parents[1]
BUILT = ROOT / "target" / "peers"
TIMER = ROOT / "target" / "release" / "timer"
COMMAND = TIMER.with_name("leverrier")
NTL = BUILT / "ntl"
FFLAS = BUILT / "fflas"
LINBOX = BUILT / "linbox"
REPEAT = BUILT / "repeat.so"


def build() -> None:
    """Installs the peers that are missing, and compiles what has changed."""
    packages = ["g++", "libntl-dev", "libgmp-dev", "pari-gp", "nauty", "time", "libopenblas-dev"]
    packages += ["fflas-ffpack", "libgivaro-dev", "liblinbox-dev", "libiml-dev", "libfplll-dev"]
    subprocess.run([ROOT / ".ci" / "apt", *packages], check=True)
    _compile("cc", SOURCES / "repeat.c", REPEAT, "-shared", "-fPIC")
    _compile("c++", SOURCES / "ntl.cpp", NTL, "-lntl", "-lgmp", "-pthread")
    fflas = ("-march=native", "-lopenblas", "-lgivaro", "-lgmpxx", "-lgmp")
    _compile("c++", SOURCES / "fflas.cpp", FFLAS, *fflas)
    linbox = ("-DDISABLE_COMMENTATOR", "-llinbox", "-lntl", "-liml", "-lfplll", *fflas)
    _compile("c++", SOURCES / "linbox.cpp", LINBOX, *linbox)

    cargo = [
        "cargo",
        "build",
        "--release",
        "-p",
        "timer",
        "-p",
        "leverrier",
        "--target-dir",
        "target",
    ]
    subprocess.run(cargo, cwd=ROOT, check=True)


def _compile(compiler: str, source: Path, output: Path, *flags: str) -> None:
    if not output.exists() or output.stat().st_mtime < source.stat().st_mtime:
        subprocess.run([compiler, "-O2", source, "-o", output, *flags], check=True)
