//! The grammar of an entry, and the limits that keep a short text from taking long.

use super::calls::{self, GAP_ROOT, RESIDUES};
use super::{Fault, quote};
use crate::types::{Error, Rational};

pub(super) const MAX_NESTING: usize = 100;
const MAX_EXPONENT: u32 = 1_000_000;

/// The arithmetic that reading one text may do, in about nanoseconds.
pub(super) struct Budget(u64);

impl Budget {
    /// It grows with the text, so that an entry that is written out in full can always be read.
    pub fn new(text: &str) -> Self {
        Self(150_000_000 + 3000 * text.len() as u64)
    }

    pub fn spend(&mut self, cost: u64) -> Result<(), Fault> {
        let fault = || "is past the limit on the work of expanding it; write it out".to_string();
        self.0 = self.0.checked_sub(cost).ok_or_else(fault)?;
        Ok(())
    }

    /// Pays for a product or a sum of two numbers, and for a place to keep it.
    pub fn operate(&mut self, a: &Rational, b: &Rational) -> Result<(), Fault> {
        let (x, y) = (words(a), words(b));
        // Fractions take a gcd, which is quadratic in the shorter of its arguments.
        let below = (a.denominator().bits() + b.denominator().bits()) as u64 / 64;
        self.spend(500 + 40 * (x + y) + x * y + 10 * below * (x + y))
    }
}

pub(super) fn words(x: &Rational) -> u64 {
    (x.numerator().bits() + x.denominator().bits()) as u64 / 64 + 1
}

/// What the parts of an expression stand for.
pub(super) trait Meaning {
    type Value;

    fn budget(&mut self) -> &mut Budget;
    fn has_variable(&self, name: &str) -> bool;
    fn variable(&mut self, name: &str) -> Result<Self::Value, Fault>;
    fn number(&mut self, value: Rational) -> Result<Self::Value, Fault>;
    fn ball(&mut self, midpoint: Rational, radius: Rational) -> Result<Self::Value, Fault>;
    /// The image of PARI's `Mod(a, modulus)`, which has one only where the modulus is 0.
    fn residue(&mut self, a: Self::Value, modulus: Self::Value) -> Result<Self::Value, Fault>;
    /// Whether `Z(q)` is GAP's generator of a finite field, and not a call.
    fn has_roots(&self) -> bool {
        false
    }
    fn root(&mut self, _argument: &str) -> Result<Self::Value, Fault> {
        unreachable!("the ring has no roots")
    }
    fn neg(&mut self, a: Self::Value) -> Result<Self::Value, Fault>;
    fn add(&mut self, a: Self::Value, b: Self::Value) -> Result<Self::Value, Fault>;
    fn mul(&mut self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value, Fault>;
    fn inverse(&mut self, a: Self::Value) -> Result<Self::Value, Fault>;
}

pub(super) fn evaluate<M: Meaning>(meaning: &mut M, text: &str) -> Result<M::Value, Fault> {
    calls::refuse(text, if meaning.has_roots() { &[GAP_ROOT] } else { &[] })?;
    let text = text.replace('−', "-").replace('±', "+/-");
    let mut parser = Parser { meaning, rest: &text, depth: 0 };
    let value = parser.sum()?;
    if parser.rest.trim_start().is_empty() { Ok(value) } else { Err(parser.unexpected()) }
}

pub(super) fn power<M: Meaning>(
    meaning: &mut M,
    base: &M::Value,
    exponent: u64,
) -> Result<M::Value, Fault> {
    let mut power = meaning.number(Rational::ONE)?;
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        power = meaning.mul(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = meaning.mul(&power, base)?;
        }
    }
    Ok(power)
}

/// The length of the name that a text starts with, or 0.
pub(crate) fn name_length(text: &str) -> usize {
    let end = text.find(|c: char| !(c.is_alphabetic() || c.is_ascii_digit() || c == '_'));
    if text.starts_with(char::is_alphabetic) { end.unwrap_or(text.len()) } else { 0 }
}

pub(super) fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

struct Parser<'a, M> {
    meaning: &'a mut M,
    rest: &'a str,
    depth: usize,
}

