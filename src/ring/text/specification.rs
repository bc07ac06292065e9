//! The text of `--ring`: a base, then variables in brackets and relations in parentheses.

use std::str::FromStr;
use std::sync::Arc;

use super::expression::{Budget, evaluate, name_length};
use super::symbolic::{Relation, Symbolic, flatten};
use super::{Fault, Notation, quote};
use crate::ring::any::Kind;
use crate::ring::description::{Description, Neutral, Variable};
use crate::ring::{AnyElement, AnyRing, Balls, Integers, IntegersMod, Polynomials, Quotient};
use crate::ring::{Rationals, Ring};
use crate::types::Error;

const MAX_VARIABLES: usize = 64;
const MAX_LENGTH: usize = 1 << 20;

const FORMS: &str = "is not understood; rings are written Z, Q, Z/26, Z[s,t], Q[a]/(a^2-10), \
                     Q(zeta20), real:100 or complex:100";

/// Reads `Z`, `Q`, `Z/26`, `Z[s,t]`, `Q[a]/(a^2-10)`, `Z/4[t]/(t^2+1)`, `Q(zeta20)`, `real:100`,
/// `complex:100`, and towers such as `Q(zeta3)[a,b]/(a^3-2,b^2-a)[t]`.
impl FromStr for AnyRing {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        read(text).map_err(|fault| Error::Option(format!("the ring {} {fault}", quote(text))))
    }
}

fn refused(error: Error) -> Fault {
    format!("is refused: {error}")
}

fn read(text: &str) -> Result<AnyRing, Fault> {
    if text.len() > MAX_LENGTH {
        return Err(format!("is past the limit of {MAX_LENGTH} bytes"));
    }
    let name: String = text.split_whitespace().collect();
    let (base, mut rest) = text.split_at(text.find('[').unwrap_or(text.len()));
    let mut ring = base_ring(base.trim())?;
    let (mut variables, mut relations) = (Vec::new(), Vec::new());
    while !rest.is_empty() {
        let inside;
        if let Some(list) = rest.strip_prefix('[') {
            (inside, rest) = list.split_once(']').ok_or(FORMS)?;
            variables.extend(inside.split(',').map(str::trim));
        } else {
            (inside, rest) = rest.strip_prefix('/').and_then(enclosed).ok_or(FORMS)?;
            relations.extend(inside.split(','));
        }
        rest = rest.trim_start();
    }
    if !variables.is_empty() && matches!(ring.0.0, Kind::Balls(_)) {
        return Err("has variables, which balls cannot take".into());
    }
    if variables.len() > MAX_VARIABLES {
        return Err(format!("is past the limit of {MAX_VARIABLES} variables"));
    }
    ring = tower(ring, &variables, &relations, &name, Budget::new(text))?;
    let (kind, notation) = Arc::into_inner(ring.0).expect("nothing else holds the top of a tower");
    Ok(AnyRing(Arc::new((kind, Notation { name, ..notation }))))
}

/// What is inside the parentheses that a text starts with, and what follows them.
fn enclosed(text: &str) -> Option<(&str, &str)> {
    let (text, mut depth) = (text.trim_start().strip_prefix('(')?, 1);
    let end = text.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    })?;
    Some((&text[..end], &text[end + 1..]))
}

fn plain(kind: Kind, name: String) -> AnyRing {
    AnyRing(Arc::new((kind, Notation { name, ..Notation::default() })))
}

fn base_ring(text: &str) -> Result<AnyRing, Fault> {
    let text = enclosed(text).filter(|(_, rest)| rest.is_empty()).map_or(text, |parts| parts.0);
    let count = |digits: &str| match digits.trim() {
        digits if digits.is_empty() || !digits.bytes().all(|c| c.is_ascii_digit()) => Err(FORMS),
        digits => Ok(digits.parse().unwrap_or(usize::MAX)),
    };
    let kind = match (text, text.split_once([':', '/', '('])) {
        ("Z" | "ZZ", _) => Kind::Integers(Integers),
        ("Q" | "QQ", _) => Kind::Rationals(Rationals),
        (_, Some(("real", digits))) if text.starts_with("real:") => {
            Kind::Balls(Balls::real(count(digits)?).map_err(refused)?)
        }
        (_, Some(("complex", digits))) if text.starts_with("complex:") => {
            Kind::Balls(Balls::complex(count(digits)?).map_err(refused)?)
        }
        (_, Some(("Z", m))) if text.starts_with("Z/") => {
            let m = base_ring("Z")?.parse(m.strip_suffix('Z').unwrap_or(m)).map_err(refused)?;
            let m = base_ring("Z")?.export(&m).expect("it is an integer").into_number();
            Kind::Modular(IntegersMod::new(m.into_numerator()).map_err(refused)?)
        }
        _ => {
            let order = text.strip_prefix("Q(zeta").and_then(|rest| rest.strip_suffix(')'));
            let order = count(order.ok_or(FORMS)?.trim_start_matches('_'))?;
            let base = base_ring("Q")?;
            let field = Quotient::with_root_of_unity(base.clone(), order).map_err(refused)?;
            return adjoin(&base, "z", Some(field), text);
        }
    };
    Ok(plain(kind, text.into()))
}

