//! Algorithms over any ring, as the literature writes them.

pub(crate) mod preparata_sarwate;
