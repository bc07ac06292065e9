//! Other rings than the integers, and the classical algorithms.

mod balls;
mod calls;
mod conformance;
mod finite;
mod names;
mod own;
mod text;

use leverrier::ring::{AnyElement, AnyRing, Ring};
use leverrier::{Algorithm, Job, Matrix, Outcome, Solver};

const JOBS: [Job; 4] = [Job::Charpoly, Job::Det, Job::Adjugate, Job::All];

/// Every algorithm, with and without `direct`.
fn solvers() -> impl Iterator<Item = (Algorithm, bool, Solver)> {
    let both = |&algorithm| [false, true].map(|direct| (algorithm, direct));
    let solver = |(algorithm, direct)| {
        (algorithm, direct, Solver::new().algorithm(algorithm).direct(direct))
    };
    Algorithm::ALL.iter().flat_map(both).map(solver)
}

fn ring(text: &str) -> AnyRing {
    text.parse().unwrap()
}

fn matrix(ring: &AnyRing, entries: &[&str]) -> Matrix<AnyElement> {
    let entries: Vec<_> = entries.iter().map(|text| ring.parse(text).unwrap()).collect();
    Matrix::from_vec(entries.len().isqrt(), entries).unwrap()
}

/// A minor by the definition, along its first row.
fn minor<R: Ring>(
    ring: &R,
    a: &Matrix<R::Element>,
    rows: &[usize],
    columns: &[usize],
) -> R::Element {
    let Some((&i, below)) = rows.split_first() else { return ring.one() };
    (0..columns.len()).fold(ring.zero(), |sum, k| {
        let others = [&columns[..k], &columns[k + 1..]].concat();
        let term = ring.mul(&a[(i, columns[k])], &minor(ring, a, below, &others));
        if k % 2 == 0 { ring.add(&sum, &term) } else { ring.sub(&sum, &term) }
    })
}

/// The results by their definitions.
struct Truth<E> {
    charpoly: Vec<E>,
    det: E,
    adjugate: Matrix<E>,
}

impl<E: Clone> Truth<E> {
    fn of<R: Ring<Element = E>>(ring: &R, a: &Matrix<E>) -> Self {
        let n = a.n();
        let subset = |set: usize| Vec::from_iter((0..n).filter(|k| set >> k & 1 == 1));
        let signed = |k: usize, x: E| if k % 2 == 1 { ring.sub(&ring.zero(), &x) } else { x };
        let (mut charpoly, all) = (vec![ring.zero(); n + 1], (1 << n) - 1);
        for rows in (0..=all).map(subset) {
            let (k, principal) = (rows.len(), minor(ring, a, &rows, &rows));
            charpoly[n - k] = ring.add(&charpoly[n - k], &signed(k, principal));
        }
        let cofactor = |i: usize, j: usize| {
            signed(i + j, minor(ring, a, &subset(all ^ 1 << j), &subset(all ^ 1 << i)))
        };
        Self {
            det: signed(n, charpoly[0].clone()),
            charpoly,
            adjugate: Matrix::from_fn(n, cofactor),
        }
    }

    /// Each result of the job beside its true value.
    fn pairs<'a>(&'a self, job: Job, outcome: &'a Outcome<E>) -> Vec<(&'a E, &'a E)> {
        let (mut found, mut wanted) = (Vec::new(), Vec::new());
        found.extend(outcome.charpoly.iter().flat_map(|p| p.coefficients()));
        found.extend(outcome.det.iter().chain(outcome.adjugate.iter().flat_map(Matrix::entries)));
        let has = |part| job == part || job == Job::All;
        wanted.extend(self.charpoly.iter().filter(|_| has(Job::Charpoly)));
        wanted.extend(has(Job::Det).then_some(&self.det));
        wanted.extend(self.adjugate.entries().iter().filter(|_| has(Job::Adjugate)));
        assert_eq!(found.len(), wanted.len());
        found.into_iter().zip(wanted).collect()
    }
}

/// Dense, sparse and singular matrices that are not symmetric, of up to this size.
fn shapes<R: Ring>(
    ring: &R,
    n: usize,
    mut draw: impl FnMut() -> R::Element,
) -> Vec<Matrix<R::Element>> {
    let mut matrices = Vec::from_iter([0, 1, 2, 3, n].map(|n| Matrix::from_fn(n, |_, _| draw())));
    let patterns: [fn(usize, usize) -> bool; 4] = [
        |i, j| (i + 2 * j) % 3 == 1,
        |i, j| i < j,
        |i, j| i / 2 <= j / 2,
        |i, j| i == j + 2 || i + j == 1,
    ];
    for filled in patterns {
        matrices.push(Matrix::from_fn(n, |i, j| if filled(i, j) { draw() } else { ring.zero() }));
    }
    // The first columns are equal, for ranks n - 1 and n - 2.
    for equal in [1, 2] {
        let a = Matrix::from_fn(n, |_, _| draw());
        matrices.push(Matrix::from_fn(n, |i, j| a[(i, j.max(equal))].clone()));
    }
    matrices
}
