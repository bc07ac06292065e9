//! The hash by which a shard names its matrix, as `docs/shards.md` lays it down.

use sha2::{Digest, Sha256};

use crate::multimodular::{Input, Integers};
use crate::types::Integer;

/// Up to so many rows, a sparse matrix has the hash of its dense form.
const DENSE_ROWS: usize = 20_000;
/// Added to n in the hash of a larger one. No dense matrix has so many rows.
const LISTED: u64 = 1 << 63;

pub(super) fn of(a: &Input) -> [u8; 32] {
    let (n, mut hash) = (a.n, Sha256::new());
    match a.as_sparse() {
        None => {
            hash.update((n as u64).to_le_bytes());
            (0..n * n).for_each(|at| entry(&mut hash, a.entries(), at));
        }
        Some(a) if n <= DENSE_ROWS => {
            hash.update((n as u64).to_le_bytes());
            let mut done = 0;
            for (i, j, at) in a.places() {
                zeros(&mut hash, i * n + j - done);
                entry(&mut hash, &a.entries, at);
                done = i * n + j + 1;
            }
            zeros(&mut hash, n * n - done);
        }
        Some(a) => {
            hash.update((LISTED + n as u64).to_le_bytes());
            for (i, j, at) in a.places() {
                [i, j].iter().for_each(|&index| hash.update((index as u64).to_le_bytes()));
                entry(&mut hash, &a.entries, at);
            }
        }
    }
    hash.finalize().into()
}

#[inline]
fn entry(hash: &mut Sha256, entries: &Integers, at: usize) {
    let mut put = |negative: bool, magnitude: &[u8]| {
        hash.update((2 * magnitude.len() as u64 + u64::from(negative)).to_le_bytes());
        hash.update(magnitude);
    };
    match entries {
        Integers::Words(words) => {
            let size = words[at].unsigned_abs();
            put(words[at] < 0, &size.to_le_bytes()[..8 - size.leading_zeros() as usize / 8]);
        }
        Integers::Big(values) => {
            let x = Integer(values[at].clone());
            put(x.is_negative(), &x.magnitude_bytes());
        }
    }
}

/// So many entries 0, each of which is eight bytes 0.
fn zeros(hash: &mut Sha256, count: usize) {
    const RUN: usize = 512;
    for done in (0..count).step_by(RUN) {
        hash.update(&[0; 8 * RUN][..8 * RUN.min(count - done)]);
    }
}
