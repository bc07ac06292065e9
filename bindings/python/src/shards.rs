//! The two ends of a job that an executor spreads.

use std::sync::OnceLock;

use leverrier::{Cancel, Entry, Error, MatrixRef};
use pyo3::prelude::*;

use crate::entries::Entries;
use crate::errors::Failure;
use crate::listed::Places;
use crate::results::Values;
use crate::running::{Options, Setup, interruptibly};

fn plan(
    options: Options,
    n: usize,
    entries: &Bound<PyAny>,
    places: Option<&Bound<PyAny>>,
) -> PyResult<(leverrier::Plan, Setup)> {
    fn of<T: Entry + Clone>(
        Setup { job, solver, .. }: &Setup,
        n: usize,
        entries: &[T],
        places: Option<Places>,
    ) -> Result<leverrier::Plan, Error> {
        match places {
            Some(places) => solver.plan(*job, &places.select(0, n, entries)?),
            None => solver.plan(*job, MatrixRef::row_major(n, entries)?),
        }
    }
    let (py, places) = (entries.py(), Places::new(places)?);
    let (setup, entries) = (Setup::new(options)?, Entries::new(entries)?);
    let plan = py.detach(|| match &entries {
        Entries::Words(words) => of(&setup, n, words, places),
        Entries::Integers(integers) => of(&setup, n, integers, places),
        Entries::Mixed(_) => Err(Error::Option("only integer matrices have shards".into())),
    });
    Ok((plan.map_err(Failure::from)?, setup))
}

/// Collects shards.
#[pyclass]
pub struct Plan {
    plan: leverrier::Plan,
    setup: Setup,
}

#[pymethods]
impl Plan {
    #[new]
    fn new(
        options: Options,
        n: usize,
        entries: &Bound<PyAny>,
        places: Option<&Bound<PyAny>>,
    ) -> PyResult<Self> {
        plan(options, n, entries, places).map(|(plan, setup)| Self { plan, setup })
    }

    fn missing(&self) -> Vec<u64> {
        self.plan.missing()
    }

    fn add(&mut self, py: Python, shard: &[u8]) -> PyResult<()> {
        Ok(py.detach(|| self.plan.add(shard)).map_err(Failure::from)?)
    }

    fn combine<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let (plan, job) = (&self.plan, self.setup.job);
        let outcome = interruptibly(py, &self.setup.cancel, || Ok(plan.combine()?))?;
        let n = outcome.n;
        Values::of_integers(job, outcome).to_python(py, job, n)
    }
}

/// Makes shards, on any number of threads at once.
#[pyclass(frozen)]
pub struct Worker {
    plan: leverrier::Plan,
    worker: OnceLock<leverrier::Worker>,
    cancel: Cancel,
}

impl Worker {
    fn prepared(&self) -> Result<&leverrier::Worker, Error> {
        if let Some(worker) = self.worker.get() {
            return Ok(worker);
        }
        self.plan.worker().map(|worker| self.worker.get_or_init(|| worker))
    }
}

#[pymethods]
impl Worker {
    #[new]
    fn new(
        options: Options,
        n: usize,
        entries: &Bound<PyAny>,
        places: Option<&Bound<PyAny>>,
    ) -> PyResult<Self> {
        let (plan, Setup { cancel, .. }) = plan(options, n, entries, places)?;
        Ok(Self { plan, worker: OnceLock::new(), cancel })
    }

    fn prepare(&self, py: Python) -> PyResult<()> {
        interruptibly(py, &self.cancel, || Ok(self.prepared().map(|_| ())?))
    }

    fn solve(&self, py: Python, primes: Vec<u64>) -> PyResult<Vec<u8>> {
        interruptibly(py, &self.cancel, || Ok(self.prepared()?.solve(&primes)?))
    }

    fn cancel(&self) {
        self.cancel.cancel();
    }
}
