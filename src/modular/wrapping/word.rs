//! The ring of integers modulo 2^(64 L).

/// A residue modulo 2^(64 L), the lowest limb first.
pub(crate) type Word<const L: usize> = [u64; L];

/// The operations of the ring.
pub(crate) trait Wrapping: Copy + PartialEq {
    const ZERO: Self;
    const ONE: Self;

    fn from_signed(x: i128) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    /// self + a b.
    fn plus_product(self, a: Self, b: Self) -> Self;
    /// The number of factors 2, which for 0 is the width.
    fn valuation(self) -> u32;

    #[inline(always)]
    fn negated(self) -> Self {
        Self::ZERO.minus(self)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self::ZERO.plus_product(self, other)
    }
}

#[inline(always)]
fn halves(x: u128) -> (u64, u64) {
    (x as u64, (x >> 64) as u64)
}

/// Adds `factor` times the low limbs of x to `sum`, and drops the last carry.
#[inline(always)]
fn add_limb_multiple(sum: &mut [u64], factor: u64, x: &[u64]) {
    let mut carry = 0;
    for (limb, &x) in sum.iter_mut().zip(x) {
        let product = u128::from(factor) * u128::from(x);
        (*limb, carry) = halves(product + u128::from(*limb) + u128::from(carry));
    }
}

impl<const L: usize> Wrapping for Word<L> {
    const ZERO: Self = [0; L];
    const ONE: Self = {
        let mut one = [0; L];
        one[0] = 1;
        one
    };

    #[inline(always)]
    fn from_signed(x: i128) -> Self {
        std::array::from_fn(|i| (x >> (64 * i).min(127)) as u64)
    }

    #[inline(always)]
    fn plus(mut self, other: Self) -> Self {
        add_limb_multiple(&mut self, 1, &other);
        self
    }

    #[inline(always)]
    fn minus(mut self, other: Self) -> Self {
        let mut borrow = false;
        for (limb, other) in self.iter_mut().zip(other) {
            let (difference, first) = limb.overflowing_sub(other);
            let (difference, second) = difference.overflowing_sub(borrow.into());
            (*limb, borrow) = (difference, first | second);
        }
        self
    }

    #[inline(always)]
    fn plus_product(mut self, a: Self, b: Self) -> Self {
        for (i, factor) in a.into_iter().enumerate() {
            add_limb_multiple(&mut self[i..], factor, &b);
        }
        self
    }

    #[inline(always)]
    fn valuation(self) -> u32 {
        let lowest = self.iter().position(|&limb| limb != 0).unwrap_or(L - 1);
        64 * lowest as u32 + self[lowest].trailing_zeros()
    }
}

/// x / 2^`bits`, rounded down, for x read without a sign and `bits` below the width.
#[inline(always)]
fn shifted<const L: usize>(mut x: Word<L>, bits: u32) -> Word<L> {
    let above = |x: &Word<L>, i: usize| x.get(i + 1).copied().unwrap_or(0);
    for _ in 0..bits / 64 {
        x = std::array::from_fn(|i| above(&x, i));
    }
    std::array::from_fn(|i| {
        ((u128::from(above(&x, i)) << 64 | u128::from(x[i])) >> (bits % 64)) as u64
    })
}

/// An element 2^v u with u odd, which divides every element with at least v factors 2.
pub(super) struct Pivot<const L: usize> {
    valuation: u32,
    odd: Word<L>,
    /// -1 / u modulo 2^64.
    inverse: u64,
}

impl<const L: usize> Pivot<L> {
    /// The first of the candidates that divides them all, with its place; `None` if all are 0.
    #[inline(always)]
    pub fn among(candidates: impl Iterator<Item = Word<L>>) -> Option<(usize, Self)> {
        let (mut place, mut best, mut valuation) = (0, Word::ZERO, 64 * L as u32);
        for (i, x) in candidates.enumerate() {
            if x.valuation() < valuation {
                (place, best, valuation) = (i, x, x.valuation());
                if valuation == 0 {
                    break;
                }
            }
        }
        if best == Word::ZERO {
            return None;
        }
        let odd = shifted(best, valuation);
        // 3u xor 2 inverts u to five bits, and each step squares the error.
        let mut inverse = odd[0].wrapping_mul(3) ^ 2;
        let mut error = 1u64.wrapping_sub(odd[0].wrapping_mul(inverse));
        for _ in 0..4 {
            inverse = inverse.wrapping_mul(error.wrapping_add(1));
            error = error.wrapping_mul(error);
        }
        Some((place, Self { valuation, odd, inverse: inverse.wrapping_neg() }))
    }

    /// An m with x + m pivot = 0, for a multiple x of the pivot. Each limb of m clears one of x.
    #[inline(always)]
    pub fn cancelling(&self, x: Word<L>) -> Word<L> {
        let (mut rest, mut m) = (shifted(x, self.valuation), Word::ZERO);
        for i in 0..L {
            m[i] = rest[i].wrapping_mul(self.inverse);
            add_limb_multiple(&mut rest[i..], m[i], &self.odd);
        }
        m
    }
}

/// Adds `factor` times x to `sum`, as far as both reach.
#[inline(always)]
pub(super) fn add_multiple<W: Wrapping>(sum: &mut [W], factor: W, x: &[W]) {
    for (sum, &x) in sum.iter_mut().zip(x) {
        *sum = sum.plus_product(factor, x);
    }
}

/// Exchanges rows i <= j of a matrix with rows of length n.
#[inline(always)]
pub(super) fn swap_rows<W>(a: &mut [W], n: usize, i: usize, j: usize) {
    if i != j {
        let (upper, lower) = a.split_at_mut(j * n);
        upper[i * n..][..n].swap_with_slice(&mut lower[..n]);
    }
}
