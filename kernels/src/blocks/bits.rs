//! Modulo 2: packed rows, and tables of their sums (the method of the four Russians).

use super::runs::lanes;
use super::{View, ViewMut};
use crate::backend::dispatch;
use crate::{Buffer, Kernels};

/// 512 columns of a row. Column 32 s + l is bit s of lane l, so packing moves nothing across lanes.
type Line = [u16; LANES];
const LANES: usize = 32;
const COLUMNS: usize = 16 * LANES;
/// The rows of B whose sums make a table.
const GROUP: usize = 4;

/// For each 512 columns and each four rows of B, all sums of those rows.
pub(super) struct Tables {
    rows: usize,
    columns: usize,
    sums: Buffer<[Line; 1 << GROUP]>,
}

#[inline(always)]
fn xor(mut x: Line, y: &Line) -> Line {
    for lane in 0..LANES {
        x[lane] ^= y[lane];
    }
    x
}

impl Tables {
    pub fn new(kernels: Kernels, b: View) -> Self {
        let (rows, columns, groups) = (b.rows(), b.columns(), b.rows().div_ceil(GROUP));
        let mut sums = Buffer::<[Line; 1 << GROUP]>::zeros(groups * columns.div_ceil(COLUMNS));
        dispatch!(kernels, |_s| {
            for i in 0..if columns == 0 { 0 } else { rows } {
                for (block, entries) in b.line::<u16>(i).chunks(COLUMNS).enumerate() {
                    let (whole, rest) = entries.as_chunks::<LANES>();
                    let mut line = [0; LANES];
                    line[..rest.len()].copy_from_slice(rest);
                    for entries in whole.iter().rev() {
                        for lane in 0..LANES {
                            line[lane] = line[lane] << 1 | entries[lane];
                        }
                    }
                    let (table, bit) = (&mut sums[block * groups + i / GROUP], 1 << (i % GROUP));
                    for below in 0..bit {
                        table[bit + below] = xor(line, &table[below]);
                    }
                }
            }
        });
        Self { rows, columns, sums }
    }

    /// C += A B, none of them empty.
    pub fn mul_add(&self, kernels: Kernels, mut c: ViewMut, a: View) {
        assert_eq!((a.columns(), c.columns()), (self.rows, self.columns));
        let groups = self.rows.div_ceil(GROUP);
        let mut indices = vec![0u8; a.rows() * groups];
        dispatch!(kernels, |_s| {
            for (i, indices) in indices.chunks_exact_mut(groups).enumerate() {
                let (whole, rest) = a.line::<u16>(i).as_chunks::<GROUP>();
                indices[groups - 1] = rest.iter().rfold(0, |index, &x| index << 1 | x as u8);
                for (to, &x) in indices.iter_mut().zip(whole) {
                    let word = u64::from(x[0]) | u64::from(x[1]) << 16;
                    let word = word | u64::from(x[2]) << 32 | u64::from(x[3]) << 48;
                    let word = word | word >> 15;
                    *to = (word | word >> 30) as u8;
                }
            }
        });
        // With both loops in one function, the compiler would keep the sums in scalars.
        let mut sums = vec![[0; LANES]; a.rows()];
        for (block, tables) in self.sums.chunks_exact(groups).enumerate() {
            dispatch!(kernels, |_s| {
                for (sum, indices) in sums.iter_mut().zip(indices.chunks_exact(groups)) {
                    *sum = look_up(tables, indices);
                }
            });
            let columns = block * COLUMNS..self.columns.min((block + 1) * COLUMNS);
            dispatch!(kernels, |_s| {
                for (i, sum) in sums.iter().enumerate() {
                    add_row(&mut c.line_mut(i)[columns.clone()], sum);
                }
            });
        }
    }
}

#[inline(always)]
fn look_up(tables: &[[Line; 1 << GROUP]], indices: &[u8]) -> Line {
    let mut sum = [0u64; LANES / 4];
    for (table, &index) in tables.iter().zip(indices) {
        let line: [u64; LANES / 4] = bytemuck::cast(table[usize::from(index) % (1 << GROUP)]);
        sum = lanes(|j| sum[j] ^ line[j]);
    }
    bytemuck::cast(sum)
}

#[inline(always)]
fn add_row(row: &mut [u16], sum: &Line) {
    let (whole, rest) = row.as_chunks_mut::<LANES>();
    for (bit, entries) in whole.iter_mut().enumerate() {
        *entries = lanes(|j| entries[j] ^ sum[j] >> (bit % 16) & 1);
    }
    let bit = whole.len() % 16;
    rest.iter_mut().zip(sum).for_each(|(to, bits)| *to ^= bits >> bit & 1);
}
