//! Jobs over other rings than the integers.

use std::io::{self, Write};

use leverrier::io::{Numbers, OutputFormat, Report};
use leverrier::ring::{AnyElement, AnyRing, Ring};
use leverrier::{Error, Job, Matrix, Outcome, Rational, Solver, Stats};

/// The results of a job, as they are to be written.
pub struct Answer {
    ring: AnyRing,
    outcome: Outcome<AnyElement>,
    inverse: Option<Vec<AnyElement>>,
}

pub fn solve(
    solver: &Solver,
    job: Job,
    ring: &AnyRing,
    a: &Matrix<AnyElement>,
) -> Result<Answer, Error> {
    let (mut outcome, mut inverse) = (solver.over(ring).solve(job, a)?, None);
    if job == Job::Inverse {
        let scale = outcome.det.take().and_then(|det| ring.inverse(&det)).ok_or(Error::Singular)?;
        let adjugate = outcome.adjugate.take().into_iter().flat_map(Matrix::into_entries);
        inverse = Some(adjugate.map(|x| ring.mul(&x, &scale)).collect());
    }
    Ok(Answer { ring: ring.clone(), outcome, inverse })
}

/// The job on a matrix that turned out to have fractions.
pub fn solve_fractions(solver: &Solver, job: Job, a: Matrix<Rational>) -> Result<Answer, Error> {
    let ring: AnyRing = "Q".parse()?;
    let entries = a.entries().iter().map(|x| ring.rational(x)).collect::<Result<_, _>>()?;
    solve(solver, job, &ring, &Matrix::from_vec(a.n(), entries)?)
}

/// A matrix that was read over Z.
pub fn integers(ring: &AnyRing, a: &Matrix<AnyElement>) -> Numbers {
    Numbers::Integers(a.map(|x| ring.to_rational(x).expect("it is a number").numerator().clone()))
}

/// A name for the variable of a characteristic polynomial: `x`, unless the ring uses it.
fn free_variable(ring: &AnyRing) -> String {
    let names = ["x", "y", "w"].map(String::from).into_iter();
    let mut names = names.chain((0..).map(|k| format!("x{k}")));
    names.find(|name| !ring.variables().contains(name)).expect("the names do not end")
}

impl Answer {
    pub fn stats(&self) -> Stats {
        self.outcome.stats
    }

    pub fn write(&self, format: OutputFormat, out: &mut impl Write) -> io::Result<()> {
        let Self { ring, outcome, inverse } = self;
        let texts = |elements: Option<&[AnyElement]>| {
            let texts = elements.map(|xs| xs.iter().map(|x| ring.format(x)).collect());
            texts.transpose().map_err(io::Error::other)
        };
        let charpoly: Option<Vec<_>> = texts(outcome.charpoly.as_ref().map(|p| p.coefficients()))?;
        let det = texts(outcome.det.as_ref().map(std::slice::from_ref))?;
        let adjugate = texts(outcome.adjugate.as_ref().map(Matrix::entries))?;
        let inverse = texts(inverse.as_deref())?;

        let (name, variable) = (ring.to_string(), free_variable(ring));
        let mut report = Report::new(outcome.n).ring(&name).variable(&variable);
        report = charpoly.iter().fold(report, |report, c| report.charpoly(c));
        report = det.iter().flatten().fold(report, Report::det);
        report = adjugate.iter().fold(report, |report, entries| report.adjugate(entries));
        inverse.iter().fold(report, |report, entries| report.inverse(entries)).write(format, out)
    }
}
