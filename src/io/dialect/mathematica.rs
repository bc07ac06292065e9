//! Exact rings for Mathematica, which has no residues: its own functions return representatives.

use super::names::{Names, RESULTS, is_among};
use super::sums::Length;
use super::{Dialect, Tower};

/// The built-in symbols of one or two letters.
const SHORT_SYMBOLS: &str = "C D E I K N O Do Dt If Im In On Or Pi Re Tr Up π ⅅ ⅆ ⅇ ⅈ ⅉ";

/// No variable of a ring has a `$`, so the new names stay apart.
fn rename(name: &str) -> String {
    let starts_as_word = name.bytes().take_while(u8::is_ascii_alphabetic).count() > 2;
    if name.contains('_') {
        name.replace('_', "$")
    } else if is_among(name, SHORT_SYMBOLS) || is_among(name, RESULTS) {
        format!("{name}$")
    } else if starts_as_word && name.starts_with(|c: char| c.is_ascii_uppercase()) {
        // This is the symbol that the bare name means, unless that is one of thousands built in.
        format!("Global`{name}")
    } else {
        name.into()
    }
}

pub(super) fn dialect(tower: &Tower) -> Dialect {
    let names = Names::new(tower, rename);
    let relations = tower.relations.iter().flatten().map(|f| names.replace(f.clone()));
    let moduli: Vec<_> =
        tower.modulus().map(ToString::to_string).into_iter().chain(relations).collect();
    let mut dialect = Dialect::bare(tower, names, Length::Any);
    if !moduli.is_empty() {
        dialect.around_result[1] = format!(" (* modulo {} *)", moduli.join(", "));
    }
    dialect
}
