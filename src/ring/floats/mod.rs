//! Ball arithmetic at a fixed precision, in which the classical algorithms run on balls.

mod real;

pub(crate) use real::Real;

use super::{Pairs, Ring};
use crate::types::Integer;

/// Complex balls with midpoints of so many bits. A real one pays next to nothing for its 0.
#[derive(Clone, Copy)]
pub(crate) struct Floats {
    pub precision: usize,
    /// Without radii this is plain floating point, which proves nothing.
    pub radii: bool,
}

/// The real and the imaginary part.
pub(crate) type Float = [Real; 2];

impl Floats {
    fn sum(&self, terms: Vec<Real>) -> Real {
        let sum = Real::sum(terms, self.precision);
        if self.radii { sum } else { sum.midpoint() }
    }

    pub fn conjugate([re, im]: &Float) -> Float {
        [re.clone(), im.clone().negated()]
    }

    /// The sum of the squares of the absolute values.
    pub fn norm<'a>(&self, xs: impl IntoIterator<Item = &'a Float>) -> Real {
        self.sum(xs.into_iter().flatten().map(|part| part.times(part)).collect())
    }

    pub fn scale(&self, a: &Float, by: &Real) -> Float {
        a.each_ref().map(|part| self.sum(vec![part.times(by)]))
    }
}

impl Ring for Floats {
    type Element = Float;

    fn zero(&self) -> Float {
        Float::default()
    }

    fn one(&self) -> Float {
        self.integer(&Integer::ONE)
    }

    fn add(&self, a: &Float, b: &Float) -> Float {
        [0, 1].map(|k| self.sum(vec![a[k].clone(), b[k].clone()]))
    }

    fn sub(&self, a: &Float, b: &Float) -> Float {
        [0, 1].map(|k| self.sum(vec![a[k].clone(), b[k].clone().negated()]))
    }

    fn mul(&self, a: &Float, b: &Float) -> Float {
        self.dot(&mut [(a, b)].into_iter())
    }

    fn is_zero(&self, a: &Float) -> bool {
        a.iter().all(Real::is_zero)
    }

    fn inverse(&self, a: &Float) -> Option<Float> {
        Some(if a[1].is_zero() {
            self.scale(&self.one(), &a[0].reciprocal(self.precision)?)
        } else {
            self.scale(&Self::conjugate(a), &self.norm([a]).reciprocal(self.precision)?)
        })
    }

    fn integer(&self, value: &Integer) -> Float {
        [Real::exact(value.0.clone()), Real::default()]
    }

    fn neg(&self, a: Float) -> Float {
        a.map(Real::negated)
    }

    fn dot(&self, pairs: Pairs<Float>) -> Float {
        let (mut re, mut im) = (Vec::with_capacity(pairs.size_hint().0), Vec::new());
        for ([a, b], [c, d]) in pairs {
            re.push(a.times(c));
            if !(b.is_zero() && d.is_zero()) {
                re.push(b.times(d).negated());
                im.extend([a.times(d), b.times(c)]);
            }
        }
        [re, im].map(|terms| self.sum(terms))
    }

    fn name(&self) -> String {
        "ball arithmetic, where it may be 0".into()
    }

    fn merit(&self, [re, im]: &Float) -> f64 {
        re.log2().max(im.log2())
    }
}
