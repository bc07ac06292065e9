//! The default floating-point mode, for the Python code that looks at floats.

use leverrier_kernels::DefaultMode;
use pyo3::prelude::*;

/// Calls a function. In the caller's mode a subnormal might pass for 0, or a comparison trap.
#[pyfunction]
pub fn in_default_mode<'py>(work: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let _mode = DefaultMode::enter();
    work.call0()
}
