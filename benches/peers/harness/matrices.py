"""The inputs. A matrix's name seeds it, so it is the same in every run and every suite."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from random import Random

import flint

Rows = list[list[int]]

PRIME = 2**61 - 1


@dataclass(frozen=True)
class Matrix:
    """A square matrix, drawn when it is first used."""

    n: int
    kind: str
    draw: Callable[[Random], Rows]

    @property
    def name(self) -> str:
        return f"n={self.n} {self.kind}".strip()

    @cached_property
    def entries(self) -> list[int]:
        """The entries, row by row."""
        return [entry for row in self.draw(Random(self.name)) for entry in row]


def uniform(n: int) -> Matrix:
    """Entries uniform in -10..10."""
    return Matrix(n, "", lambda random: _small(random, n, n))


def with_bits(n: int, bits: int) -> Matrix:
    """Entries uniform with |a| < 2^bits. It is regular, since the peers invert no other."""

    def draw(random: Random) -> Rows:
        while True:
            rows = [[random.randrange(1 - 2**bits, 2**bits) for _ in range(n)] for _ in range(n)]
            if flint.nmod_mat(rows, PRIME).det() != 0:
                return rows

    return Matrix(n, f"bits={bits}", draw)


def corank_one(n: int) -> Matrix:
    """A uniform matrix, but for one row, which is a signed sum of all the others."""

    def draw(random: Random) -> Rows:
        rows = _small(random, n - 1, n)
        signs = [random.choices((-1, 1), k=n - 1)]
        rows.insert(random.randrange(n), _product(signs, rows)[0])
        return rows

    return Matrix(n, f"rank {n - 1}", draw)


def low_rank(n: int, rank: int) -> Matrix:
    """The product of a uniform n x rank matrix and a uniform rank x n one."""
    return Matrix(n, f"rank {rank}", lambda r: _product(_small(r, n, rank), _small(r, rank, n)))


def hidden_blocks(count: int, size: int) -> Matrix:
    """Copies of one uniform block, conjugated by elementary matrices until 90% is non-zero."""
    n = count * size

    def draw(random: Random) -> Rows:
        block = _small(random, size, size)
        rows = _table(n, lambda i, j: block[i % size][j % size] * (i // size == j // size))
        while 10 * sum(row.count(0) for row in rows) > n * n:
            (i, j), sign = random.sample(range(n), 2), random.choice((-1, 1))
            rows[i] = [a + sign * b for a, b in zip(rows[i], rows[j], strict=True)]
            for row in rows:
                row[j] -= sign * row[i]
        return rows

    return Matrix(n, f"{count} hidden equal blocks", draw)


def block_triangular(n: int, size: int) -> Matrix:
    """Uniform on and above the diagonal blocks, then rows and columns permuted alike."""

    def draw(random: Random) -> Rows:
        rows, place = _small(random, n, n), random.sample(range(n), n)
        return _table(n, lambda i, j: rows[i][j] * (place[i] // size <= place[j] // size))

    return Matrix(n, "block triangular", draw)


def paley(p: int) -> Matrix:
    """The adjacency matrix of the Paley graph, for a prime that is 1 modulo 4."""
    squares = {x * x % p for x in range(1, p)}
    return Matrix(p, "Paley graph", lambda _: _table(p, lambda i, j: (i - j) % p in squares))


def cube(dimension: int) -> Matrix:
    """The adjacency matrix of the hypercube."""
    n = 2**dimension
    return Matrix(
        n, f"{dimension}-cube", lambda _: _table(n, lambda i, j: (i ^ j).bit_count() == 1)
    )


def cubic_laplacian(n: int) -> Matrix:
    """The Laplacian of a uniform simple 3-regular graph: half-edges paired until it is simple."""

    def draw(random: Random) -> Rows:
        while True:
            ends = random.sample(3 * list(range(n)), 3 * n)
            arcs = _arcs(zip(ends[::2], ends[1::2], strict=True))
            if len(arcs) == 3 * n:
                break
        return _table(n, lambda i, j: 3 * (i == j) - ((i, j) in arcs))

    return Matrix(n, "cubic Laplacian", draw)


def tree(n: int) -> Matrix:
    """The adjacency matrix of a uniform labelled tree, from its Prüfer sequence."""

    def draw(random: Random) -> Rows:
        code, left, edges = random.choices(range(n), k=n - 2), set(range(n)), []
        for k, parent in enumerate(code):
            leaf = min(left.difference(code[k:]))
            left.remove(leaf)
            edges.append((leaf, parent))
        arcs = _arcs([*edges, (min(left), max(left))])
        return _table(n, lambda i, j: (i, j) in arcs)

    return Matrix(n, "tree", draw)


def _small(random: Random, height: int, width: int) -> Rows:
    return [random.choices(range(-10, 11), k=width) for _ in range(height)]


def _table(n: int, entry: Callable[[int, int], int]) -> Rows:
    return [[int(entry(i, j)) for j in range(n)] for i in range(n)]


def _product(a: Rows, b: Rows) -> Rows:
    return [list(map(int, row)) for row in (flint.fmpz_mat(a) * flint.fmpz_mat(b)).tolist()]


def _arcs(edges: Iterable[tuple[int, int]]) -> set[tuple[int, int]]:
    return {arc for i, j in edges for arc in ((i, j), (j, i))}
