//! The symbolic elimination: the supernodes that given pivots make, and their rows.

use leverrier_kernels::lanes::supernodal::WIDEST;

use super::{Lists, NONE};
use crate::runtime::Control;
use crate::types::Error;

/// The supernodes so far.
pub(super) struct Fill {
    /// The first pivot of each, and then the first that is in none.
    pub firsts: Vec<u32>,
    /// For each triangle, the rows of each: its own pivots, and then the others, ascending.
    pub rows: Vec<Lists<u32>>,
}

/// In one triangle, the supernodes by their first row that is not yet a pivot.
struct Waiting {
    heads: Vec<u32>,
    next: Vec<u32>,
    /// Where that row stands among each supernode's rows.
    cursors: Vec<u32>,
}

impl Waiting {
    fn file(&mut self, rows: &Lists<u32>, node: usize, cursor: u32) {
        self.cursors[node] = cursor;
        if let Some(&row) = rows.get(node).get(cursor as usize) {
            self.next[node] = std::mem::replace(&mut self.heads[row as usize], node as u32);
        }
    }
}

impl Fill {
    /// For the first `sparse` pivots of a matrix whose triangles have these rows in each column.
    ///
    /// Column k of a triangle has the rows of the matrix, and those of every supernode that has row
    /// k in the other triangle. The latest supernode is *open*: pivot k may still join it.
    pub fn new(
        control: &Control,
        columns: &[Lists<(u32, usize)>],
        sparse: usize,
    ) -> Result<Self, Error> {
        let (n, last) = (columns[0].len(), columns.len() - 1);
        let mut fill =
            Self { firsts: vec![0], rows: columns.iter().map(|_| Lists::new()).collect() };
        let waiting = |_| Waiting {
            heads: vec![NONE; n],
            next: vec![NONE; sparse],
            cursors: vec![0; sparse],
        };
        let mut waiting: Vec<_> = columns.iter().map(waiting).collect();
        let (mut open, mut new): ([Vec<u32>; 2], [Vec<u32>; 2]) = Default::default();
        let mut marks = [vec![NONE; n], vec![NONE; n * last]];
        for k in 0..sparse as u32 {
            control.check()?;
            let first = fill.firsts[fill.firsts.len() - 1];
            let reaches = [0, last].map(|t| open[t].first() == Some(&k));
            for t in 0..=last {
                let (new, marks, other) = (&mut new[t], &mut marks[t], last - t);
                new.clear();
                marks[k as usize] = k;
                let mut add = |row: u32| {
                    if std::mem::replace(&mut marks[row as usize], k) != k {
                        new.push(row);
                    }
                };
                if reaches[other] {
                    open[t].iter().for_each(|&row| add(row));
                }
                columns[t].get(k as usize).iter().for_each(|entry| add(entry.0));
                let mut node = waiting[other].heads[k as usize] as usize;
                while node != NONE as usize {
                    // The open supernode already has the rows of those that reach it.
                    let previous =
                        fill.rows[other].get(node)[waiting[other].cursors[node] as usize - 1];
                    if !reaches[other] || previous < first {
                        let rows = &fill.rows[t].get(node)[waiting[t].cursors[node] as usize..];
                        rows.iter().for_each(|&row| add(row));
                    }
                    node = waiting[other].next[node] as usize;
                }
                new.sort();
            }
            for (waiting, rows) in waiting.iter_mut().zip(&fill.rows) {
                let mut node = waiting.heads[k as usize] as usize;
                while node != NONE as usize {
                    let next = waiting.next[node] as usize;
                    waiting.file(rows, node, waiting.cursors[node] + 1);
                    node = next;
                }
            }
            let lengths = |lists: &[Vec<u32>; 2]| [0, last].map(|t| lists[t].len());
            if k > 0
                && !(reaches == [true; 2]
                    && joins((k - first) as usize, lengths(&open), lengths(&new)))
            {
                fill.close(k, &open);
                for (t, waiting) in waiting.iter_mut().enumerate() {
                    waiting.file(
                        &fill.rows[t],
                        fill.firsts.len() - 2,
                        k - first + u32::from(reaches[t]),
                    );
                }
            }
            std::mem::swap(&mut open, &mut new);
        }
        if sparse > 0 {
            fill.close(sparse as u32, &open);
        }
        Ok(fill)
    }

    fn close(&mut self, end: u32, open: &[Vec<u32>; 2]) {
        let pivots = self.firsts[self.firsts.len() - 1]..end;
        for (rows, open) in self.rows.iter_mut().zip(open) {
            rows.push(pivots.clone().chain(open.iter().copied()));
        }
        self.firsts.push(end);
    }
}

/// Whether a pivot with `new` rows in the two triangles should join a supernode that has the `old`
/// rows, among them the pivot's. Its columns get explicit zeros, and it saves a scattered update.
fn joins(width: usize, old: [usize; 2], new: [usize; 2]) -> bool {
    let ([b, r], [l, u], w) = (old.map(|x| x as f64 - 1.0), new.map(|x| x as f64), width as f64);
    let zeros = w * (l + u - b - r);
    width < WIDEST
        && w * (l * u - b * r) + zeros * (8.0 + w / 2.0) <= 2.0 * b * r + 10.0 * (b + r) + 60.0
}
