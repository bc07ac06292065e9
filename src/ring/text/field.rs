//! Finite fields by their order: `GF(2^8)`, the name of its generator, and GAP's `Z(2^8)`.

use dashu_base::{BitTest, UnsignedAbs};

use super::calls::names;
use super::specification::{adjoin, integer, modular, refused, relation_in, with_notation};
use super::symbolic::{Monomial, Sparse};
use super::{Fault, kin, name_length, polynomial, quote};
use crate::ring::{AnyRing, Quotient, Ring, conway, primes};
use crate::types::{Integer, Rational};

/// About the most products of words that the test of a modulus may take.
const MAX_TEST_PRODUCTS: f64 = (1 << 24) as f64;

/// The base of a ring that was named as a finite field. Past degree 1, its generator is the ring's
/// first variable.
#[derive(Clone)]
pub(crate) struct Field {
    pub p: Integer,
    pub degree: u32,
    pub is_conway: bool,
    /// Nothing has named the generator yet, so the entries may.
    is_open: bool,
}

/// The prime and the degree of the field with the order `q`, `p^k` or `p, k`.
pub(super) fn order(q: &str, exponent: Option<&str>) -> Result<(Integer, u32), Fault> {
    let is_digits = |text: &str| text.trim().parse::<u64>().is_ok();
    let power = q.split_once('^').filter(|(p, k)| is_digits(p) && is_digits(k));
    let (base, k) = exponent.map(|k| (q, k)).or(power).unwrap_or((q, "1"));
    let spelled = || quote(&exponent.map_or(q.into(), |k| format!("{q}^{k}"))).replace('"', "");
    let no_field = || format!("asks for {} elements, but a field has a prime power", spelled());
    let too_large = || "is past the limit on the size of a field; write Z/p or Z/p[a]/(f)".into();
    let (base, k) = (integer(base)?, k.trim().parse::<u32>().map_err(|_| too_large())?);
    if base.bits() > primes::MAX_BITS {
        return Err(too_large());
    }
    let (p, j) = primes::prime_power(&base).filter(|_| k > 0).ok_or_else(no_field)?;
    Ok((p, j.checked_mul(k).ok_or_else(too_large)?))
}

/// The arguments of `GF` after the order.
#[derive(Default)]
struct Choices<'a> {
    degree: Option<&'a str>,
    name: Option<&'a str>,
    modulus: Option<&'a str>,
}

