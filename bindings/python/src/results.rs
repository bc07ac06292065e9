//! Results for Python. Long integers cross as bytes.

use leverrier::ring::{AnyElement, AnyRing, RingKind};
use leverrier::{Error, Integer, Job, Outcome, Rational};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt, PyList, PyString, PyType};

type Object<'py> = Bound<'py, PyAny>;

/// The values of one matrix: the coefficients, the determinant, or the entries row by row.
pub enum Values {
    Integers(Vec<Integer>),
    /// Numerators, and their common denominator.
    Quotients(Vec<Integer>, Integer),
    Rationals(Vec<Rational>),
    Texts(Vec<String>),
}

/// The values of any job but the inverse, of which they are the numerators.
pub fn flatten<T>(outcome: Outcome<T>) -> Vec<T> {
    let Outcome { charpoly, det, adjugate, .. } = outcome;
    let entries = adjugate.map(|adjugate| adjugate.into_entries());
    entries.or(charpoly.map(|p| p.into_coefficients())).unwrap_or_else(|| Vec::from_iter(det))
}

impl Values {
    pub fn of_integers(job: Job, mut outcome: Outcome) -> Self {
        match outcome.det.take_if(|_| job == Job::Inverse) {
            Some(det) => Self::Quotients(flatten(outcome), det),
            None => Self::Integers(flatten(outcome)),
        }
    }

    /// Elements of Z, Z/m and Q are numbers, and all others text.
    pub fn of_ring(ring: &AnyRing, values: &[AnyElement]) -> Result<Self, Error> {
        let numbers = values.iter().map(|x| ring.to_rational(x).expect("the ring holds numbers"));
        Ok(match ring.kind() {
            RingKind::Integers | RingKind::IntegersMod => {
                Self::Integers(numbers.map(|x| x.numerator().clone()).collect())
            }
            RingKind::Rationals => Self::Rationals(numbers.collect()),
            _ => Self::Texts(values.iter().map(|x| ring.format(x)).collect::<Result<_, _>>()?),
        })
    }

    pub fn to_python<'py>(&self, py: Python<'py>, job: Job, n: usize) -> PyResult<Object<'py>> {
        match self {
            Self::Integers(values) => shaped(py, job, n, values, |x| integer(py, x)),
            Self::Quotients(values, denominator) => {
                let denominator = integer(py, denominator)?;
                shaped(py, job, n, values, |x| fraction(&integer(py, x)?, &denominator))
            }
            Self::Rationals(values) => shaped(py, job, n, values, |x| {
                fraction(&integer(py, x.numerator())?, &integer(py, x.denominator())?)
            }),
            Self::Texts(values) => {
                shaped(py, job, n, values, |x| Ok(PyString::new(py, x).into_any()))
            }
        }
    }
}

/// [`Values::to_python`] for machine integers.
pub fn words<'py>(py: Python<'py>, job: Job, n: usize, values: &[i64]) -> PyResult<Object<'py>> {
    shaped(py, job, n, values, |&x| Ok(x.into_pyobject(py)?.into_any()))
}

/// One value, a list, or a list of rows.
fn shaped<'py, T>(
    py: Python<'py>,
    job: Job,
    n: usize,
    values: &[T],
    convert: impl Fn(&T) -> PyResult<Object<'py>>,
) -> PyResult<Object<'py>> {
    let row = |values: &[T]| list(py, values.iter().map(&convert));
    match job {
        Job::Det => convert(&values[0]),
        Job::Charpoly => row(values),
        _ => list(py, values.chunks_exact(n.max(1)).map(row)),
    }
}

/// The list of the items, or the first of their errors.
pub fn list<'py>(
    py: Python<'py>,
    items: impl ExactSizeIterator<Item = PyResult<Object<'py>>>,
) -> PyResult<Object<'py>> {
    struct Item<'py>(PyResult<Object<'py>>);

    impl<'py> IntoPyObject<'py> for Item<'py> {
        type Target = PyAny;
        type Output = Object<'py>;
        type Error = PyErr;

        fn into_pyobject(self, _: Python<'py>) -> PyResult<Object<'py>> {
            self.0
        }
    }
    PyList::new(py, items.map(Item)).map(Bound::into_any)
}

fn integer<'py>(py: Python<'py>, x: &Integer) -> PyResult<Object<'py>> {
    static FROM_BYTES: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if let Ok(word) = i64::try_from(x) {
        return Ok(word.into_pyobject(py)?.into_any());
    }
    py.check_signals()?;
    let find = || py.get_type::<PyInt>().getattr("from_bytes").map(Bound::unbind);
    let arguments = (PyBytes::new(py, &x.magnitude_bytes()), intern!(py, "little"));
    let size = FROM_BYTES.get_or_try_init(py, find)?.bind(py).call1(arguments)?;
    if x.is_negative() { size.neg() } else { Ok(size) }
}

fn fraction<'py>(numerator: &Object<'py>, denominator: &Object<'py>) -> PyResult<Object<'py>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    FRACTION.import(numerator.py(), "fractions", "Fraction")?.call1((numerator, denominator))
}
