//! The primes that a job takes, in a fixed order and without end.

use std::borrow::Cow;

use super::bound::Product;
use super::crt::MARGIN;
use crate::types::word::is_prime;

include!(concat!(env!("OUT_DIR"), "/primes.rs"));

/// Primes from here on are *wide*: past the `f64` kernels.
pub(crate) const WIDE: u64 = 1 << 25;
/// Primes below this fit the `i16` kernels.
const SHORT: u64 = 1 << 13;

/// A sequence of distinct primes, the largest of each size first.
///
/// One of 13 bits goes on with 23 bits; those of 23 to 25 bits run down to 2^13, and go on with
/// 62 bits, of which there are more than any machine could use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Primes {
    /// The size of the first primes: 13, 23, 24 or 25.
    pub bits: u32,
    /// Primes up to this are left out.
    pub above: u64,
}

impl Primes {
    /// The primes of this size for a matrix of size n, by which no engine then fails to divide.
    pub fn new(bits: u32, n: usize) -> Self {
        // Below 2^8, a prime no longer earns its pass over the matrix.
        Self { bits, above: (n as u64).max(1 << 8) }
    }

    pub fn iter(self) -> impl Iterator<Item = u64> {
        let (short, table): (&[u32], _) = match self.bits {
            13 => (BELOW_2_13, BELOW_2_23),
            23 => (&[], BELOW_2_23),
            24 => (&[], BELOW_2_24),
            _ => (&[], BELOW_2_25),
        };
        let short = short.iter().map(|&p| u64::from(p)).take_while(move |&p| p > self.above);
        let float = Descending { block: table.into(), next: 0 };
        let wide = (WIDE..1 << 62).rev().filter(|&p| is_prime(p));
        short.chain(float.take_while(move |&p| p > self.above.max(SHORT))).chain(wide)
    }
}

/// The first of the `fresh` items that, with the `known` primes, determine integers within
/// 2^`bound`, and then up to a multiple of `width`. `None` if they run out.
pub(crate) fn enough<T>(
    bound: f64,
    known: impl IntoIterator<Item = u64>,
    mut fresh: impl Iterator<Item = T>,
    prime: impl Fn(&T) -> u64,
    width: usize,
) -> Option<Vec<T>> {
    let (mut product, mut taken) = (Product::ONE, Vec::with_capacity(32));
    known.into_iter().for_each(|p| product.times(p as f64));
    while !product.exceeds(bound + 1.0 + MARGIN) || !taken.len().is_multiple_of(width) {
        let item = fresh.next()?;
        product.times(prime(&item) as f64);
        taken.push(item);
    }
    Some(taken)
}

/// A table's primes, and then those below it, sieved a block at a time. Right down to 2^13.
struct Descending {
    block: Cow<'static, [u32]>,
    next: usize,
}

impl Iterator for Descending {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        if self.next == self.block.len() {
            let end = *self.block.last()? as usize;
            (self.block, self.next) = (sieve(end.saturating_sub(1 << 15), end).into(), 0);
        }
        self.next += 1;
        self.block.get(self.next - 1).map(|&p| p.into())
    }
}

/// The primes in `start..end`, descending. Needs `end` <= 2^26.
fn sieve(start: usize, end: usize) -> Vec<u32> {
    let start = start.max(2);
    let mut prime = vec![true; end.saturating_sub(start)];
    for p in BELOW_2_13.iter().map(|&p| p as usize) {
        for multiple in (start.next_multiple_of(p).max(p * p)..end).step_by(p) {
            prime[multiple - start] = false;
        }
    }
    (start..end).rev().filter(|x| prime[x - start]).map(|x| x as u32).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sieve_goes_on_where_each_table_ends() {
        for bits in [23, 24, 25] {
            let wanted = (0..1 << bits).rev().filter(|&x| is_prime(x));
            assert!(Primes::new(bits, 1).iter().take(5000).eq(wanted.take(5000)));
        }
    }

    #[test]
    fn each_size_hands_over_to_the_next() {
        let primes: Vec<_> = Primes::new(13, 8170).iter().take(4).collect();
        assert_eq!(primes, [8191, 8179, 8171, 8_388_593]);
        // There are 564,163 primes below 2^23, and 1,028 below 2^13.
        let mut last = Primes::new(23, 1).iter().skip(564_163 - 1028 - 1);
        assert_eq!([last.next(), last.next()], [Some(8209), Some((1 << 62) - 57)]);
    }
}
