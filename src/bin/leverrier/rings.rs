//! Jobs over other rings than the integers.

use std::fmt;
use std::io::{self, Write};

use leverrier::io::{Numbers, Report, Stored};
use leverrier::ring::{AnyElement, AnyRing};
use leverrier::{AsMatrix, Error, Job, Matrix, Outcome, Rational, Solver, SparseMatrix, Stats};

use crate::page::Page;

/// The results of a job, as they are to be written.
pub struct Answer {
    ring: AnyRing,
    stats: Stats,
    outcome: Option<Outcome<AnyElement>>,
    inverse: Option<Matrix<AnyElement>>,
}

pub fn solve<'a>(
    solver: &Solver,
    job: Job,
    ring: &AnyRing,
    a: impl AsMatrix<'a, AnyElement>,
) -> Result<Answer, Error> {
    if job == Job::Inverse {
        return Ok(Answer::inverse(ring, solver.over(ring).inverse_with_stats(a)?));
    }
    let outcome = solver.over(ring).solve(job, a)?;
    Ok(Answer { ring: ring.clone(), stats: outcome.stats, outcome: Some(outcome), inverse: None })
}

/// [`solve`] for a matrix that is not read again, so that an inverse can take its place.
pub fn solve_reusing(
    solver: &Solver,
    job: Job,
    ring: &AnyRing,
    a: &mut Stored<AnyElement>,
) -> Result<Answer, Error> {
    match a {
        Stored::Dense(a) if job == Job::Inverse => {
            Ok(Answer::inverse(ring, solver.over(ring).inverse_reusing(a)?))
        }
        _ => solve(solver, job, ring, &*a),
    }
}

/// The job on a matrix that turned out to have fractions.
pub fn solve_fractions(solver: &Solver, job: Job, a: &Matrix<Rational>) -> Result<Answer, Error> {
    let ring: AnyRing = "Q".parse()?;
    let entries = a.entries().iter().map(|x| ring.rational(x)).collect::<Result<_, _>>()?;
    solve(solver, job, &ring, &Matrix::from_vec(a.n(), entries)?)
}

/// [`solve_fractions`] for a sparse matrix.
pub fn solve_sparse_fractions(
    solver: &Solver,
    job: Job,
    a: &SparseMatrix<Rational>,
) -> Result<Answer, Error> {
    let ring: AnyRing = "Q".parse()?;
    solve(solver, job, &ring, &a.map(|x| ring.rational(x).expect("Q has every fraction")))
}

/// A matrix that was read over Z.
pub fn integers(ring: &AnyRing, a: &Stored<AnyElement>) -> Numbers {
    let integer = |x: &AnyElement| ring.to_rational(x).expect("it is a number").numerator().clone();
    match a {
        Stored::Dense(a) => Numbers::Integers(a.map(integer)),
        Stored::Sparse(a) => Numbers::SparseIntegers(a.map(integer)),
        _ => unreachable!("the command knows every form"),
    }
}

/// A name for the variable of a characteristic polynomial: `x`, unless the ring uses it.
fn free_variable(ring: &AnyRing) -> String {
    let names = ["x", "y", "w"].map(String::from).into_iter();
    let mut names = names.chain((0..).map(|k| format!("x{k}")));
    names.find(|name| !ring.variables().contains(name)).expect("the names do not end")
}

impl Answer {
    fn inverse(ring: &AnyRing, (inverse, stats): (Matrix<AnyElement>, Stats)) -> Self {
        Self { ring: ring.clone(), stats, outcome: None, inverse: Some(inverse) }
    }

    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// Entries become text one at a time: all at once, they would outweigh the results.
    pub fn write(&self, page: Page<impl Write>) -> io::Result<()> {
        let Self { ring, outcome, inverse, .. } = self;
        let outcome = outcome.as_ref();
        let n = outcome.map(|x| x.n).or(inverse.as_ref().map(Matrix::n)).unwrap_or_default();
        let shown = |elements| shown(ring, elements);
        let charpoly = outcome.and_then(|x| x.charpoly.as_ref()).map(|p| shown(p.coefficients()));
        let det = shown(outcome.map_or(&[], |x| x.det.as_slice()));
        let adjugate = outcome.and_then(|x| x.adjugate.as_ref()).map(|b| shown(b.entries()));
        let inverse = inverse.as_ref().map(|b| shown(b.entries()));

        let variable = free_variable(ring);
        let mut report = page.over(ring, Report::new(n).variable(&variable));
        report = charpoly.iter().fold(report, |report, c| report.charpoly(c));
        report = det.iter().fold(report, Report::det);
        report = adjugate.iter().fold(report, |report, entries| report.adjugate(entries));
        report = inverse.iter().fold(report, |report, entries| report.inverse(entries));
        page.write(&report, adjugate.as_deref().or(inverse.as_deref()).unwrap_or_default())
    }
}

struct Shown<'a>(&'a AnyRing, &'a AnyElement);

fn shown<'a>(ring: &'a AnyRing, elements: &'a [AnyElement]) -> Vec<Shown<'a>> {
    elements.iter().map(|element| Shown(ring, element)).collect()
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.format(self.1).expect("a result belongs to its ring"))
    }
}
