//! Commutative rings: the [`Ring`] trait, and the rings that come with the library.
//!
//! A ring is a value, which carries the modulus, the relation or the precision, and its elements
//! are plain data. [`Solver::over`](crate::Solver::over) runs jobs over it. `docs/rings.md` says
//! which algorithm suits which ring.
//!
//! ```
//! use leverrier::ring::{IntegersMod, Quotient, Ring};
//! use leverrier::{Matrix, Solver};
//!
//! // Z/4[t]/(t^2 + 1)
//! let base = IntegersMod::new(4)?;
//! let ring = Quotient::new(base.clone(), vec![base.one(), base.zero(), base.one()])?;
//! let t = ring.generator();
//! let a = Matrix::from_rows(vec![vec![t.clone(), ring.one()], vec![ring.one(), t]])?;
//! assert_eq!(Solver::new().over(&ring).det(&a)?, ring.integer(&2.into()));
//! # Ok::<(), leverrier::Error>(())
//! ```

mod any;
mod balls;
mod callers_mode;
mod conway;
pub(crate) mod description;
pub(crate) mod floats;
mod integers;
mod modular;
mod polynomials;
mod primes;
mod quotient;
mod rationals;
pub(crate) mod text;

pub use any::{AnyElement, AnyRing, RingKind};
pub use balls::{Ball, Balls};
pub(crate) use callers_mode::InCallersMode;
use description::{Description, Neutral};
pub use integers::Integers;
pub use modular::{IntegersMod, Residue};
pub use polynomials::{Polynomials, Terms};
pub use quotient::Quotient;
pub use rationals::Rationals;

use crate::types::{Integer, Matrix};

/// The pairs of factors in a sum of products.
pub type Pairs<'p, 'a, E> = &'p mut dyn Iterator<Item = (&'a E, &'a E)>;

/// A commutative ring with 1.
///
/// The five required methods give the characteristic polynomial, the determinant and the adjugate.
/// [`inverse`](Self::inverse) adds the inverse matrix, and the other methods open faster
/// algorithms. `examples/dual_numbers.rs` is a whole implementation.
///
/// Methods that this page does not show are no part of the stable interface.
pub trait Ring: Sync {
    /// An element.
    type Element: Clone + Send + Sync;

    /// 0.
    fn zero(&self) -> Self::Element;

    /// 1.
    fn one(&self) -> Self::Element;

    /// a + b.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// a - b.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// a b.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// Whether a is known to be 0. A ring that cannot tell says `false`, as the default does.
    fn is_zero(&self, _a: &Self::Element) -> bool {
        false
    }

    /// 1/a, if a is known to be a unit. The default knows of none.
    fn inverse(&self, _a: &Self::Element) -> Option<Self::Element> {
        None
    }

    /// Replaces each dividend by its exact quotient, or returns `false` and leaves any values.
    ///
    /// It must return `false` for a divisor that is 0 or a zero divisor, even without dividends,
    /// since a quotient is then not unique. The default divides by units.
    #[must_use]
    fn divide(&self, dividends: &mut [Self::Element], divisor: &Self::Element) -> bool {
        divide_by_unit(self, dividends, divisor)
    }

    /// The image of an integer.
    fn integer(&self, value: &Integer) -> Self::Element {
        let (bytes, one) = (value.magnitude_bytes(), self.one());
        let size = (0..value.bits()).rev().fold(self.zero(), |high, bit| {
            let twice = self.add(&high, &high);
            if bytes[bit / 8] >> (bit % 8) & 1 == 1 { self.add(&twice, &one) } else { twice }
        });
        if value.is_negative() { self.neg(size) } else { size }
    }

    /// -a.
    fn neg(&self, a: Self::Element) -> Self::Element {
        self.sub(&self.zero(), &a)
    }

    /// a += b.
    fn add_assign(&self, a: &mut Self::Element, b: &Self::Element) {
        *a = self.add(a, b);
    }

    /// a -= b.
    fn sub_assign(&self, a: &mut Self::Element, b: &Self::Element) {
        *a = self.sub(a, b);
    }

    /// The sum of the products. Most of the time goes here, so a ring gains by reducing only once.
    fn dot(&self, pairs: Pairs<Self::Element>) -> Self::Element {
        let sum = pairs.map(|(a, b)| self.mul(a, b)).reduce(|mut sum, product| {
            self.add_assign(&mut sum, &product);
            sum
        });
        sum.unwrap_or_else(|| self.zero())
    }

