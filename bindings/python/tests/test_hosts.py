"""Objects of galois, PARI, python-flint and SymPy are read in their own ring."""

from fractions import Fraction

import cypari2
import flint
import galois
import numpy as np
import pytest
import sympy
from sympy.polys.domains.modularinteger import ModularIntegerFactory
from sympy.polys.matrices import DomainMatrix

import leverrier

pari = cypari2.Pari()
A = [[2, 1, 0], [7, 3, 5], [0, 4, 8]]
S, T = sympy.symbols("s t")


def field(order, **keywords):
    # Compiling the field's arithmetic would take seconds.
    return galois.GF(order, compile="python-calculate", **keywords)


def spelled(result, **names):
    return eval(str(result).replace("^", "**"), names)


def cofactors(a):
    """The entries of the adjugate of a 3 x 3 matrix, in its entries' own arithmetic."""
    return [
        a[i - 2][j - 2] * a[i - 1][j - 1] - a[i - 2][j - 1] * a[i - 1][j - 2]
        for j in range(3)
        for i in range(3)
    ]


def adjugate(a, **keywords):
    return [x for row in leverrier.adjugate(a, **keywords) for x in row]


@pytest.mark.parametrize("order", [11, 2**89 - 1, 9, 2**8])
def test_a_galois_array_is_read_in_its_field(order):
    gf = field(order, **({"primitive_element": 3, "verify": False} if order > 2**64 else {}))
    a = gf(A) ** 5
    wanted = [int(x) for x in cofactors(a)]
    entries = [list(row) for row in a]
    masked = [np.ma.array(a), [np.ma.array(row) for row in a]]
    for holder in (a, list(a), entries, a.T.copy().T, *masked):
        # An element's number is its polynomial at p.
        assert [spelled(x, a=gf.characteristic) for x in adjugate(holder)] == wanted
    for stack in ([a, a.T], gf([a, a.T])):
        assert leverrier.adjugate(stack) == [leverrier.adjugate(a), leverrier.adjugate(a.T)]


def test_a_field_by_its_order_is_that_of_galois():
    gf = field(256)
    a = gf([[87, 19, 2], [131, 0, 254], [7, 99, 200]])
    texts = [[str(galois.Poly.Int(int(x))) for x in row] for row in a]
    wanted = [int(x) for x in cofactors(a)]
    assert [spelled(y, x=2) for y in adjugate(texts, ring="GF(2^8)")] == wanted
    assert [spelled(y, a=2) for y in adjugate(a, ring="GF(256)")] == wanted
    assert leverrier.det([[["v^2"]], [["w^2"]], [[-1]]], ring="GF(4)") == ["v+1", "w+1", "1"]
    assert leverrier.det(A, ring="GF(7)") == leverrier.det(A, ring="Zmod(7)") == -48 % 7
    with pytest.raises(ValueError, match="bit pattern"):
        leverrier.det(np.array([[13]]), ring="GF(16)")
    with pytest.raises(ValueError, match="ring says GF"):
        leverrier.det(field(9, irreducible_poly="x^2+1")([[3]]), ring="GF(9)")


def test_a_galois_field_keeps_its_own_polynomial():
    assert leverrier.det(field(9)([[2, 3], [6, 5]])) == "2"
    other = field(9, irreducible_poly="x^2+1", primitive_element="x+1", verify=False)
    assert leverrier.det(other([[3, 0], [0, 3]])) == "2"
    assert leverrier.det(field(9)([[3, 0], [0, 3]])) == "a+1"
    with pytest.raises(ValueError, match="does not mix"):
        leverrier.det([field(9)([1, 2]), other([3, 4])])
    with pytest.raises(ValueError, match="ring says Z/9"):
        leverrier.det(field(9)([[1]]), ring="Z/9")
    with pytest.raises(TypeError, match="Poly"):
        leverrier.det([[galois.Poly([1, 0], field(9))]])


@pytest.mark.parametrize(
    ("unit", "names"),
    [
        ("10^30", {}),
        ("1 + 1/10^20", {}),
        ("Mod(3, 26)", {}),
        ("ffgen(11)^0", {}),
        ("t/2 + s", {"s": "s", "t": "t"}),
        ("Mod(3, 4) * t", {"t": "t"}),
        ("Mod(y + 1/3, y^3 - 2)", {"y": "Mod(y, y^3 - 2)"}),
        ("x + Mod(y, y^2 + 1)", {"x": "x", "y": "Mod(y, y^2 + 1)"}),
        ("ffgen(3^5, 'g)", {"g": "ffgen(3^5, 'g)"}),
        ("ffgen(2^8, 'g)", {"g": "ffgen(2^8, 'g)"}),
    ],
)
def test_a_pari_matrix_is_read_in_the_ring_of_its_entries(unit, names):
    a = pari(f"my(u = {unit}); [2*u, 1, 0; 7, u^2, 5*u; u^3, 4, 9 + u]")
    rows = [[a[i, j] for j in range(3)] for i in range(3)]
    wanted = cofactors(rows)
    for holder in (a, rows, [pari(row) for row in rows]):
        found = [pari(str(x)) for x in adjugate(holder)]
        for name, x in names.items():
            found = [f.subst(name, pari(x)) for f in found]
        assert found == wanted
    assert leverrier.det(pari("Mod([1, 2; 4, 1], 7)")) == 0


