//! Integers of any size.

use std::fmt;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::str::FromStr;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign, UBig};
use leverrier_kernels::{DefaultMode, FloatMode};

use super::Error;

/// From some hundreds of words on, `dashu` multiplies by a transform in floating point, and its
/// division, gcd and conversions multiply. Up to this many words it uses integers alone.
const WORDS_WITHOUT_FLOATS: usize = 32;

/// Runs arithmetic on long integers for a caller in any floating-point mode.
#[inline]
pub(crate) fn in_default_mode<T>(arithmetic: impl FnOnce() -> T) -> T {
    let _mode = DefaultMode::enter();
    arithmetic()
}

/// The guard that arithmetic on integers of so many words needs, if any.
#[inline(always)]
pub(crate) fn with_words(words: usize) -> Option<DefaultMode> {
    (words > WORDS_WITHOUT_FLOATS).then(DefaultMode::enter)
}

/// An integer of any size. Values below 2^128 need no allocation.
///
/// ```
/// use leverrier::Integer;
/// let a: Integer = "-18446744073709551616".parse()?;
/// assert_eq!(&a * &a + Integer::from(-1), Integer::from(u128::MAX));
/// # Ok::<(), leverrier::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(pub(crate) IBig);

impl Integer {
    /// The integer 0.
    pub const ZERO: Self = Self(IBig::ZERO);
    /// The integer 1.
    pub const ONE: Self = Self(IBig::ONE);

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// Whether this is less than 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.0.sign() == Sign::Negative
    }

    /// The length of the absolute value in bits; 0 has length 0.
    pub fn bits(&self) -> usize {
        bit_length(&self.0)
    }

    #[inline]
    pub(crate) fn words(&self) -> usize {
        self.0.as_sign_words().1.len()
    }

    /// The integer with this sign and absolute value, least significant byte first.
    pub fn from_sign_and_bytes(negative: bool, magnitude: &[u8]) -> Self {
        Self(IBig::from_parts(negative.into(), UBig::from_le_bytes(magnitude)))
    }

    /// The absolute value, least significant byte first; empty for 0.
    pub fn magnitude_bytes(&self) -> Vec<u8> {
        (&self.0).unsigned_abs().to_le_bytes().into_vec()
    }
}

/// The length of the absolute value in bits.
#[inline]
pub(crate) fn bit_length(x: &IBig) -> usize {
    let words = x.as_sign_words().1;
    words.last().map_or(0, |top| 8 * size_of_val(words) - top.leading_zeros() as usize)
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.words() <= WORDS_WITHOUT_FLOATS || FloatMode::current().is_default() {
            let _flags = with_words(self.words());
            return fmt::Display::fmt(&self.0, f);
        }
        // The writer is the caller's code, and runs in the caller's mode.
        let digits = in_default_mode(|| (&self.0).unsigned_abs().to_string());
        f.pad_integral(!self.is_negative(), "", &digits)
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads decimal digits after an optional sign.
impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let _mode = with_words(text.len() / 16);
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let decimal = digits.bytes().all(|byte| byte.is_ascii_digit());
        match decimal.then(|| text.parse()) {
            Some(Ok(value)) => Ok(Self(value)),
            _ => {
                let start: String = text.chars().take(40).collect();
                Err(Error::Parse { line: None, cause: format!("{start:?} is not an integer") })
            }
        }
    }
}

macro_rules! primitive_conversions {
    ($($word:ty)*) => {$(
        impl From<$word> for Integer {
            #[inline]
            fn from(value: $word) -> Self {
                Self(value.into())
            }
        }

        impl TryFrom<&Integer> for $word {
            type Error = Error;

            #[inline]
            fn try_from(value: &Integer) -> Result<Self, Error> {
                Self::try_from(&value.0).map_err(|_| Error::Overflow)
            }
        }
    )*};
}
primitive_conversions!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! operator {
    ($Op:ident $op:ident, $OpAssign:ident $op_assign:ident, $multiplies:literal) => {
        operator!($Op $op, $multiplies: Integer, Integer, |a, b| a.0.$op(b.0));
        operator!($Op $op, $multiplies: Integer, &Integer, |a, b| a.0.$op(&b.0));
        operator!($Op $op, $multiplies: &Integer, Integer, |a, b| (&a.0).$op(b.0));
        operator!($Op $op, $multiplies: &Integer, &Integer, |a, b| (&a.0).$op(&b.0));

        impl $OpAssign for Integer {
            #[inline]
            fn $op_assign(&mut self, other: Integer) {
                let _mode = with_words(if $multiplies { self.words().max(other.words()) } else { 0 });
                self.0.$op_assign(other.0);
            }
        }

        impl $OpAssign<&Integer> for Integer {
            #[inline]
            fn $op_assign(&mut self, other: &Integer) {
                let _mode = with_words(if $multiplies { self.words().max(other.words()) } else { 0 });
                self.0.$op_assign(&other.0);
            }
        }
    };
    ($Op:ident $op:ident, $multiplies:literal: $Left:ty, $Right:ty, |$a:ident, $b:ident| $value:expr) => {
        impl $Op<$Right> for $Left {
            type Output = Integer;

            #[inline]
            fn $op(self, $b: $Right) -> Integer {
                let $a = self;
                let _mode = with_words(if $multiplies { $a.words().max($b.words()) } else { 0 });
                Integer($value)
            }
        }
    };
}
operator!(Add add, AddAssign add_assign, false);
operator!(Sub sub, SubAssign sub_assign, false);
operator!(Mul mul, MulAssign mul_assign, true);

impl Neg for Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        Integer(-self.0)
    }
}

impl Neg for &Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        Integer(-&self.0)
    }
}
