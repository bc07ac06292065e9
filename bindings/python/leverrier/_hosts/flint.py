"""The matrices, numbers and polynomials of python-flint."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import flint

from leverrier._entries import is_a, not_a_matrix, not_an_entry, square
from leverrier._rings import Ring, Value, finite, residue, univariate
from leverrier._stack import Stack

INTEGERS = ("fmpz",)

_PLAIN = ("fmpz_mat", "fmpq_mat")
_MODULAR = ("nmod_mat", "fmpz_mod_mat")
_POLYNOMIALS = ("fmpz_poly", "fmpq_poly", "nmod_poly", "fmpz_mod_poly", "fq_default_poly")


def axes(a: Any) -> int:
    return 2 * is_a(a, "flint", *_PLAIN, *_MODULAR)


def matrix(a: Any) -> Stack:
    if is_a(a, "flint", *_PLAIN):
        return square(a.nrows(), a.ncols(), a.entries())
    if is_a(a, "flint", *_MODULAR):
        return square(a.nrows(), a.ncols(), list(map(int, a.entries())), Ring(int(a.modulus())))
    raise not_a_matrix(a)


def row(a: Any) -> Sequence[Any]:
    return list(a)


def entry(x: Any) -> Value:
    if is_a(x, "flint", "fmpz"):
        return int(x)
    if is_a(x, "flint", "fmpq"):
        return Fraction(int(x.p), int(x.q))
    if is_a(x, "flint", "nmod", "fmpz_mod"):
        return residue(int(x), _characteristic(x))
    if is_a(x, "flint", "fq_default"):
        return _in_finite_field(x)
    if is_a(x, "flint", *_POLYNOMIALS):
        return univariate("x", map(entry, x.coeffs() or [x[0]]))
    raise not_an_entry(x)


def _characteristic(x: Any) -> int:
    """An element does not give away its context, but its arithmetic does."""
    return int(x - x - 1) + 1


def _in_finite_field(x: Any) -> Value:
    p, coefficients = _characteristic(x), list(map(int, x.to_list()))
    if len(coefficients) == 1:
        return residue(coefficients[0], p)
    generator = x - x + flint.fmpz_poly([0, 1])
    lower = map(int, (-(generator ** len(coefficients))).to_list())
    return finite(str(generator), p, coefficients, [*lower, 1])
