"""SciPy's matrices stay sparse, and give what their dense forms give."""

from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pickle import dumps, loads

import flint
import numpy as np
import oracle
import pytest
import scipy.sparse

import leverrier
from leverrier._read import read

N = 70


def scattered(seed=0):
    """A cycle and two more entries a row, some in the same place."""
    draw, rows = np.random.default_rng(seed), np.arange(N)
    columns = np.concatenate([(rows + 1) % N, draw.integers(0, 9, N), draw.integers(0, N, N)])
    return scipy.sparse.coo_array((draw.integers(1, 9, 3 * N), (np.tile(rows, 3), columns)), (N, N))


@pytest.mark.filterwarnings("ignore:Constructing a DIA")
@pytest.mark.parametrize("layout", ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"])
@pytest.mark.parametrize("dtype", [np.int8, np.uint64, float, bool])
def test_every_layout_and_type_gives_the_inverse(layout, dtype):
    a = scattered().astype(dtype).asformat(layout)
    assert read(a).places is not None
    assert leverrier.inverse(a) == oracle.inverse(a.toarray().astype(int).tolist())


def test_a_ring_takes_the_list():
    a = scattered()
    rows = a.toarray().tolist()
    assert leverrier.charpoly(a) == leverrier.charpoly(a, ring="Q") == oracle.charpoly(rows)
    wanted = [int(c) for c in flint.nmod_mat(rows, 65521).charpoly().coeffs()]
    assert leverrier.charpoly(a, ring="Z/65521") == wanted
    assert leverrier.det(a, ring="Z[t]") == str(oracle.det(rows))


def test_repeated_coordinates_add_exactly_and_booleans_by_or():
    def det(x, dtype):
        places = [0, 0, *range(N)]
        data = np.array([x, x, x] + (N - 1) * [1], dtype)
        return leverrier.det(scipy.sparse.coo_array((data, (places, places))))

    for x, dtype in ((100, np.int8), (2**62, np.int64), (2**63, np.uint64), (2**24 - 1, "f")):
        assert det(x, dtype) == 3 * x
    assert det(1, bool) == 1
    with pytest.raises(ValueError, match=r"a\[0\]\[0\]: the float 0.5"):
        det(0.5, float)
    with pytest.raises(TypeError, match="complex"):
        det(1, complex)


def test_a_stack_may_mix_the_forms_and_be_spread():
    halves = [[Fraction(x, 2) for x in row] for row in scattered(1).toarray().tolist()]
    empty = scipy.sparse.csr_array((N, N), dtype=int)
    dets = [oracle.det(scattered(seed).toarray().tolist()) for seed in range(3)]
    with ThreadPoolExecutor(2) as pool:
        for executor in (None, pool):
            stack = [scattered(0), empty, scattered(1).toarray(), scattered(2)]
            assert leverrier.det(stack, executor=executor) == [dets[0], 0, *dets[1:]]
            assert leverrier.det([halves, stack[0]], executor=executor) == [dets[1] / 2**N, dets[0]]
            assert leverrier.det(stack[3], executor=executor) == dets[2]
    copy = loads(dumps(read(scattered())))
    assert list(copy.places) == list(read(scattered()).places)


def test_a_large_matrix_is_never_made_dense():
    n = 50_000
    a = scipy.sparse.diags_array([[-3] + (n - 1) * [1], (n - 1) * [5]], offsets=[0, 1], dtype=int)
    assert leverrier.det(a) == -3
    assert leverrier.det([a, a], ring="Z/7") == [4, 4]
    with pytest.raises(MemoryError):
        leverrier.adjugate(a)
    for n in (2**20 + 1, 2**40):
        with pytest.raises(ValueError, match="limit"):
            leverrier.det(scipy.sparse.coo_array((n, n), dtype=int))
