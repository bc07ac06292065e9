//! Rational reconstruction.

use dashu_int::IBig;

use super::bound::leading;

use crate::types::bit_length;

/// The denominator d > 0 of the fraction c/d in lowest terms that is congruent to x in `0..m`.
/// There must be one with |c| < 2^`numerator_bits` and 2^(`numerator_bits` + 1) d < m.
///
/// It is the cofactor of the first remainder of Euclid's algorithm below that size.
pub(crate) fn denominator(x: IBig, m: IBig, numerator_bits: usize) -> IBig {
    let (mut r, mut t) = ([m, x], [IBig::ZERO, IBig::ONE]);
    while bit_length(&r[1]) > numerator_bits {
        // A run of quotients takes less than 64 bits off r[0], so it cannot step past the end.
        let length = bit_length(&r[0]);
        let far = length > numerator_bits + 70;
        match far
            .then(|| lehmer(leading(&r[0], length - 62), leading(&r[1], length - 62)))
            .flatten()
        {
            Some(rows) => {
                let apply = |[x, y]: &[IBig; 2]| rows.map(|[a, b]| x * a + y * b);
                (r, t) = (apply(&r), apply(&t));
            }
            None => {
                let quotient = &r[0] / &r[1];
                let apply = |[x, y]: [IBig; 2]| {
                    let rest = x - &quotient * &y;
                    [y, rest]
                };
                (r, t) = (apply(r), apply(t));
            }
        }
    }
    let [_, d] = t;
    d.into_parts().1.into()
}

/// The matrix of the quotients that these leading bits settle (Lehmer), if they settle any.
fn lehmer(mut x: i64, mut y: i64) -> Option<[[i64; 2]; 2]> {
    let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
    while y + c != 0 && y + d != 0 {
        let q = (x + a) / (y + c);
        if q != (x + b) / (y + d) {
            break;
        }
        (a, b, c, d, x, y) = (c, d, a - q * c, b - q * d, y, x - q * y);
    }
    (b != 0).then_some([[a, b], [c, d]])
}

#[cfg(test)]
mod tests {
    use dashu_int::ops::{ExtendedGcd, RemEuclid};

    use super::*;

    #[test]
    fn denominators_come_back_from_a_modulus_just_large_enough() {
        for (top, bottom) in
            [0, 1, 40, 45, 300].into_iter().flat_map(|i| [0, 1, 30, 500].map(|j| (i, j)))
        {
            let (c, d) = (IBig::from(-3).pow(top), IBig::from(7).pow(bottom));
            for bits in [bit_length(&c), bit_length(&c) + 100] {
                let m = IBig::ONE << (bits + 1 + bit_length(&d));
                let x = (&c * (&d).gcd_ext(&m).1).rem_euclid(&m);
                assert_eq!(denominator(x.into(), m, bits), d);
            }
        }
        assert_eq!(denominator(IBig::ZERO, IBig::from(1000), 3), IBig::ONE);
    }
}
