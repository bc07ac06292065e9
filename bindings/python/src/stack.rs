//! A job on each matrix of a stack. One matrix is a stack of one.

use leverrier::io::Stored;
use leverrier::ring::AnyRing;
use leverrier::{Algorithm, Error, Job, Matrix, MatrixRef};
use pyo3::prelude::*;

use crate::entries::{Entries, Entry};
use crate::errors::Failure;
use crate::listed::Places;
use crate::results::{self, Values};
use crate::running::{Options, Setup, interruptibly};

struct Stack {
    setup: Setup,
    n: usize,
    count: usize,
    /// The index of the first matrix among the caller's, unless the caller gave only one.
    first: Option<usize>,
    entries: Entries,
    /// `None` if the matrices have all their entries.
    places: Option<Places>,
}

enum Results {
    Each(Vec<Values>),
    /// The same number of words for each matrix. Those for which they overflowed have `long`
    /// values, which stand in order after their indices.
    Words {
        words: Vec<i64>,
        each: usize,
        long: Vec<(usize, Values)>,
    },
}

/// The list of the results.
#[pyfunction]
#[pyo3(signature = (options, n, count, entries, first, places=None))]
pub fn solve<'py>(
    options: Options,
    n: usize,
    count: usize,
    entries: &Bound<'py, PyAny>,
    first: Option<usize>,
    places: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = entries.py();
    let (setup, entries, places) =
        (Setup::new(options)?, Entries::new(entries)?, Places::new(places)?);
    let stack = Stack { setup, n, count, first, entries, places };
    let results = match stack.is_brief() {
        true => py.detach(|| stack.solve())?,
        false => interruptibly(py, &stack.setup.cancel, || stack.solve())?,
    };
    let job = stack.setup.job;
    let convert = || match results {
        Results::Each(values) => {
            results::list(py, values.into_iter().map(|v| v.to_python(py, job, n)))
        }
        Results::Words { words, each, long } => {
            let mut long = long.into_iter().peekable();
            let result = |(i, words)| match long.next_if(|&(index, _)| index == i) {
                Some((_, values)) => values.to_python(py, job, n),
                None => results::words(py, job, n, words),
            };
            results::list(py, words.chunks_exact(each).enumerate().map(result))
        }
    };
    if count < 1000 { convert() } else { without_collections(py, convert) }
}

/// The collector would search the new lists for cycles again and again, which triples the time.
fn without_collections<T>(py: Python, work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    let gc = py.import("gc")?;
    if !gc.call_method0("isenabled")?.is_truthy()? {
        return work();
    }
    gc.call_method0("disable")?;
    let result = work();
    gc.call_method0("enable").and(result)
}

impl Stack {
    /// Whether the job is over in about a millisecond, too soon to be worth a thread.
    fn is_brief(&self) -> bool {
        matches!(self.entries, Entries::Words(_))
            && (self.setup.algorithm, &self.setup.ring) == (Algorithm::Auto, &None)
            && self.count.saturating_mul(self.n.max(4).saturating_pow(3)) <= 1 << 15
    }

