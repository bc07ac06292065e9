//! The compiled half of the Python package. `leverrier/_leverrier.pyi` gives its interface.

mod entries;
mod errors;
mod float_mode;
mod listed;
mod results;
mod running;
mod shards;
mod stack;

#[pyo3::pymodule(gil_used = false)]
mod _leverrier {
    #[pymodule_export]
    use crate::shards::{Plan, Worker};
    #[pymodule_export]
    use crate::{
        entries::{number, words},
        float_mode::in_default_mode,
        running::forget_threads,
        stack::solve,
    };
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
