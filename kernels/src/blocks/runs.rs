//! Loops over a row in runs of a fixed length, which the compiler turns into vectors.

use bytemuck::Pod;

/// Calls `work` on runs of N entries of a row, with their places. The last may overlap the one
/// before, and a shorter row is padded with zeros. Loops of a fixed length have no scalar ends.
#[inline(always)]
pub(super) fn read_runs<T: Pod, const N: usize>(row: &[T], mut work: impl FnMut(usize, [T; N])) {
    let short;
    let row = if row.len() < N {
        short = padded::<T, N>(row);
        &short
    } else {
        row
    };
    for run in 0..row.len().div_ceil(N) {
        let at = (run * N).min(row.len() - N);
        work(at, *run_at(row, at));
    }
}

/// As [`read_runs`], replacing each run by its image.
#[inline(always)]
pub(super) fn update_runs<T: Pod, const N: usize>(
    row: &mut [T],
    image: impl Fn(usize, [T; N]) -> [T; N],
) {
    let length = row.len();
    let last = match row.last_chunk() {
        Some(run) => *run,
        None => padded(row),
    };
    let last = image(length.saturating_sub(N), last);
    for (i, run) in row[..length.saturating_sub(1)].as_chunks_mut().0.iter_mut().enumerate() {
        *run = image(i * N, *run);
    }
    match row.last_chunk_mut() {
        Some(run) => *run = last,
        None => truncate(row, last),
    }
}

// Inlined, these two would have the compiler take the vectors apart.

#[inline(never)]
pub(super) fn padded<T: Pod, const N: usize>(row: &[T]) -> [T; N] {
    let mut run = [T::zeroed(); N];
    run[..row.len()].copy_from_slice(row);
    run
}

#[inline(never)]
fn truncate<T: Pod, const N: usize>(row: &mut [T], run: [T; N]) {
    row.copy_from_slice(&run[..row.len()]);
}

#[inline(always)]
pub(super) fn run_at<T, const N: usize>(words: &[T], at: usize) -> &[T; N] {
    words[at..].first_chunk().expect("rows are whole vectors")
}

#[inline(always)]
pub(super) fn put<T: Copy, const N: usize>(words: &mut [T], at: usize, run: [T; N]) {
    words[at..at + N].copy_from_slice(&run);
}

/// `std::array::from_fn`, always inlined, so that it has the target features of its caller.
#[inline(always)]
pub(super) fn lanes<T: Pod, const N: usize>(lane: impl Fn(usize) -> T) -> [T; N] {
    let mut run = [T::zeroed(); N];
    for (i, x) in run.iter_mut().enumerate() {
        *x = lane(i);
    }
    run
}