    /// A B, if the ring has a faster way than a [`dot`](Self::dot) for each entry.
    fn matrix_product(
        &self,
        _a: &Matrix<Self::Element>,
        _b: &Matrix<Self::Element>,
    ) -> Option<Matrix<Self::Element>> {
        None
    }

    /// What messages call the ring.
    fn name(&self) -> String {
        "the ring".into()
    }

    // The rest serves the library's own rings, and is no part of the stable interface.

    /// The ring as data. A ring that has a description overrides the next two methods too.
    #[doc(hidden)]
    fn describe(&self) -> Option<Description> {
        None
    }

    /// `None` for an element of another ring of the same type.
    #[doc(hidden)]
    fn export(&self, _a: &Self::Element) -> Option<Neutral> {
        None
    }

    #[doc(hidden)]
    fn import(&self, _a: Neutral) -> Self::Element {
        unreachable!("only a described ring imports")
    }

    /// For a finite ring: writes the limbs of each coefficient of a, the innermost variable running
    /// fastest. `false` for an element of another ring of the same type.
    #[doc(hidden)]
    fn write_limbs(&self, _a: &Self::Element, _limbs: &mut [u64]) -> bool {
        unreachable!("only a finite ring has limbs")
    }

    #[doc(hidden)]
    fn read_limbs(&self, _limbs: &[u64]) -> Self::Element {
        unreachable!("only a finite ring has limbs")
    }

    /// [`Self::write_limbs`] for several elements. Gives the place of the first that is refused.
    #[doc(hidden)]
    fn write_row(&self, row: &[Self::Element], limbs: &mut [u64]) -> Option<usize> {
        write_each(self, row, limbs)
    }

    /// Appends the elements of `size` limbs each.
    #[doc(hidden)]
    fn read_row(&self, limbs: &[u64], size: usize, row: &mut Vec<Self::Element>) {
        row.extend(limbs.chunks_exact(size).map(|limbs| self.read_limbs(limbs)));
    }

    /// Whether a power of a is known to be 0.
    #[doc(hidden)]
    fn is_nilpotent(&self, a: &Self::Element) -> bool {
        self.is_zero(a)
    }

    /// Pivots of a higher merit are tried first.
    #[doc(hidden)]
    fn merit(&self, _pivot: &Self::Element) -> f64 {
        0.0
    }
}

fn divide_by_unit<R: Ring + ?Sized>(
    ring: &R,
    dividends: &mut [R::Element],
    divisor: &R::Element,
) -> bool {
    let Some(inverse) = ring.inverse(divisor) else { return false };
    dividends.iter_mut().for_each(|a| *a = ring.mul(a, &inverse));
    true
}

/// The methods of [`Ring`] for elements that have operators of their own.
macro_rules! operators {
    ($Element:ty) => {
        type Element = $Element;

        fn zero(&self) -> $Element {
            <$Element>::ZERO
        }

        fn one(&self) -> $Element {
            <$Element>::ONE
        }

        fn add(&self, a: &$Element, b: &$Element) -> $Element {
            a + b
        }

        fn sub(&self, a: &$Element, b: &$Element) -> $Element {
            a - b
        }

        fn mul(&self, a: &$Element, b: &$Element) -> $Element {
            a * b
        }

        fn is_zero(&self, a: &$Element) -> bool {
            a.is_zero()
        }

        fn integer(&self, value: &Integer) -> $Element {
            value.clone().into()
        }

        fn neg(&self, a: $Element) -> $Element {
            -a
        }

        fn add_assign(&self, a: &mut $Element, b: &$Element) {
            *a += b;
        }

        fn sub_assign(&self, a: &mut $Element, b: &$Element) {
            *a -= b;
        }

        fn export(&self, a: &$Element) -> Option<Neutral> {
            Some(Neutral::Number(a.clone().into()))
        }
    };
}
use operators;

impl Neutral {
    /// The value of an element of a base.
    fn into_number(self) -> crate::Rational {
        let Self::Number(number) = self else { unreachable!("a base holds numbers") };
        number
    }
}

/// [`Ring::write_row`], by one call for each element.
fn write_each<R: Ring + ?Sized>(ring: &R, row: &[R::Element], limbs: &mut [u64]) -> Option<usize> {
    let size = limbs.len() / row.len();
    row.iter().zip(limbs.chunks_exact_mut(size)).position(|(a, to)| !ring.write_limbs(a, to))
}
