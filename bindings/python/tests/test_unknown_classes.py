"""A conversion to an array or an integer is trusted only where it cannot lose a ring."""

import enum
import numbers
from collections import namedtuple
from fractions import Fraction

import dask.array
import flint
import gmpy2
import numpy as np
import oracle
import pandas as pd
import pint
import pytest

import leverrier

A = [[2, 1, 0], [7, 3, 5], [0, 4, 9]]
UNITS = pint.UnitRegistry(None)
UNITS.define("metre = [length]")


def subclass(*bases, **members):
    return type("Strange", bases, members)


def wrapper(value, *methods, **members):
    """An object that holds a value, and gives it up through these methods."""
    conversions = {
        "__index__": lambda self: int(self.value),
        "__array__": lambda self, dtype=None, copy=None: np.array(self.value),
    }
    return subclass(value=value, **{name: conversions[name] for name in methods}, **members)()


def each(convert):
    return lambda a: [[convert(x) for x in row] for row in a]


def product(self, other):
    raise AssertionError("the arithmetic of an unknown class is never called")


def registered(x, **members):
    number = wrapper(x, "__index__", numerator=x, denominator=1, __mul__=product, **members)
    numbers.Integral.register(type(number))
    return number


Digit = enum.IntEnum("Digit", {f"D{k}": k for k in range(10)})
INT64 = np.dtype(np.int64)

PLAIN = {
    "a subclass of int": each(subclass(int, __repr__=lambda _: "?")),
    "IntEnum": each(Digit),
    "a subclass of Fraction": each(subclass(Fraction)),
    "mpz": each(gmpy2.mpz),
    "xmpz": each(gmpy2.xmpz),
    "mpq": each(gmpy2.mpq),
    "a numbers.Integral": each(registered),
    "a bare __index__": each(lambda x: wrapper(x, "__index__")),
    "arrays without axes": each(np.array),
    "named tuples": lambda a: [namedtuple("Row", "x unit mod")(*row) for row in a],
    "memory views": lambda a: [memoryview(bytes(row)) for row in a],
    "a subclass of list": subclass(list),
    "a subclass of ndarray": lambda a: np.array(a).view(subclass(np.ndarray, label="a")),
    "a bare __array__": lambda a: wrapper(a, "__array__"),
    "__array__ with a name and a method": lambda a: wrapper(a, "__array__", name="a", show=product),
    "__index__ with a method": each(lambda x: wrapper(x, "__index__", show=product)),
    "a bare __array__ of floats": lambda a: wrapper(np.array(a, float), "__array__"),
    "a store with a dtype": lambda a: wrapper(a, "__array__", dtype=INT64, name="a"),
    "a tensor": lambda a: wrapper(a, "__array__", __dlpack__=None, __mul__=product, name="a"),
    "a DataFrame": lambda a: pd.DataFrame(a, columns=["mod", "unit", "ring"]).astype({"mod": "f"}),
    "Series": lambda a: [pd.Series(row, ["mod", "unit", "ring"]) for row in a],
    "a Dask array": lambda a: dask.array.from_array(np.array(a)),
    "a quantity without a unit": lambda a: UNITS.Quantity(np.array(a)),
}


@pytest.mark.parametrize("holder", PLAIN)
def test_a_holder_of_plain_numbers_is_read(holder):
    assert leverrier.adjugate(PLAIN[holder](A)) == oracle.adjugate(A)


def view(**members):
    return np.array(A).view(subclass(np.ndarray, **members))


def with_modulus(x):
    x.modulus = 7
    return x


