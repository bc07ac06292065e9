//! Telling `E(3)`, `x(1)` and `m(t)` from the product `t(t+1)`.
//!
//! Nobody writes a parenthesis around a lone factor, so after a name it holds an argument or a
//! subscript. Whether the ring has that name plays no part.

use super::expression::{MAX_NESTING, digits, name_length};
use super::{Fault, quote};

/// The functions that make the residue of a modulo m: PARI's and Sage's `Mod(a, m)`, and GAP's.
pub(super) const RESIDUES: [&str; 3] = ["Mod", "ZmodnZObj", "ZmodpZObj"];

/// GAP's generator of a finite field, `Z(q)`.
pub(super) const GAP_ROOT: &str = "Z";

/// What programs print for an entry that they lack. No input makes a variable of it by itself.
const MISSING: [&str; 8] = ["nan", "inf", "infinity", "na", "null", "none", "true", "false"];

/// A parenthesis that is still open.
struct Open {
    /// Where the name before it starts.
    name: Option<usize>,
    has_sum: bool,
    has_comma: bool,
}

/// The first call or subscript to end in a text, with its name.
pub(crate) fn first_call(text: &str) -> Option<&str> {
    first_call_but(text, &[])
}

fn first_call_but<'a>(text: &'a str, evaluated: &[&str]) -> Option<&'a str> {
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
        let is_evaluated = |name| RESIDUES.contains(name) || evaluated.contains(name);
        name = (c.is_alphabetic() && !is_evaluated(&&text[start..at])).then_some(start);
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

/// The tokens of a text but for its blanks, each with the text after it.
fn tokens(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let token;
        text = text.trim_start();
        let first = text.chars().next()?;
        // A ball has no names or calls, and an open bracket would be searched to the end.
        (token, text) = text.split_at(if first == '[' { 1 } else { token_length(text, first) });
        Some((token, text))
    })
}

/// The names in a text that can only be variables: those before no parenthesis.
pub(super) fn names(text: &str) -> impl Iterator<Item = &str> {
    let is_variable = |(token, after): &(&str, &str)| {
        token.starts_with(char::is_alphabetic)
            && !after.trim_start().starts_with('(')
            && !MISSING.iter().any(|word| token.eq_ignore_ascii_case(word))
    };
    tokens(text).filter(is_variable).map(|(name, _)| name)
}

pub(super) struct Call<'a> {
    pub name: &'a str,
    pub inside: &'a str,
}

/// Each name with the parentheses after it, in the order in which they close. It stops where they
/// are nested too deeply to be read.
pub(super) fn closed_calls(text: &str) -> Vec<Call<'_>> {
    let (mut calls, mut open, mut previous) = (Vec::new(), Vec::new(), "");
    for (token, after) in tokens(text) {
        if token == "(" {
            open.push((previous, after));
        } else if token == ")"
            && let Some((name, from)) = open.pop()
            && name.starts_with(char::is_alphabetic)
        {
            calls.push(Call { name, inside: &from[..from.len() - after.len() - 1] });
        }
        if open.len() > MAX_NESTING + 1 {
            break;
        }
        previous = token;
    }
    calls
}

/// The parts of a list between the commas outside brackets and quotes, trimmed.
pub(super) fn arguments(list: &str) -> Vec<&str> {
    let (mut depth, mut quoted) = (0, false);
    let divides = |c: char| {
        depth += i64::from(matches!(c, '(' | '[')) - i64::from(matches!(c, ')' | ']'));
        quoted ^= matches!(c, '\'' | '"');
        c == ',' && depth == 0 && !quoted
    };
    list.split(divides).map(str::trim).collect()
}

/// What a message says after it has quoted a call.
pub(crate) const NOT_EVALUATED: &str = "a call or a subscript, which is not evaluated; \
                                        put a name of its own in its place, or write * for a product";

/// Refuses any call but a residue and those that are `evaluated`.
pub(super) fn refuse(text: &str, evaluated: &[&str]) -> Result<(), Fault> {
    match first_call_but(text, evaluated) {
        None => Ok(()),
        Some(call) if call == text => Err(format!("is {NOT_EVALUATED}")),
        Some(call) => Err(format!("has {}, {NOT_EVALUATED}", quote(call))),
    }
}
