//! The memory of a job over a ring, as far as its matrix and its results tell it.

use dashu_int::IBig;

use super::cleared::include;
use crate::ring::description::{Base, Description, Neutral, Variable};
use crate::runtime::memory::heap;
use crate::types::word::gcd;
use crate::types::{Job, Matrix, bit_length};

/// The caller's matrix, its description, and the form that the algorithm takes.
const INPUT_COPIES: f64 = 3.0;
/// Results are found, described, and made elements.
const RESULT_COPIES: f64 = 3.5;

/// The bytes of the matrix and those of the results, for elements of type `E`.
pub(crate) fn needs<E>(
    job: Job,
    n: usize,
    described: Option<(&Description, &Matrix<Neutral>)>,
) -> (f64, f64) {
    let (entries, values) = ((n * n) as f64, job.values(n) as f64);
    let Some((ring, a)) = described else {
        return (2.0 * entries * size_of::<E>() as f64, values * size_of::<E>() as f64);
    };
    let place = size_of::<E>().max(size_of::<Neutral>()) as f64;
    let input = entries * place + a.entries().iter().map(Neutral::heap).sum::<f64>();
    let copies =
        RESULT_COPIES.max(if job == Job::Inverse { 1.5 + inverse_copies(ring) } else { 0.0 });
    (INPUT_COPIES * input, copies * values * (place + result_heap(ring, a)))
}

/// How many times as long as a determinant its quotients are. With roots, their denominator is
/// its norm.
fn inverse_copies(ring: &Description) -> f64 {
    let Description::Exact { base: Base::Rationals, variables } = ring else { return 1.0 };
    let degree = |variable: &Variable| match variable {
        Variable::Root(relation) => relation.len() as f64,
        Variable::Free => 1.0,
    };
    2.0 * variables.iter().map(degree).product::<f64>()
}

/// What one result takes beside itself.
fn result_heap(ring: &Description, a: &Matrix<Neutral>) -> f64 {
    let (base, variables) = match ring {
        Description::Balls { digits, .. } => return 400.0 + 2.0 * heap(3.33 * *digits as f64),
        Description::Exact { base, variables } => (base, variables),
    };
    let n = a.n();
    let rows = || (0..n).map(|i| Growth::new((0..n).map(move |j| &a[(i, j)]), variables));
    let columns = (0..n).map(|j| Growth::new((0..n).map(move |i| &a[(i, j)]), variables));
    let number = match base {
        Base::Modulo(m) => heap(m.bits() as f64),
        _ => Growth::number(rows()).min(Growth::number(columns)),
    };
    if variables.is_empty() {
        return number;
    }
    let (mut terms, mut free) = (1.0, 0);
    for variable in variables {
        match variable {
            Variable::Root(relation) => terms *= relation.len() as f64,
            Variable::Free => free += 1,
        }
    }
    // In several free variables no bound comes near the truth, so the job is given the benefit.
    if free == 1 {
        let (degree, step) =
            rows().fold((0, 0), |(sum, step), row| (sum + row.degree, gcd(step, row.step)));
        terms *= (degree / step.max(1) + 1) as f64;
    }
    let products: f64 = rows().map(|row| row.terms + 1.0).product();
    terms.min(products) * (size_of::<(usize, Neutral)>() as f64 + number)
}

/// What a row or a column adds to the results.
#[derive(Default)]
struct Growth {
    terms: f64,
    /// The length of the largest coefficient, and a common denominator of them all.
    bits: f64,
    denominator: IBig,
    /// The greatest exponent of a free variable, and the divisor that they all share.
    degree: usize,
    step: usize,
}

impl Growth {
    fn new<'a>(entries: impl Iterator<Item = &'a Neutral>, variables: &[Variable]) -> Self {
        let mut line = Self { denominator: IBig::ONE, ..Self::default() };
        entries.for_each(|x| line.add(x, variables));
        line
    }

    fn add(&mut self, x: &Neutral, variables: &[Variable]) {
        match (x, variables) {
            (Neutral::Number(x), _) if !x.is_zero() => {
                self.terms += 1.0;
                self.bits =
                    self.bits.max(x.numerator().bits() as f64 - x.denominator().bits() as f64);
                if !x.is_integer() {
                    include(&mut self.denominator, &x.denominator().0);
                }
            }
            (Neutral::Terms(terms), [inner @ .., outer]) => {
                for (k, c) in terms {
                    if *outer == Variable::Free {
                        (self.degree, self.step) = (self.degree.max(*k), gcd(self.step, *k));
                    }
                    self.add(c, inner);
                }
            }
            _ => {}
        }
    }

    /// The heap of a coefficient of a result.
    fn number(lines: impl Iterator<Item = Self>) -> f64 {
        let (mut above, mut below) = (0.0, 0.0);
        for line in lines {
            above += line.bits + line.terms.max(1.0).log2() / 2.0 + 1.0;
            below += bit_length(&line.denominator) as f64 - 1.0;
        }
        heap(above + below) + heap(below)
    }
}
