//! Results in two's complement, on their way to the caller's type.

use dashu_int::IBig;

use super::MAX_WIDTH;
use super::word::Word;
use crate::types::Integer;

/// The polynomial (constant term first), the determinant and the adjugate, as far as a job has them.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a> {
    limbs: &'a [u64],
    /// The limbs of one value.
    length: usize,
    count: usize,
}

impl<'a> Values<'a> {
    #[inline(always)]
    pub fn new<const L: usize>(words: &'a [Word<L>]) -> Self {
        Self { limbs: words.as_flattened(), length: L, count: words.len() }
    }

    #[inline(always)]
    fn limbs(self, i: usize) -> &'a [u64] {
        &self.limbs[i * self.length..][..self.length]
    }

    #[inline(always)]
    pub fn integer(self, i: usize) -> Integer {
        match *self.limbs(i) {
            [low] => Integer::from(low as i64),
            [low, high] => Integer::from(i128::from(high as i64) << 64 | i128::from(low)),
            ref limbs => long(limbs),
        }
    }

    /// The `count` values from `start` on.
    #[inline(always)]
    pub fn integers(self, start: usize, count: usize) -> Vec<Integer> {
        if self.length > 1 {
            return (start..start + count).map(|i| self.integer(i)).collect();
        }
        let mut integers = Vec::with_capacity(count);
        integers.extend(self.limbs[start..][..count].iter().map(|&x| Integer::from(x as i64)));
        integers
    }

    /// Writes all values, and tells whether they fit.
    #[inline(always)]
    pub fn write(self, words: &mut [i64]) -> bool {
        if self.length == 1 {
            words.iter_mut().zip(self.limbs).for_each(|(word, &limb)| *word = limb as i64);
            return true;
        }
        let mut fit = true;
        for (i, word) in words[..self.count].iter_mut().enumerate() {
            let limbs = self.limbs(i);
            *word = limbs[0] as i64;
            fit &= limbs[1..].iter().all(|&limb| limb as i64 == *word >> 63);
        }
        fit
    }
}

fn long(limbs: &[u64]) -> Integer {
    let mut copy = [0; MAX_WIDTH as usize / 64];
    let (negative, mut carry, mut length) = (limbs[limbs.len() - 1] >> 63 == 1, 1, 0);
    for (i, (copy, &limb)) in copy.iter_mut().zip(limbs).enumerate() {
        *copy = if negative { (!limb).wrapping_add(carry) } else { limb };
        carry &= u64::from(limb == 0);
        length = if *copy == 0 { length } else { i + 1 };
    }
    Integer(match length {
        // Unlike the other, this way allocates nothing.
        ..=2 => IBig::from_parts(
            negative.into(),
            (u128::from(copy[1]) << 64 | u128::from(copy[0])).into(),
        ),
        _ => IBig::from_sign_words(negative.into(), bytemuck::cast_slice(&copy[..length])),
    })
}
