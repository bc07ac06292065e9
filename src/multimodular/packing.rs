//! Kronecker's substitution: a polynomial as its value at a power of two, and back.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use crate::types::Integer;

/// The sum of x 2^(place - `origin`), for rising places, by halves so that it is not quadratic.
pub(crate) fn sum(terms: &[(usize, IBig)], origin: usize) -> IBig {
    match terms {
        [] => IBig::ZERO,
        [(place, x)] => x << (place - origin),
        _ => {
            let (low, high) = terms.split_at(terms.len() / 2);
            sum(low, origin) + (sum(high, high[0].0) << (high[0].0 - origin))
        }
    }
}

/// Appends the `count` balanced digits of x in base 2^`width`.
pub(crate) fn unpack(x: IBig, count: usize, width: usize, digits: &mut Vec<Integer>) {
    if count == 1 {
        return digits.push(Integer(x));
    }
    let bits = count / 2 * width;
    let high = (&x >> bits) + u8::from(x.bit(bits - 1));
    unpack(x - (&high << bits), count / 2, width, digits);
    unpack(high, count - count / 2, width, digits);
}
