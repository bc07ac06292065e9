//! What the names of finite fields need to know of primes.

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use sha2::{Digest, Sha256};

use crate::types::{Integer, word};

/// A longer number would take too long to test.
pub(super) const MAX_BITS: usize = 4096;

/// The primes that divide x >= 1, in rising order.
pub(super) fn prime_factors(x: u64) -> Vec<u64> {
    if x == 1 || word::is_prime(x) {
        return Vec::from_iter((x > 1).then_some(x));
    }
    let divisor = (2..100).find(|&d| x.is_multiple_of(d)).unwrap_or_else(|| rho(x));
    let mut primes = [prime_factors(divisor), prime_factors(x / divisor)].concat();
    primes.sort_unstable();
    primes.dedup();
    primes
}

/// A proper divisor of a composite number, by Pollard's method.
fn rho(x: u64) -> u64 {
    let attempt = |c| {
        let next = |y| word::sub(word::mul(y, y, x), c, x);
        let (mut slow, mut fast) = (2u64, next(2));
        loop {
            match word::gcd(x, slow.abs_diff(fast)) {
                1 => (slow, fast) = (next(slow), next(next(fast))),
                divisor => return divisor,
            }
        }
    };
    (3..x).map(attempt).find(|&divisor| divisor < x).expect("x is composite")
}

/// The prime p and the exponent k >= 1 with q = p^k, if there are such.
pub(super) fn prime_power(q: &Integer) -> Option<(Integer, u32)> {
    let q = UBig::try_from(q.0.clone()).ok().filter(|q| *q > UBig::ONE)?;
    split(q).map(|(p, k)| (Integer(p.into()), k))
}

fn split(mut q: UBig) -> Option<(UBig, u32)> {
    if is_prime(&q) {
        return Some((q, 1));
    }
    if let Some(p) = (2..1u32 << 8).find(|&d| &q % d == 0).map(UBig::from) {
        let k = q.remove(&p)?;
        return q.is_one().then_some((p, k as u32));
    }
    let bits = Integer(q.clone().into()).bits();
    let exponents = (2..=bits / 8).filter(|&k| word::is_prime(k as u64));
    let (root, k) = exponents.map(|k| (q.nth_root(k), k)).find(|(root, k)| root.pow(*k) == q)?;
    split(root).map(|(p, j)| (p, j * k as u32))
}

/// Proved for a word, and else by Miller and Rabin with bases that a hash of x picks. No result
/// rests on it: a composite number that passed would be computed with as the modulus that it is.
fn is_prime(x: &UBig) -> bool {
    if let Ok(x) = u64::try_from(x) {
        return word::is_prime(x);
    }
    let (ring, even) = (ConstDivisor::new(x.clone()), x - UBig::ONE);
    let twos = even.trailing_zeros().expect("x is past a word");
    let (odd, minus_one) = (&even >> twos, ring.reduce(even));
    (0..16u8).all(|round| {
        let hash = Sha256::new().chain_update(x.to_le_bytes()).chain_update([round]).finalize();
        let y = ring.reduce(UBig::from_le_bytes(&hash)).pow(&odd);
        let is_one = y.residue().is_one();
        is_one
            || std::iter::successors(Some(y), |y| Some(y.sqr())).take(twos).any(|y| y == minus_one)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_and_prime_powers_agree_with_trial_division() {
        for x in (1..600).chain(10_190..10_420) {
            let primes: Vec<_> = (2..=x).filter(|&d| x % d == 0 && word::is_prime(d)).collect();
            assert_eq!(prime_factors(x), primes);
            let expected = (primes.len() == 1).then(|| (primes[0].into(), x.ilog(primes[0])));
            assert_eq!(prime_power(&x.into()), expected);
        }
        assert_eq!(prime_factors((1 << 59) - 1), [179_951, 3_203_431_780_337]);
        assert_eq!(prime_factors(4_294_967_291 * 4_294_967_291), [4_294_967_291]);
    }
}
