"""The arrays of galois. The generator of GF(p^k) is called `a`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from leverrier._entries import is_a, not_a_matrix, not_an_entry, ring_of
from leverrier._hosts import numpy as plain
from leverrier._rings import Element, finite, residue
from leverrier._stack import Stack

INTEGERS = ()


def axes(a: Any) -> int:
    return int(a.ndim) if is_a(a, "galois", "FieldArray") else 0


def matrix(a: Any) -> Stack:
    if not is_a(a, "galois", "FieldArray"):
        raise not_a_matrix(a)
    field, numbers = type(a), a.view(np.ndarray)
    stack = plain.matrix(numbers)._replace(ring=ring_of(field(0)))
    if field.degree == 1:
        return stack
    return stack._replace(entries=[x.value for x in _elements(field, numbers.ravel().tolist())])


def row(a: Any) -> Sequence[Element]:
    return _elements(type(a), a.view(np.ndarray).tolist())


def entry(x: Any) -> Element:
    if not is_a(x, "galois", "FieldArray") or x.ndim:
        raise not_an_entry(x)
    return _elements(type(x), [int(x)])[0]


def _elements(field: Any, numbers: list[int]) -> list[Element]:
    """The digits of a number in base p are the coefficients of its element."""
    p, degree = int(field.characteristic), int(field.degree)
    if degree == 1:
        return [residue(int(x), p) for x in numbers]

    def digits(x: int) -> list[int]:
        return [x // p**k % p for k in range(degree + 1)]

    relation = digits(int(field.irreducible_poly))
    elements = {x: finite("a", p, digits(int(x)), relation) for x in set(numbers)}
    return [elements[x] for x in numbers]
