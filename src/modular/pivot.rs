//! One choice of pivot for all lanes.

use leverrier_kernels::lanes::Lanes;

/// The first of the entries that is non-zero in the most `alive` lanes, which are then cut down to
/// those. `None` if all entries vanish in all of them.
#[inline]
pub(super) fn choose<'a>(
    entries: impl Iterator<Item = &'a Lanes>,
    alive: &mut u8,
) -> Option<usize> {
    let (mut best, mut kept) = (None, 0u8);
    for (i, entry) in entries.enumerate() {
        let mask = entry.nonzero() & *alive;
        if mask == *alive {
            return Some(i);
        }
        if mask.count_ones() > kept.count_ones() {
            (best, kept) = (Some(i), mask);
        }
    }
    if best.is_some() {
        *alive = kept;
    }
    best
}