impl<'a, M: Meaning> Parser<'a, M> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn unexpected(&self) -> Fault {
        match self.rest.trim_start() {
            "" => "ends too early".into(),
            rest => format!("cannot be read from {} on", quote(rest)),
        }
    }

    fn close(&mut self) -> Result<(), Fault> {
        if self.eat(")") { Ok(()) } else { Err(self.unexpected()) }
    }

    fn sum(&mut self) -> Result<M::Value, Fault> {
        let mut sum = self.product()?;
        // The sign is left to the term.
        while self.rest.trim_start().starts_with(['+', '-']) {
            let term = self.product()?;
            sum = self.meaning.add(sum, term)?;
        }
        Ok(sum)
    }

    /// Factors from left to right. A name or a parenthesis needs no `*` before it.
    fn product(&mut self) -> Result<M::Value, Fault> {
        let mut product = self.signed()?;
        loop {
            let factor = if self.eat("/") {
                let divisor = self.signed()?;
                self.meaning.inverse(divisor)?
            } else if self.eat("*") || self.rest.starts_with('(') || name_length(self.rest) > 0 {
                self.signed()?
            } else {
                return Ok(product);
            };
            product = self.meaning.mul(&product, &factor)?;
        }
    }

    /// Whether the signs ahead amount to a minus.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        loop {
            if self.eat("-") {
                negative = !negative;
            } else if !self.eat("+") {
                return negative;
            }
        }
    }

    fn signed(&mut self) -> Result<M::Value, Fault> {
        let (negative, value) = (self.signs(), self.power()?);
        if negative { self.meaning.neg(value) } else { Ok(value) }
    }

    fn power(&mut self) -> Result<M::Value, Fault> {
        let mut base = self.atom()?;
        if !(self.eat("^") || self.eat("**")) {
            return Ok(base);
        }
        let (enclosed, negative) = (self.eat("("), self.signs());
        let exponent = match self.take(digits(self.rest)) {
            "" => return Err("has an exponent that is not an integer".into()),
            digits => digits.parse::<u32>().ok().filter(|&k| k <= MAX_EXPONENT),
        };
        let exponent =
            exponent.ok_or_else(|| format!("has an exponent past the limit of {MAX_EXPONENT}"))?;
        if enclosed {
            self.close()?;
        }
        if negative {
            base = self.meaning.inverse(base)?;
        }
        power(self.meaning, &base, exponent.into())
    }

    /// A sum inside parentheses, and the token that ends it.
    fn inner_sum(&mut self, end: &str) -> Result<M::Value, Fault> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(format!("has parentheses nested past the limit of {MAX_NESTING}"));
        }
        let value = self.sum()?;
        self.depth -= 1;
        if self.eat(end) { Ok(value) } else { Err(self.unexpected()) }
    }

    fn name(&mut self, name: &str) -> Result<M::Value, Fault> {
        let before_parenthesis = self.rest.trim_start().starts_with('(');
        if RESIDUES.contains(&name) && self.eat("(") {
            let (a, modulus) = (self.inner_sum(",")?, self.inner_sum(")")?);
            self.meaning.residue(a, modulus)
        } else if name == GAP_ROOT && self.meaning.has_roots() && self.eat("(") {
            let argument = self.take(self.rest.find(')').unwrap_or(self.rest.len()));
            self.close()?;
            self.meaning.root(argument)
        } else if before_parenthesis && !self.meaning.has_variable(name) {
            // To call it a missing variable would invite a ring in which sqrt(t+1) is a product.
            Err(format!("has {}, {}", quote(&format!("{name}(…)")), calls::NOT_EVALUATED))
        } else {
            self.meaning.variable(name)
        }
    }

    fn atom(&mut self) -> Result<M::Value, Fault> {
        if self.eat("(") {
            return self.inner_sum(")");
        }
        if self.rest.starts_with('[') {
            return self.ball();
        }
        match name_length(self.rest) {
            0 => {
                let text = self.take(self.number_length()?);
                let number = self.literal(text)?;
                self.meaning.number(number)
            }
            length => {
                let name = self.take(length);
                self.name(name)
            }
        }
    }

    fn ball(&mut self) -> Result<M::Value, Fault> {
        let inside = self.rest[1..].split_once(']').map(|(inside, _)| inside);
        let Some((midpoint, radius)) = inside.and_then(|inside| inside.split_once("+/-")) else {
            return Err(self.unexpected());
        };
        self.take(midpoint.len() + radius.len() + "[+/-]".len());
        let midpoint = self.literal(if midpoint.trim().is_empty() { "0" } else { midpoint })?;
        match self.literal(radius)? {
            radius if radius.numerator().is_negative() => Err("has a negative radius".into()),
            radius => self.meaning.ball(midpoint, radius),
        }
    }

    fn number_length(&self) -> Result<usize, Fault> {
        let mantissa = self.rest.bytes().take_while(|c| c.is_ascii_digit() || *c == b'.').count();
        if mantissa == 0 {
            return Err(self.unexpected());
        }
        let after = &self.rest[mantissa..];
        let mark = ["e", "E", "D", "*^"].into_iter().find(|mark| after.starts_with(mark));
        let Some(mark) = mark else { return Ok(mantissa) };
        let start = mark.len() + usize::from(after[mark.len()..].starts_with(['+', '-']));
        let name = &after[..name_length(after)];
        match digits(&after[start..]) {
            0 => Ok(mantissa),
            _ if self.meaning.has_variable(name) => Err(format!(
                "is ambiguous: {name} may be the variable or start a power of ten; write * before it"
            )),
            length => Ok(mantissa + start + length),
        }
    }

    fn literal(&mut self, text: &str) -> Result<Rational, Fault> {
        let value = text.parse().map_err(|error: Error| format!("is refused: {error}"))?;
        // Digits that are written out pay for putting them in lowest terms.
        let (size, written, budget) =
            (words(&value), text.len() as u64 / 19, self.meaning.budget());
        budget.0 = budget.0.saturating_add(written.saturating_pow(2).saturating_mul(200));
        budget.spend(size * size.min(100))?;
        Ok(value)
    }
}
