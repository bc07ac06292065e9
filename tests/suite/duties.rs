//! The integer matrices that each algorithm must solve when it is forced. It may refuse others.

use leverrier::{Algorithm, Integer, Job, Matrix};

use crate::oracle::Seeded;

/// What decides the duties, found without the library's engines.
pub struct Traits {
    n: usize,
    bits: usize,
    /// At most the degree of the minimal polynomial, and nearly always that.
    degree: usize,
    is_reducible: bool,
    /// Whether a prime that the engines try first divides an entry.
    is_unlucky: bool,
}

impl Traits {
    pub fn of(a: &Matrix<Integer>) -> Self {
        let is_unlucky = |x: &Integer| {
            !x.is_zero() && [16_777_213, 33_554_393].into_iter().any(|p| residue(x, p) == 0)
        };
        Self {
            n: a.n(),
            bits: a.entries().iter().map(Integer::bits).max().unwrap_or(0),
            degree: krylov_rank(a),
            is_reducible: is_reducible(a),
            is_unlucky: a.entries().iter().any(is_unlucky),
        }
    }

    pub fn must_solve(&self, algorithm: Algorithm, job: Job) -> bool {
        use Algorithm::*;
        let Self { n, bits, degree, is_reducible, is_unlucky } = *self;
        let by_polynomial = matches!(job, Job::Charpoly | Job::Det);
        match algorithm {
            _ if n == 0 => true,
            Householder | PreconditionedLu | Blocks => false,
            Cofactor => n <= 16,
            Bareiss | Lu | SparseLu => !matches!(job, Job::Charpoly | Job::All),
            Dixon => job == Job::Det,
            Danilevsky | Hessenberg | ShortAnswer | Lanczos => by_polynomial,
            // There are at most n - degree + 1 invariant factors, and a block has 16 vectors.
            BlockMoments => by_polynomial && n - degree < 16 && !is_unlucky,
            Wiedemann => by_polynomial && degree == n && bits <= 26,
            MinimalPolynomial => by_polynomial && n <= 64 && !is_unlucky,
            Components => by_polynomial && is_reducible,
            Segments => bits > 256 && (n > 4 || n > 1 && by_polynomial),
            Wrapping => n <= 32 && bits < 128 && n * (bits + 3) < 510,
            // An algorithm with no line above takes everything.
            _ => true,
        }
    }
}

fn residue(x: &Integer, p: u64) -> u64 {
    let size = x.magnitude_bytes().iter().rev().fold(0, |high, &b| (high << 8 | u64::from(b)) % p);
    if x.is_negative() { (p - size) % p } else { size }
}

/// The dimension of the span of v, A v, A² v, ... for a random v, modulo a prime.
fn krylov_rank(a: &Matrix<Integer>) -> usize {
    const P: u64 = (1 << 31) - 1;
    let (a, mut random) = (a.map(|x| residue(x, P)), Seeded(99));
    let mut v: Vec<u64> = (0..a.n()).map(|_| random.below(P as usize) as u64).collect();
    let mut basis: Vec<(usize, Vec<u64>)> = Vec::new();
    loop {
        for (pivot, b) in &basis {
            let (scale, factor) = (b[*pivot], P - v[*pivot]);
            v.iter_mut().zip(b).for_each(|(x, y)| *x = (*x * scale + factor * y) % P);
        }
        let Some(pivot) = v.iter().position(|&x| x != 0) else { return basis.len() };
        let dot = |row: &[u64]| row.iter().zip(&v).fold(0, |sum, (x, y)| (sum + x * y) % P);
        let next = a.rows().map(dot).collect();
        basis.push((pivot, std::mem::replace(&mut v, next)));
    }
}

/// Whether some vertex of the matrix's graph does not reach another, by Warshall's algorithm.
fn is_reducible(a: &Matrix<Integer>) -> bool {
    let n = a.n();
    let mut reaches = Matrix::from_fn(n, |i, j| i == j || !a[(i, j)].is_zero());
    for k in 0..n {
        reaches = Matrix::from_fn(n, |i, j| reaches[(i, j)] || reaches[(i, k)] && reaches[(k, j)]);
    }
    reaches.entries().contains(&false)
}
