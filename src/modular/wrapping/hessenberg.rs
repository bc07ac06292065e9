//! The characteristic polynomial by a similarity to Hessenberg form, in n³ products.

use super::word::{Pivot, Word, Wrapping, add_multiple, swap_rows};

/// The room that [`charpoly`] needs: the polynomials of all leading blocks.
pub(super) const fn room(n: usize) -> usize {
    (n + 1) * (n + 2) / 2
}

/// Destroys the matrix, and leaves the n + 1 coefficients at the end of `room`.
#[inline(never)]
pub(super) fn charpoly<const L: usize>(n: usize, a: &mut [Word<L>], room: &mut [Word<L>]) {
    for k in 1..n - 1 {
        clear_column(n, a, k, &mut room[..n - k - 1]);
    }
    // p_(k+1) = x p_k - the sum over i <= k of h_ik h_(i+1,i) ... h_(k,k-1) p_i.
    let start = |k: usize| k * (k + 1) / 2;
    room[0] = Word::ONE;
    for k in 0..n {
        let (known, next) = room.split_at_mut(start(k + 1));
        next[0] = Word::ZERO;
        next[1..k + 2].copy_from_slice(&known[start(k)..]);
        let mut chain = Word::ONE.negated();
        for i in (0..=k).rev() {
            add_multiple(&mut next[..=i], chain.times(a[i * n + k]), &known[start(i)..]);
            if i > 0 {
                chain = chain.times(a[i * n + i - 1]);
            }
        }
    }
}

/// Clears column k - 1 below row k. The zeros are not written.
#[inline(always)]
fn clear_column<const L: usize>(n: usize, a: &mut [Word<L>], k: usize, factors: &mut [Word<L>]) {
    let Some((place, pivot)) = Pivot::among((k..n).map(|i| a[i * n + k - 1])) else { return };
    if place != 0 {
        swap_rows(a, n, k, k + place);
        (0..n).for_each(|i| a.swap(i * n + k, i * n + k + place));
    }
    let (upper, lower) = a.split_at_mut((k + 1) * n);
    for (i, m) in factors.iter_mut().enumerate() {
        let row = &mut lower[i * n..][k - 1..n];
        *m = pivot.cancelling(row[0]);
        add_multiple(&mut row[1..], *m, &upper[k * n + k..]);
    }
    for i in 0..n {
        let row = &mut a[i * n..][k..n];
        let terms = row[1..].iter().zip(&*factors);
        row[0] = row[0].minus(terms.fold(Word::ZERO, |sum, (&x, &m)| sum.plus_product(x, m)));
    }
}
