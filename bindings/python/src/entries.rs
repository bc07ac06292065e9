//! Entries from Python. Long integers cross as bytes.

use leverrier::{Integer, Job, Rational};
use pyo3::buffer::PyBuffer;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyList, PyString};

use crate::errors::Failure;
use crate::results::Values;

/// The entries of matrices that lie one after another, each row by row or as a list.
pub enum Entries {
    Words(Vec<i64>),
    Integers(Vec<Integer>),
    Mixed(Vec<Entry>),
}

pub enum Entry {
    Number(Rational),
    Text(String),
}

impl Entries {
    /// Copies a buffer of `int64`, or a list of `int`, `Fraction` and `str`.
    pub fn new(entries: &Bound<PyAny>) -> PyResult<Self> {
        let Ok(list) = entries.cast::<PyList>() else {
            return copy_words(entries).map(Self::Words);
        };
        if list.iter().all(|x| x.is_exact_instance_of::<PyInt>()) {
            return list.iter().map(|x| integer(&x)).collect::<PyResult<_>>().map(Self::Integers);
        }
        list.iter().map(|x| entry(&x)).collect::<PyResult<_>>().map(Self::Mixed)
    }

    pub fn get(&self, k: usize) -> Entry {
        Entry::Number(match self {
            Self::Words(words) => words[k].into(),
            Self::Integers(integers) => integers[k].clone().into(),
            Self::Mixed(entries) => match &entries[k] {
                Entry::Number(number) => number.clone(),
                Entry::Text(text) => return Entry::Text(text.clone()),
            },
        })
    }
}

/// Copies a buffer of `int64`.
pub fn copy_words(array: &Bound<PyAny>) -> PyResult<Vec<i64>> {
    // The buffer of an empty array may have any address.
    if array.is_empty()? {
        return Ok(Vec::new());
    }
    let (buffer, mut words) = (PyBuffer::<i64>::get(array)?, Vec::new());
    words.try_reserve_exact(buffer.item_count()).map_err(|_| {
        pyo3::exceptions::PyMemoryError::new_err("there is no memory for a copy of the matrix")
    })?;
    words.resize(buffer.item_count(), 0);
    buffer.copy_to_slice(array.py(), &mut words)?;
    Ok(words)
}

/// The native bytes of a list of 64-bit integers, if each is exactly an `int`: a subclass, like
/// anything else with `__index__`, may be a residue.
#[pyfunction]
pub fn words<'py>(values: &Bound<'py, PyList>) -> Option<Bound<'py, PyBytes>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(8 * values.len()).ok()?;
    for x in values {
        bytes.extend(x.cast_exact::<PyInt>().ok()?.extract::<i64>().ok()?.to_ne_bytes());
    }
    let fill = |copy: &mut [u8]| {
        copy.copy_from_slice(&bytes);
        Ok(())
    };
    PyBytes::new_with(values.py(), bytes.len(), fill).ok()
}

/// The `int` that a text such as `4/2` or `1e3` spells, or else the `Fraction`.
#[pyfunction]
pub fn number<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    let number: Rational = py.detach(|| text.trim().parse()).map_err(Failure::from)?;
    let values = match number.is_integer() {
        true => Values::Integers(vec![number.numerator().clone()]),
        false => Values::Rationals(vec![number]),
    };
    values.to_python(py, Job::Det, 1)
}

fn entry(x: &Bound<PyAny>) -> PyResult<Entry> {
    x.py().check_signals()?;
    if x.is_instance_of::<PyString>() {
        return x.extract().map(Entry::Text);
    }
    let numerator = integer(&x.getattr(intern!(x.py(), "numerator"))?)?;
    let denominator = integer(&x.getattr(intern!(x.py(), "denominator"))?)?;
    Ok(Entry::Number(Rational::new(numerator, denominator).map_err(Failure::from)?))
}

fn integer(x: &Bound<PyAny>) -> PyResult<Integer> {
    let py = x.py();
    let bits: usize = x.call_method0(intern!(py, "bit_length"))?.extract()?;
    if bits < 64 {
        return x.extract::<i64>().map(Integer::from);
    }
    py.check_signals()?;
    let layout = (bits.div_ceil(8), intern!(py, "little"));
    let bytes = x.abs()?.call_method1(intern!(py, "to_bytes"), layout)?;
    Ok(Integer::from_sign_and_bytes(x.lt(0)?, bytes.cast::<PyBytes>()?.as_bytes()))
}
