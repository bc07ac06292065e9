"""FLINT over Z and Q in a process that can be stopped. It takes the requests of linbox.cpp."""

import sys
import time
from typing import Any

import flint


def _matrix(words: list[str]) -> flint.fmpz_mat | flint.fmpq_mat:
    n, triples = int(words[0]), zip(words[2::3], words[3::3], words[4::3], strict=True)
    a = flint.fmpq_mat(n, n)
    for i, j, x in triples:
        a[int(i), int(j)] = flint.fmpq(x)
    numerators, denominator = a.numer_denom()
    return numerators if denominator == 1 else a


def main() -> None:
    a: Any = None
    result: Any = None
    for line in sys.stdin:
        request, *words = line.split()
        reply = ""
        if request == "version":
            reply = flint.__FLINT_VERSION__
        elif request == "matrix":
            a = _matrix(words)
        elif request == "result":
            reply = " ".join(map(str, result.coeffs() if hasattr(result, "coeffs") else [result]))
        else:
            start = time.perf_counter()
            for _ in range(int(words[0])):
                result = getattr(a, request)()
            reply = str(time.perf_counter() - start)
        print(reply, flush=True)


main()
