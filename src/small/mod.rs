//! Small matrices in machine words and by formulas, singly and in batches: no primes for most, no
//! threads, and no allocation beyond the results.

mod across;
pub(crate) mod batch;
pub(crate) mod formulas;
pub(crate) mod words;
