//! All results up to n = 4, by expansion in 2 x 2 minors.
#![allow(clippy::needless_range_loop)] // Constant bounds unroll.

use super::Values;
use super::word::{Word, Wrapping};
use crate::types::Job;

/// Room for the values of any job.
type Room<const L: usize, const N: usize> = [[[Word<L>; N]; N]; 4];

#[inline(always)]
pub(crate) fn room<const L: usize, const N: usize>() -> Room<L, N> {
    [[[Word::ZERO; N]; N]; 4]
}

/// The minor of rows i, j and columns k, l.
#[inline(always)]
fn minor<W: Wrapping, const N: usize>(a: &[[W; N]; N], [i, j, k, l]: [usize; 4]) -> W {
    a[i][k].times(a[j][l]).minus(a[i][l].times(a[j][k]))
}

/// A matrix, and for N = 4 the minors of its upper and of its lower two rows.
struct Minors<'a, W, const N: usize> {
    a: &'a [[W; N]; N],
    halves: [[W; 6]; 2],
}

/// The pairs of four columns. Those at k and at 5 - k are complements.
const PAIRS: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];

/// For each column, the three others, each with the place in `PAIRS` of the remaining two.
const OTHERS: [[(usize, usize); 3]; 4] = [
    [(1, 5), (2, 4), (3, 3)],
    [(0, 5), (2, 2), (3, 1)],
    [(0, 4), (1, 2), (3, 0)],
    [(0, 3), (1, 1), (2, 0)],
];

/// A loop to a bound of at most 6. For a short word `W` it is written out, so that every index is
/// a constant.
macro_rules! unrolled {
    ($i:ident < $end:expr => $body:expr) => {
        if const { size_of::<W>() <= 16 } {
            unrolled!($i < $end => $body; 0 1 2 3 4 5)
        } else {
            for $i in 0..$end {
                $body
            }
        }
    };
    ($i:ident < $end:expr => $body:expr; $($index:literal)*) => {{
        $(let $i: usize = $index; if $i < $end { $body })*
    }};
}

impl<'a, W: Wrapping, const N: usize> Minors<'a, W, N> {
    #[inline(always)]
    fn new(a: &'a [[W; N]; N]) -> Self {
        let mut halves = [[W::ZERO; 6]; 2];
        if N == 4 {
            unrolled!(pair < 6 => {
                let [k, l] = PAIRS[pair];
                halves[0][pair] = minor(a, [0, 1, k, l]);
                halves[1][pair] = minor(a, [2, 3, k, l]);
            });
        }
        Self { a, halves }
    }

    #[inline(always)]
    fn cofactor(&self, i: usize, j: usize) -> W {
        let a = self.a;
        let unsigned = match N {
            1 => W::ONE,
            2 => a[1 - i][1 - j],
            3 => return minor(a, [(i + 1) % 3, (i + 2) % 3, (j + 1) % 3, (j + 2) % 3]),
            _ => {
                let (row, half) = (&a[i ^ 1], &self.halves[1 - i / 2]);
                let [(k, x), (l, y), (m, z)] = OTHERS[j];
                let outer = row[k].times(half[x]).plus_product(row[m], half[z]);
                outer.minus(row[l].times(half[y]))
            }
        };
        if (i + j).is_multiple_of(2) { unsigned } else { unsigned.negated() }
    }

    #[inline(always)]
    fn det(&self) -> W {
        let mut sums = [W::ZERO; 2];
        if N == 4 {
            let [upper, lower] = &self.halves;
            unrolled!(pair < 6 => {
                let sum = &mut sums[usize::from(pair % 3 == 1)];
                *sum = sum.plus_product(upper[pair], lower[5 - pair]);
            });
        } else {
            unrolled!(j < N => sums[0] = sums[0].plus_product(self.a[0][j], self.cofactor(0, j)));
        }
        sums[0].minus(sums[1])
    }

    /// The sum of the principal minors of size k.
    #[inline(always)]
    fn principal(&self, k: usize) -> W {
        let mut sum = W::ZERO;
        match k {
            0 => sum = W::ONE,
            1 => unrolled!(i < N => sum = sum.plus(self.a[i][i])),
            _ if k == N => sum = self.det(),
            _ if k + 1 == N => unrolled!(i < N => sum = sum.plus(self.cofactor(i, i))),
            _ => unrolled!(pair < 6 => {
                let [i, j] = PAIRS[pair];
                sum = sum.plus(minor(self.a, [i, j, i, j]));
            }),
        }
        sum
    }
}

/// The job's values for the N x N matrix with these entries, for 1 <= N <= 4.
#[inline(always)]
pub(crate) fn solve<'a, const L: usize, const N: usize>(
    job: Job,
    entries: &[impl Copy + Into<i128>],
    room: &'a mut Room<L, N>,
) -> Values<'a> {
    let values = &mut room.as_flattened_mut().as_flattened_mut()[..super::values(job, N)];
    let mut a = [[Word::ZERO; N]; N];
    for (word, &x) in a.as_flattened_mut().iter_mut().zip(entries) {
        *word = Word::from_signed(x.into());
    }
    evaluate(job, &a, values);
    Values::new(values)
}

#[inline(always)]
fn evaluate<W: Wrapping, const N: usize>(job: Job, a: &[[W; N]; N], values: &mut [W]) {
    let minors = Minors::new(a);
    let (charpoly, det, adjugate) = super::parts(job, N, values);
    if job.has_charpoly() {
        unrolled!(k < N + 1 => {
            let sum = minors.principal(k);
            charpoly[N - k] = if k.is_multiple_of(2) { sum } else { sum.negated() };
        });
    }
    if job.has_det() {
        det[0] = minors.det();
    }
    if job.has_adjugate() {
        unrolled!(i < N => unrolled!(j < N => adjugate[j * N + i] = minors.cofactor(i, j)));
    }
}
