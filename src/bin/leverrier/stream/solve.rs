//! The second stage: a chunk's results, as text.

use std::time::Instant;

use leverrier::io::{Entries, Item, OutputFormat, Report};
use leverrier::{Error, Job, MatrixRef, Outcome, Solver};

use super::decimal;
use super::read::{Piece, Run};
use crate::stats::Totals;

/// What the writer is to do.
pub enum Step {
    Text(Vec<u8>),
    Alone(Item<Entries>),
    /// An error of the input, or of the job on the matrix at a line.
    Failed(Option<usize>, Error),
}

pub struct Batches {
    pub job: Job,
    pub format: OutputFormat,
    pub solver: Solver,
}

impl Batches {
    pub fn solve(&self, chunk: Vec<Piece>) -> (Vec<Step>, Totals) {
        let (mut steps, mut text, mut totals) = (Vec::new(), Vec::new(), Totals::default());
        for piece in chunk {
            let step = match piece {
                Piece::Run(run) => match self.write_run(&run, &mut text, &mut totals) {
                    Ok(()) => continue,
                    Err((i, error)) => Step::Failed(run.lines[i], error),
                },
                Piece::Alone(item) => Step::Alone(item),
                Piece::Failed(error) => Step::Failed(None, error),
            };
            steps.extend([Step::Text(std::mem::take(&mut text)), step]);
        }
        steps.push(Step::Text(text));
        (steps, totals)
    }

    /// Appends results up to the first matrix that fails.
    fn write_run(
        &self,
        run: &Run,
        text: &mut Vec<u8>,
        totals: &mut Totals,
    ) -> Result<(), (usize, Error)> {
        let Self { job, ref solver, .. } = *self;
        let (n, count) = (run.n, run.lines.len());
        let matrix = |i: usize| {
            MatrixRef::row_major(n, &run.entries[i * n * n..][..n * n]).expect("n² entries")
        };
        let start = Instant::now();
        // The first matrix tells whether machine integers are worth trying.
        let words = (count >= 8
            && self.words(run, 1).is_some_and(|(_, overflowed)| !overflowed[0]))
        .then(|| self.words(run, count));
        let Some(Some((words, overflowed))) = words else {
            let outcomes = solver.solve_each(job, (0..count).map(matrix));
            totals.add(Totals::of(start.elapsed(), outcomes.iter().flatten().map(|o| o.stats)));
            return outcomes.into_iter().enumerate().try_for_each(|(i, outcome)| {
                self.write_outcome(outcome, text).map_err(|error| (i, error))
            });
        };
        totals.add(Totals::of_words(start.elapsed(), n, count, &run.entries));
        text.reserve(4 * words.len());
        let length = words.len() / count;
        (0..count).try_for_each(|i| {
            let written = match overflowed[i] {
                false => self.write_words(n, &words[i * length..][..length], text),
                true => {
                    let (start, outcome) = (Instant::now(), solver.solve(job, matrix(i)));
                    totals.add(Totals::of(start.elapsed(), outcome.iter().map(|o| o.stats)));
                    self.write_outcome(outcome, text)
                }
            };
            written.map_err(|error| (i, error))
        })
    }

    /// The lengths of the polynomial, the determinant and the adjugate.
    fn lengths(&self, n: usize) -> [usize; 3] {
        let length = |job, length| if self.job == job || self.job == Job::All { length } else { 0 };
        [length(Job::Charpoly, n + 1), length(Job::Det, 1), length(Job::Adjugate, n * n)]
    }

    /// The results of the first matrices of a run, and which of them overflowed.
    fn words(&self, run: &Run, count: usize) -> Option<(Vec<i64>, Vec<bool>)> {
        let mut words = vec![0; count * self.lengths(run.n).iter().sum::<usize>()];
        let (entries, mut overflowed) = (&run.entries[..count * run.n * run.n], vec![false; count]);
        self.solver.solve_into(self.job, run.n, entries, &mut words, &mut overflowed).ok()?;
        Some((words, overflowed))
    }

    fn write_words(&self, n: usize, words: &[i64], text: &mut Vec<u8>) -> Result<(), Error> {
        let [charpoly, det, _] = self.lengths(n);
        let (charpoly, rest) = words.split_at(charpoly);
        let (det, adjugate) = rest.split_at(det);
        let report = Report::new(n);
        let report = match (self.format, self.job) {
            (OutputFormat::Plain, _) | (OutputFormat::Pari, Job::Det) => {
                decimal::write_line(charpoly, text);
                decimal::write_line(det, text);
                adjugate.chunks(n.max(1)).for_each(|row| decimal::write_line(row, text));
                return Ok(());
            }
            (OutputFormat::Pari, Job::Charpoly) => {
                decimal::write_polynomial(charpoly, text);
                return Ok(());
            }
            (_, Job::Charpoly) => report.charpoly(charpoly),
            (_, Job::Det) => report.det(&det[0]),
            (_, Job::Adjugate) => report.adjugate(adjugate),
            _ => report.charpoly(charpoly).det(&det[0]).adjugate(adjugate),
        };
        report.write(self.format, text).map_err(Error::from)
    }

    fn write_outcome(
        &self,
        outcome: Result<Outcome, Error>,
        text: &mut Vec<u8>,
    ) -> Result<(), Error> {
        Report::from(&outcome?).write(self.format, text).map_err(Error::from)
    }
}
