"""Every holder of a matrix is read exactly, or refused. The adjugate shows a transposed read."""

from decimal import Decimal
from fractions import Fraction

import flint
import numpy as np
import oracle
import pytest
import scipy.sparse
import sympy

import leverrier

A = [[2, 1, 0], [7, 3, 5], [0, 4, 9]]


def unaligned(a):
    return np.frombuffer(b"\0" + np.array(a).tobytes(), np.int64, offset=1).reshape(3, 3)


HOLDERS = {
    "tuples": lambda a: tuple(map(tuple, a)),
    "rows that are arrays": lambda a: list(np.array(a, np.uint8)),
    "whole floats": lambda a: [[float(x) for x in row] for row in a],
    "NumPy scalars": lambda a: [[np.float32(x) for x in row] for row in a],
    "strings": lambda a: np.array(a).astype(str),
    "Fortran order": np.asfortranarray,
    "negative strides": lambda a: np.array(a)[::-1, ::-1].copy()[::-1, ::-1],
    "every other entry": lambda a: np.kron(a, [[1, 9], [9, 9]])[::2, ::2],
    "unaligned": unaligned,
    "nothing masked": lambda a: np.ma.array(a, mask=False),
    "numpy.matrix": lambda a: scipy.sparse.csr_matrix(a).todense(),
    "sparse floats": lambda a: scipy.sparse.csr_array(a, dtype=float),
    "SymPy": sympy.Matrix,
    "sparse SymPy": sympy.ImmutableSparseMatrix,
    "fmpz_mat": flint.fmpz_mat,
    "fmpq_mat": flint.fmpq_mat,
}
for code in [
    "i1",
    "u1",
    "<i2",
    ">i2",
    "u2",
    "i4",
    ">u4",
    "l",
    "q",
    ">i8",
    "u8",
    "e",
    "d",
    "g",
    "O",
]:
    HOLDERS[f"dtype {code}"] = lambda a, code=code: np.array(a, code)
for layout in ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"]:
    for kind in ["array", "matrix"]:
        HOLDERS[f"{layout}_{kind}"] = getattr(scipy.sparse, f"{layout}_{kind}")


@pytest.mark.parametrize("holder", HOLDERS)
def test_every_holder_gives_the_adjugate_alone_and_in_a_list(holder):
    a, wanted = HOLDERS[holder](A), oracle.adjugate(A)
    assert leverrier.adjugate(a) == wanted
    assert leverrier.adjugate([a, A]) == [wanted, wanted]


@pytest.mark.parametrize("job", oracle.JOBS)
@pytest.mark.parametrize(("n", "bits"), [(1, 3), (4, 31), (3, 63), (3, 64), (2, 20_000), (14, 5)])
def test_every_job_agrees_with_flint(job, n, bits):
    a = oracle.matrix(n, bits)
    assert getattr(leverrier, job)(a) == oracle.JOBS[job](a)
    a = [[Fraction(x, 1 + j + 2 * i) for j, x in enumerate(row)] for i, row in enumerate(a)]
    assert getattr(leverrier, job)(a) == oracle.JOBS[job](a)


def test_integers_at_the_edges_of_machine_words_cross_unchanged():
    for x in [s * 2**k + d for s in (1, -1) for k in (31, 63, 64, 127, 128) for d in (-1, 0, 1)]:
        for a in ([[x]], np.array([[x]], object), sympy.Matrix([[x]]), flint.fmpz_mat([[x]])):
            assert (leverrier.det(a), type(leverrier.det(a))) == (x, int)
    assert leverrier.det(np.array([[2**64 - 1]], np.uint64)) == 2**64 - 1
    assert leverrier.charpoly(np.array([[-128]], np.int8)) == [128, 1]


def test_the_empty_matrix_and_the_empty_stack_have_results():
    for a in ([], np.zeros((0, 0), int), sympy.zeros(0, 0), flint.fmpz_mat(0, 0)):
        assert [getattr(leverrier, job)(a) for job in oracle.JOBS] == [[1], 1, [], []]
    assert leverrier.det(np.zeros((0, 3, 3), int)) == []
    assert leverrier.adjugate(np.zeros((9, 0, 0), int)) == 9 * [[]]


