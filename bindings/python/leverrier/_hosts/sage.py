"""Sage's matrices, vectors and elements, each in its parent ring."""

from array import array
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from leverrier._entries import (
    coefficient,
    exact,
    is_a,
    not_a_matrix,
    not_an_entry,
    ring_of,
    square,
    whole,
)
from leverrier._rings import Ring, Value, algebraic, finite, polynomial, residue, univariate
from leverrier._stack import Stack, stays_sparse

INTEGERS = ("Integer",)


def axes(a: Any) -> int:
    return 2 if _is(a, "Matrix") else int(_is(a, "Vector"))


def matrix(a: Any) -> Stack:
    if not _is(a, "Matrix"):
        raise not_a_matrix(a)
    base, n = a.base_ring(), a.nrows()
    # Only a float or a symbol is refused by itself, and then the dense reading names its place.
    is_listed = a.is_sparse() and n == a.ncols() and _reader(base) not in (_real, _symbolic)
    if is_listed and stays_sparse(n, len(listed := a.dict())):
        places = sorted(listed)
        entries, ring = exact((listed[at] for at in places), (len(places),), ring_of(base.zero()))
        return Stack(n, 1, entries, ring=ring, places=array("q", (i * n + j for i, j in places)))
    if _reader(base) is _residue:
        return square(a.nrows(), a.ncols(), list(map(int, a.list())), Ring(int(base.order())))
    return square(a.nrows(), a.ncols(), a.list(), ring_of(base.zero()))


def row(a: Any) -> Sequence[Any]:
    return list(a.list())


def entry(x: Any) -> Value:
    if not _is(x, "Element") or axes(x):
        raise not_an_entry(x)
    return _reader(x.parent())(x)


def _is(x: object, name: str) -> bool:
    return is_a(x, "sage.structure.element", name)


def _residue(x: Any) -> Value:
    return residue(int(x), int(x.modulus()))


def _in_finite_field(x: Any) -> Value:
    field = x.parent()
    if field.degree() == 1:
        return residue(int(x.polynomial()[0]), int(field.order()))
    coefficients, relation = (map(int, f.list()) for f in (x.polynomial(), field.modulus()))
    return finite(field.variable_name(), int(field.characteristic()), coefficients, relation)


def _in_number_field(x: Any) -> Value:
    field = x.parent()
    coefficients, relation = (map(entry, f.list()) for f in (x, field.relative_polynomial()))
    embedding = None if field.coerce_embedding() is None else str(field.gen_embedding())
    return algebraic(field.variable_name(), coefficients, relation, embedding)


def _in_quotient(x: Any) -> Value:
    ring = x.parent()
    coefficients, relation = (map(entry, f.list()) for f in (x.lift(), ring.modulus()))
    return algebraic(ring.variable_name(), coefficients, relation)


def _univariate(x: Any) -> Value:
    return univariate(x.parent().variable_name(), map(entry, x.list() or [x.base_ring().zero()]))


def _multivariate(x: Any) -> Value:
    names = x.parent().variable_names()
    terms = x.dict().items() or [(len(names) * (0,), x.base_ring().zero())]
    return polynomial(names, ((tuple(k), entry(c)) for k, c in terms))


def _real(x: Any) -> Value:
    return whole(x, int(x.prec()))


def _symbolic(x: Any) -> Value:
    if not x.is_numeric():
        raise TypeError(f"{x} is in Sage's Symbolic Ring; give a number or a polynomial")
    return coefficient(x.pyobject())


# By the name of a class of the parent, since an installation may lack the module of any.
_READERS: dict[str, Callable[[Any], Value]] = {
    "IntegerRing_class": int,
    "RationalField": lambda x: Fraction(int(x.numerator()), int(x.denominator())),
    "IntegerModRing_generic": _residue,
    "FiniteField": _in_finite_field,
    "NumberField_generic": _in_number_field,
    "PolynomialQuotientRing_generic": _in_quotient,
    "PolynomialRing_commutative": _univariate,
    "MPolynomialRing_libsingular": _multivariate,
    "MPolynomialRing_polydict": _multivariate,
    "RealField": _real,
    "RealDoubleField": _real,
    "SymbolicRing": _symbolic,
}


def _reader(ring: Any) -> Callable[[Any], Value]:
    kind: Any = type(ring)
    if (reader := _reader_of_class(kind)) is None:
        raise TypeError(
            f"Sage's {ring} cannot be read; use change_ring() for ZZ, QQ, Zmod(m), a finite field, "
            "a number field or polynomials over one of them"
        )
    return reader


@lru_cache(maxsize=256)
def _reader_of_class(kind: type) -> Callable[[Any], Value] | None:
    names = {base.__name__ for base in kind.__mro__}
    return next((reader for name, reader in _READERS.items() if name in names), None)
