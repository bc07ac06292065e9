"""The examples in the documentation do what they show."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

import leverrier

ROOT = Path(__file__).parents[3]
EXAMPLES = [
    pytest.param(code, id=f"{page.name}-{k}")
    for page in [*ROOT.glob("README.md"), ROOT / "docs" / "python.md"]
    for k, code in enumerate(
        re.findall(r"^```(?:python|pycon)\n(.*?)^```", page.read_text(), re.M | re.S)
    )
]


@pytest.mark.parametrize("code", EXAMPLES)
def test_an_example_in_the_pages_runs(code, tmp_path):
    """A transcript must print what it shows, and a script must succeed."""
    example = tmp_path / "example.txt"
    example.write_text(code)
    runner = ["-m", "doctest"] if code.startswith(">>>") else []
    subprocess.run([sys.executable, *runner, example], cwd=tmp_path, check=True, timeout=120)


def test_the_examples_in_the_docstrings_hold():
    failed, attempted = doctest.testmod(leverrier)
    assert (failed, attempted) == (0, 4)