/// The ring with one more variable: the generator of `quotient`, or else a free one.
fn adjoin(
    below: &AnyRing,
    variable: &str,
    quotient: Option<Quotient<AnyRing>>,
    name: &str,
) -> Result<AnyRing, Fault> {
    if variable.is_empty() || name_length(variable) < variable.len() {
        return Err(format!("has {}, which is no name for a variable", quote(variable)));
    }
    if below.variables().iter().any(|other| other == variable) {
        return Err(format!("has the variable {} twice", quote(variable)));
    }
    let mut notation = Notation { name: name.into(), ..below.0.1.clone() };
    notation.base.get_or_insert_with(|| below.clone());
    notation.variables.push(variable.into());
    notation.relations.push(quotient.as_ref().map(rule));
    let free = || Kind::Polynomials(Polynomials::new(below.clone()));
    Ok(AnyRing(Arc::new((quotient.map_or_else(free, Kind::Quotient), notation))))
}

fn rule(quotient: &Quotient<AnyRing>) -> Arc<Relation> {
    let Some(Description::Exact { mut variables, .. }) = quotient.describe() else {
        unreachable!("balls take no variables")
    };
    let Some(Variable::Root(lower)) = variables.pop() else { unreachable!("it has a relation") };
    let degree = lower.len() as u32;
    let lower = flatten(Neutral::Terms(lower.into_iter().enumerate().collect()));
    let value = lower.into_iter().filter(|(_, c)| !c.is_zero()).map(|(key, c)| (key, -c)).collect();
    Arc::new(Relation { degree, value })
}

/// Adjoins the variables in order. A relation belongs to the last variable that it names.
fn tower(
    mut ring: AnyRing,
    variables: &[&str],
    relations: &[&str],
    name: &str,
    mut budget: Budget,
) -> Result<AnyRing, Fault> {
    let in_relation =
        |text: &str, fault| format!("has the relation {}, which {fault}", quote(text));
    let mut owned = vec![None; variables.len()];
    for &text in relations {
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        let names = words.map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()));
        let last = names.filter_map(|name| variables.iter().position(|v| *v == name)).max();
        let last = last.ok_or_else(|| in_relation(text, "has none of its variables".into()))?;
        if owned[last].replace(text).is_some() {
            return Err(format!("has two relations that end in {}", quote(variables[last])));
        }
    }
    for (variable, relation) in variables.iter().zip(owned) {
        let free = adjoin(&ring, variable, None, name)?;
        let Some(text) = relation else {
            ring = free;
            continue;
        };
        let lower = monic(&ring, &free, text, &mut budget).map_err(|f| in_relation(text, f))?;
        let quotient = Quotient::from_lower_terms(ring.clone(), lower).map_err(refused)?;
        ring = adjoin(&ring, variable, Some(quotient), name)?;
    }
    Ok(ring)
}

/// The lower coefficients of a polynomial of `free`, divided by its leading one.
fn monic(
    below: &AnyRing,
    free: &AnyRing,
    text: &str,
    budget: &mut Budget,
) -> Result<Vec<AnyElement>, Fault> {
    use super::expression::Meaning;
    let mut meaning = Symbolic::new(free, text);
    std::mem::swap(&mut meaning.budget, budget);
    let f = evaluate(&mut meaning, text)?;
    let v = below.variables().len();
    let top = f.last_key_value().filter(|(key, _)| key.span() > v);
    let (key, leading) = top.ok_or("is constant in its last variable")?;
    let degree = key.exponent(v) as usize;
    let is_constant = (0..v).all(|inner| key.exponent(inner) == 0);
    let scale = meaning.number(crate::Rational::ONE / leading).ok().filter(|_| is_constant);
    let not_monic = || format!("is not monic in {}", quote(&free.variables()[v]));
    let scale =
        scale.filter(|scale| meaning.neutral(scale.clone()).is_ok()).ok_or_else(not_monic)?;
    let f = meaning.mul(&f, &scale)?;
    let Neutral::Terms(terms) = meaning.neutral(f)? else { unreachable!("it has a variable") };
    std::mem::swap(&mut meaning.budget, budget);
    let mut lower = vec![below.zero(); degree + 1];
    terms.into_iter().for_each(|(k, c)| lower[k] = below.import(c));
    lower.pop();
    Ok(lower)
}
