//! Sums of outer products, in lanes.

use super::product::tile;
use super::{Lanes, Moduli, Panels};
use crate::backend::dispatch;

impl Moduli {
    /// C -= A B', reduced, on the blocks that C stores, with the first `depth` columns of A and B.
    /// C has whole blocks of four columns.
    pub fn sub_outer(&self, c: &mut Panels<Lanes>, [a, b]: [&Panels<Lanes>; 2], depth: usize) {
        dispatch!(self.kernels, |s| for panel in 0..c.count() {
            let stored = c.stored(panel);
            let blocks = c.panel_mut(panel, stored.clone()).as_chunks_mut().0;
            for (j, block) in (stored.start / 4..).zip(blocks) {
                let factors = [(b.panel(j, 0..depth), a.panel(panel, 0..depth))];
                tile(self.on(s), block, factors, self.terms);
            }
        });
    }
}
