//! The characteristic polynomials of many matrices in one call, on one thread.

use std::hint::black_box;
use std::time::Instant;

use leverrier::{Integer, Job, MatrixRef, Solver};

use crate::Fallible;

#[derive(Default)]
pub struct Batch {
    n: usize,
    entries: Vec<i64>,
}

impl Batch {
    pub fn parse(text: &str) -> Fallible<Self> {
        let (n, entries) = text.split_once(' ').ok_or("no entries")?;
        let entries = entries.split(' ').map(|entry| i64::from_str_radix(entry, 16));
        Ok(Self { n: n.parse()?, entries: entries.collect::<Result<_, _>>()? })
    }

    /// The seconds that so many calls of the method take, and the coefficients from the last.
    pub fn time(&self, method: &str, calls: usize) -> Fallible<(f64, Vec<Integer>)> {
        let (solver, n, entries) = (Solver::new().threads(1), self.n, &self.entries);
        let count = entries.len() / (n * n);
        let (mut words, mut overflowed) = (vec![0; count * (n + 1)], vec![false; count]);
        let matrices = entries.chunks(n * n).map(|a| MatrixRef::row_major(n, a));
        let (matrices, mut outcomes) = (matrices.collect::<Result<Vec<_>, _>>()?, Vec::new());
        let start = Instant::now();
        for _ in 0..calls {
            if method == "solve_into" {
                solver.solve_into(
                    Job::Charpoly,
                    n,
                    black_box(entries),
                    &mut words,
                    &mut overflowed,
                )?;
            } else {
                drop(outcomes);
                outcomes = solver.solve_each(Job::Charpoly, black_box(&matrices));
            }
        }
        let seconds = start.elapsed().as_secs_f64();
        if method == "solve_into" {
            return Ok((seconds, words.into_iter().map(Integer::from).collect()));
        }
        let mut coefficients = Vec::new();
        for outcome in outcomes {
            coefficients.extend(outcome?.charpoly.ok_or("no polynomial")?.into_coefficients());
        }
        Ok((seconds, coefficients))
    }
}
