//! One small matrix modulo a power of two, straight from the caller's entries.

use leverrier_kernels::Kernels;

use crate::modular::wrapping::bound::{width_by_entries, width_by_squares};
use crate::modular::wrapping::{self, Take, Values, minors};
use crate::types::{Algorithm, Entry, Error, Job, Matrix, MatrixRef, Outcome, Polynomial, Stats};

/// What `take` makes of the job's values, if a bound proves that words of `widest` bits hold them.
/// That must be 0 past [`wrapping::MAX_N`] rows.
#[inline(always)]
pub(crate) fn in_any_width<T: Entry, R>(
    job: Job,
    a: MatrixRef<T>,
    widest: u32,
    mut take: impl FnMut(Values) -> R,
) -> Option<R> {
    let mut found = None;
    let take = &mut |values: Values| found = Some(take(values));
    match a.n() {
        _ if widest == 0 => {}
        0 => take(Values::new(&[[1]; 2][..wrapping::values(job, 0)])),
        1 => by_formulas::<1, T>(job, a, widest, take),
        2 => by_formulas::<2, T>(job, a, widest, take),
        3 => by_formulas::<3, T>(job, a, widest, take),
        4 => by_formulas::<4, T>(job, a, widest, take),
        _ => by_elimination(job, a, widest, take),
    }
    found
}

/// Calls `take` once, or not at all if the entries are too long.
#[inline(never)]
fn by_elimination<T: Entry>(job: Job, a: MatrixRef<T>, widest: u32, take: Take) {
    let _mode = leverrier_kernels::DefaultMode::enter();
    let (n, mut squares) = (a.n(), 0.0);
    for i in 0..n {
        let mut row = 0.0;
        for j in 0..n {
            let x = &a[(i, j)];
            let size = match x.to_word() {
                Some(word) => word as f64,
                None => x.to_double_word().map_or(f64::INFINITY, |x| x as f64),
            };
            row += size * size;
        }
        squares += row;
    }
    let width = width_by_squares(job, n, squares);
    if width <= widest {
        wrapping::with_zeros(n * n, |entries: &mut [i128]| {
            for (i, row) in entries.chunks_exact_mut(n).enumerate() {
                let entry = |j| a[(i, j)].to_double_word().expect("its square is finite");
                row.iter_mut().enumerate().for_each(|(j, to)| *to = entry(j));
            }
            wrapping::by_elimination(job, n, entries, width, take);
        });
    }
}

/// Calls `take` once, or not at all if the entries are too long.
#[inline(never)]
fn by_formulas<const N: usize, T: Entry>(job: Job, a: MatrixRef<T>, widest: u32, take: Take) {
    if let Some((entries, bits)) = to_words::<N, T, _>(a, T::to_double_word)
        && let width = width_by_entries(job, N, bits)
        && width <= widest
    {
        wrapping::by_formulas(job, N, entries.as_flattened(), width, take);
    }
}

/// The entries as machine integers, and a b that puts them within ±2^b.
#[inline(always)]
fn to_words<const N: usize, T, W: Copy + Default + Into<i128>>(
    a: MatrixRef<T>,
    convert: impl Fn(&T) -> Option<W>,
) -> Option<([[W; N]; N], u32)> {
    let (mut entries, mut sizes) = ([[W::default(); N]; N], 0);
    for (i, row) in entries.iter_mut().enumerate() {
        for (j, entry) in row.iter_mut().enumerate() {
            *entry = convert(&a[(i, j)])?;
            let x: i128 = (*entry).into();
            sizes |= x ^ (x >> 127);
        }
    }
    Some((entries, i128::BITS - sizes.leading_zeros()))
}

/// The shortest way: `take` gets the values if the size of the entries proves that a word will do,
/// or two for N = 3.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn in_registers<const N: usize, T: Entry, R>(
    job: Job,
    a: MatrixRef<T>,
    take: impl FnOnce(Option<Values>) -> R,
) -> R {
    let Some((entries, bits)) = to_words::<N, T, _>(a, T::to_word) else { return take(None) };
    let entries = entries.as_flattened();
    match width_by_entries(job, N, bits) {
        ..=64 => take(Some(minors::solve::<1, N>(job, entries, &mut minors::room()))),
        ..=128 if N == 3 => take(Some(minors::solve::<2, N>(job, entries, &mut minors::room()))),
        _ => take(None),
    }
}

/// The results of a job from its values.
#[inline]
pub(crate) fn outcome(
    kernels: Kernels,
    job: Job,
    n: usize,
    values: Values,
) -> Result<Outcome, Error> {
    let count = wrapping::values(job, n);
    let det = job.has_det().then(|| values.integer(if job.has_charpoly() { n + 1 } else { 0 }));
    if job == Job::Inverse && det.as_ref().is_some_and(|det| det.is_zero()) {
        return Err(Error::Singular);
    }
    let charpoly = job.has_charpoly().then(|| Polynomial::new(values.integers(0, n + 1)));
    let adjugate = || Matrix::from_vec(n, values.integers(count - n * n, n * n));
    let adjugate = job.has_adjugate().then(adjugate).transpose()?;
    let algorithm = Algorithm::Wrapping.name();
    let stats = Stats { algorithm, isa: kernels.name(), primes: 0, threads: 1 };
    Ok(Outcome { n, charpoly, det, adjugate, stats })
}
