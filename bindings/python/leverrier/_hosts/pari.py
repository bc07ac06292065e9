"""PARI's objects, as cypari2 and cypari hold them."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from leverrier._entries import square
from leverrier._rings import Value, algebraic, finite, residue, univariate
from leverrier._stack import Stack

INTEGERS = ()


def axes(a: Any) -> int:
    """A t_COL is no row: the list of a matrix's columns would be read as its transpose."""
    return {"t_VEC": 1, "t_VECSMALL": 1, "t_MAT": 2}.get(_type(a), 0)


def matrix(a: Any) -> Stack:
    if _type(a) != "t_MAT":
        raise TypeError(f"a matrix of PARI is a t_MAT, not a {_type(a)}")
    rows, columns = int(a.nrows()), int(a.ncols())
    return square(rows, columns, [a[i, j] for i in range(rows) for j in range(columns)])


def row(a: Any) -> Sequence[Any]:
    return list(a)


def entry(x: Any) -> Value:
    match _type(x):
        case "t_INT":
            return int(x)
        case "t_FRAC":
            return Fraction(int(x.numerator()), int(x.denominator()))
        case "t_INTMOD":
            return residue(int(x.lift()), int(x.mod()))
        case "t_POL":
            return univariate(str(x.variable()), _coefficients(x))
        case "t_POLMOD":
            variable, value = x.mod().variable(), x.lift()
            in_variable = _type(value) == "t_POL" and value.variable() == variable
            coefficients = _coefficients(value) if in_variable else [entry(value)]
            return algebraic(str(variable), coefficients, _coefficients(x.mod()))
        case "t_FFELT":
            value, relation, p = (x.getattr(name) for name in ("pol", "mod", "p"))
            if relation.poldegree() == 1:
                return residue(int(value.polcoef(0)), int(p))
            digits, lower = (map(int, f.Vecrev()) for f in (value, relation))
            return finite(str(relation.variable()), int(p), digits, lower)
    raise TypeError(f"PARI's {_type(x)} cannot be read as an entry")


def _type(x: Any) -> str:
    return str(x.type()) if type(x).__name__ == "Gen" else type(x).__name__


def _coefficients(f: Any) -> list[Value]:
    """That of a zero polynomial may still have a modulus."""
    return [entry(c) for c in list(f.Vecrev()) or [f.polcoef(0)]]
