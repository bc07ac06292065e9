//! Every crossover between engines. The costs are in cycles on one core, fitted to the sweep in
//! `docs/performance.md`. They only ever change the time that a job takes.

use leverrier_kernels::Kernels;

use super::Algorithm;
use crate::multimodular::engines::{block_moments, groups, wiedemann};
use crate::multimodular::{Input, Integers};
use crate::types::Job;

/// Whether a job on results of this many bits is long enough to wake other threads.
pub(super) fn is_large(n: usize, bound: f64) -> bool {
    groups(bound) * ((n as f64).powi(3) + 5e3) > 4e5
}

/// Digits of an entry that the reduction in lanes passes over.
fn digits(a: &Input) -> f64 {
    if a.bits <= 26 { 0.0 } else { a.bits as f64 / 24.0 + 10.0 }
}

fn hessenberg_cost(a: &Input, bound: f64) -> f64 {
    let n = a.n as f64;
    // Its matrices outgrow one cache after another, and unshared entries sooner.
    let memory = (1.1 + n / 300.0).min(2.5) * if a.bits > 26 { 1.3 } else { 1.0 };
    groups(bound) * n * (n * (n * memory + digits(a) + 25.0) + 500.0)
}

/// Whether n⁴/4 products cost less than the inversions of the Hessenberg process.
pub(super) fn prefers_berkowitz(a: &Input) -> bool {
    a.n <= 12
}

/// The block size at which block moments are cheapest, and that cost.
fn block_moments_cost(a: &Input, bound: f64) -> (usize, f64) {
    let (split, growth) = (block_moments::split(a), bound / a.n as f64);
    let cost = |size: usize| {
        let (n, s) = (a.n.next_multiple_of(size) as f64, size as f64);
        let (steps, bits) = (2.0 * n / s, n / s * growth);
        let limbs = bits / f64::from(split.width) + 1.0;
        let over_z =
            steps * s * (limbs * n * ((split.digits as f64 * n + s) / 7.0 + 4.0) + 200.0 * s);
        let per_group = n * (n * (4.6 * s + 12.0) + s * (s * (s + 60.0) + 600.0 + bits / 5.0));
        (size, over_z + groups(bound) * per_group)
    };
    (1..=16).map(|k| cost(4 * k)).min_by(|x, y| x.1.total_cmp(&y.1)).expect("not empty")
}

pub(super) fn block_size(a: &Input, bound: f64) -> usize {
    block_moments_cost(a, bound).0
}

/// The block size, if block moments beat the Hessenberg process.
pub(super) fn prefers_block_moments(a: &Input, bound: f64) -> Option<usize> {
    let (size, cost) = (a.n >= 48).then(|| block_moments_cost(a, bound))?;
    (cost < hessenberg_cost(a, bound)).then_some(size)
}

/// Whether one scalar sequence wins, by enough to risk a matrix that has none of full order.
pub(super) fn prefers_wiedemann(a: &Input, bound: f64) -> bool {
    let n = a.n as f64;
    let m = (1.0 + (f64::from(wiedemann::AIM_BITS) - a.bits as f64) * n / bound).clamp(1.0, 8.0);
    let cost = n * n * (n / 6.0 * m.log2() + groups(bound) * (1.9 * n / m.floor() + 15.0));
    // It streams its matrix, and block moments gain more from the caches and from wide vectors.
    let others = match a.n {
        ..48 => f64::INFINITY,
        _ => block_moments_cost(a, bound).1 / (n / 150.0).max(1.0),
    };
    // Very sparse matrices, such as those of trees, mostly have repeated eigenvalues.
    let is_dense = || match &a.entries {
        Integers::Words(words) => words.iter().filter(|&&x| x != 0).nth(4 * a.n - 1).is_some(),
        Integers::Big(_) => false,
    };
    a.n >= 8 && m >= 2.0 && 1.1 * cost < hessenberg_cost(a, bound).min(others) && is_dense()
}

/// The degree up to which a minimal polynomial would be worth its search and its proof.
pub(super) fn low_degree(a: &Input, bound: f64) -> Option<usize> {
    (a.n >= 96).then(|| (a.n / 8).min(24).min(5 * groups(bound) as usize))
}

