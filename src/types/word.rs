//! Arithmetic on single residues in `0..m`.

use dashu_base::Gcd;

/// The crate's gcd of unsigned words, extended to two zeros.
pub(crate) fn gcd<T: Gcd<Output = T> + Default + PartialEq>(x: T, y: T) -> T {
    if x == T::default() { y } else { x.gcd(y) }
}

/// a - b modulo m, also for b = m.
#[inline]
pub(crate) fn sub(a: u64, b: u64, m: u64) -> u64 {
    if a >= b { a - b } else { a + (m - b) }
}

pub(crate) fn mul(a: u64, b: u64, m: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(m)) as u64
}

pub(crate) fn pow(mut base: u64, mut exponent: u64, m: u64) -> u64 {
    let mut power = 1 % m;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = mul(power, base, m);
        }
        (base, exponent) = (mul(base, base, m), exponent >> 1);
    }
    power
}

/// The inverse, by Euclid's algorithm; `None` unless x is prime to m.
pub(crate) fn inverse(x: u64, m: u64) -> Option<u64> {
    // The cofactors alternate in sign, so their absolute values will do.
    let (mut r, mut next_r, mut s, mut next_s, mut negative) = (m, x % m, 0u64, 1u64, true);
    while next_r != 0 {
        (r, next_r, s, next_s) = (next_r, r % next_r, next_s, s + r / next_r * next_s);
        negative = !negative;
    }
    (r == 1).then(|| if negative { (m - s) % m } else { s })
}

/// Miller-Rabin with the first twelve primes as bases, which is a proof below 2^64.
pub(crate) fn is_prime(x: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if x < 2 || BASES.iter().any(|&p| x.is_multiple_of(p)) {
        return BASES.contains(&x);
    }
    let twos = (x - 1).trailing_zeros();
    BASES.iter().all(|&base| {
        let y = pow(base, (x - 1) >> twos, x);
        let squares = std::iter::successors(Some(y), |&y| Some(mul(y, y, x)));
        y == 1 || squares.take(twos as usize).any(|y| y == x - 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inverses_exist_exactly_for_units() {
        for m in 1..40 {
            for x in 0..m {
                assert_eq!(inverse(x, m), (0..m).find(|y| x * y % m == 1 % m), "{x} mod {m}");
            }
        }
        assert_eq!(inverse(2, u64::MAX), Some(1 << 63));
    }

    #[test]
    fn primality_agrees_with_trial_division_and_sees_through_pseudoprimes() {
        for x in 0..3000u64 {
            assert_eq!(is_prime(x), x > 1 && (2..x).all(|d| x % d != 0), "{x}");
        }
        assert!(is_prime((1 << 61) - 1) && is_prime(u64::MAX - 58));
        assert!(!is_prime(3_215_031_751) && !is_prime(3_825_123_056_546_413_051));
    }
}
