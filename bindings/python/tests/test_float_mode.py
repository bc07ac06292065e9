"""The package in a program that has changed the rounding mode, as interval libraries do."""

import ctypes
import ctypes.util
import platform
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import oracle
import pytest

import leverrier

ROUNDINGS = {"x86_64": [1 << 10, 2 << 10, 3 << 10], "aarch64": [1 << 22, 2 << 22, 3 << 22]}
ALL_FLAGS = 0x3F


@pytest.fixture(params=ROUNDINGS.get(platform.machine(), []))
def libm(request: pytest.FixtureRequest) -> Iterator[ctypes.CDLL]:
    library = ctypes.CDLL(ctypes.util.find_library("m"))
    assert library.fesetround(request.param) == 0
    yield library
    rounding = library.fegetround()
    library.fesetround(0)
    assert rounding == request.param


def test_results_are_right_under_directed_rounding(libm: ctypes.CDLL) -> None:
    a = oracle.matrix(40)
    wanted = oracle.charpoly(a)
    for threads in (1, 3):
        assert leverrier.charpoly(a, threads=threads) == wanted
        assert leverrier.det(a, threads=threads) == wanted[0]
    assert leverrier.charpoly(np.array(20 * [a])) == 20 * [wanted]
    assert leverrier.det([[Fraction(x, 3) for x in row] for row in a]) * 3**40 == wanted[0]
    with ThreadPoolExecutor(2) as pool:
        assert leverrier.charpoly(a, executor=pool) == wanted
    assert leverrier.det([["9" * 4000 + "e90000", 1], [1, "1e-90000"]]) == 10**4000 - 2


def test_a_call_raises_no_flag(libm: ctypes.CDLL) -> None:
    stack = 20 * [[[(i * i + 3 * j) % 7 for j in range(6)] for i in range(6)]]
    for a in (stack, np.array(stack), oracle.matrix(40)):
        leverrier.det(a)
        libm.feclearexcept(ALL_FLAGS)
        leverrier.det(a)
        assert libm.fetestexcept(ALL_FLAGS) == 0


IN_A_MODE = """
import ctypes, numpy as np, leverrier
libm, state = ctypes.CDLL("libm.so.6"), (ctypes.c_uint32 * 8)()
dense = [[(i * i + 3 * j) % 7 - 9 * (i == j) for j in range(6)] for i in range(6)]
subnormal = [[5e-324, 0.0], [0.0, 1.0]]
matrices = [np.array(20 * [dense]), np.array(dense, float), subnormal, np.array(subnormal)]
matrices.append([[0.1]])

def outcome(a):
    try:
        return leverrier.det(a)
    except ValueError:
        return "refused"

wanted = [outcome(a) for a in matrices]
libm.fegetenv(state)
state[7] = {mxcsr}
libm.fesetenv(state)
found = [outcome(a) for a in matrices]
libm.fegetenv(state)
assert found == wanted and found[2:] == 3 * ["refused"] and state[7] == {mxcsr}
"""


@pytest.mark.skipif(
    (platform.machine(), platform.libc_ver()[0]) != ("x86_64", "glibc"),
    reason="the layout of fenv_t",
)
@pytest.mark.parametrize("mxcsr", [0x1F80, 0x9FC0, 0], ids=["default", "flushing", "trapping"])
def test_floats_are_judged_alike_under_flushing_and_traps(mxcsr: int) -> None:
    subprocess.run([sys.executable, "-c", IN_A_MODE.format(mxcsr=mxcsr)], check=True)
