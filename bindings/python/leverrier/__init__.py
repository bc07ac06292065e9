"""The exact characteristic polynomial, determinant and adjugate of a matrix.

Every function takes a square matrix `a`: a list of rows, or a NumPy, SciPy, SymPy, Sage, PARI,
galois or python-flint matrix. For a stack (a list of matrices, or an array of shape (k, n, n)) it
returns a list of results. Values are `int` over Z and Z/m, `Fraction` over Q, and `str` over other
rings.

The keywords are:

ring
    Such as "Z/26", "Q[a]/(a^2-10)" or "real:50". By default the ring of the matrix or of its
    entries; for plain numbers Z, or Q if one needs it.
algorithm
    Such as "berkowitz". It changes the time and the radii of balls, never an exact result.
threads
    By default all cores.
executor
    A `concurrent.futures` executor or a Dask client to spread the work over.
"""

from typing import Any, cast

from leverrier._leverrier import VERSION as __version__
from leverrier._run import run as _run

__all__ = ["__version__", "adjugate", "charpoly", "det", "inverse"]


def charpoly(
    a: object,
    *,
    ring: str | None = None,
    algorithm: str = "auto",
    threads: int | None = None,
    executor: object = None,
) -> list[Any]:
    """The n + 1 coefficients of det(xI - A), constant term first.

    >>> charpoly([[2, 1], [7, 3]])
    [-1, -5, 1]
    """
    return cast("list[Any]", _run("charpoly", a, ring, algorithm, threads, executor))


def det(
    a: object,
    *,
    ring: str | None = None,
    algorithm: str = "auto",
    threads: int | None = None,
    executor: object = None,
) -> Any:
    """The determinant.

    >>> det([[2, 1], [7, 3]])
    -1
    """
    return _run("det", a, ring, algorithm, threads, executor)


def adjugate(
    a: object,
    *,
    ring: str | None = None,
    algorithm: str = "auto",
    threads: int | None = None,
    executor: object = None,
) -> list[Any]:
    """The rows of the adjugate: adj(A) A = det(A) I, for singular A too.

    >>> adjugate([[2, 1], [7, 3]])
    [[3, -1], [-7, 2]]
    """
    return cast("list[Any]", _run("adjugate", a, ring, algorithm, threads, executor))


def inverse(
    a: object,
    *,
    ring: str | None = None,
    algorithm: str = "auto",
    threads: int | None = None,
    executor: object = None,
) -> list[Any]:
    """The rows of the inverse, in fractions unless a ring is given or comes with the matrix.

    Raises `ZeroDivisionError` if there is none.

    >>> inverse([[2, 1], [7, 3]])
    [[Fraction(-3, 1), Fraction(1, 1)], [Fraction(7, 1), Fraction(-2, 1)]]
    """
    return cast("list[Any]", _run("inverse", a, ring, algorithm, threads, executor))
