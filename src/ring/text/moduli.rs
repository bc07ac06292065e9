//! The ring that entries bring with them: gp's `Mod(a, m)` and GAP's `Z(q)`.

use std::collections::{BTreeSet, HashMap};

use super::calls::{GAP_ROOT, RESIDUES, arguments, closed_calls, names};
use super::field::order_of_root;
use super::specification::{MAX_VARIABLES, integer, with_notation};
use super::{Fault, quote};
use crate::ring::{AnyRing, Ring};
use crate::types::Integer;
use crate::types::word::gcd;

/// The most ways in which one matrix may spell its moduli.
const MAX_SPELLINGS: usize = 200;

/// Whether an entry names a ring. A label such as `Z(1)` or `Mod(old)` does not.
pub(crate) fn brings_ring(text: &str) -> bool {
    closed_calls(text).iter().any(|call| match call.name {
        GAP_ROOT => order_of_root(call.inside).is_ok(),
        name => RESIDUES.contains(&name) && call.inside.contains(','),
    })
}

/// A polynomial that is 0.
struct Relation {
    variable: String,
    /// The entries may write it in several ways.
    spellings: Vec<String>,
}

/// What the entries so far have said of their ring.
#[derive(Default)]
pub(crate) struct Moduli {
    integer: Option<Integer>,
    /// That of the least field with all of GAP's generators, or 0 without any.
    degree: u64,
    relations: Vec<Relation>,
    /// The variables of the relations, each after those that its relation has.
    bound: Vec<String>,
    names: BTreeSet<String>,
    /// For the text of a modulus: its relation, or `None` for the integer.
    known: HashMap<String, Option<usize>>,
    /// The most moduli that one entry has.
    deepest: usize,
}

fn two(first: &str, second: &str) -> Fault {
    format!("two different moduli, {} and {}", quote(first), quote(second))
}

impl Moduli {
    /// Takes note of an entry. What else is wrong with it shows when it is read in the ring.
    pub fn add(&mut self, text: &str) -> Result<(), Fault> {
        self.note(text).map_err(|fault| format!("{} {fault}", quote(text)))
    }

    fn note(&mut self, text: &str) -> Result<(), Fault> {
        let mut present = BTreeSet::new();
        for call in closed_calls(text) {
            if call.name == GAP_ROOT {
                let (p, degree) = order_of_root(call.inside)?;
                self.set_integer(p.into())?;
                let (old, new) = (self.degree.max(1), u64::from(degree));
                self.degree = (old / gcd(old, new)).saturating_mul(new);
                present.insert(None);
            } else if RESIDUES.contains(&call.name) {
                let [_, modulus] = arguments(call.inside)[..] else {
                    return Err(format!("has a {} without two arguments", call.name));
                };
                present.insert(self.modulus(modulus)?);
            }
        }
        self.deepest = self.deepest.max(present.len());
        for name in names(text) {
            if name == "I" {
                return Err(
                    "has I, which gp means as a root of -1; name the ring with --ring".into()
                );
            }
            if !self.names.contains(name) {
                self.names.insert(name.into());
            }
            if self.names.len() > MAX_VARIABLES {
                return Err(format!("is past the limit of {MAX_VARIABLES} variables"));
            }
        }
        Ok(())
    }

    fn set_integer(&mut self, m: Integer) -> Result<(), Fault> {
        match self.integer.get_or_insert_with(|| m.clone()) {
            old if *old == m => Ok(()),
            old => Err(format!("gives the matrix {}", two(&old.to_string(), &m.to_string()))),
        }
    }

    /// Those within it are known already.
    fn modulus(&mut self, text: &str) -> Result<Option<usize>, Fault> {
        if let Some(&known) = self.known.get(text) {
            return Ok(known);
        }
        if self.known.len() == MAX_SPELLINGS {
            return Err(format!("is past the limit of {MAX_SPELLINGS} ways to write the moduli"));
        }
        let found = match self.main_variable(text) {
            Some(variable) => Some(self.add_relation(variable, text)),
            None => {
                let m = integer(text).ok().filter(|m| !m.is_zero()).ok_or_else(|| {
                    format!(
                        "has the modulus {}, which is 0, or no integer or polynomial",
                        quote(text)
                    )
                })?;
                self.set_integer(if m.is_negative() { -m } else { m })?;
                None
            }
        };
        self.known.insert(text.into(), found);
        Ok(found)
    }

