"""FLINT over the integers: its own choice of algorithms, and Johansson's Preparata-Sarwate."""

from collections.abc import Iterator
from itertools import product

import flint

from harness.matrices import Matrix
from harness.sides import Peer, libflint
from harness.sides.libflint import Struct, Structs, call, read_fmpz
from harness.timing import Effort, Failure, Timing, digests

_determinants: dict[str, int] = {}
"""By the matrix's name, so that an adjugate's check need not compute one again."""


def _time_flint(job: str, matrix: Matrix, effort: Effort) -> Timing:
    """For `all`, the polynomial's time plus the inverse's."""
    n, seconds, results = matrix.n, 0.0, {}
    with Structs() as structs:
        a, scalar = _load(structs, matrix), structs.new("fmpz")
        if job in ("charpoly", "all"):
            poly = structs.new("fmpz_poly")
            seconds += libflint.time(effort, "fmpz_mat_charpoly", poly, a)
            results["charpoly"] = _coefficients(structs, poly)
            _determinants[matrix.name] = (-1) ** n * results["charpoly"][0]
        if job == "det":
            seconds += libflint.time(effort, "fmpz_mat_det", scalar, a)
            _determinants[matrix.name] = read_fmpz(scalar)
        if matrix.name not in _determinants:
            call("fmpz_mat_det", scalar, a)
            _determinants[matrix.name] = read_fmpz(scalar)
        det = _determinants[matrix.name]
        if job in ("det", "all"):
            results["det"] = [det]
        if job in ("adjugate", "all"):
            if det == 0:
                raise Failure(f"{matrix.name} is singular, so FLINT has no adjugate of it")
            inverse = structs.new("fmpz_mat", n, n)
            seconds += libflint.time(effort, "fmpz_mat_inv", inverse, scalar, a)
            # The denominator is some divisor of the determinant; scaling up is not charged.
            factor = det // read_fmpz(scalar)
            results["adjugate"] = [factor * read_fmpz(x) for x in _entries(inverse, n)]
    return Timing(seconds, digests(results))


def _time_paper(job: str, matrix: Matrix, effort: Effort) -> Timing:
    assert job == "all"
    n = matrix.n
    with Structs() as structs:
        # Over this ring a gr_mat is an fmpz_mat and a gr_poly an fmpz_poly.
        ring = structs.new("gr_ctx", init="init_fmpz")
        a, poly, b = _load(structs, matrix), structs.new("fmpz_poly"), structs.new("fmpz_mat", n, n)
        seconds = libflint.time(effort, "gr_mat_charpoly_faddeev_bsgs", poly, b, a, ring)
        charpoly, adjugate = _coefficients(structs, poly), map(read_fmpz, _entries(b, n))
        det = [(-1) ** n * charpoly[0]]
        return Timing(seconds, digests({"charpoly": charpoly, "det": det, "adjugate": adjugate}))


def _load(structs: Structs, matrix: Matrix) -> Struct:
    a = structs.new("fmpz_mat", matrix.n, matrix.n)
    for place, entry in zip(_entries(a, matrix.n), matrix.entries, strict=True):
        call("fmpz_set_str", place, b"%x" % entry, 16)
    return a


def _entries(a: Struct, n: int) -> Iterator[int]:
    return (call("fmpz_mat_entry", a, i, j) for i, j in product(range(n), repeat=2))


def _coefficients(structs: Structs, poly: Struct) -> list[int]:
    c, coefficients = structs.new("fmpz"), []
    for k in range(call("fmpz_poly_length", poly)):
        call("fmpz_poly_get_coeff_fmpz", c, poly, k)
        coefficients.append(read_fmpz(c))
    return coefficients


def _version() -> str:
    return str(flint.__FLINT_VERSION__)


FLINT = Peer("FLINT", _version, _time_flint)
PAPER = Peer("Johansson", _version, _time_paper)
