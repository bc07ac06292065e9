//! Sums of products of integers, on the stack while they are short.

use dashu_int::{DoubleWord, IBig, Sign, Word};

pub(super) trait Sum {
    type Operand<'a>: Copy
    where
        Self: 'a;

    fn zero() -> Self;
    fn operand(x: &IBig) -> Self::Operand<'_>;
    /// Adds x y, or subtracts it.
    fn add(&mut self, subtract: bool, x: Self::Operand<'_>, y: Self::Operand<'_>);
    /// The value. Nothing may be added after this.
    fn finish(&mut self) -> Self::Operand<'_>;
    fn into_integer(self) -> IBig;
}

impl Sum for IBig {
    type Operand<'a> = &'a IBig;

    fn zero() -> Self {
        Self::ZERO
    }

    fn operand(x: &IBig) -> &IBig {
        x
    }

    fn add(&mut self, subtract: bool, x: &IBig, y: &IBig) {
        if subtract { *self -= x * y } else { *self += x * y }
    }

    fn finish(&mut self) -> &IBig {
        self
    }

    fn into_integer(self) -> IBig {
        self
    }
}

/// The terms of each sign, summed apart. K words must hold those of two factors and one more.
pub(super) struct Short<const K: usize> {
    parts: [[Word; K]; 2],
    length: usize,
}

impl<const K: usize> Sum for Short<K> {
    type Operand<'a> = (Sign, &'a [Word]);

    #[inline]
    fn zero() -> Self {
        Self { parts: [[0; K]; 2], length: 0 }
    }

    #[inline]
    fn operand(x: &IBig) -> (Sign, &[Word]) {
        x.as_sign_words()
    }

    #[inline(always)]
    fn add(&mut self, subtract: bool, (s, x): (Sign, &[Word]), (t, y): (Sign, &[Word])) {
        self.length = self.length.max(x.len() + y.len() + 1);
        let sum = &mut self.parts[usize::from(subtract != (s != t))];
        let mut overflow = 0;
        for (i, &factor) in y.iter().enumerate() {
            let mut carry = 0;
            for (word, &x) in sum[i..].iter_mut().zip(x) {
                let full = DoubleWord::from(factor) * DoubleWord::from(x)
                    + DoubleWord::from(*word)
                    + carry;
                (*word, carry) = (full as Word, full >> Word::BITS);
            }
            let full = DoubleWord::from(sum[i + x.len()]) + carry + overflow;
            (sum[i + x.len()], overflow) = (full as Word, full >> Word::BITS);
        }
        for word in &mut sum[x.len() + y.len()..self.length] {
            let full = DoubleWord::from(*word) + overflow;
            (*word, overflow) = (full as Word, full >> Word::BITS);
        }
    }

    #[inline]
    fn finish(&mut self) -> (Sign, &[Word]) {
        let [plus, minus] = self.parts.each_mut().map(|part| &mut part[..self.length]);
        let length = plus.iter().zip(&*minus).rposition(|(x, y)| x != y).map_or(0, |top| top + 1);
        let negative = length > 0 && plus[length - 1] < minus[length - 1];
        let (larger, smaller) = if negative { (minus, plus) } else { (plus, minus) };
        let mut borrow = false;
        for (x, &y) in larger[..length].iter_mut().zip(&*smaller) {
            let (difference, first) = x.overflowing_sub(y);
            let (difference, second) = difference.overflowing_sub(borrow.into());
            (*x, borrow) = (difference, first | second);
        }
        (negative.into(), &larger[..length])
    }

    #[inline]
    fn into_integer(mut self) -> IBig {
        let (sign, words) = self.finish();
        IBig::from_sign_words(sign, words)
    }
}
