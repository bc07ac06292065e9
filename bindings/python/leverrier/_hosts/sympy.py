"""SymPy's matrices and expressions, and `DomainMatrix` with the elements of its domains."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import sympy
from sympy.polys.domains.gaussiandomains import GaussianElement
from sympy.polys.domains.modularinteger import ModularInteger
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyclasses import ANP
from sympy.polys.rings import PolyElement

from leverrier._entries import coefficient, is_a, not_a_matrix, not_an_entry, ring_of, square
from leverrier._rings import Value, algebraic, check_name, polynomial, residue
from leverrier._stack import Stack

INTEGERS = ("Integer", "Zero", "One", "NegativeOne")


def axes(a: Any) -> int:
    return 2 * isinstance(a, sympy.MatrixBase | sympy.MatrixExpr | DomainMatrix)


def matrix(a: Any) -> Stack:
    if isinstance(a, DomainMatrix):
        if a.domain.is_EX or a.domain.is_EXRAW:
            return matrix(a.to_Matrix())
        try:
            ring = ring_of(a.domain.zero)
        except TypeError:
            raise TypeError(f"a DomainMatrix over {a.domain} cannot be read") from None
        rows, columns = a.shape
        return square(rows, columns, [x for row in a.to_list() for x in row], ring)
    if not axes(a):
        raise not_a_matrix(a)
    if not isinstance(a, sympy.MatrixBase):
        a = a.as_explicit()
    if len(set(map(str, symbols := a.free_symbols))) < len(symbols):
        raise ValueError("two different symbols of the matrix have the same name")
    return square(a.rows, a.cols, a.flat())


def row(a: Any) -> Sequence[Any]:
    return list(a)


def entry(x: Any) -> Value | str:
    if isinstance(x, sympy.Rational) or is_a(x, "sympy.external.pythonmpq", "PythonMPQ"):
        return Fraction(int(x.numerator), int(x.denominator))
    if isinstance(x, sympy.Expr):
        return _expression(x)
    if isinstance(x, ModularInteger):
        return residue(int(x.val), int(x.mod))
    if isinstance(x, GaussianElement):
        return algebraic("I", [_in(x.base, x.x), _in(x.base, x.y)], [1, 0, 1])
    if isinstance(x, ANP):
        value, relation = ([_in(x.dom, c) for c in f[::-1]] for f in (x.to_list(), x.mod_to_list()))
        return algebraic("a", value, relation)
    if isinstance(x, sympy.Poly):
        return _polynomial(x.gens, x.domain, x.as_dict(native=True))
    if isinstance(x, PolyElement):
        return _polynomial(x.ring.symbols, x.ring.domain, x)
    raise not_an_entry(x)


def _expression(x: Any) -> str:
    if x.has(sympy.Float):
        raise ValueError(f"{x} holds a rounded float; give a Rational")
    if x.has(sympy.Function) or not x.is_commutative:
        raise ValueError(f"{x} is not a polynomial in commuting symbols")
    for symbol in x.free_symbols:
        check_name(str(symbol))
    return str(x)


def _polynomial(symbols: Any, domain: Any, terms: Any) -> Value:
    for symbol in symbols:
        if not symbol.is_Symbol:
            raise ValueError(f"a polynomial is in symbols, not in {symbol}")
    pairs = terms.items() or [(len(symbols) * (0,), domain.zero)]
    return polynomial(list(map(str, symbols)), ((k, _in(domain, c)) for k, c in pairs))


def _in(domain: Any, x: Any) -> Value:
    """A coefficient. The type of a whole one need not tell QQ from ZZ."""
    value = coefficient(x)
    return Fraction(value) if domain.is_QQ and isinstance(value, int) else value
