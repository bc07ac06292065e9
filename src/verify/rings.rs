//! The verification of results over a ring: modulo a fresh prime if the ring has characteristic 0,
//! and else by a second run in its own arithmetic.

use std::iter::zip;

use super::field::{Field, wrong};
use super::image::Image;
use crate::algorithms::run::{InRing, Order};
use crate::algorithms::{Algebra, Element};
use crate::ring::description::{Base, Description, Neutral, Variable};
use crate::ring::{IntegersMod, Quotient, Ring};
use crate::runtime::Context;
use crate::types::{Error, Job, Matrix, MatrixRef, Outcome, Random};

/// The fraction of a job's time that its verification takes, or why there can be none.
pub(super) fn share<E: Element>(ring: &dyn Ring<Element = E>, n: usize) -> Result<f64, Error> {
    let reason = match ring.describe() {
        Some(Description::Balls { .. }) => "its elements are not exact",
        None if !ring.is_zero(&ring.zero()) => "it has no test for zero",
        description => {
            return Ok(match description.as_ref().and_then(reducible) {
                Some(variables) if variables.iter().all(is_free) => 0.1,
                // The classical run falls further behind as the matrix grows.
                _ => 1.0 - 1.0 / (3.0 + n as f64 / 4.0),
            });
        }
    };
    Err(Error::Option(format!("--verify cannot test results over {}: {reason}", ring.name())))
}

fn is_free(variable: &Variable) -> bool {
    *variable == Variable::Free
}

/// The variables of a ring over Z or Q with at most one relation.
fn reducible(ring: &Description) -> Option<&[Variable]> {
    let Description::Exact { base: Base::Integers | Base::Rationals, variables } = ring else {
        return None;
    };
    (variables.iter().filter(|variable| !is_free(variable)).count() < 2).then_some(variables)
}

pub(super) fn test<E: Element>(
    context: Context,
    (ring, order): (&dyn Ring<Element = E>, Order),
    job: Job,
    a: MatrixRef<E>,
    outcome: &Outcome<E>,
) -> Result<(), Error> {
    let description = ring.describe();
    let Some(variables) = description.as_ref().and_then(reducible) else {
        let equal = |x: &E, y: &E| ring.is_zero(&ring.sub(x, y));
        return repeat(Algebra { ring, context }, order, job, &a.map(E::clone), outcome, equal);
    };
    let mut field = Field::FIRST;
    loop {
        let mut random = Random(!field.0);
        let points = variables.iter().map(|_| random.word() % field.0).collect();
        let reduction = Reduction { field, points };
        if let Some(verdict) = reduction.test(context, (ring, variables, order), job, a, outcome) {
            return verdict;
        }
        field = field.next();
    }
}

/// Does the job again by a classical algorithm, and compares.
fn repeat<E, F: Element>(
    algebra: Algebra<F>,
    order: Order,
    job: Job,
    a: &Matrix<F>,
    outcome: &Outcome<E>,
    equal: impl Fn(&E, &F) -> bool,
) -> Result<(), Error> {
    fn parts<T>(outcome: &Outcome<T>) -> [&[T]; 3] {
        let charpoly = outcome.charpoly.as_ref().map_or(&[][..], |p| p.coefficients());
        [charpoly, outcome.det.as_slice(), outcome.adjugate.as_ref().map_or(&[], Matrix::entries)]
    }
    let second = InRing { algebra, baby_steps: None, job, a }.run_best(order)?;
    let names = ["characteristic polynomial", "determinant", "adjugate"];
    for ((xs, ys), name) in zip(parts(outcome), parts(&second)).zip(names) {
        if xs.len() != ys.len() || !zip(xs, ys).all(|(x, y)| equal(x, y)) {
            return Err(wrong(name));
        }
    }
    Ok(())
}

/// The map that reduces numbers modulo a prime, and gives each free variable a value.
struct Reduction {
    field: Field,
    points: Vec<u64>,
}

impl Reduction {
    /// The coefficients of the image, by powers of the root if there is one. `None` if the prime
    /// divides a denominator.
    fn image(&self, variables: &[Variable], x: &Neutral) -> Option<Vec<u64>> {
        let terms = match x {
            Neutral::Number(x) => return Some(vec![self.field.fraction(x)?]),
            Neutral::Terms(terms) => terms,
            Neutral::Ball(_) => return None,
        };
        let ((outer, inner), p, mut sum) = (variables.split_last()?, self.field.0, vec![0]);
        for (k, c) in terms {
            let (shift, scale) = match outer {
                Variable::Free => (0, self.field.pow(self.points[inner.len()], *k as u64)),
                Variable::Root(_) => (*k, 1),
            };
            let c = self.image(inner, c)?;
            sum.resize(sum.len().max(shift + c.len()), 0);
            zip(&mut sum[shift..], c)
                .for_each(|(sum, c)| *sum = (*sum + self.field.mul(c, scale)) % p);
        }
        Some(sum)
    }

    /// `None` if the prime divides a denominator of the ring or of the matrix.
    fn test<E: Element>(
        &self,
        context: Context,
        (ring, variables, order): (&dyn Ring<Element = E>, &[Variable], Order),
        job: Job,
        a: MatrixRef<E>,
        outcome: &Outcome<E>,
    ) -> Option<Result<(), Error>> {
        let image = |x: &E| self.image(variables, &ring.export(x)?);
        let root = variables.iter().enumerate().find(|(_, variable)| !is_free(variable));
        let Some((level, Variable::Root(relation))) = root else {
            let value = |x: &E| Some(image(x)?[0]);
            let a = Image::of_all(a.n(), a.iter().map(value).collect::<Option<_>>()?);
            return Some(self.field.test(context.control, &a, outcome, value));
        };
        let base = IntegersMod::new(self.field.0).expect("a prime is a modulus");
        let residue = |c: u64| base.integer(&c.into());
        let lower = relation.iter().map(|c| Some(residue(self.image(&variables[..level], c)?[0])));
        let finite = Quotient::from_lower_terms(base.clone(), lower.collect::<Option<_>>()?);
        let finite = finite.expect("the relation was one before its reduction");
        let element = |x: &E| Some(finite.element(image(x)?.into_iter().map(residue)));
        let a = Matrix::from_vec(a.n(), a.iter().map(element).collect::<Option<_>>()?).expect("n²");
        let equal = |x: &E, y: &_| element(x).as_ref() == Some(y);
        Some(repeat(Algebra { ring: &finite, context }, order, job, &a, outcome, equal))
    }
}
