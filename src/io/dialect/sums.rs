//! Long sums. gp and Python recurse once for each term, and give up near 20,000 and 3,000 terms.

use std::fmt::Display;
use std::io::{self, Write};

use crate::types::Written;

/// The most terms that are written as one sum.
pub(in crate::io) const MOST_TERMS: usize = 1000;
/// A longer sum is put in parentheses of so many terms, and those again.
const GROUP: usize = 100;

/// How long a sum a system reads.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Length {
    Limited,
    Any,
}

impl Length {
    /// The same sum, in parentheses if it is too long. Each sign in it must start a term.
    pub fn limit(self, sum: String) -> String {
        let signs = || sum.match_indices(['+', '-']).map(|(at, _)| at).filter(|&at| at > 0);
        if self == Self::Any || signs().count() < MOST_TERMS {
            return sum;
        }
        let cuts = signs().skip(GROUP - 1).step_by(GROUP);
        let cuts: Vec<_> = [0].into_iter().chain(cuts).chain([sum.len()]).collect();
        let group = |cut: &[usize]| format!("({})", sum[cut[0]..cut[1]].trim_start_matches('+'));
        let mut groups: Vec<_> = cuts.windows(2).map(group).collect();
        while groups.len() > GROUP {
            groups = groups.chunks(GROUP).map(|part| format!("({})", part.join("+"))).collect();
        }
        groups.join("+")
    }
}

/// Writes `x^2 - 5*x - 1`, or a long polynomial as `(..)*x^200 + (..)*x^100 + (..)`.
pub(super) fn write_polynomial<T: Display>(
    coefficients: &[T],
    x: &str,
    out: &mut impl Write,
) -> io::Result<()> {
    if coefficients.len() <= MOST_TERMS {
        return write!(out, "{}", Written(coefficients, x));
    }
    coefficients.chunks(GROUP).enumerate().rev().try_for_each(|(k, part)| match k {
        0 => write!(out, "({})", Written(part, x)),
        _ => write!(out, "({})*{x}^{} + ", Written(part, x), k * GROUP),
    })
}
