//! Exact rings for Sage. A result builds its own ring, and neither needs nor changes a variable.

use super::names::{Names, is_among};
use super::sums::Length;
use super::{Dialect, Tower};
use crate::ring::description::Base;

/// Python's keywords, and the names that a result or Sage's preparser uses.
const RESERVED: &str = "False None True and as assert async await break class continue def del \
    elif else except finally for from global if import in is lambda nonlocal not or pass raise \
    return try while with yield GF Integer QQ R ZZ Zmod matrix";

pub(super) fn dialect(tower: &Tower) -> Dialect {
    let base = match &tower.base {
        Base::Integers => "ZZ".into(),
        Base::Rationals => "QQ".into(),
        Base::Modulo(p) if tower.field.is_some() => format!("GF({p})"),
        Base::Modulo(m) => format!("Zmod({m})"),
    };
    // These are local to the expression: the ring's generators keep their true names.
    let names = Names::in_ascii(tower, |name| is_among(name, RESERVED));
    let steps = steps(tower, &base, &names);
    let mut dialect = Dialect::bare(tower, names, Length::Limited);
    dialect.calls_parent = !steps.is_empty() || tower.modulus().is_some();
    if dialect.calls_parent {
        dialect.variable = tower.outer.unwrap_or_default().into();
    }
    dialect.parent = Some(if steps.is_empty() { base } else { "R".into() });
    if !steps.is_empty() {
        dialect.around_result = [format!("(lambda: ({}, ", steps.join(", ")), ")[-1])()".into()];
    }
    dialect
}

/// The assignments that leave the ring in `R`, and each generator in its variable.
fn steps(tower: &Tower, base: &str, names: &Names) -> Vec<String> {
    let variables: Vec<_> = tower.variables.iter().zip(&tower.relations).collect();
    let mut steps = Vec::new();
    // Neighbours without relations make one ring of polynomials.
    for run in variables.chunk_by(|a, b| a.1.is_none() && b.1.is_none()) {
        let below = if steps.is_empty() { base } else { "R" };
        let list: Vec<_> = run.iter().map(|(name, _)| name.as_str()).collect();
        let generator = |(k, name): (usize, &&str)| format!("{} := R.gen({k})", names.of(name));
        steps.push(format!("R := {below}['{}']", list.join(",")));
        steps.extend(list.iter().enumerate().map(generator));
        if let [(name, Some(relation))] = run {
            let relation = Length::Limited.limit(names.replace(relation.clone()));
            steps.push(
                match tower.field.filter(|f| f.degree > 1 && **name == tower.variables[0]) {
                    // Sage checks that the modulus is irreducible, and needs no table for it.
                    Some(f) => {
                        format!("R := GF({}^{}, '{name}', modulus={relation})", f.p, f.degree)
                    }
                    None => format!("R := R.quotient({relation}, '{name}')"),
                },
            );
            steps.extend(list.iter().enumerate().map(generator));
        }
    }
    steps
}
