"""A check for the cases that no peer finishes: FLINT's answer modulo one 61-bit prime."""

from collections.abc import Mapping
from random import Random

import flint

from harness.matrices import PRIME, Matrix
from harness.timing import Failure


def check(matrix: Matrix, results: Mapping[str, list[int]]) -> None:
    """Fails unless the results are right modulo the prime, the adjugate on a random vector."""
    n, sign = matrix.n, (-1) ** matrix.n
    a = flint.nmod_mat(n, n, matrix.entries, PRIME)
    charpoly = [int(c) for c in a.charpoly().coeffs()]
    expected = {"charpoly": charpoly, "det": [sign * charpoly[0] % PRIME]}
    for name, values in results.items():
        residues = [value % PRIME for value in values]
        if name == "adjugate":
            # adj(A) = (-1)^(n+1) (c_1 + c_2 A + ... + c_n A^(n-1)), at any rank.
            v = flint.nmod_mat(n, 1, Random(n).sample(range(PRIME), n), PRIME)
            image = v * 0
            for c in reversed(charpoly[1:]):
                image = a * image + v * (-sign * c % PRIME)
            right = flint.nmod_mat(n, n, residues, PRIME) * v == image
        else:
            right = residues == expected[name]
        if not right:
            raise Failure(f"{matrix.name}: the {name} is wrong modulo {PRIME}")
