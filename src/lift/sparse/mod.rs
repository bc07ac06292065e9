//! Sparse matrices over Q and Z/m. `docs/sparse.md` has the methods and their proofs.

mod dense;
pub(crate) mod modular;
mod per_prime;
pub(crate) mod rational;

use crate::runtime::Context;
use crate::types::{Algorithm, Stats};

fn stats(context: Context, algorithm: Algorithm, primes: usize) -> Stats {
    let (isa, threads) = (context.kernels.name(), context.threads);
    Stats { algorithm: algorithm.name(), isa, primes, threads }
}
