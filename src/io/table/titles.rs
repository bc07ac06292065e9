//! Lines above a matrix that are more than a title.

use super::doubts::is_algebraic;
use crate::io::fault::{Result, fault, quote};

/// Refuses a title that multiplies the entries, as MATLAB's `1.0e+03 *` does.
pub(in crate::io) fn check_title(line: usize, title: &str) -> Result<()> {
    let title = title.trim();
    let in_words = title.starts_with("Common") && title.contains("factor");
    if !(in_words || ends_in_product(title) || is_factor(title)) {
        return Ok(());
    }
    let cause = "scales the entries; print them in full, or put # before a mere title";
    Err(fault(line, format!("{} {cause}", quote(title))))
}

fn ends_in_product(title: &str) -> bool {
    let Some(before) = title.strip_suffix(['*', '×', '·', '⋅', '∙']) else { return false };
    let before = before.trim_end();
    before.ends_with(|c: char| c.is_numeric() || c == ')')
        || before.contains('=') && before.ends_with(char::is_alphabetic)
}

/// Whether a title is like `H = 1/2`, `A = 3` or `A = -`, and unlike `n = 3`.
fn is_factor(title: &str) -> bool {
    let (name, value) = title.split_once('=').unwrap_or(("", title));
    let (name, value) = (name.trim(), value.trim());
    let size = value.trim_start_matches(['-', '(', '√', ' ']);
    let is_number = size.starts_with(char::is_numeric) && is_algebraic(value);
    let is_fraction = value.matches('/').count() == 1 || value.contains(['½', '⅓', '¼']);
    let names_matrix =
        name.strip_prefix(['A', 'B', 'M']).is_some_and(|rest| !rest.contains(char::is_alphabetic));
    is_number && (is_fraction || names_matrix) || value == "-" && !name.is_empty()
}
