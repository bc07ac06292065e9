//! Exact rings for gp: residues and roots are `Mod`s.

use super::gp_names::is_reserved;
use super::names::Names;
use super::sums::Length;
use super::{Dialect, Tower};

pub(super) fn dialect(tower: &Tower) -> Dialect {
    let names = Names::in_ascii(tower, is_reserved);
    let modulus = tower.modulus();
    let relations = tower.relations.iter().flatten();
    let relations: Vec<_> =
        relations.map(|f| Length::Limited.limit(names.replace(f.clone()))).collect();
    let variables = tower.variables.iter().map(String::as_str).chain(tower.outer);
    let variables: Vec<_> = variables.map(|name| names.of(name).to_string()).collect();
    let mut dialect = Dialect::bare(tower, names, Length::Limited);
    // No variable outranks x, so one root below it needs no order of its own.
    let is_in_order = tower.variables.len() == 1 && tower.outer.is_none_or(|outer| outer == "x");
    match (&relations[..], modulus) {
        ([], None) => {}
        ([], Some(m)) => dialect.around_entry = ["Mod(".into(), format!(", {m})")],
        ([f], None) if is_in_order => dialect.around_entry = ["Mod(".into(), format!(", {f})")],
        ([f], Some(m)) if is_in_order => {
            dialect.around_entry = ["Mod(Mod(".into(), format!(", {m}), Mod({f}, {m}))")];
        }
        _ => {
            let mut one = String::from("one");
            while variables.contains(&one) {
                one.push('_');
            }
            let start = modulus.map_or("1".into(), |m| format!("Mod(1, {m})"));
            let roots = relations.iter().map(|f| format!("{one} *= Mod(1, ({f})*{one}); "));
            let (order, roots) = (order(&variables), roots.collect::<String>());
            dialect.around_result =
                [format!("if(1, {order}my({one} = {start}); {roots}"), ")".into()];
            dialect.around_entry = ["(".into(), format!(")*{one}")];
        }
    }
    dialect
}

/// Statements that rank each variable above those before it, as nested `Mod`s need.
///
/// A variable that is already in its place stays the same one, and `x` always does. `Str('a)`
/// makes the ordinary variable first, so that it is the one found.
fn order(variables: &[String]) -> String {
    let place = |name| variables.iter().position(|variable| variable == name);
    let fixed = place("x").or(place("y")).unwrap_or(variables.len() - 1);
    let step = |new: &str, side, old: &str| format!("{new} = var{side}(Str('{new}), {old}); ");
    let lower = variables[..=fixed].windows(2).rev().map(|pair| step(&pair[0], "lower", &pair[1]));
    let higher = variables[fixed..].windows(2).map(|pair| step(&pair[1], "higher", &pair[0]));
    lower.chain(higher).collect()
}