    /// The variable that a modulus is a polynomial in: gp ranks `x` highest, and prints its first.
    fn main_variable<'a>(&self, text: &'a str) -> Option<&'a str> {
        let calls = closed_calls(text);
        let moduli = calls.iter().filter_map(|call| arguments(call.inside).pop());
        let inner: BTreeSet<_> = moduli.filter_map(|m| *self.known.get(m)?).collect();
        let is_own = |name: &&str| inner.iter().all(|&k| self.relations[k].variable != *name);
        let own = || names(text).filter(is_own);
        own().find(|&name| name == "x").or(own().next())
    }

    fn add_relation(&mut self, variable: &str, text: &str) -> usize {
        let place = self.relations.iter().position(|relation| relation.variable == variable);
        let place = place.unwrap_or_else(|| {
            for name in names(text).filter(|&name| name != variable).chain([variable]) {
                if self.bound.len() <= MAX_VARIABLES && !self.bound.iter().any(|old| old == name) {
                    self.bound.push(name.into());
                }
            }
            self.relations.push(Relation { variable: variable.into(), spellings: Vec::new() });
            self.relations.len() - 1
        });
        self.relations[place].spellings.push(text.into());
        place
    }

    fn first_spellings(&self) -> Vec<&str> {
        self.relations.iter().map(|relation| relation.spellings[0].as_str()).collect()
    }

    fn specification_with(&self, relations: &[&str]) -> String {
        let free = self.names.iter().filter(|name| !self.bound.contains(name));
        let variables: Vec<_> = self.bound.iter().chain(free).map(String::as_str).collect();
        let mut text = match (&self.integer, self.degree) {
            (None, _) => "Q".into(),
            (Some(m), 0) => format!("Z/{m}"),
            (Some(p), 1) => format!("GF({p})"),
            (Some(p), degree) => format!("GF({p}^{degree})"),
        };
        if !variables.is_empty() {
            text += &format!("[{}]", variables.join(","));
        }
        if !relations.is_empty() {
            text += &format!("/({})", relations.join(","));
        }
        text
    }

    /// The ring, which `read` makes from its text.
    pub fn ring(
        &self,
        mut read: impl FnMut(&str) -> Result<AnyRing, Fault>,
    ) -> Result<AnyRing, Fault> {
        let spellings = self.first_spellings();
        let ring = read(&self.specification_with(&spellings))?;
        let own_relations =
            |ring: &AnyRing| ring.relations().split_off(usize::from(self.degree > 1));
        let relations = own_relations(&ring);
        for (k, relation) in self.relations.iter().enumerate() {
            for other in &relation.spellings[1..] {
                // Two monic polynomials are equal if each is 0 modulo the other.
                let is_zero = |ring: &AnyRing, f| ring.parse(f).is_ok_and(|f| ring.is_zero(&f));
                let mut others = spellings.clone();
                others[k] = other;
                if !is_zero(&ring, other)
                    || !is_zero(&read(&self.specification_with(&others))?, spellings[k])
                {
                    return Err(format!("the matrix has {}", two(spellings[k], other)));
                }
            }
        }
        let name = self
            .specification_with(&Vec::from_iter(relations.iter().flatten().map(String::as_str)));
        let integer = self.integer.as_ref().map(Integer::to_string);
        let all: Vec<_> = integer.as_deref().into_iter().chain(spellings).collect();
        if self.deepest < all.len() {
            let both = two(all[0], all[all.len() - 1]);
            return Err(format!(
                "the matrix has {both}, and no entry has all; if they hold together, say --ring '{name}'"
            ));
        }
        Ok(with_notation(&ring, |notation| notation.name = name))
    }
}