ROUNDING = {"__array__": lambda self, dtype=None, copy=None: np.array(self.value, float)}
TRUNCATING = {"__array__": lambda self, dtype=None, copy=None: np.array(self.value, int)}
NEAR_ONE = [[1 + Fraction(1, 10**20)]]
STRANGE = {
    "an int with a modulus": lambda: [[with_modulus(subclass(int)(3))]],
    "an int among objects": lambda: np.array([[subclass(int, mod=7)(3)]], object),
    "a float with a unit": lambda: [[subclass(float, unit="m")(3)]],
    "a numbers.Integral with a modulus": lambda: [[registered(3, modulus=7)]],
    "__array__ with other state that truncates": lambda: wrapper(NEAR_ONE, p=7, **TRUNCATING),
    "__array__ and a ring": lambda: wrapper(A, "__array__", dtype=INT64, base_ring=product),
    "__array__ that rounds": lambda: wrapper(NEAR_ONE, **ROUNDING),
    "__array__ against its dtype": lambda: wrapper(NEAR_ONE, dtype=np.dtype(object), **ROUNDING),
    "__array__ of residues": lambda: wrapper([[flint.nmod(3, 7)]], **TRUNCATING),
    "__array__ that truncates": lambda: wrapper(NEAR_ONE, **TRUNCATING),
    "__array__ of a strange array": lambda: wrapper(view(unit="m"), "__array__"),
    "__index__ of a residue": lambda: [[wrapper(flint.nmod(3, 7), "__index__")]],
    "an ndarray with a modulus": lambda: with_modulus(view()),
    "an ndarray with a unit": lambda: view(unit="m"),
    "its rows": lambda: list(view(unit="m")),
    "it under a mask": lambda: np.ma.array(view(unit="m")),
    "a modulus under a mask": lambda: with_modulus(
        np.ma.array(A).view(subclass(np.ma.MaskedArray))
    ),
    "it in a stack": lambda: [A, view(unit="m")],
    "a list with a modulus": lambda: subclass(list, modulus=7)(A),
    "a row with a modulus": lambda: [subclass(list, modulus=7)([1])],
}


@pytest.mark.parametrize("name", STRANGE)
def test_an_object_that_may_lie_in_another_ring_is_refused_by_name(name):
    a = STRANGE[name]()
    for ring in (None, "Z/5"):
        with pytest.raises(TypeError, match=r"Strange .*, so its ring is unknown"):
            leverrier.det(a, ring=ring)


NUMBERS_WITHOUT_A_RING = {
    "an int with arithmetic": each(subclass(int, __mul__=product)),
    "an int that inherits it": each(subclass(subclass(int, __add__=product))),
    "a Fraction with arithmetic": each(subclass(Fraction, __mul__=product)),
    "a NumPy scalar with arithmetic": each(subclass(np.int64, __mul__=product)),
    "__index__ and arithmetic": each(lambda x: wrapper(x, "__index__", __mul__=product)),
    "__index__ and other state": each(lambda x: wrapper(x, "__index__", p=26)),
    "__array__ and arithmetic": lambda a: wrapper(a, "__array__", dtype=INT64, __matmul__=product),
    "__array__ and other state": lambda a: wrapper(a, "__array__", p=26),
    "an ndarray with arithmetic": lambda _: view(__array_ufunc__=product),
    "an int with a modulus": each(subclass(int, modulus=26, __mul__=product)),
    "__index__ with a modulus": each(lambda x: wrapper(x, "__index__", mod=26)),
    "an ndarray with a modulus": lambda _: view(modulus=26),
}


@pytest.mark.parametrize("holder", NUMBERS_WITHOUT_A_RING)
def test_numbers_of_an_unknown_ring_are_read_in_a_named_one(holder):
    a = NUMBERS_WITHOUT_A_RING[holder](A)
    for m in (26, 13):
        wanted = [[x % m for x in row] for row in oracle.adjugate(A)]
        assert leverrier.adjugate(a, ring=f"Z/{m}") == wanted
    for ring in (None, "Z/3[a]/(a^2+1)"):
        with pytest.raises(TypeError, match=r"Strange .*, so its ring is unknown"):
            leverrier.det(a, ring=ring)


def test_a_unit_is_never_dropped():
    a = UNITS.Quantity(np.array(A), "metre")
    for holder in (a, list(a), [list(row) for row in a]):
        with pytest.raises(TypeError, match="Quantity"):
            leverrier.det(holder)


def test_a_mask_within_a_dask_array_is_seen():
    with pytest.raises(ValueError, match=r"a\[1\]\[2\] is masked"):
        leverrier.det(dask.array.from_array(np.ma.masked_equal(A, 5)))
