//! The text of `--ring`: a base, then variables in brackets and relations in parentheses.

use std::str::FromStr;
use std::sync::Arc;

use super::calls::arguments;
use super::expression::{Budget, evaluate, name_length};
use super::kin::{self, Named};
use super::symbolic::{Relation, Symbolic, flatten};
use super::{Fault, Notation, field, quote};
use crate::ring::any::Kind;
use crate::ring::description::{Description, Neutral, Variable};
use crate::ring::{AnyElement, AnyRing, Balls, Integers, IntegersMod, Polynomials, Quotient};
use crate::ring::{Rationals, Ring};
use crate::types::{Error, Integer};

pub(super) const MAX_VARIABLES: usize = 64;
const MAX_LENGTH: usize = 1 << 20;

const FORMS: &str = "is not understood; rings are written Z, Q, Z/26, GF(2^8), Z[s,t], \
                     Q[a]/(a^2-10), Q(zeta20), real:100 or complex:100";

/// Reads `Z`, `Q`, `Z/26`, `Z[s,t]`, `Q[a]/(a^2-10)`, `Z/4[t]/(t^2+1)`, `Q(zeta20)`, `real:100`,
/// `complex:100`, towers such as `Q(zeta3)[a,b]/(a^3-2,b^2-a)[t]`, and the names of other systems:
/// `GF(2^8)`, `ZZ/101`, `Zmod(26)`. The generator of `GF(q)` is `a`, unless `GF(q,w)` or
/// [`AnyRing::for_entries`] names it.
impl FromStr for AnyRing {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        read(text).map_err(|fault| Error::Option(format!("the ring {} {fault}", quote(text))))
    }
}

pub(super) fn refused(error: Error) -> Fault {
    format!("is refused: {error}")
}

fn read(text: &str) -> Result<AnyRing, Fault> {
    if text.len() > MAX_LENGTH {
        return Err(format!("is past the limit of {MAX_LENGTH} bytes"));
    }
    let name: String = text.split_whitespace().collect();
    let (mut variables, mut relations) = (Vec::new(), Vec::new());
    let base = take_apart(text, &mut variables, &mut relations, 0)?;
    if variables.len() > MAX_VARIABLES {
        return Err(format!("is past the limit of {MAX_VARIABLES} variables"));
    }
    let ring = base_ring(base, &variables, &relations)?;
    if !variables.is_empty() && matches!(ring.0.0, Kind::Balls(_)) {
        return Err("has variables, which balls cannot take".into());
    }
    let ring = tower(ring, &variables, &relations, &name, Budget::new(text))?;
    Ok(with_notation(&ring, |notation| notation.name = name))
}

/// Returns the base, and appends the variables and the relations over it.
fn take_apart<'a>(
    text: &'a str,
    variables: &mut Vec<&'a str>,
    relations: &mut Vec<&'a str>,
    nesting: usize,
) -> Result<&'a str, Fault> {
    let mut depth = 0;
    let bracket = text.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        byte == b'[' && depth == 0
    });
    let (base, mut rest) = text.split_at(bracket.unwrap_or(text.len()));
    let mut base = base.trim();
    if nesting > MAX_VARIABLES {
        return Err(format!("is nested past the limit of {MAX_VARIABLES}"));
    } else if let Some((inside, "")) = enclosed(base) {
        base = take_apart(inside, variables, relations, nesting + 1)?;
    } else if let Some(Named::Polynomials(below, names)) = kin::recognise(base) {
        base = take_apart(below, variables, relations, nesting + 1)?;
        variables.extend(names);
    }
    while !rest.is_empty() {
        let inside;
        if let Some(list) = rest.strip_prefix('[') {
            (inside, rest) = list.split_once(']').ok_or(FORMS)?;
            variables.extend(kin::variables(inside));
        } else {
            (inside, rest) = rest.strip_prefix('/').and_then(enclosed).ok_or(FORMS)?;
            relations.extend(arguments(inside));
        }
        rest = rest.trim_start();
    }
    Ok(base)
}

/// The same ring, written otherwise.
pub(super) fn with_notation(ring: &AnyRing, change: impl FnOnce(&mut Notation)) -> AnyRing {
    let (kind, mut notation) = (*ring.0).clone();
    change(&mut notation);
    AnyRing(Arc::new((kind, notation)))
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

/// The value of an expression such as `2^255-19`.
pub(super) fn integer(text: &str) -> Result<Integer, Fault> {
    let integers = plain(Kind::Integers(Integers), "Z".into());
    let value = integers.parse(text).map_err(refused)?;
    Ok(integers.export(&value).expect("it is an integer").into_number().into_numerator())
}

pub(super) fn modular(m: Integer, name: &str) -> Result<AnyRing, Fault> {
    Ok(plain(Kind::Modular(IntegersMod::new(m).map_err(refused)?), name.into()))
}

/// The ring below the variables and relations, which a field's generator must go with.
fn base_ring(text: &str, variables: &[&str], relations: &[&str]) -> Result<AnyRing, Fault> {
    let count = |digits: &str| match digits.trim() {
        digits if digits.is_empty() || !digits.bytes().all(|c| c.is_ascii_digit()) => Err(FORMS),
        digits => Ok(digits.parse().unwrap_or(usize::MAX)),
    };
    let kind = match (kin::recognise(text), text.split_once(':')) {
        (Some(Named::Integers), _) => Kind::Integers(Integers),
        (Some(Named::Rationals), _) => Kind::Rationals(Rationals),
        (Some(Named::Modulo(m)), _) => return modular(integer(m)?, text),
        (Some(Named::Field(list)), _) => return field::build(text, &list, variables, relations),
        (_, Some(("real", digits))) => Kind::Balls(Balls::real(count(digits)?).map_err(refused)?),
        (_, Some(("complex", digits))) => {
            Kind::Balls(Balls::complex(count(digits)?).map_err(refused)?)
        }
        _ => {
            let order = text.strip_prefix("Q(zeta").and_then(|rest| rest.strip_suffix(')'));
            let order = count(order.ok_or(FORMS)?.trim_start_matches('_'))?;
            let base = plain(Kind::Rationals(Rationals), "Q".into());
            let field = Quotient::with_root_of_unity(base.clone(), order).map_err(refused)?;
            return adjoin(&base, "z", Some(field), text);
        }
    };
    Ok(plain(kind, text.into()))
}

/// The ring with one more variable: the generator of `quotient`, or else a free one.
pub(super) fn adjoin(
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

fn in_relation(text: &str, fault: Fault) -> Fault {
    format!("has the relation {}, which {fault}", quote(text))
}

/// As [`monic`], for a polynomial in one new variable.
pub(super) fn relation_in(
    below: &AnyRing,
    variable: &str,
    text: &str,
) -> Result<Vec<AnyElement>, Fault> {
    let free = adjoin(below, variable, None, below.spelling())?;
    monic(below, &free, text, &mut Budget::new(text)).map_err(|fault| in_relation(text, fault))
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
