//! Other names for the variables that a system cannot spell, or has a meaning for.

use std::collections::HashMap;

use super::Tower;
use crate::ring::text::name_length;

/// What the results of `all` are assigned to. A later one must not mention an earlier one.
pub(super) const RESULTS: &str = "charpol det adj inv";

/// The variables that are renamed, and their new names.
#[derive(Clone)]
pub(super) struct Names(HashMap<String, String>);

/// Whether a name is among words between blanks.
pub(super) fn is_among(name: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

impl Names {
    /// `rename` must keep names apart.
    pub fn new(tower: &Tower, mut rename: impl FnMut(&str) -> String) -> Self {
        let names = tower.variables.iter().map(String::as_str).chain(tower.outer);
        let pairs = names.map(|name| (name.to_string(), rename(name)));
        Self(pairs.filter(|(old, new)| old != new).collect())
    }

    /// ASCII names: `α` becomes `u3b1`, and `_` is appended while a name is reserved or taken.
    pub fn in_ascii(tower: &Tower, is_reserved: impl Fn(&str) -> bool) -> Self {
        let mut taken = tower.variables.to_vec();
        taken.extend(tower.outer.map(String::from));
        Self::new(tower, |name| {
            if name.is_ascii() && !is_reserved(name) {
                return name.into();
            }
            let spelled =
                |c: char| if c.is_ascii() { c.into() } else { format!("u{:x}", c as u32) };
            let mut new: String = name.chars().map(spelled).collect();
            while taken.contains(&new) {
                new.push('_');
            }
            taken.push(new.clone());
            new
        })
    }

    pub fn of<'a>(&'a self, name: &'a str) -> &'a str {
        self.0.get(name).map_or(name, String::as_str)
    }

    /// An expression under the new names.
    pub fn replace(&self, text: String) -> String {
        if self.0.is_empty() {
            return text;
        }
        let (mut replaced, mut rest) = (String::new(), text.as_str());
        while let Some(start) = rest.find(char::is_alphabetic) {
            let (before, from_name) = rest.split_at(start);
            let (name, after) = from_name.split_at(name_length(from_name));
            replaced.extend([before, self.of(name)]);
            rest = after;
        }
        replaced + rest
    }
}
