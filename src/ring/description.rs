//! A ring and its elements as plain data, which is all that the fast ways need to know of them.
//!
//! The types are `pub` so that the methods of `Ring` can name them; the crate does not export them.

use crate::runtime::memory::fraction_heap;
use crate::types::{Integer, Rational};

/// A ring as plain data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Description {
    /// A base with variables adjoined one after another, the innermost first.
    Exact { base: Base, variables: Vec<Variable> },
    /// Real or complex balls, with the number of decimal digits wanted.
    Balls { complex: bool, digits: usize },
}

impl Description {
    /// Whether a product can be larger than its factors.
    pub(crate) fn grows(&self) -> bool {
        let Self::Exact { base, variables } = self else { return false };
        !matches!(base, Base::Modulo(_)) || variables.contains(&Variable::Free)
    }
}

/// The ring of the coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Base {
    Integers,
    Rationals,
    /// Z/m, for m >= 1.
    Modulo(Integer),
}

/// A variable t over the ring below it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Variable {
    Free,
    /// A root of t^d + f_(d-1) t^(d-1) + ... + f_0. Holds f_0..f_(d-1), elements of the ring below,
    /// without the leading 1; d >= 1. Cyclotomic polynomials are recognised from these.
    Root(Vec<Neutral>),
}

/// An element of a described ring.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Neutral {
    /// An element of the base, which may stand for a constant at any level of a tower. Over Z and
    /// Z/m it is an integer, and over Z/m a result lies in 0..m.
    Number(Rational),
    /// The terms (exponent, coefficient) in the outermost variable, by rising exponent. The
    /// coefficients belong to the ring below. Exponents are below the degree of a relation.
    ///
    /// A result over a ring with variables has this form at every level, and no zero terms.
    Terms(Vec<(usize, Neutral)>),
    /// The real and the imaginary part, which is exactly 0 in a real ring.
    Ball(Box<[Ball; 2]>),
}

impl Neutral {
    /// About the bytes that the element takes beside itself, here or in its own ring.
    pub(crate) fn heap(&self) -> f64 {
        let ball = |x: &Ball| fraction_heap(&x.midpoint) + fraction_heap(&x.radius);
        let term = |(_, c): &(usize, Self)| size_of::<(usize, Self)>() as f64 + c.heap();
        match self {
            Self::Number(x) => fraction_heap(x),
            Self::Terms(terms) => terms.iter().map(term).sum(),
            Self::Ball(parts) => size_of_val(&**parts) as f64 + parts.iter().map(ball).sum::<f64>(),
        }
    }
}

/// The real numbers within `radius` >= 0 of `midpoint`.
///
/// In a result both are decimals, and the midpoint has some digits more than those wanted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ball {
    pub midpoint: Rational,
    pub radius: Rational,
}