def test_booleans_are_zero_and_one():
    a = np.array([[0, 2], [255, 1]], np.uint8).view(bool)
    for holder in (np.asarray, np.ndarray.tolist, list, lambda a: scipy.sparse.csr_array(a != 0)):
        assert leverrier.charpoly(holder(a)) == [-1, -1, 1]


def test_repeated_sparse_coordinates_add_without_wrapping():
    for dtype, x in ((np.int8, 100), (np.int64, 2**62), (np.uint64, 2**63)):
        a = scipy.sparse.coo_array((np.array([x, x, x], dtype), ([0, 0, 0], [0, 0, 0])))
        assert leverrier.det(a) == 3 * x


def test_repeated_sparse_floats_add_without_rounding():
    def at_one_place(values, dtype):
        return scipy.sparse.coo_array((np.array(values, dtype), ([0, 0, 0], [0, 0, 0])))

    assert leverrier.det(at_one_place([2**24 - 1, 2, -2], np.float32)) == 2**24 - 1
    with pytest.raises(ValueError, match="rounded"):
        leverrier.det(at_one_place([1e17, 1, -1e17], np.float64))


def test_sympy_entries_whose_text_would_mislead_are_refused():
    t, (p, q) = sympy.Symbol("t"), sympy.symbols("p q", commutative=False)
    for entry in (sympy.Function("p")(t), p * q - q * p, sympy.Symbol("t", real=True) - t):
        with pytest.raises(ValueError, match="symbols"):
            leverrier.det(sympy.Matrix([[entry]]), ring="Z[p,q,t]")


def test_fractions_of_every_kind_are_exact():
    third, tenth = Fraction(1, 3), Fraction(1, 10)
    assert leverrier.det(sympy.Matrix([[sympy.Rational(1, 3)]])) == third
    assert leverrier.det(flint.fmpq_mat([[flint.fmpq(1, 3)]])) == third
    assert leverrier.det([["1/3", 0], [5, Decimal("0.1")]]) == third * tenth


@pytest.mark.parametrize("job", oracle.JOBS)
@pytest.mark.parametrize("bits", [3, 14, 70])
def test_a_stack_gives_the_results_in_order_also_past_machine_words(job, bits):
    matrices = [oracle.matrix(4, 40 if seed == 7 else bits, seed) for seed in range(20)]
    wanted = [oracle.JOBS[job](a) for a in matrices]
    assert getattr(leverrier, job)(np.array(matrices)) == wanted
    assert getattr(leverrier, job)(matrices) == wanted


def test_one_long_result_in_a_large_stack_keeps_its_place():
    stack = np.random.default_rng(1).integers(-9, 10, (3000, 3, 3))
    stack[1234, 1:, 1:] = [[2**62, 1], [3, -(2**62)]]
    assert leverrier.charpoly(stack) == [oracle.charpoly(a) for a in stack.tolist()]


def test_rings_take_numbers_strings_and_sympy_expressions():
    t = sympy.Symbol("t")
    assert leverrier.charpoly(A, ring="Z/26") == [c % 26 for c in oracle.charpoly(A)]
    assert leverrier.inverse([[Fraction(1, 3)]], ring="Z/26") == [[3]]
    assert repr(leverrier.det(A, ring="QQ")) == repr(oracle.det(A))
    assert repr(leverrier.inverse([[2, 1], [7, 3]], ring="Z")) == "[[-3, 1], [7, -2]]"
    assert leverrier.det(sympy.Matrix([[t**2, 1], [t / 2, 3]]), ring="Q[t]") == "3*t^2-1/2*t"
    assert leverrier.det([[["a", 1], [2, "a"]]], ring="Q[a]/(a^2-10)") == ["8"]


def test_a_modular_flint_matrix_brings_its_ring():
    for m in (101, 2**89 - 1):
        a = flint.nmod_mat(A, m) if m < 2**64 else flint.fmpz_mod_mat(A, flint.fmpz_mod_ctx(m))
        assert leverrier.det(a) == oracle.det(A) % m