impl<'a> Choices<'a> {
    fn read(arguments: &[&'a str]) -> Result<Self, Fault> {
        let mut choices = Self::default();
        for (k, &argument) in arguments.iter().enumerate() {
            let pair = argument.split_once("=>").or(argument.split_once('='));
            let (key, value) = pair.map_or(("", argument), |(key, x)| (key.trim(), x.trim()));
            let unknown =
                || format!("has the argument {}, which is not understood", quote(argument));
            let (place, value) = match key {
                "" if k == 0 && value.parse::<u64>().is_ok() => (&mut choices.degree, value),
                "" | "name" | "names" | "Variable" => {
                    match kin::variables(value).collect::<Vec<_>>()[..] {
                        [name] if name_length(name) == name.len() => (&mut choices.name, name),
                        _ => return Err(unknown()),
                    }
                }
                "modulus" if value.trim_matches(['\'', '"']) == "conway" => continue,
                "modulus" if !value.starts_with(['\'', '"', '[']) => (&mut choices.modulus, value),
                _ => return Err(unknown()),
            };
            if place.replace(value).is_some() {
                return Err(unknown());
            }
        }
        Ok(choices)
    }
}

/// The field `GF(arguments)`, which is to be the base of these variables and relations.
pub(super) fn build(
    text: &str,
    arguments: &[&str],
    variables: &[&str],
    relations: &[&str],
) -> Result<AnyRing, Fault> {
    let Choices { degree, name, modulus } = Choices::read(&arguments[1..])?;
    let (p, degree) = order(arguments[0], degree)?;
    let is_free = |name: &&str| !variables.contains(name);
    let name = name.or_else(|| relations.iter().flat_map(|text| names(text)).find(is_free));
    let field = Field {
        p: p.clone(),
        degree,
        is_conway: modulus.is_none(),
        is_open: name.is_none() && degree > 1,
    };
    let base = modular(p.clone(), text)?;
    let lower = match modulus {
        Some(f) => relation_in(&base, names(f).next().unwrap_or("x"), f)?,
        None if degree == 1 => vec![base.zero()],
        None => {
            conway_polynomial(&p, degree)?.into_iter().map(|c| base.integer(&c.into())).collect()
        }
    };
    if lower.len() != degree as usize {
        return Err(format!("has a modulus of degree {}, not {degree}", lower.len()));
    }
    let quotient = Quotient::from_lower_terms(base.clone(), lower).map_err(refused)?;
    let ring = if degree == 1 {
        base
    } else {
        if modulus.is_some() {
            check_irreducible(&quotient, &p, degree)?;
        }
        let mut unused = ["a".into()].into_iter().chain((0..).map(|k| format!("a{k}")));
        let unused: String = unused.find(|a| is_free(&a.as_str())).expect("the names do not end");
        adjoin(&base, name.unwrap_or(&unused), Some(quotient), text)?
    };
    Ok(with_notation(&ring, |notation| notation.field = Some(field)))
}

/// How to name a field by a polynomial that nothing checks.
fn as_quotient(p: &Integer, degree: u32) -> String {
    let p = if p.bits() <= 128 { p.to_string() } else { "p".into() };
    format!("write GF({p})[a]/(f), with f of degree {degree}")
}

fn conway_polynomial(p: &Integer, degree: u32) -> Result<Vec<u64>, Fault> {
    match u64::try_from(p) {
        Ok(p) if conway::is_within_reach(p, degree) => Ok(conway::polynomial(p, degree)),
        _ => Err(format!(
            "needs its polynomial, as Conway's is computed only for {}: {}",
            conway::REACH,
            as_quotient(p, degree)
        )),
    }
}

/// Rabin's test: x^(p^k) - x is 0 for the degree k, and a unit for its proper divisors.
fn check_irreducible(ring: &Quotient<AnyRing>, p: &Integer, degree: u32) -> Result<(), Fault> {
    let (top, words) = (p.bits() - 1, p.bits().div_ceil(64));
    if f64::from(degree).powi(3) * (top * words * words) as f64 > MAX_TEST_PRODUCTS {
        return Err(format!("has a modulus too large to be tested: {}", as_quotient(p, degree)));
    }
    let (x, p) = (ring.generator(), (&p.0).unsigned_abs());
    let mut conjugate = x.clone();
    let passes = (1..=degree).all(|k| {
        conjugate = (0..top).rev().fold(conjugate.clone(), |power, bit| {
            let square = ring.mul(&power, &power);
            if p.bit(bit) { ring.mul(&square, &conjugate) } else { square }
        });
        let difference = ring.sub(&conjugate, &x);
        match k == degree {
            true => ring.is_zero(&difference),
            false => !degree.is_multiple_of(k) || ring.euclid(&difference).is_some(),
        }
    });
    passes.then_some(()).ok_or_else(|| "has a modulus that is not irreducible".into())
}

impl AnyRing {
    /// The same ring, in which the generator of a `GF(q)` has the name that these entries use.
    ///
    /// That is their first name which is neither another variable nor Sage's `z2`, `z3`, .. for
    /// another degree. Any ring that has no generator, or whose text named it, stays as it is.
    /// Elements of either ring belong to the other.
    ///
    /// ```
    /// let ring = "GF(4)".parse::<leverrier::ring::AnyRing>()?.for_entries(["1", "w + 1"]);
    /// assert_eq!(ring.format(&ring.parse("w^2")?)?, "w+1");
    /// # Ok::<(), leverrier::Error>(())
    /// ```
    #[must_use]
    pub fn for_entries<T: AsRef<str>>(&self, entries: impl IntoIterator<Item = T>) -> Self {
        let Some(field) = self.field().filter(|field| field.is_open) else { return self.clone() };
        // In Sage, `z2` generates the subfield of degree 2.
        let of_another_degree = |name: &str| {
            name.strip_prefix('z')
                .and_then(|k| k.parse::<u32>().ok())
                .is_some_and(|k| k != field.degree)
        };
        let is_other = |name: &&str| {
            !of_another_degree(name) && !self.variables()[1..].iter().any(|other| other == name)
        };
        let foreign = |text: T| names(text.as_ref()).find(is_other).map(String::from);
        let Some(name) = entries.into_iter().find_map(foreign) else { return self.clone() };
        with_notation(self, |notation| {
            notation.variables[0] = name;
            notation.field.iter_mut().for_each(|field| field.is_open = false);
        })
    }

    pub(crate) fn field(&self) -> Option<&Field> {
        self.0.1.field.as_ref()
    }

    /// What to add to the message about a variable that the ring lacks.
    pub(super) fn naming_advice(&self, name: &str) -> String {
        match self.field().filter(|field| field.degree > 1) {
            Some(Field { p, degree, is_open: true, .. }) => {
                format!("; if it is the generator, write GF({p}^{degree},{name})")
            }
            Some(_) => format!("; the generator is {}", quote(&self.variables()[0])),
            None => String::new(),
        }
    }

