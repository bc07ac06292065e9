//! Real and complex balls, as jobs take and return them.

use super::Ring;
use super::description::{Ball as Interval, Description, Neutral};
use crate::types::{Error, Integer, Rational};

/// The most digits that may be asked for.
const MAX_DIGITS: usize = 100_000;

/// The real or the complex numbers, each known to lie in a [`Ball`].
///
/// Each result of a job contains the true value for every matrix within the entries. If these are
/// exact, each result that is not 0 has the digits asked for. Only jobs round: the operations of
/// the ring itself are exact on midpoints and radii.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Balls {
    pub(super) complex: bool,
    pub(super) digits: usize,
}

/// An element of [`Balls`]: a midpoint and a radius for the real part, and for the imaginary part.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ball(pub(super) Box<[Interval; 2]>);

impl Balls {
    /// Real balls, with results to this many decimal digits.
    ///
    /// # Errors
    /// [`Error::Option`] unless they are in `1..=100000`.
    pub fn real(digits: usize) -> Result<Self, Error> {
        if (1..=MAX_DIGITS).contains(&digits) {
            return Ok(Self { complex: false, digits });
        }
        Err(Error::Option(format!("the digits of a ball run from 1 to a limit of {MAX_DIGITS}")))
    }

    /// Complex balls, with results to this many decimal digits.
    ///
    /// # Errors
    /// As for [`Balls::real`].
    pub fn complex(digits: usize) -> Result<Self, Error> {
        Ok(Self { complex: true, ..Self::real(digits)? })
    }
}

impl Ball {
    /// The real numbers that are at most |`radius`| from `midpoint`.
    pub fn new(midpoint: Rational, radius: Rational) -> Self {
        Self(Box::new([Interval { midpoint, radius: size(&radius) }, Interval::default()]))
    }

    /// The ball `real` + i `imaginary`.
    pub fn complex(real: &Self, imaginary: &Self) -> Self {
        let ([a, b], [c, d]) = (&*real.0, &*imaginary.0);
        Self(Box::new([a.minus(d), b.plus(c)]))
    }

    /// The midpoint and the radius of the real part.
    pub fn real_part(&self) -> (&Rational, &Rational) {
        (&self.0[0].midpoint, &self.0[0].radius)
    }

    /// The midpoint and the radius of the imaginary part.
    pub fn imaginary_part(&self) -> (&Rational, &Rational) {
        (&self.0[1].midpoint, &self.0[1].radius)
    }

    fn zip(&self, other: &Self, part: fn(&Interval, &Interval) -> Interval) -> Self {
        Self(Box::new([0, 1].map(|k| part(&self.0[k], &other.0[k]))))
    }
}

/// The exact real number.
impl From<Rational> for Ball {
    fn from(value: Rational) -> Self {
        Self::new(value, Rational::ZERO)
    }
}

pub(super) fn size(x: &Rational) -> Rational {
    if x.numerator().is_negative() { -x } else { x.clone() }
}

impl Interval {
    fn is_exactly_zero(&self) -> bool {
        self.midpoint.is_zero() && self.radius.is_zero()
    }

    fn plus(&self, other: &Self) -> Self {
        Self { midpoint: &self.midpoint + &other.midpoint, radius: &self.radius + &other.radius }
    }

    fn minus(&self, other: &Self) -> Self {
        Self { midpoint: &self.midpoint - &other.midpoint, radius: &self.radius + &other.radius }
    }

    fn times(&self, other: &Self) -> Self {
        let radius = (size(&self.midpoint) + &self.radius) * &other.radius
            + size(&other.midpoint) * &self.radius;
        Self { midpoint: &self.midpoint * &other.midpoint, radius }
    }

    fn reciprocal(&self) -> Option<Self> {
        let size = size(&self.midpoint);
        (size > self.radius).then(|| Self {
            midpoint: Rational::ONE / &self.midpoint,
            radius: &self.radius / ((&size - &self.radius) * &size),
        })
    }
}

impl Ring for Balls {
    type Element = Ball;

    fn zero(&self) -> Ball {
        Ball::default()
    }

    fn one(&self) -> Ball {
        Rational::ONE.into()
    }

    fn add(&self, a: &Ball, b: &Ball) -> Ball {
        a.zip(b, Interval::plus)
    }

    fn sub(&self, a: &Ball, b: &Ball) -> Ball {
        a.zip(b, Interval::minus)
    }

    fn mul(&self, a: &Ball, b: &Ball) -> Ball {
        let ([a, b], [c, d]) = (&*a.0, &*b.0);
        Ball(Box::new([a.times(c).minus(&b.times(d)), a.times(d).plus(&b.times(c))]))
    }

    fn is_zero(&self, a: &Ball) -> bool {
        a.0.iter().all(Interval::is_exactly_zero)
    }

    fn inverse(&self, a: &Ball) -> Option<Ball> {
        let ([a, b], zero) = (&*a.0, Interval::default());
        if b.is_exactly_zero() {
            return Some(Ball(Box::new([a.reciprocal()?, zero])));
        }
        let scale = a.times(a).plus(&b.times(b)).reciprocal()?;
        Some(Ball(Box::new([a.times(&scale), zero.minus(&b.times(&scale))])))
    }

    fn integer(&self, value: &Integer) -> Ball {
        Rational::from(value.clone()).into()
    }

    fn name(&self) -> String {
        format!("{}:{}", if self.complex { "complex" } else { "real" }, self.digits)
    }

    fn describe(&self) -> Option<Description> {
        Some(Description::Balls { complex: self.complex, digits: self.digits })
    }

    fn export(&self, a: &Ball) -> Option<Neutral> {
        (self.complex || a.0[1].is_exactly_zero()).then(|| Neutral::Ball(a.0.clone()))
    }

    fn import(&self, a: Neutral) -> Ball {
        if let Neutral::Ball(parts) = a { Ball(parts) } else { a.into_number().into() }
    }
}
