//! Formats that give the place of each entry.

mod market;
mod sms;
mod sparse;

pub(super) use market::{is_banner, read as read_matrix_market};
pub(super) use sms::{is_header as is_sms_header, read as read_sms};
pub(super) use sparse::{Repeats, Sparse, negated};
