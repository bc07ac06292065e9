//! Lists of integers, and their digits.

use std::borrow::Cow;

use dashu_int::{IBig, Sign, Word};

use crate::runtime::memory::integer;
use crate::types::bit_length;

/// A list of integers, in machine words if all fit one.
#[derive(Clone)]
pub(crate) enum Integers {
    Words(Vec<i64>),
    Big(Vec<IBig>),
}

impl Integers {
    /// In words, if all fit one.
    pub fn from_big(values: Vec<IBig>) -> Self {
        let words: Result<_, _> = values.iter().map(i64::try_from).collect();
        words.map_or(Self::Big(values), Self::Words)
    }

    /// The integers at these places.
    pub fn select(&self, places: impl Iterator<Item = usize>) -> Self {
        match self {
            Self::Words(words) => Self::Words(places.map(|at| words[at]).collect()),
            Self::Big(values) => Self::from_big(places.map(|at| values[at].clone()).collect()),
        }
    }

    #[inline]
    pub fn is_zero(&self, i: usize) -> bool {
        match self {
            Self::Words(words) => words[i] == 0,
            Self::Big(values) => values[i].is_zero(),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Words(words) => words.len(),
            Self::Big(values) => values.len(),
        }
    }

    /// The memory that the list takes.
    pub fn bytes(&self) -> f64 {
        match self {
            Self::Words(words) => size_of_val(&words[..]) as f64,
            Self::Big(values) => values.iter().map(|x| integer(bit_length(x) as f64)).sum(),
        }
    }

    pub fn get(&self, i: usize) -> Cow<'_, IBig> {
        match self {
            Self::Words(words) => Cow::Owned(words[i].into()),
            Self::Big(values) => Cow::Borrowed(&values[i]),
        }
    }

    /// Integer i modulo m, in `0..m`.
    #[inline]
    pub fn residue(&self, i: usize, m: u64) -> u64 {
        let (size, is_negative) = match self {
            Self::Words(words) => (words[i].unsigned_abs() % m, words[i] < 0),
            Self::Big(values) => {
                let rest = &values[i] % i128::from(m);
                (rest.unsigned_abs() as u64, rest < 0)
            }
        };
        if is_negative && size > 0 { m - size } else { size }
    }

    /// The length of the longest absolute value.
    pub fn bits(&self) -> usize {
        match self {
            Self::Words(words) => {
                let any = words.iter().fold(0, |any, x| any | x.unsigned_abs());
                (u64::BITS - any.leading_zeros()) as usize
            }
            Self::Big(values) => values.iter().map(bit_length).max().unwrap_or(0),
        }
    }

    /// Calls `put(place, digit)` for the digits of integer i in base 2^`width`, the lowest first,
    /// up to its last that is not 0. Digits have the integer's sign. Needs `width` < 64.
    #[inline]
    pub fn digits(&self, i: usize, width: u32, put: impl FnMut(usize, i64)) {
        match self {
            Self::Words(words) => {
                let (mut rest, mut put, mut place) = (words[i].unsigned_abs(), put, 0);
                while rest != 0 {
                    put(place, (rest & ((1 << width) - 1)) as i64 * words[i].signum());
                    (rest, place) = (rest >> width, place + 1);
                }
            }
            Self::Big(values) => digits(&values[i], width, put),
        }
    }
}

/// As [`Integers::digits`], for one integer.
#[inline]
pub(crate) fn digits(x: &IBig, width: u32, mut put: impl FnMut(usize, i64)) {
    let (sign, words) = x.as_sign_words();
    let sign = if sign == Sign::Negative { -1 } else { 1 };
    let (mut words, mut window, mut held) = (words.iter(), 0u128, 0);
    for place in 0..bit_length(x).div_ceil(width as usize) {
        while held < width {
            window |= u128::from(words.next().copied().unwrap_or(0)) << held;
            held += Word::BITS;
        }
        put(place, (window as u64 & ((1 << width) - 1)) as i64 * sign);
        (window, held) = (window >> width, held - width);
    }
}

/// The integer with these limbs in two's complement, the lowest first. They serve as scratch.
#[inline]
pub(crate) fn from_twos_complement(limbs: &mut [u64]) -> IBig {
    // Limbs are read as dashu's words, of which they may hold two.
    const { assert!(Word::BITS == u64::BITS || cfg!(target_endian = "little")) };
    let negative = limbs.last().is_some_and(|top| top >> 63 == 1);
    if negative {
        let mut carry = true;
        for limb in limbs.iter_mut() {
            (*limb, carry) = (!*limb).overflowing_add(carry.into());
        }
    }
    IBig::from_sign_words(negative.into(), bytemuck::cast_slice(limbs))
}

/// The sum of digit_t 2^(`width` t), for digits within 2^53 and `width` <= 53.
#[inline]
pub(crate) fn from_digits(
    digits: impl ExactSizeIterator<Item = i64>,
    width: u32,
    scratch: &mut Vec<u64>,
) -> IBig {
    scratch.resize(digits.len() * width as usize / 64 + 2, 0);
    let (mut carry, mut limb, mut held, mut done) = (0i64, 0u64, 0, 0);
    for digit in digits {
        let sum = digit + carry;
        let low = sum as u64 & ((1 << width) - 1);
        carry = sum >> width;
        limb |= low << held;
        scratch[done] = limb;
        held += width;
        if held >= 64 {
            held -= 64;
            (limb, done) = (low >> (width - held), done + 1);
        }
    }
    let top = i128::from(carry) << held | i128::from(limb);
    scratch[done..].copy_from_slice(&[top as u64, (top >> 64) as u64]);
    from_twos_complement(scratch)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_of_every_width_sum_to_their_integer() {
        let big = IBig::from(-3).pow(401);
        let words = Integers::Words(vec![0, 1, -1, i64::MIN, i64::MAX]);
        for list in [words, Integers::Big(vec![IBig::ZERO, -&big, big, IBig::NEG_ONE << 128])] {
            for (i, width) in (0..list.len()).flat_map(|i| (2..=53).map(move |width| (i, width))) {
                let mut found = Vec::new();
                list.digits(i, width, |_, digit| found.push(digit));
                assert!(found.len() <= list.bits().div_ceil(width as usize));
                assert_eq!(from_digits(found.into_iter(), width, &mut vec![]), *list.get(i));
            }
        }
    }
}
