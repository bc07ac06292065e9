//! The order of the engines, and every crossover between them. The estimates are fitted to the
//! sweep in `docs/performance.md`, and only ever change the time that a job takes.

use leverrier_kernels::Kernels;

use crate::engines::*;
use crate::lift::finite::Finite;
use crate::lift::segments::{self, Segments};
use crate::modular::wrapping::{MAX_N, MAX_WIDTH};
use crate::multimodular::group;
use crate::ring::description::{Base, Description, Neutral, Variable};
use crate::small::batch::Limits;
use crate::types::{Algorithm, Job};

/// An engine, and whether it is worth trying on a job that it does before those below it.
type Row = (Algorithm, &'static dyn Method, fn(&Problem) -> bool);

#[rustfmt::skip]
static RANKING: &[Row] = &[
    (Algorithm::Wrapping, &wrapping::Wrapping { widest: widest_words }, |p| !p.options.in_shards && may_fit_words(p)),
    (Algorithm::Cofactor, &classical::Classical, |p| !p.options.in_shards && minors_beat_primes(p)),
    (Algorithm::Auto, &apart::Apart, |p| p.job == Job::All),
    (Algorithm::Components, &components::Components, |_| true),
    (Algorithm::ShortAnswer, &short_answer::ShortAnswer, |p| has_room_for_a_guess(p, 8, 4.0) && !vectors_beat_a_guess(p) && short_answer::is_worth_a_look(p) && !segments::pay(p)),
    (Algorithm::Lanczos, &lanczos::Lanczos, |p| p.job == Job::Charpoly && vectors_beat_matrices(p)),
    (Algorithm::MinimalPolynomial, &minimal_polynomial::MinimalPolynomial, |p| p.job == Job::Charpoly && p.a.n >= 96),
    (Algorithm::Segments, &Segments, |p| !p.options.in_shards && segments::pay(p)),
    (Algorithm::SparseLu, &sparse_lu::SparseElimination, sparse_factors_are_worth_a_plan),
    (Algorithm::Dixon, &dixon::Dixon, |p| dixon::Dixon.cycles(p) < lu::Elimination.cycles(p)),
    (Algorithm::Lu, &lu::Elimination, |_| true),
    (Algorithm::Wiedemann, &wiedemann::Wiedemann, |p| p.job == Job::Charpoly && sequence_is_worth_the_risk(p)),
    // Up to here n⁴/4 products cost less than the inversions of the Hessenberg process.
    (Algorithm::Berkowitz, &berkowitz::Berkowitz, |p| p.job == Job::Charpoly && p.a.n <= 12),
    (Algorithm::BlockMoments, &block_moments::BlockMoments, |p| p.job == Job::Charpoly && moments_cycles(p) < hessenberg::Hessenberg.cycles(p)),
    (Algorithm::Lanczos, &lanczos::Lanczos, |p| p.job == Job::Charpoly && !vectors_beat_matrices(p) && lanczos_cycles(p) < hessenberg::Hessenberg.cycles(p)),
    (Algorithm::Hessenberg, &short_answer::HessenbergOrShort, |p| p.job == Job::Charpoly && has_room_for_a_guess(p, 32, 6.0)),
    (Algorithm::Hessenberg, &hessenberg::Hessenberg, |p| p.job == Job::Charpoly),
    // It may fit where nothing else does, but turns seconds into hours.
    (Algorithm::PreparataSarwate, &preparata_sarwate::PreparataSarwate, |_| true),
    (Algorithm::FaddeevLeverrier, &preparata_sarwate::PreparataSarwate, |_| false),
];

/// The engines to try on an integer matrix, lazily, the best first.
pub(super) fn candidates(
    problem: &Problem,
) -> impl Iterator<Item = (Algorithm, &'static dyn Method)> {
    let Options { algorithm, direct, .. } = problem.options;
    let named = match (problem.is_forced(), direct) {
        (true, _) => vec![algorithm],
        (false, true) => in_ring(problem.job, problem.a.n, None, false),
        (false, false) => Vec::new(),
    };
    let rows = if named.is_empty() { RANKING } else { &[] };
    let ranked = rows.iter().filter(|row| row.0.refusal(problem.job).is_none() && row.2(problem));
    // Of two rows with one name, the last is the engine itself.
    let method = move |name| RANKING.iter().rfind(|row| row.0 == name && !direct).map(|row| row.1);
    let named =
        named.into_iter().map(move |name| (name, method(name).unwrap_or(&classical::Classical)));
    ranked.map(|row| (row.0, row.1)).chain(named)
}

/// The [order](crate::algorithms::run::Order) in a ring's own arithmetic.
pub(super) fn in_ring(
    job: Job,
    n: usize,
    ring: Option<Description>,
    has_products: bool,
) -> Vec<Algorithm> {
    let is_root = |variable: &Variable| *variable != Variable::Free;
    // Elimination wins where elements cannot grow, and loses where an inverse is far longer.
    let (finite, algebraic) = match ring {
        Some(Description::Exact { base, variables }) => (
            matches!(base, Base::Modulo(_)) && variables.iter().all(is_root),
            variables.iter().any(is_root),
        ),
        _ => (false, false),
    };
    let ranked = [
        (Algorithm::Cofactor, n <= if job == Job::Det { 6 } else { 4 }),
        (Algorithm::Lu, finite),
        (Algorithm::Hessenberg, finite),
        (Algorithm::Bareiss, !finite && !algebraic),
        (Algorithm::PreparataSarwate, job.has_adjugate() || n >= 50 || has_products),
        (Algorithm::Berkowitz, true),
    ];
    ranked.into_iter().filter(|(_, suits)| *suits).map(|(algorithm, _)| algorithm).collect()
}

/// Whether [`Algorithm::Blocks`] beats a lift to Z and a finite ring's own arithmetic. It does unless
/// the ring is large and the matrix tiny, or the entries are far from filling the ring.
pub(super) fn blocks_pay(
    ring: &Finite,
    n: usize,
    mut entries: impl Iterator<Item = Option<Neutral>>,
) -> bool {
    let (bits, planes) = (ring.modulus.bits() as f64, ring.planes());
    if bits * planes * planes <= 256.0 || bits <= 64.0 && planes <= 8.0 {
        return true;
    }
    // Inverses cost far more than products there.
    if n <= 4 && (bits > 512.0 || planes > 64.0) || planes > 4096.0 {
        return false;
    }
    // A lift eliminates at each point modulo each prime. The blocks also convert and invert.
    let (n, mut degrees, mut size) = (n as f64, vec![0; ring.degrees().len()], 1);
    let blocks = ring.cycles() * (1.0 + 30.0 / n + 3.0 * planes / (n * n));
    entries.any(|entry| {
        entry.is_none_or(|x| {
            extend(ring, &x, &mut degrees, &mut size);
            let points: f64 = degrees.iter().map(|&degree| n * degree as f64 + 1.0).product();
            let primes = (n * (size as f64 + n.log2() / 2.0) / 24.0).max(8.0);
            0.4 * points * primes > blocks
        })
    })
}

/// Raises the degree in each variable, and the bits of a centred coefficient, to those of x.
fn extend(ring: &Finite, x: &Neutral, degrees: &mut [usize], bits: &mut usize) {
    match (x, degrees) {
        (Neutral::Terms(terms), [inner @ .., outer]) => {
            for (exponent, c) in terms {
                *outer = (*outer).max(*exponent);
                extend(ring, c, inner, bits);
            }
        }
        (Neutral::Number(x), _) => {
            *bits = (*bits).max(x.numerator().bits().min((ring.modulus - x.numerator()).bits()));
        }
        _ => {}
    }
}

/// The algorithm in the arithmetic of balls, where the radii matter as much as the time.
pub(super) fn on_balls(job: Job, n: usize) -> Algorithm {
    match job {
        Job::Det => Algorithm::PreconditionedLu,
        Job::Charpoly if n < 80 => Algorithm::Berkowitz,
        Job::Charpoly | Job::Adjugate | Job::Inverse | Job::All => Algorithm::PreparataSarwate,
    }
}

/// Whether Hadamard's bound, which is at hand, leaves room for the looser one of the words.
fn may_fit_words(problem: &Problem) -> bool {
    problem.bound() <= f64::from(widest_words(&problem.options, problem.job, problem.a.n))
}

/// Whether expansion by minors in Z itself beats primes.
fn minors_beat_primes(problem: &Problem) -> bool {
    match problem.a.n {
        ..=4 => true,
        5 => problem.a.bits >= if problem.job == Job::Det { 300 } else { 500 },
        6 => problem.a.bits >= 40_000,
        _ => false,
    }
}

/// Whether sparse elimination is likely to win, or else to lose little by its plan.
fn sparse_factors_are_worth_a_plan(problem: &Problem) -> bool {
    let (n, count) = (problem.a.n as f64, || problem.a.count() as f64);
    let dense = || match problem.job {
        Job::Det => dixon::Dixon.cycles(problem).min(lu::Elimination.cycles(problem)),
        _ => lu::Elimination.cycles(problem),
    };
    let risk = || if count() <= 6.0 * n { 0.5 } else { 0.1 };
    n >= 24.0 && count() <= n * n / 4.0 && sparse_lu::planning_cycles(problem) < risk() * dense()
}

/// Whether a job has so many rows and groups of primes, beside which a look at a few is little.
fn has_room_for_a_guess(problem: &Problem, rows: usize, groups: f64) -> bool {
    problem.a.n >= rows && group::groups(problem.bound()) >= groups
}

/// The time of block moments, which is not worth an estimate on few rows.
fn moments_cycles(problem: &Problem) -> f64 {
    if problem.a.n < 48 { f64::INFINITY } else { block_moments::BlockMoments.cycles(problem) }
}

fn lanczos_cycles(problem: &Problem) -> f64 {
    if problem.a.n < 32 { f64::INFINITY } else { lanczos::Lanczos.cycles(problem) }
}

/// Whether a matrix is so sparse that products with vectors beat every dense engine.
fn vectors_beat_matrices(problem: &Problem) -> bool {
    let (a, dense) =
        (problem.a, || hessenberg::Hessenberg.cycles(problem).min(moments_cycles(problem)));
    a.n >= 32 && a.count() / a.n < a.n / 2 && {
        let cycles = lanczos_cycles(problem);
        cycles < dense()
            && !(sequence_is_worth_the_risk(problem)
                && wiedemann::Wiedemann.cycles(problem) < cycles)
    }
}

/// Whether products with vectors finish before a few groups of primes could on the dense matrix.
fn vectors_beat_a_guess(problem: &Problem) -> bool {
    let group = hessenberg::Hessenberg.cycles(problem) / group::groups(problem.bound());
    problem.job == Job::Charpoly
        && vectors_beat_matrices(problem)
        && lanczos_cycles(problem) < 4.0 * group
}

/// Whether one scalar sequence wins, by enough to risk a matrix that has none of full order.
fn sequence_is_worth_the_risk(problem: &Problem) -> bool {
    let a = problem.a;
    // It streams its matrix, and block moments gain more from the caches and from wide vectors.
    let moments = || moments_cycles(problem) / (a.n as f64 / 150.0).max(1.0);
    a.n >= 8
        && wiedemann::baby_steps(problem) >= 2.0
        && 1.1 * wiedemann::Wiedemann.cycles(problem)
            < hessenberg::Hessenberg.cycles(problem).min(moments())
        // Very sparse matrices, such as those of trees, mostly have repeated eigenvalues.
        && a.count() >= 4 * a.n
}

/// The widest words in which [`Algorithm::Wrapping`] beats the engines below it, or 0.
#[inline]
pub(super) fn widest_words(options: &Options, job: Job, n: usize) -> u32 {
    // The largest n for each number of limbs.
    const CHARPOLY: [usize; 8] = [28, 19, 12, 12, 11, 10, 9, 8];
    const OTHERS: [usize; 8] = [32, 30, 19, 14, 13, 12, 11, 10];
    let largest = if job == Job::Charpoly { CHARPOLY } else { OTHERS };
    match n {
        ..=MAX_N if options.algorithm == Algorithm::Wrapping => MAX_WIDTH,
        // Past this, formulas on integers of their own length win; but those count as memory.
        ..=4 if !options.is_limited => 320,
        _ => 64 * largest.iter().filter(|&&largest| n <= largest).count() as u32,
    }
}

/// How far lanes across the matrices of a batch beat one matrix at a time.
pub(super) fn lanes(kernels: Kernels, job: Job, n: usize) -> Limits {
    // The largest n for words of 32 and of 64 bits.
    let [narrow, wide] = match (job, kernels.name()) {
        (Job::Charpoly, "avx512") => [32, 32],
        (Job::Charpoly, "avx2") => [32, 22],
        (Job::Charpoly, _) => [20, 11],
        (Job::Det, "avx512") => [32, 20],
        (Job::Det, "avx2") => [32, 12],
        (Job::Det, _) => [12, 7],
        (Job::Adjugate | Job::Inverse | Job::All, _) => [0, 0],
    };
    let widest = match n {
        ..4 => 0,
        _ if n <= wide => 64,
        _ if n <= narrow => 32,
        _ => 0,
    };
    let by_primes = job == Job::Charpoly && (13..=32).contains(&n) && kernels.name() != "portable";
    Limits { widest, by_primes }
}