/// Whether lifting beats one elimination for each group of primes.
pub(super) fn prefers_dixon(a: &Input, bound: f64) -> bool {
    let (n, groups) = (a.n as f64, groups(bound));
    let lu = n * (n * (n / 2.5 + digits(a) + 15.0) + 400.0);
    let step = n * (n + 20.0) * (2.0 + (a.bits as f64 / 20.0).ceil());
    let fraction = bound * (120.0 + bound / 25.0);
    1.3 * lu + (2.0 * groups + 1.0) * step + fraction < groups * lu
}

/// The groups of primes that share a lifting. Each holds its own factors of the matrix.
pub(super) fn lifting_groups(threads: usize, bound: f64) -> usize {
    threads.min(16).min(groups(bound) as usize / 3).max(1)
}

/// Whether to use formulas on the caller's entries. Longer ones can wait for a job that can be
/// watched and spread over threads.
#[inline]
pub(super) fn by_formulas(job: Job, n: usize, bits: usize) -> bool {
    // At n = 4, sharing the minors between results wins once products are long.
    bits <= if n == 4 && job != Job::Det { 640 } else { 1 << 16 }
}

/// The algorithm in Z itself that beats primes, if one does.
pub(super) fn direct(a: &Input, job: Job) -> Option<Algorithm> {
    let from = match (job, a.n) {
        (_, ..=4) => 0,
        (Job::Det, 5) => 300,
        (_, 5) => 500,
        (_, 6) => 40_000,
        _ => return None,
    };
    (a.bits >= from).then_some(Algorithm::Cofactor)
}

/// The best number of segments for long entries, and whether they beat whole entries.
pub(super) fn segments(a: &Input, job: Job) -> (usize, bool) {
    if a.bits < 4000 {
        return (2, false);
    }
    // Costs for each group of primes that whole entries need.
    let (n, values) = (a.n as f64, job.values(a.n) as f64);
    let reduction = n * n * a.bits as f64 / 19.0;
    let each_segment = n * n * (3.0 * n + 4.0 * values);
    let count = (reduction / each_segment).sqrt().max(2.0);
    let fixed = n * (n * (700.0 + n * n) + 500.0 * values);
    (count as usize, reduction / count + count * each_segment + fixed < reduction + 3000.0 * values)
}

/// Whether elimination modulo 2^`width`, for a width up to 512, beats primes.
#[inline]
pub(super) fn wraps(job: Job, n: usize, width: u32) -> bool {
    // The largest n for each number of limbs.
    const CHARPOLY: [usize; 8] = [28, 19, 12, 12, 11, 10, 9, 8];
    const OTHERS: [usize; 8] = [32, 30, 19, 14, 13, 12, 11, 10];
    n <= (if job == Job::Charpoly { CHARPOLY } else { OTHERS })[(width as usize - 1) / 64]
}

/// For n <= 4, the widest words that beat formulas on integers of their own length.
pub(super) const WIDEST_FORMULAS: u32 = 320;

/// Fewer matrices than this are not worth the sixteen lanes of a group.
pub(super) const FEWEST_LANES: usize = 6;

/// The widest words in which lanes across matrices beat one matrix at a time, or 0.
pub(super) fn widest_lanes(kernels: Kernels, job: Job, n: usize) -> u32 {
    // The largest n for words of 32 and of 64 bits.
    let [narrow, wide] = match (kernels.name(), job) {
        ("avx512", Job::Charpoly) => [32, 32],
        ("avx512", Job::Det) => [32, 20],
        ("avx2", Job::Charpoly) => [32, 22],
        ("avx2", Job::Det) => [32, 12],
        (_, Job::Charpoly) => [20, 11],
        (_, Job::Det) => [12, 7],
        _ => [0, 0],
    };
    match n {
        ..4 => 0,
        _ if n <= wide => 64,
        _ if n <= narrow => 32,
        _ => 0,
    }
}

/// Whether primes in lanes across matrices beat one matrix at a time, for results past a word.
pub(super) fn primes_across_matrices(kernels: Kernels, job: Job, n: usize) -> bool {
    job == Job::Charpoly && (13..=32).contains(&n) && kernels.name() != "portable"
}