    fn solve(&self) -> Result<Results, Failure> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        let ring: Option<AnyRing> = self.setup.ring.as_deref().map(str::parse).transpose()?;
        let all = 0..self.count;
        let values = match (&self.entries, ring) {
            (Entries::Words(words), None) if self.suits_words(words) => {
                return self.in_words(words);
            }
            (Entries::Words(words), None) => self.over_integers(words, all)?,
            (Entries::Integers(integers), None) => self.over_integers(integers, all)?,
            (_, ring) => self.over(&ring.map_or_else(|| "Q".parse(), Ok)?)?,
        };
        Ok(Results::Each(values))
    }

    fn locate(&self, i: usize, failure: impl Into<Failure>) -> Failure {
        self.first.iter().fold(failure.into(), |failure, first| failure.within(first + i))
    }

    /// Whether most results of a large stack are likely to fit machine integers.
    fn suits_words(&self, words: &[i64]) -> bool {
        if self.count < 8 || self.n == 0 || self.places.is_some() || self.setup.job == Job::Inverse
        {
            return false;
        }
        let sample = words.iter().step_by(words.len() / 1000 + 1);
        let mean = sample.clone().map(|&x| (x as f64).powi(2)).sum::<f64>() / sample.len() as f64;
        // A determinant has about the size of (n mean / e)^(n/2).
        (1.0 + self.n as f64 * mean / std::f64::consts::E).log2() * self.n as f64 / 2.0 < 62.0
    }

    fn in_words(&self, entries: &[i64]) -> Result<Results, Failure> {
        let (Setup { job, solver, .. }, n) = (&self.setup, self.n);
        let each = match job {
            Job::Charpoly => n + 1,
            Job::Det => 1,
            _ => n * n,
        };
        let (mut words, mut overflowed) = (vec![0; self.count * each], vec![false; self.count]);
        solver.solve_into(*job, n, entries, &mut words, &mut overflowed)?;
        let indices = (0..self.count).filter(|&i| overflowed[i]);
        let long = indices.clone().zip(self.over_integers(entries, indices)?).collect();
        Ok(Results::Words { words, each, long })
    }

    fn over_integers<T: leverrier::Entry + Clone>(
        &self,
        entries: &[T],
        indices: impl Iterator<Item = usize> + Clone,
    ) -> Result<Vec<Values>, Failure> {
        let (Setup { job, solver, .. }, n) = (&self.setup, self.n);
        let values = |(i, outcome): (usize, Result<_, Error>)| {
            Ok(Values::of_integers(*job, outcome.map_err(|error| self.locate(i, error))?))
        };
        if let Some(places) = &self.places {
            let solve = |i| places.select(i, n, entries).and_then(|a| solver.solve(*job, &a));
            return indices.map(|i| values((i, solve(i)))).collect();
        }
        let matrix = |i: usize| MatrixRef::row_major(n, &entries[i * n * n..][..n * n]);
        let matrices = indices.clone().map(matrix).collect::<Result<Vec<_>, _>>()?;
        let outcomes = match matrices.as_slice() {
            [a] => vec![solver.solve(*job, a)],
            _ => solver.solve_each(*job, matrices),
        };
        indices.zip(outcomes).map(values).collect()
    }

    fn over(&self, ring: &AnyRing) -> Result<Vec<Values>, Failure> {
        let (Setup { job, solver, cancel, .. }, n) = (&self.setup, self.n);
        let text = |k| if let Entry::Text(text) = self.entries.get(k) { Some(text) } else { None };
        let one = |i: usize| {
            let own = match &self.places {
                Some(places) => places.of(i, n),
                None => i * n * n..(i + 1) * n * n,
            };
            let ring = &ring.for_entries(own.filter_map(text));
            let read = |entry| match entry {
                Entry::Number(number) => ring.rational(&number),
                Entry::Text(text) => ring.parse(&text),
            };
            let entry = |k: usize, row: usize, column: usize| {
                if cancel.is_cancelled() {
                    return Err(Error::Cancelled.into());
                }
                let element = read(self.entries.get(k));
                element.map_err(|error| Failure::from(error).within(column).within(row))
            };
            let a = match &self.places {
                Some(places) => Stored::Sparse(places.matrix(i, n, entry)?),
                None => {
                    let entries = (0..n * n).map(|k| entry(i * n * n + k, k / n, k % n));
                    Stored::Dense(Matrix::from_vec(n, entries.collect::<Result<_, _>>()?)?)
                }
            };
            Ok(Values::of_ring(
                ring,
                &match job {
                    Job::Inverse => solver.over(ring).inverse(&a)?.into_entries(),
                    _ => results::flatten(solver.over(ring).solve(*job, &a)?),
                },
            )?)
        };
        (0..self.count)
            .map(|i| one(i).map_err(|failure: Failure| self.locate(i, failure)))
            .collect()
    }
}
