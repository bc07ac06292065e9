//! Fractions in lowest terms.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::str::FromStr;

use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig};

use super::{Error, Integer, with_words};

/// The largest exponent of ten in a decimal. Eight characters then stand for at most 42 kB.
const MAX_EXPONENT: u64 = 100_000;

/// A fraction in lowest terms, with a positive denominator.
///
/// ```
/// use leverrier::Rational;
/// let (a, b): (Rational, Rational) = ("0.1".parse()?, "-6/4".parse()?);
/// assert_eq!((a * b).to_string(), "-3/20");
/// # Ok::<(), leverrier::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: Integer,
    denominator: Integer,
}

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self { numerator: Integer::ZERO, denominator: Integer::ONE };
    /// The number 1.
    pub const ONE: Self = Self { numerator: Integer::ONE, denominator: Integer::ONE };

    /// The quotient in lowest terms, at the cost of one gcd.
    ///
    /// # Errors
    /// [`Error::NotDivisible`] if the denominator is 0.
    pub fn new(numerator: Integer, denominator: Integer) -> Result<Self, Error> {
        if denominator.is_zero() {
            return Err(Error::NotDivisible("the denominator is zero".into()));
        }
        let _mode = with_words(numerator.words() + denominator.words());
        Ok(Self::reduced(numerator.0, denominator.0))
    }

    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    /// The denominator, at least 1.
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// Whether the denominator is 1.
    pub fn is_integer(&self) -> bool {
        self.denominator.0.is_one()
    }

    pub(crate) fn into_numerator(self) -> Integer {
        self.numerator
    }

    pub(crate) fn coprime(numerator: IBig, denominator: IBig) -> Self {
        Self { numerator: Integer(numerator), denominator: Integer(denominator) }
    }

    fn reduced(numerator: IBig, denominator: IBig) -> Self {
        if denominator.is_one() {
            return Self::coprime(numerator, denominator);
        }
        let common = IBig::from_parts(denominator.sign(), (&numerator).gcd(&denominator));
        if common.is_one() {
            return Self::coprime(numerator, denominator);
        }
        Self::coprime(numerator / &common, denominator / common)
    }

    fn words(&self) -> usize {
        self.numerator.words() + self.denominator.words()
    }

    fn parts(&self) -> (&IBig, &IBig) {
        (&self.numerator.0, &self.denominator.0)
    }

    /// digits · 10^exponent. Only twos and fives can cancel, which spares a quadratic gcd.
    pub(crate) fn scaled(digits: UBig, exponent: i64) -> Self {
        let places = exponent.unsigned_abs() as usize;
        let five = UBig::from(5u8);
        let Some(twos) = digits.trailing_zeros() else { return Self::ZERO };
        if exponent >= 0 {
            return Self::coprime(((digits * five.pow(places)) << places).into(), IBig::ONE);
        }
        let twos = twos.min(places);
        let mut rest = digits >> twos;
        let fives = rest.remove(&five).unwrap_or(0);
        let numerator = rest * five.pow(fives.saturating_sub(places));
        let denominator = five.pow(places.saturating_sub(fives)) << (places - twos);
        Self::coprime(numerator.into(), denominator.into())
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The value of a decimal, or what is wrong with it.
fn decimal(text: &str) -> Result<Rational, String> {
    let malformed = || "is not a number".to_string();
    let (negative, text) = split_sign(text.trim_ascii());
    let text = text.trim_ascii_start();
    if let Some(size) = is_digits(text).then(|| text.parse::<IBig>().ok()).flatten() {
        return Ok(Rational::coprime(if negative { -size } else { size }, IBig::ONE));
    }
    let end = text.bytes().position(|byte| !byte.is_ascii_digit() && byte != b'.');
    let (mantissa, suffix) = text.split_at(end.unwrap_or(text.len()));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = match suffix {
        "" => Some("0"),
        _ => suffix.strip_prefix(['e', 'E', 'D']).or_else(|| suffix.strip_prefix("*^")),
    };
    let (downwards, exponent) = split_sign(exponent.ok_or_else(malformed)?);
    let complete = whole.len() + fraction.len() > 0 && !exponent.is_empty();
    if !(complete && is_digits(fraction) && is_digits(exponent)) {
        return Err(malformed());
    }
    let exponent = match exponent.parse::<u64>() {
        Ok(size @ ..=MAX_EXPONENT) => size as i64 * if downwards { -1 } else { 1 },
        _ => return Err(format!("has an exponent past the limit of {MAX_EXPONENT}")),
    };
    let fraction = fraction.trim_end_matches('0');
    let digits = ["0", whole, fraction].concat().parse().map_err(|_| malformed())?;
    let size = Rational::scaled(digits, exponent - fraction.len() as i64);
    Ok(if negative { -size } else { size })
}

/// Reads `-7`, `3/4`, `0.1` or `1.5e-3`, exactly. Exponents go up to ±100000.
impl FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        let quotient = |(above, below)| match (decimal(above)?, decimal(below)?) {
            (_, below) if below.is_zero() => Err("divides by zero".to_string()),
            (above, below) if above.is_integer() && below.is_integer() => {
                Ok(Self::reduced(above.numerator.0, below.numerator.0))
            }
            (above, below) => Ok(above / below),
        };
        text.split_once('/').map_or_else(|| decimal(text), quotient).map_err(|fault| {
            let start: String = text.chars().take(40).collect();
            Error::Parse { line: None, cause: format!("{start:?} {fault}") }
        })
    }
}

/// `-7` or `3/4`.
impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_integer() {
            return fmt::Display::fmt(&self.numerator, f);
        }
        write!(f, "{}/{}", self.numerator, self.denominator)
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<T: Into<Integer>> From<T> for Rational {
    fn from(value: T) -> Self {
        Self { numerator: value.into(), denominator: Integer::ONE }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        let _mode = with_words(self.words() + other.words());
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        (a * d).cmp(&(c * b))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An operator on a/b and c/d, for every mix of values and references.
macro_rules! operator {
    ($Op:ident $op:ident, $OpAssign:ident $op_assign:ident, |$a:ident $b:ident $c:ident $d:ident| $value:expr) => {
        impl<R: std::borrow::Borrow<Rational>> $Op<R> for &Rational {
            type Output = Rational;

            fn $op(self, other: R) -> Rational {
                let _mode = with_words(self.words() + other.borrow().words());
                let (($a, $b), ($c, $d)) = (self.parts(), other.borrow().parts());
                $value
            }
        }

        impl<R: std::borrow::Borrow<Rational>> $Op<R> for Rational {
            type Output = Rational;

            fn $op(self, other: R) -> Rational {
                (&self).$op(other)
            }
        }

        impl<R: std::borrow::Borrow<Rational>> $OpAssign<R> for Rational {
            fn $op_assign(&mut self, other: R) {
                *self = (&*self).$op(other);
            }
        }
    };
}
operator!(Add add, AddAssign add_assign, |a b c d| Rational::reduced(a * d + c * b, b * d));
operator!(Sub sub, SubAssign sub_assign, |a b c d| Rational::reduced(a * d - c * b, b * d));
operator!(Mul mul, MulAssign mul_assign, |a b c d| Rational::reduced(a * c, b * d));
operator!(Div div, DivAssign div_assign, |a b c d| {
    assert!(!c.is_zero(), "attempt to divide by zero");
    Rational::reduced(a * d, b * c)
});

impl Neg for Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        Self { numerator: -self.numerator, denominator: self.denominator }
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        -self.clone()
    }
}
