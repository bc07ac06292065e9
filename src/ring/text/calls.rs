//! Telling `E(3)`, `x(1)` and `m(t)` from the product `t(t+1)`.
//!
//! Nobody writes a parenthesis around a lone factor, so after a name it holds an argument or a
//! subscript. Whether the ring has that name plays no part.

use super::expression::{digits, name_length};
use super::{Fault, quote};

/// The one function that is evaluated: PARI's residue `Mod(a, m)`.
pub(super) const RESIDUE: &str = "Mod";

/// A parenthesis that is still open.
struct Open {
    /// Where the name before it starts.
    name: Option<usize>,
    has_sum: bool,
    has_comma: bool,
}

/// The first call or subscript to end in a text, with its name.
pub(crate) fn first_call(text: &str) -> Option<&str> {
    if !text.contains('(') {
        return None;
    }
    let (mut open, mut at) = (Vec::<Open>::new(), 0);
    let (mut name, mut after_operand) = (None, false);
    while let Some(c) = text[at..].chars().next() {
        let (start, rest) = (at, &text[at..]);
        at += token_length(rest, c);
        match (c, open.last_mut()) {
            _ if c.is_whitespace() => continue,
            ('(', _) => open.push(Open { name, has_sum: false, has_comma: false }),
            ('+' | '-' | '−', Some(inner)) => inner.has_sum |= after_operand,
            (',', Some(inner)) => inner.has_comma = true,
            (')', _) => match open.pop()? {
                Open { name: Some(name), has_sum, has_comma } if has_comma || !has_sum => {
                    return Some(&text[name..at]);
                }
                inner => {
                    if let Some(outer) = open.last_mut() {
                        outer.has_sum |= inner.has_sum;
                    }
                }
            },
            _ => {}
        }
        name = (c.is_alphabetic() && &text[start..at] != RESIDUE).then_some(start);
        after_operand = c.is_alphanumeric() || matches!(c, '.' | ')' | '[');
    }
    None
}

/// The length of the name, number or ball that a text starts with, or else of its first character.
fn token_length(text: &str, first: char) -> usize {
    match first {
        '[' => text.find(']').map_or(text.len(), |end| end + 1),
        '0'..='9' | '.' => {
            let after = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
            let exponent = after.strip_prefix(['e', 'E', 'D']);
            let exponent = exponent.map(|rest| rest.strip_prefix(['+', '-', '−']).unwrap_or(rest));
            match exponent.filter(|rest| digits(rest) > 0) {
                Some(rest) => text.len() - rest.len() + digits(rest),
                None => text.len() - after.len(),
            }
        }
        _ => name_length(text).max(first.len_utf8()),
    }
}

/// What a message says after it has quoted a call.
pub(crate) const NOT_EVALUATED: &str = "a call or a subscript, which is not evaluated; \
                                        put a name of its own in its place, or write * for a product";

pub(super) fn refuse(text: &str) -> Result<(), Fault> {
    match first_call(text) {
        None => Ok(()),
        Some(call) if call == text => Err(format!("is {NOT_EVALUATED}")),
        Some(call) => Err(format!("has {}, {NOT_EVALUATED}", quote(call))),
    }
}
