//! The known-answer check that a back end passes before its first use.

use crate::Kernels;
use crate::lanes::{Lanes, Moduli};
use crate::tiles::{Grid, Mode, Modulus, Word};
use crate::tiny::{GROUP, Group};

pub(crate) fn passes(kernels: Kernels) -> bool {
    let _mode = crate::DefaultMode::enter();
    product_is_right::<i16>(kernels, 8191)
        && product_is_right::<f64>(kernels, 8_388_593)
        && inverses_are_right(kernels)
        && polynomials_are_right(kernels)
}

/// Compares a product with residues near ±p/2, and its trace, with plain integer arithmetic.
fn product_is_right<W: Word>(kernels: Kernels, p: i64) -> bool {
    const N: usize = 9;
    let Some(modulus) = Modulus::<W>::new(kernels, p as u64) else {
        return true;
    };
    let entry = |i: usize, j: usize| (p / 2 - (7 * i + j * j) as i64) * [1, -1, 1][(i + j) % 3];
    let a = Grid::from_fn(N, N, |i, j| W::from_i64(entry(i, j)));
    let mut square = Grid::zeros(N, N);
    modulus.multiply(&mut square, &a, &modulus.pack(&a), Mode::default());
    let wanted = |i, j| (0..N).map(|k| entry(i, k) * entry(k, j)).sum::<i64>();
    let trace: i64 = (0..N).map(|i| wanted(i, i)).sum();
    (0..N * N).all(|k| (square.row(k / N)[k % N].to_i64() - wanted(k / N, k % N)) % p == 0)
        && (modulus.dot(&a, &a.transposed()) - trace) % p == 0
}

fn inverses_are_right(kernels: Kernels) -> bool {
    const X: i64 = 1_000_003;
    let primes = [5, 7, 8191, 65_521, 8_388_593, 16_777_213, 33_554_383, 33_554_393];
    let inverses = Moduli::new(kernels, primes).inverse(&Lanes::splat(X as f64));
    primes.iter().zip(inverses.0).all(|(&p, y)| (X * y as i64 - 1) % p as i64 == 0)
}

fn polynomials_are_right(kernels: Kernels) -> bool {
    let (mut group, lane) = (Group::new(kernels, 3), GROUP - 1);
    group.set(lane, [100_000, 0, 0, 5, -200_000, 0, 7, 9, 300_000].into_iter());
    let wanted = [6_000_000_000_000_000, -50_000_000_000, -200_000, 1];
    group.solve_32();
    let narrow = group.charpoly(lane).eq(wanted.map(|c: i64| i64::from(c as i32)));
    group.solve_64(GROUP);
    narrow && group.charpoly(lane).eq(wanted)
}