    /// Refuses an entry that is an integer, where other programs would mean its digits in base p as
    /// the coefficients of an element.
    pub(super) fn check_no_pattern(&self, value: &Rational) -> Result<(), Fault> {
        let Some(Field { p, degree: degree @ 2.., .. }) = self.field() else { return Ok(()) };
        let x = value.numerator();
        if !value.is_integer() || (-p.clone()..p.clone()).contains(x) {
            return Ok(());
        }
        let _mode = leverrier_kernels::DefaultMode::enter();
        let (mut terms, mut rest) = (Sparse::new(), x.0.clone());
        for k in 0..if x.bits() <= 64 && !x.is_negative() { *degree } else { 0 } {
            let digit = Integer(&rest % &p.0);
            terms
                .extend((!digit.is_zero()).then(|| (Monomial::default().with(0, k), digit.into())));
            rest /= &p.0;
        }
        let (a, relations) = (&self.variables()[0], self.relations());
        let element = match rest.is_zero() {
            true => polynomial(terms, self.variables()),
            false => format!("a polynomial in {a}"),
        };
        let f = relations[0].as_deref().unwrap_or_default();
        let place = if self.variables().len() > 1 { "write its base as" } else { "name the field" };
        Err(format!(
            "may be a bit pattern in {self}: if so, write {element}; \
             to reduce integers modulo {p}, {place} Z/{p}[{a}]/({f})"
        ))
    }

    /// Refuses `0x1b`, and the byte `1b` in characteristic 2, which would read as products.
    pub(super) fn check_no_pattern_in(&self, text: &str) -> Result<(), Fault> {
        let Some(field) = self.field().filter(|field| field.degree > 1) else { return Ok(()) };
        let _mode = leverrier_kernels::DefaultMode::enter();
        let bare = text.trim_matches(|c: char| c.is_whitespace() || "()".contains(c));
        let are_digits = |radix: u32, digits: &[u8]| {
            !digits.is_empty() && digits.iter().all(|&c| char::from(c).is_digit(radix))
        };
        let is_pattern = match bare.trim_start_matches(['+', '-', '−']).as_bytes() {
            [b'0'..=b'9', b'a'..=b'f' | b'A'..=b'F'] => field.p == Integer::from(2),
            [b'0', b'x' | b'X', digits @ ..] => are_digits(16, digits),
            [b'0', b'o' | b'O', digits @ ..] => are_digits(8, digits),
            [b'0', b'b' | b'B', digits @ ..] => are_digits(2, digits),
            _ => false,
        };
        if is_pattern {
            Err(format!("is a bit pattern; write a polynomial in the generator of {self}"))
        } else if names(bare).next().is_some() {
            Ok(())
        } else {
            bare.replace('−', "-").parse().map_or(Ok(()), |value| self.check_no_pattern(&value))
        }
    }
}

/// GAP's `Z(q)` in a ring: an integer, or a power of the generator of its field.
pub(super) enum Root {
    Integer(u64),
    Power(u64),
}

/// The order of the field in `Z(argument)`.
pub(super) fn order_of_root(argument: &str) -> Result<(u64, u32), Fault> {
    let in_root = |fault| format!("has {}, which {fault}", quote(&format!("Z({argument})")));
    let (q, k) = argument.split_once(',').map_or((argument, None), |(p, k)| (p, Some(k)));
    let is_word = |part: &str| part.trim().parse::<u64>().is_ok();
    if !q.splitn(2, '^').chain(k).all(is_word) || q.contains('^') && k.is_some() {
        return Err(in_root("is not Z(q), Z(p^k) or Z(p, k) with numbers below 2^64".into()));
    }
    let (p, degree) = order(q, k).map_err(in_root)?;
    Ok((u64::try_from(&p).expect("it divides a word"), degree))
}

/// The root of Conway's polynomial that `Z(argument)` is, in a ring over `base`, which is Z/m.
pub(super) fn root(
    ring: &AnyRing,
    base: &AnyRing,
    m: &Integer,
    argument: &str,
) -> Result<Root, Fault> {
    let (p, d) = order_of_root(argument)?;
    let field = ring.field().filter(|field| field.is_conway && field.degree.is_multiple_of(d));
    match field {
        _ if *m != p.into() => {}
        _ if d == 1 => {
            return Ok(Root::Integer(
                *base.0.1.primitive_root.get_or_init(|| conway::primitive_root(p)),
            ));
        }
        Some(field) => return Ok(Root::Power((p.pow(field.degree) - 1) / (p.pow(d) - 1))),
        None => {}
    }
    let order = if d == 1 { p.to_string() } else { format!("{p}^{d}") };
    Err(format!("has GAP's generator of GF({order}), which {ring} lacks"))
}
