//! The one ring type that is chosen at run time.

use std::fmt;
use std::sync::Arc;

use leverrier_kernels::prefetch;

use super::description::{Description, Neutral};
use super::text::Notation;
use super::{Ball, Balls, Integers, IntegersMod, Pairs, Polynomials, Quotient, Rationals};
use super::{Residue, Ring, Terms, write_each};
use crate::types::{Integer, Rational};

/// Any of the library's rings, read from text as `--ring` is. It reads and prints its elements.
///
/// Its operations panic on an element of another kind of ring; a job refuses one.
///
/// ```
/// use leverrier::{Matrix, Solver, ring::AnyRing};
/// let ring: AnyRing = "Q[a]/(a^2-10)".parse()?;
/// let entries = ["a", "1/2", "3", "2a + 1"].map(|text| ring.parse(text));
/// let a = Matrix::from_vec(2, entries.into_iter().collect::<Result<_, _>>()?)?;
/// assert_eq!(ring.format(&Solver::new().over(&ring).det(&a)?)?, "a+37/2");
/// # Ok::<(), leverrier::Error>(())
/// ```
#[derive(Clone)]
pub struct AnyRing(pub(super) Arc<(Kind, Notation)>);

#[derive(Clone)]
pub(super) enum Kind {
    Integers(Integers),
    Rationals(Rationals),
    Modular(IntegersMod),
    Polynomials(Polynomials<AnyRing>),
    Quotient(Quotient<AnyRing>),
    Balls(Balls),
}

/// The outermost construction of an [`AnyRing`]: that of `Q(zeta3)[t]` is `Polynomials`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RingKind {
    /// Z.
    Integers,
    /// Q.
    Rationals,
    /// Z/m.
    IntegersMod,
    /// Polynomials over another ring.
    Polynomials,
    /// Such polynomials modulo a monic one.
    Quotient,
    /// Real or complex balls.
    Balls,
}

impl AnyRing {
    /// m, if this is Z/m and m fits a word.
    fn word_modulus(&self) -> Option<u64> {
        let Kind::Modular(ring) = &self.0.0 else { return None };
        ring.modulus().try_into().ok()
    }

    /// What kind of ring this is, however it was spelled.
    pub fn kind(&self) -> RingKind {
        match self.0.0 {
            Kind::Integers(_) => RingKind::Integers,
            Kind::Rationals(_) => RingKind::Rationals,
            Kind::Modular(_) => RingKind::IntegersMod,
            Kind::Polynomials(_) => RingKind::Polynomials,
            Kind::Quotient(_) => RingKind::Quotient,
            Kind::Balls(_) => RingKind::Balls,
        }
    }
}

/// An element of an [`AnyRing`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnyElement(Value);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Value {
    Integer(Integer),
    Rational(Rational),
    Residue(Residue),
    Terms(Terms<AnyElement>),
    Ball(Ball),
}

/// The elements of one kind of ring.
trait Variant: Sized {
    fn wrap(self) -> AnyElement;
    fn find(element: &AnyElement) -> Option<&Self>;
    fn of_mut(element: &mut AnyElement) -> &mut Self;
    fn take(element: AnyElement) -> Self;

    fn of(element: &AnyElement) -> &Self {
        Self::find(element).unwrap_or_else(|| foreign())
    }
}

/// Whether `a` is a residue below m, which then goes to `to`.
#[inline(always)]
fn write_word(a: &AnyElement, m: u64, to: &mut u64) -> bool {
    // Elements are read once and in order, and the CPU's own prefetching stops at each page.
    prefetch(a, 4096, 1);
    *to = Residue::find(a).and_then(Residue::as_word).unwrap_or(m);
    *to < m
}

fn foreign() -> ! {
    panic!("the element belongs to another ring")
}

macro_rules! variants {
    ($($Name:ident: $Type:ty),*) => {$(
        impl Variant for $Type {
            #[inline]
            fn wrap(self) -> AnyElement {
                AnyElement(Value::$Name(self))
            }

            #[inline]
            fn find(element: &AnyElement) -> Option<&Self> {
                if let Value::$Name(value) = &element.0 { Some(value) } else { None }
            }

            fn of_mut(element: &mut AnyElement) -> &mut Self {
                if let Value::$Name(value) = &mut element.0 { value } else { foreign() }
            }

            fn take(element: AnyElement) -> Self {
                if let Value::$Name(value) = element.0 { value } else { foreign() }
            }
        }
    )*};
}
variants!(Integer: Integer, Rational: Rational, Residue: Residue, Terms: Terms<AnyElement>, Ball: Ball);

/// The same expression for the ring of each kind.
macro_rules! each {
    ($any:expr, $ring:ident => $value:expr) => {
        match &$any.0.0 {
            Kind::Integers($ring) => $value,
            Kind::Rationals($ring) => $value,
            Kind::Modular($ring) => $value,
            Kind::Polynomials($ring) => $value,
            Kind::Quotient($ring) => $value,
            Kind::Balls($ring) => $value,
        }
    };
}