@pytest.mark.parametrize(
    ("a", "error", "message"),
    [
        ([[1, 2], [0.1, 4]], ValueError, r"a\[1\]\[0\]: the float 0.1"),
        ([[2.0**53]], ValueError, "may be rounded"),
        (np.array([[2**24]], np.float32), ValueError, "may be rounded"),
        (np.array([[[1.0]], [[np.nan]]]), ValueError, r"a\[1\]\[0\]\[0\]: the float nan"),
        (np.array([[np.inf]]), ValueError, "inf"),
        (np.array([[0.5]], object), ValueError, "0.5"),
        (scipy.sparse.csr_array([[0.5]]), ValueError, "0.5"),
        (sympy.Matrix([[0.5]]), ValueError, "float"),
        (sympy.Matrix([[sympy.sqrt(2)]]), ValueError, r"a\[0\]\[0\].*sqrt"),
        (np.ma.masked_equal(A, 5), ValueError, r"a\[1\]\[2\] is masked"),
        (list(np.ma.masked_equal(A, 5)), TypeError, r"a\[1\]\[2\]"),
        ([[np.ma.array(3, mask=True)]], TypeError, "Masked"),
        (np.array([[1j]]), TypeError, "complex"),
        (np.array([[1]], "m8[s]"), TypeError, "timedelta"),
        ([[np.timedelta64(1)]], TypeError, "timedelta"),
        ([[flint.arb(3)]], TypeError, "arb"),
        ([[None]], TypeError, "NoneType"),
        ([[1, 2], [3]], ValueError, r"a\[1\] has 1 entries"),
        ([[]], ValueError, r"a\[0\] has 0 entries"),
        (["12", "34"], TypeError, "a row is"),
        ([b"12", b"34"], TypeError, "a row is"),
        ([{0: 5}], TypeError, "a row is"),
        ([1], TypeError, "a row is"),
        ("[[1]]", TypeError, "a matrix is"),
        (np.ones((2, 3), int), ValueError, r"\(2, 3\)"),
        (np.ones((1, 1, 1, 1), int), ValueError, "shape"),
        (sympy.ones(1, 4), ValueError, "not square"),
        ([[[1]], A], ValueError, "size"),
        ([[[1]], [[0.5]]], ValueError, r"a\[1\]\[0\]\[0\]"),
        ([[[[1]]]], ValueError, "stack"),
    ],
)
def test_what_is_not_an_exact_square_matrix_is_refused(a, error, message):
    with pytest.raises(error, match=message):
        leverrier.det(a)


@pytest.mark.parametrize(
    ("a", "keywords", "error", "message"),
    [
        ([[0]], {}, ZeroDivisionError, "singular"),
        ([[[1]], [[0]]], {}, ZeroDivisionError, r"a\[1\]: .*singular"),
        ([[2]], {"ring": "Z/26"}, ZeroDivisionError, "Z/26"),
        ([["s"]], {"ring": "Z[t]"}, ValueError, r"a\[0\]\[0\]"),
        ([[Fraction(1, 2)]], {"ring": "Z"}, ZeroDivisionError, r"a\[0\]\[0\]: a denominator"),
        (flint.nmod_mat(A, 7), {"ring": "Z"}, ValueError, "Z/7"),
        (A, {"ring": "R"}, ValueError, "not understood"),
        (A, {"ring": 26}, TypeError, "strings"),
        (A, {"algorithm": "guess"}, ValueError, "berkowitz"),
        (A, {"algorithm": "dixon"}, ValueError, 'try algorithm="auto"'),
        (A, {"threads": 0}, ValueError, "threads"),
        (A, {"threads": 1.5}, TypeError, "integer"),
        (A, {"executor": 4}, TypeError, "executor"),
    ],
)
def test_a_refused_job_raises_an_ordinary_exception(a, keywords, error, message):
    with pytest.raises(error, match=message):
        leverrier.inverse(a, **keywords)


def test_the_type_of_a_result_follows_the_values_of_strings():
    whole = leverrier.det([["4/2", Decimal("1.0")], [" 1e1", "9" * 5000]])
    assert type(whole) is int and whole == 2 * (10**5000 - 1) - 10
    for value in (leverrier.det([["2^70"]], ring="Q"), leverrier.det([["2^71/2"]], ring="(QQ)")):
        assert type(value) is Fraction and value == 2**70
    with pytest.raises(ValueError, match=r"a\[0\]\[0\].*not a number"):
        leverrier.det([["2^70"]])
    with pytest.raises(ValueError, match="inverse"):
        leverrier.det([["4/2"]], ring="Z/26")
