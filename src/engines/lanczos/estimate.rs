//! The time and the memory of a job with one chain, before the matrix is looked at closely.

use crate::engines::Problem;
use crate::modular::lanczos::{least_bytes, step_cycles};
use crate::multimodular::{Input, Integers, group};
use crate::runtime::memory::integer;

pub(super) fn cycles(problem: &Problem) -> f64 {
    let (a, n, entries) = (problem.a, problem.a.n as f64, problem.a.count() as f64);
    let product = match a.bits {
        ..=1 => (1.4 * entries).min(1.2 * n * (n + 10.0)),
        2..=26 => (2.5 * entries).min(1.2 * n * (n + 10.0)),
        _ => 4.0 * entries + 10.0 * n,
    };
    let sides = if looks_symmetric(a) { 1.0 } else { 2.0 };
    let each = sides * n * (product + step_cycles(n)) + entries * problem.reduction_cycles();
    group::groups(problem.bound()) * (each + 2e4) + 150.0 * entries + 2000.0 * n
}

/// Whether a few rows equal their columns.
fn looks_symmetric(a: &Input) -> bool {
    let is_equal = |entries: &Integers, x: usize, y: usize| match entries {
        Integers::Words(words) => words[x] == words[y],
        Integers::Big(values) => values[x] == values[y],
    };
    let (n, mut rows) = (a.n, (0..a.n).step_by(a.n.div_ceil(8)));
    let Some(a) = a.as_sparse() else {
        return rows.all(|i| (0..n).all(|j| is_equal(a.entries(), i * n + j, j * n + i)));
    };
    let is_mirrored = |i: usize, at: usize| {
        let j = a.columns[at] as usize;
        let opposite = a.columns[a.row(j)].binary_search(&(i as u32));
        opposite.is_ok_and(|k| is_equal(&a.entries, at, a.starts[j] + k))
    };
    rows.all(|i| a.row(i).all(|at| is_mirrored(i, at)))
}

/// The memory beside the runs: the forms of the matrix, its long entries and the results.
pub(super) fn shared_bytes(problem: &Problem) -> f64 {
    let (size, entries) = (problem.size(), problem.a.count() as f64);
    let long = match problem.a.bits {
        ..=26 => 0.0,
        _ => 2.0 * integer(size.bits) + size.bits / 3.0 + 100.0 * size.groups(),
    };
    // The residues of the leading coefficients are kept apart, at worst for all.
    let leading = size.n * (size.bound / 6.0 + 32.0);
    let forms = problem.a.sparse_bytes() + (48.0 + long) * entries + 200.0 * size.n;
    forms + leading + size.results(24.9)
}

/// With one chain on each thread. More chains keep to the limit by themselves.
pub(super) fn peak_bytes(problem: &Problem) -> f64 {
    let size = problem.size();
    shared_bytes(problem) + size.groups() * least_bytes(size.n)
}