fn divide<R: Ring<Element: Variant>>(
    ring: &R,
    dividends: &mut [AnyElement],
    by: &AnyElement,
) -> bool {
    let take = |a| std::mem::replace(Variant::of_mut(a), ring.zero());
    let mut values: Vec<_> = dividends.iter_mut().map(take).collect();
    let exact = ring.divide(&mut values, Variant::of(by));
    dividends.iter_mut().zip(values).for_each(|(a, value)| *a = value.wrap());
    exact
}

impl Ring for AnyRing {
    type Element = AnyElement;

    fn zero(&self) -> AnyElement {
        each!(self, ring => ring.zero().wrap())
    }

    fn one(&self) -> AnyElement {
        each!(self, ring => ring.one().wrap())
    }

    fn add(&self, a: &AnyElement, b: &AnyElement) -> AnyElement {
        each!(self, ring => ring.add(Variant::of(a), Variant::of(b)).wrap())
    }

    fn sub(&self, a: &AnyElement, b: &AnyElement) -> AnyElement {
        each!(self, ring => ring.sub(Variant::of(a), Variant::of(b)).wrap())
    }

    fn mul(&self, a: &AnyElement, b: &AnyElement) -> AnyElement {
        each!(self, ring => ring.mul(Variant::of(a), Variant::of(b)).wrap())
    }

    fn is_zero(&self, a: &AnyElement) -> bool {
        each!(self, ring => ring.is_zero(Variant::of(a)))
    }

    fn inverse(&self, a: &AnyElement) -> Option<AnyElement> {
        each!(self, ring => ring.inverse(Variant::of(a)).map(Variant::wrap))
    }

    fn divide(&self, dividends: &mut [AnyElement], divisor: &AnyElement) -> bool {
        each!(self, ring => divide(ring, dividends, divisor))
    }

    fn integer(&self, value: &Integer) -> AnyElement {
        each!(self, ring => ring.integer(value).wrap())
    }

    fn neg(&self, a: AnyElement) -> AnyElement {
        each!(self, ring => ring.neg(Variant::take(a)).wrap())
    }

    fn add_assign(&self, a: &mut AnyElement, b: &AnyElement) {
        each!(self, ring => ring.add_assign(Variant::of_mut(a), Variant::of(b)));
    }

    fn sub_assign(&self, a: &mut AnyElement, b: &AnyElement) {
        each!(self, ring => ring.sub_assign(Variant::of_mut(a), Variant::of(b)));
    }

    fn dot(&self, pairs: Pairs<AnyElement>) -> AnyElement {
        each!(self, ring => ring.dot(&mut pairs.map(|(a, b)| (Variant::of(a), Variant::of(b)))).wrap())
    }

    fn name(&self) -> String {
        self.to_string()
    }

    fn describe(&self) -> Option<Description> {
        each!(self, ring => ring.describe())
    }

    fn export(&self, a: &AnyElement) -> Option<Neutral> {
        each!(self, ring => ring.export(Variant::find(a)?))
    }

    fn import(&self, a: Neutral) -> AnyElement {
        each!(self, ring => ring.import(a).wrap())
    }

    #[inline]
    fn write_limbs(&self, a: &AnyElement, limbs: &mut [u64]) -> bool {
        match (&self.0.0, &a.0) {
            (Kind::Modular(ring), Value::Residue(a)) => ring.write_limbs(a, limbs),
            (Kind::Quotient(ring), Value::Terms(a)) => ring.write_limbs(a, limbs),
            _ => false,
        }
    }

    #[inline]
    fn read_limbs(&self, limbs: &[u64]) -> AnyElement {
        match &self.0.0 {
            Kind::Modular(ring) => ring.read_limbs(limbs).wrap(),
            Kind::Quotient(ring) => ring.read_limbs(limbs).wrap(),
            _ => unreachable!("only a finite ring has limbs"),
        }
    }

    fn write_row(&self, row: &[AnyElement], limbs: &mut [u64]) -> Option<usize> {
        if let Some(m) = self.word_modulus() {
            return row.iter().zip(limbs).position(|(a, to)| !write_word(a, m, to));
        }
        let Kind::Quotient(ring) = &self.0.0 else { return write_each(self, row, limbs) };
        let Some(m) = ring.base().word_modulus() else { return write_each(self, row, limbs) };
        limbs.fill(0);
        let degree = limbs.len() / row.len();
        row.iter().zip(limbs.chunks_exact_mut(degree)).position(|(a, limbs)| {
            let write =
                |(k, c): (usize, _)| limbs.get_mut(k).is_some_and(|to| write_word(c, m, to));
            !Terms::find(a).is_some_and(|terms| terms.iter().all(write))
        })
    }

    fn read_row(&self, limbs: &[u64], size: usize, row: &mut Vec<AnyElement>) {
        match self.word_modulus() {
            Some(_) => row.extend(limbs.iter().map(|&x| Residue::from_word(x).wrap())),
            None => row.extend(limbs.chunks_exact(size).map(|limbs| self.read_limbs(limbs))),
        }
    }

    fn is_nilpotent(&self, a: &AnyElement) -> bool {
        each!(self, ring => ring.is_nilpotent(Variant::of(a)))
    }
}

/// The text that it was read from, without blanks.
impl fmt::Display for AnyRing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.1.name)
    }
}

impl fmt::Debug for AnyRing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
