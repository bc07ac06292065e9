//! What Sage, GAP, Magma and Macaulay2 call the rings.

use super::calls::arguments;

/// A ring without brackets, with its arguments still as text.
pub(super) enum Named<'a> {
    Integers,
    Rationals,
    Modulo(&'a str),
    Field(Vec<&'a str>),
    /// The base, and the variables.
    Polynomials(&'a str, Vec<&'a str>),
}

pub(super) fn recognise(text: &str) -> Option<Named<'_>> {
    let end = text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len());
    let (name, rest) = (&text[..end], text[end..].trim_start());
    let inside = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let list = inside.filter(|inside| !inside.trim().is_empty()).map(arguments);
    let is_bare = rest.is_empty() || inside.is_some() && list.is_none();
    Some(match (name, list) {
        ("Z" | "ZZ" | "Integers" | "IntegerRing", _) if is_bare => Named::Integers,
        ("Q" | "QQ" | "Rationals" | "RationalField", _) if is_bare => Named::Rationals,
        ("Z" | "ZZ", None) => {
            let m = rest.strip_prefix('/')?;
            Named::Modulo(m.strip_suffix("ZZ").or(m.strip_suffix('Z')).unwrap_or(m))
        }
        ("Integers", None) => Named::Modulo(rest.strip_prefix("mod")?),
        // A ring is displayed without its blanks.
        ("Integersmod", _) => Named::Modulo(rest),
        (
            "Zmod" | "Integers" | "IntegerRing" | "IntegerModRing" | "ResidueClassRing" | "ZmodnZ",
            Some(list),
        ) if list.len() == 1 => Named::Modulo(list[0]),
        ("GF" | "FiniteField" | "GaloisField" | "F", Some(list)) => Named::Field(list),
        ("GF" | "F", None) => {
            let order = rest.strip_prefix('_').unwrap_or(rest);
            let order = order.strip_prefix('{').and_then(|q| q.strip_suffix('}')).unwrap_or(order);
            order.starts_with(|c: char| c.is_ascii_digit()).then(|| Named::Field(vec![order]))?
        }
        ("PolynomialRing", Some(list)) if list.len() > 1 => {
            let names = list[1..].iter().map(|names| names.strip_prefix("names=").unwrap_or(names));
            Named::Polynomials(list[0], names.flat_map(variables).collect())
        }
        _ => return None,
    })
}

/// The names in `s, t`, `'s,t'`, `"s", "t"` or `['s', 't']`.
pub(super) fn variables(list: &str) -> impl Iterator<Item = &str> {
    let list = list.strip_prefix('[').and_then(|list| list.strip_suffix(']')).unwrap_or(list);
    list.split(',').map(|name| name.trim().trim_matches(['\'', '"']))
}
