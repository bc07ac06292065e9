//! The memory that may be used, and what values take of it. Sizes are bytes, as floats: an
//! estimate may be far beyond any integer type.

use super::limits::{Headroom, resident_limit};
use crate::types::{Error, Integer, Rational};

/// Any machine has this much, so smaller needs are met without asking the system.
pub(crate) const ASSURED: f64 = (16 << 20) as f64;
/// What is granted unasked under `ulimit`, which may leave next to nothing.
const TRIFLE: f64 = (1 << 20) as f64;

/// Whether a need is met without asking the system.
#[inline]
pub(crate) fn is_assured(needed: f64) -> bool {
    needed <= TRIFLE || needed <= ASSURED && !Headroom::is_limited()
}

/// The limit that the caller set, or else the machine's; and in either case what `ulimit` leaves.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Allowance(pub Option<u64>);

impl Allowance {
    /// A limit that decides rightly on any need up to this one.
    #[inline]
    pub fn for_need(self, needed: f64) -> f64 {
        match self.0 {
            Some(limit) if is_assured(needed) => limit as f64,
            None if needed <= TRIFLE => TRIFLE,
            None if is_assured(needed) => ASSURED,
            _ => self.limit(),
        }
    }

    #[cold]
    fn limit(self) -> f64 {
        let limits = [self.0.or_else(resident_limit), Headroom::now().bytes()];
        let least = limits.into_iter().flatten().fold(isize::MAX as u64, u64::min);
        // A trifle is granted unasked, so asking must not refuse it.
        self.0.map_or(TRIFLE, |given| TRIFLE.min(given as f64)).max(least as f64)
    }

    #[inline]
    pub fn admit(self, needed: f64) -> Result<(), Error> {
        let limit = self.for_need(needed);
        if needed <= limit { Ok(()) } else { Err(refusal(needed, limit)) }
    }
}

pub(crate) fn refusal(needed: f64, limit: f64) -> Error {
    Error::Memory { needed: needed.ceil() as u64, limit: limit as u64 }
}

/// What an integer of this length takes beside itself, with its spare words and the allocator's.
#[inline]
pub(crate) fn heap(bits: f64) -> f64 {
    if bits <= 128.0 { 0.0 } else { bits / 8.0 * 1.125 + 48.0 }
}

/// All that an integer of this length takes.
#[inline]
pub(crate) fn integer(bits: f64) -> f64 {
    size_of::<Integer>() as f64 + heap(bits)
}

/// What a fraction takes beside itself.
pub(crate) fn fraction_heap(x: &Rational) -> f64 {
    heap(x.numerator().bits() as f64) + heap(x.denominator().bits() as f64)
}
