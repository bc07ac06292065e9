"""Single entries, taken exactly or refused."""

import math
import numbers
import operator
import sys
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from leverrier._leverrier import number
from leverrier._stack import Entry


def is_a(x: object, module: str, *names: str) -> bool:
    """Whether x is of one of a module's types. The module is never imported for this."""
    loaded = sys.modules.get(module)
    return loaded is not None and any(isinstance(x, getattr(loaded, name, ())) for name in names)


def place(k: int, shape: tuple[int, ...]) -> str:
    """The indices of the k-th entry, as in `a[1][0]`."""
    indices = ""
    for size in reversed(shape):
        k, index = divmod(k, size)
        indices = f"[{index}]{indices}"
    return f"a{indices}"


def exact(values: Iterable[Any], shape: tuple[int, ...], texts: bool = True) -> list[Entry]:
    """Without `texts`, a string must spell a number, and becomes it."""
    entries: list[Entry] = []
    try:
        for x in values:
            entries.append(x if type(x) is int else _exact(x, texts))
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"{place(len(entries), shape)}: {error}") from None
    return entries


def _exact(x: Any, texts: bool) -> Entry:
    if isinstance(x, str):
        return str(x) if texts else number(x)
    if isinstance(x, float):
        return _whole(x, sys.float_info.mant_dig)
    if is_a(x, "numpy", "generic"):
        if x.dtype.kind == "f":
            return _whole(x, float_digits(x.dtype))
        if x.dtype.kind in "biu":
            return int(x)
    elif isinstance(x, numbers.Rational) or is_a(x, "flint", "fmpz", "fmpq"):
        # Sage has methods where the others have attributes.
        parts = (int(p() if callable(p) else p) for p in (x.numerator, x.denominator))
        fraction = x if type(x) is Fraction else Fraction(*parts)
        return fraction.numerator if fraction.denominator == 1 else fraction
    elif isinstance(x, Decimal):
        return str(x)
    elif is_a(x, "sympy", "Expr"):
        if x.has(sys.modules["sympy"].Float):
            raise ValueError(f"{x} holds a rounded float; give a Rational")
        if x.has(sys.modules["sympy"].Function) or not x.is_commutative:
            raise ValueError(f"{x} is not a polynomial in commuting symbols")
        return str(x)
    elif hasattr(x, "__index__") and not is_a(x, "numpy", "ndarray"):
        return operator.index(x)
    raise TypeError(f"an entry is an integer, a fraction or a string, not {type(x).__name__}")


def float_digits(dtype: object) -> int:
    """The bits up to which every integer is a float of this NumPy type, and at most 63."""
    return min(63, int(sys.modules["numpy"].finfo(dtype).nmant) + 1)


def _whole(x: float, digits: int) -> int:
    if not math.isfinite(x) or int(x) != x or abs(int(x)) >= 2**digits:
        raise ValueError(
            f"the float {x} is not a whole number below 2**{digits}, so it may be rounded; "
            "give an int, a Fraction or a string"
        )
    return int(x)
