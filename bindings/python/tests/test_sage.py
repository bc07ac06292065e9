"""Sage's objects are read in their own ring. Sage's own arithmetic gives the expected values."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest
import sage.all__sagemath_flint as flint
import sage.all__sagemath_modules as modules
import sage.all__sagemath_pari  # noqa: F401
from sage.all__sagemath_modules import GF, QQ, RDF, ZZ, Zmod, matrix, vector

import leverrier
from leverrier._read import read

X = QQ["x"].gen()


def relative_field():
    below = flint.NumberField(X**2 - 2, "b")
    return below.extension(below["y"]([-below.gen() - 1, 0, 0, 1]), "a")


RINGS = {
    "ZZ": lambda: ZZ,
    "QQ": lambda: QQ,
    "Zmod(26)": lambda: Zmod(26),
    "Zmod(2^40)": lambda: Zmod(2**40),
    "Zmod(10^30)": lambda: Zmod(10**30),
    "GF(2)": lambda: GF(2),
    "GF(7)": lambda: GF(7),
    "GF(2^89-1)": lambda: GF(2**89 - 1),
    "GF(9)": lambda: GF(9, "a"),
    "GF(9), another modulus": lambda: GF(9, "b", modulus=[1, 0, 1]),
    "GF(2^20)": lambda: GF(2**20),
    "GF(101^5)": lambda: GF(101**5, "g"),
    "ZZ[t]": lambda: ZZ["t"],
    "QQ[t]": lambda: QQ["t"],
    "Zmod(4)[t]": lambda: Zmod(4)["t"],
    "GF(9)[t]": lambda: GF(9, "a")["t"],
    "QQ[s,t]": lambda: QQ["s,t"],
    "ZZ[t][s]": lambda: ZZ["t"]["s"],
    "a quadratic field": lambda: flint.QuadraticField(5, "r"),
    "a relation that is not monic": lambda: flint.NumberField(3 * X**3 - X / 2 + 1, "a"),
    "a cyclotomic field": lambda: flint.CyclotomicField(5),
    "a relative field": relative_field,
    "a quotient": lambda: Zmod(4)["x"].quotient(Zmod(4)["x"]([1, 1, 1]), "u"),
}
HOLDERS = {
    "dense": lambda a: a,
    "sparse": lambda a: a.sparse_matrix(),
    "vectors": lambda a: a.rows(),
    "sparse vectors": lambda a: a.sparse_matrix().rows(),
    "lists": lambda a: [list(row) for row in a],
    "objects": lambda a: np.fromiter(a.list(), object).reshape(a.dimensions()),
}


def value(ring, result):
    """The element that a result spells."""
    if not isinstance(result, str):
        return ring(result.numerator) / ring(result.denominator)
    names = {name: ring(x) for name, x in ring.gens_dict_recursive().items() if name != "1"}
    return ring(eval(result.replace("^", "**").replace("/", "*one/"), {"one": QQ(1), **names}))


@pytest.mark.parametrize("name", RINGS)
def test_a_matrix_is_read_in_its_own_ring_whatever_holds_it(name):
    modules.set_random_seed(1)
    ring = RINGS[name]()
    a = matrix(ring, 3, 3, lambda i, j: 0 if (i, j) == (0, 2) else ring.random_element() + i)
    wanted = [a[i - 2, j - 2] * a[i - 1, j - 1] - a[i - 2, j - 1] * a[i - 1, j - 2]
              for j in range(3) for i in range(3)]  # fmt: skip
    for holder in HOLDERS.values():
        found = leverrier.adjugate(holder(a))
        assert [value(ring, x) for row in found for x in row] == wanted
        assert found == leverrier.adjugate(a)
        assert leverrier.adjugate([holder(a), a]) == [found, found]
    for n in (0, 2):
        assert [value(ring, c) for c in leverrier.charpoly(matrix(ring, n, n))] == [0] * n + [1]


def test_a_matrix_that_is_singular_only_in_its_ring_has_no_inverse():
    for holder in HOLDERS.values():
        a = holder(matrix(GF(7), [[1, 2], [4, 1]]))
        assert leverrier.det(a) == 0
        with pytest.raises(ZeroDivisionError):
            leverrier.inverse(a)
    assert leverrier.inverse(matrix(Zmod(26), [[3, 3], [2, 5]])) == [[15, 17], [20, 9]]
    assert leverrier.charpoly(matrix(Zmod(1), [[0]])) == [0, 0]
    assert leverrier.det(matrix(GF(7, impl="givaro"), [[1, 2], [4, 3]])) == 2


def test_rationals_never_pass_through_floats():
    for holder in HOLDERS.values():
        a = holder(matrix(QQ, [[1 + QQ(1) / 10**20, 1], [1, 1]]))
        assert leverrier.det(a) == Fraction(1, 10**20)


def test_numbers_of_thousands_of_digits_cross_in_coefficients():
    m, t = 10**5000 + 1, ZZ["t"].gen()
    assert leverrier.det([[m * t]]) == "1" + "0" * 4999 + "1*t"


def test_whole_floats_are_integers():
    for ring in (RDF, modules.RR, modules.RealField(200)):
        assert leverrier.adjugate(matrix(ring, [[2, 1], [7, 3]])) == [[3, -1], [-7, 2]]


def test_plain_numbers_and_subrings_join_the_ring_of_the_other_entries():
    a, t = GF(9, "a").gen(), ZZ["t"].gen()
    assert leverrier.det([[GF(7)(1), 2], [ZZ(4), Fraction(1, 2)]]) == 3
    assert leverrier.det([[a, GF(3)(2)], [1, a]]) == str(a * a - 2).replace(" ", "")
    assert leverrier.det([[t, 1], [1, QQ(1) / 2]]) == "1/2*t-1"


def test_a_named_ring_must_have_the_modulus_and_the_relations():
    a, b = matrix(GF(7), [[1, 2], [4, 3]]), matrix([[GF(9, "a").gen()]])
    for ring in ("Z/7", "Z/7Z", "Z/ 2^3-1"):
        assert leverrier.det(a, ring=ring) == 2
    assert leverrier.det([[GF(7)(3), "t"], [1, 1]], ring="Z/7[t]") == "6*t+3"
    assert leverrier.det([a, [[1, 2], [4, 1]]], ring="Z/7") == [2, 0]
    assert leverrier.det(b, ring="Z/3[a]/(a^2-a-1)") == "a"
    assert leverrier.det(a.change_ring(ZZ), ring="Z/4") == 3
    assert leverrier.det(matrix(Zmod(26), [[1, 20], [4, 3]]), ring="Z/13") == (3 - 80) % 13
    for ring in ("Z", "Q", "Z/14", "Z/49", "Z[t]", "real:20"):
        with pytest.raises(ValueError, match="is over Z/7, and ring says"):
            leverrier.det(a, ring=ring)
    for ring in ("Z/3", "Z/3[a]", "Z/3[a]/(a^2+1)", "Z[a]/(a^2+2*a+2)"):
        with pytest.raises(ValueError, match=r"is over Z/3\[a\]/\(a\^2\+2\*a\+2\), and ring says"):
            leverrier.det(b, ring=ring)


def test_elements_of_rings_that_differ_do_not_mix():
    roots = [flint.NumberField(X**2 - 2, "r", embedding=RDF(sign * 1.4)).gen() for sign in (1, -1)]
    for x, y in [
        (GF(7)(1), GF(5)(1)),
        (Zmod(26)(1), Zmod(13)(1)),
        (GF(9, "a").gen(), GF(9, "a", modulus=[1, 0, 1]).gen()),
        (GF(9).gen(), GF(81).gen()),
        (GF(9, "a").gen(), GF(3)["a"].gen()),
        (GF(7)(1), roots[0]),
        roots,
    ]:
        with pytest.raises(ValueError, match=r"a\[1\]\[1\]: an element of .* does not mix"):
            leverrier.det([[x, 0], [0, y]])
        with pytest.raises(ValueError, match=r"a\[1\]: an element of .* does not mix"):
            leverrier.det([matrix([[x]]), matrix([[y]])])
    with pytest.raises(ValueError, match=r"a\[1\] is over Z or Q, and a\[0\] over Z/7"):
        leverrier.det([matrix(GF(7), [[1]]), [[8]]])


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (lambda: matrix(modules.RealField(200), [[1 + QQ(1) / 10**20]]), ValueError, "rounded"),
        (lambda: matrix(modules.RealField(10), [[1025]]), ValueError, r"2\*\*10"),
        (lambda: matrix(RDF, [[0.5]]), ValueError, "rounded"),
        (lambda: matrix(RDF, [[float("nan")]]), ValueError, "the float nan"),
        (lambda: matrix(modules.CDF, [[1]]), TypeError, "Complex Double Field"),
        (lambda: matrix(flint.RBF, [[1]]), TypeError, "Real ball field"),
        (lambda: matrix(flint.QQbar, [[1]]), TypeError, "Algebraic Field"),
        (lambda: matrix(ZZ[["t"]], [[1]]), TypeError, "Power Series Ring"),
        (lambda: [[1 / X]], TypeError, r"a\[0\]\[0\]: Sage's Fraction Field"),
        (lambda: matrix(modules.MatrixSpace(ZZ, 2), 1, 1), TypeError, "MatrixSpace"),
        (lambda: matrix([[ZZ["t"]["t"].gen()]]), ValueError, "same name"),
        (lambda: matrix(GF(7), 2, 3), ValueError, "not square"),
        (lambda: vector(GF(7), [1]), TypeError, "a matrix is"),
        (lambda: [GF(7)(1)], TypeError, "a row is"),
    ],
)
def test_what_no_ring_here_holds_is_refused_by_name(make, error, message):
    a = make()
    with pytest.raises(error, match=message):
        leverrier.det(a)


def test_the_ring_travels_to_an_executor():
    class Pickling(ThreadPoolExecutor):
        def submit(self, *task):
            return super().submit(*pickle.loads(pickle.dumps(task)))

    a = matrix(GF(7), [[1, 2], [4, 1]])
    with Pickling(1) as pool:
        assert leverrier.det([a, a + 1], executor=pool) == [0, 3]
        with pytest.raises(ValueError, match="only over the integers"):
            leverrier.det(a, executor=pool)


@pytest.mark.parametrize("name", ["ZZ", "QQ", "Zmod(26)", "GF(9)"])
def test_a_sparse_matrix_is_read_as_a_list(name):
    ring, n = RINGS[name](), 66
    x = ring.gen() + 2 if name != "QQ" else QQ(2) / 3
    a = matrix(ring, n, n, {(i, (i + 1) % n): 1 for i in range(n)} | {(5, 6): x}, sparse=True)
    assert read(a).places is not None
    assert value(ring, leverrier.det(a)) == -x
    assert value(ring, leverrier.adjugate(a)[1][0]) == -x
