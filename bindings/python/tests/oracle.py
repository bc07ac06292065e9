"""Seeded matrices, and FLINT's answers for them."""

import random
from fractions import Fraction

import flint


def matrix(n, bits=4, seed=0):
    draw = random.Random(seed)
    return [[draw.randint(-(2**bits), 2**bits) for _ in range(n)] for _ in range(n)]


def _rational(a):
    entries = [flint.fmpq(x.numerator, x.denominator) for row in a for x in row]
    return flint.fmpq_mat(len(a), len(a), entries)


def _fraction(x):
    return Fraction(int(x.p), int(x.q))


def charpoly(a):
    return [_fraction(c) for c in _rational(a).charpoly().coeffs()]


def det(a):
    return _fraction(_rational(a).det())


def inverse(a):
    return [[_fraction(x) for x in row] for row in _rational(a).inv().tolist()]


def adjugate(a):
    def cofactor(i, j):
        return (-1) ** (i + j) * det([r[:j] + r[j + 1 :] for k, r in enumerate(a) if k != i])

    return [[cofactor(j, i) for j in range(len(a))] for i in range(len(a))]


JOBS = {"charpoly": charpoly, "det": det, "adjugate": adjugate, "inverse": inverse}