def test_what_pari_holds_inexactly_or_by_columns_is_refused():
    for text, kind in [("3.0", "t_REAL"), ("3 + O(5^2)", "t_PADIC"), ("1/x", "t_RFRAC")]:
        with pytest.raises(TypeError, match=rf"a\[0\]\[0\]: PARI's {kind}"):
            leverrier.det(pari(f"Mat({text})"))
    with pytest.raises(TypeError, match="a row is"):
        leverrier.adjugate(list(pari("[1, 2; 3, 4]")))
    with pytest.raises(ValueError, match="does not mix"):
        leverrier.det(pari("[Mod(1, 7), 0; 0, Mod(1, 5)]"))


RESIDUES = {
    "nmod": lambda x: flint.nmod(x, 11),
    "fmpz_mod": flint.fmpz_mod_ctx(11),
    "fq_default": flint.fq_default_ctx(11),
    "SymPy's GF": sympy.GF(11),
    "ModularInteger": ModularIntegerFactory(11, sympy.ZZ, True, None),
    "PARI": lambda x: pari.Mod(x, 11),
}


@pytest.mark.parametrize("kind", RESIDUES)
def test_a_residue_brings_its_modulus(kind):
    a = [[RESIDUES[kind](x) for x in row] for row in A]
    objects = np.fromiter((x for row in a for x in row), object).reshape(3, 3)
    for holder in (a, objects, [a[0], *A[1:]], [*A[:2], a[2]]):
        assert adjugate(holder) == [x % 11 for x in cofactors(A)]
    with pytest.raises(ValueError, match="is over Z/11, and ring says Z"):
        leverrier.det(a, ring="Z")
    with pytest.raises(ValueError, match=r"a\[1\]\[0\]: an element of Z/7 does not mix"):
        leverrier.det([a[0], [flint.nmod(1, 7), 0, 0], a[2]])


def test_a_modulus_may_have_thousands_of_digits():
    m = 10**5000 + 2
    for ring in (None, "Z/10^5000+2"):
        assert leverrier.det([[0, pari.Mod(1, m)], [1, 0]], ring=ring) == m - 1


@pytest.mark.parametrize(("p", "degree"), [(3, 2), (2, 20), (2**89 - 1, 3)])
def test_an_element_of_a_flint_field_brings_the_field(p, degree):
    g = flint.fq_default_ctx(p, degree, "g").gen()
    a = [[(g + x) ** (5 * x) for x in row] for row in A]
    assert [spelled(x, g=g) for x in adjugate(a)] == cofactors(a)


def test_a_flint_polynomial_brings_its_coefficients_ring():
    for x in (flint.fmpz_poly([0, 1]), flint.fmpq_poly([0, 1]), flint.nmod_poly([0, 1], 7)):
        a = [[k * (x + k) ** 2 for k in row] for row in A]
        assert [spelled(f, x=x) for f in adjugate(a)] == cofactors(a)
    assert leverrier.det([[flint.nmod_poly([], 7), 1], [1, 0]]) == "6"


@pytest.mark.parametrize(
    ("domain", "unit", "names"),
    [
        (sympy.ZZ, 10**30, {}),
        (sympy.QQ, sympy.Rational(1, 10**20), {}),
        (sympy.GF(7), 3, {}),
        (sympy.GF(26), 3, {}),
        (sympy.GF(2**89 - 1), -3, {}),
        (sympy.ZZ_I, 1 + sympy.I, {}),
        (sympy.QQ_I, sympy.I / 3, {}),
        (sympy.QQ[S, T], S / 2 - T, {}),
        (sympy.GF(5)[T], T + 1, {}),
        (sympy.QQ.algebraic_field(sympy.sqrt(2)), sympy.sqrt(2) / 3, {"a": sympy.sqrt(2)}),
        (sympy.EX, sympy.Rational(1, 3), {}),
    ],
    ids=str,
)
def test_a_domain_matrix_is_read_in_its_domain(domain, unit, names):
    u = domain.from_sympy(sympy.sympify(unit))
    rows = [[domain.convert(x) * u ** (1 + x % 3) for x in row] for row in A]
    a = DomainMatrix(rows, (3, 3), domain)
    for holder in (a, a.to_sparse(), *([] if domain.is_EX else [rows])):
        found = [sympy.sympify(str(x), names) for x in adjugate(holder)]
        assert [domain.from_sympy(x) for x in found] == cofactors(rows)
    if domain.is_FiniteField:
        assert leverrier.det(-DomainMatrix.eye(1, domain)) == domain.mod - 1


def test_other_sympy_objects_are_read_as_they_are_or_refused():
    a = sympy.ImmutableMatrix([[1, sympy.Rational(1, 10**20)], [1, 0]])
    assert leverrier.det(sympy.BlockMatrix([[a]])) == Fraction(-1, 10**20)
    assert leverrier.det([[sympy.Poly(T + 3, modulus=7), 1], [5, 2]]) == "2*t+1"
    for domain in (sympy.RR, sympy.QQ.frac_field(T)):
        with pytest.raises(TypeError, match="a DomainMatrix over"):
            leverrier.det(DomainMatrix.eye(2, domain))
    with pytest.raises(ValueError, match="not in sin"):
        leverrier.det([[sympy.Poly(sympy.sin(T))]])
    with pytest.raises(ValueError, match="'2t'"):
        leverrier.det([[sympy.Symbol("2t")]], ring="Z[t]")
