//! The proof that f(A) v = 0, by Horner's rule on exact integer vectors that are held as residues.
//!
//! A step finds x' = A x + c D v modulo P, for A = diag(1 / q_i) B. If x and x' are short, both
//! sides of q_i x'_i = (B x)_i + q_i c D v_i are below P/2, so the congruence is an equation. If x'
//! is not short, the right side is still known exactly. It shows by what factor the scale D must
//! grow to make x' integral, and how many primes the next steps need.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig};
use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{LANES, Lanes, Moduli};

use super::reduction::{Reduction, Rows, residues};
use super::shortness::{PRIME_BITS, Shortness};
use super::{Costs, Subject};
use crate::modular::hessenberg::GENERATOR_BITS;
use crate::modular::operator::Operator;
use crate::multimodular::primes::{Primes, WIDE};
use crate::multimodular::{Integers, crt, group};
use crate::runtime::Context;
use crate::types::{Error, bit_length};

/// Whether f(A) v = 0 for each of the generators. f has its highest coefficient first. It also
/// gives `false` if the proof takes more groups of primes than `most`.
pub(super) fn annihilates(
    context: Context,
    (subject, a): (&Subject, &Reduction),
    f: &[IBig],
    generators: &[Vec<i16>],
    most: usize,
) -> Result<bool, Error> {
    let (costs, packed) = (Costs::new(subject), Integers::from_big(f.to_vec()));
    let proof = Proof { subject, a, costs, f, packed, most, groups: Mutex::default() };
    // A wrong guess mostly fails on each vector, so one round of them goes first.
    let (first, rest) = generators.split_at(generators.len().min(context.threads));
    for (vectors, share) in [(first, first.len() as f64 / generators.len() as f64), (rest, 1.0)] {
        let shares_steps = vectors.len() < context.threads && costs.product > 3e4;
        let check = |context: Context, j: usize| {
            proof.annihilates(if shares_steps { context } else { context.serial() }, &vectors[j])
        };
        if context.stage(share, |context| context.spread(vectors.len(), check))?.contains(&false) {
            return Ok(false);
        }
    }
    Ok(true)
}

struct Proof<'a> {
    subject: &'a Subject<'a>,
    a: &'a Reduction<'a>,
    costs: Costs,
    f: &'a [IBig],
    /// f again, to be reduced.
    packed: Integers,
    most: usize,
    /// Made when a vector first needs them.
    groups: Mutex<Vec<Arc<OnceLock<Group>>>>,
}

/// What all vectors share modulo one group of primes.
struct Group {
    moduli: Moduli,
    rows: Rows,
    a: Operator,
    f: Vec<Lanes>,
}

/// A group's part in the product P of the primes that divide no q_i.
struct Part {
    group: Arc<OnceLock<Group>>,
    /// P/p.
    cofactor: Lanes,
    /// D / (P/p), and 0 for a prime that is no part of P.
    scale: Lanes,
}

/// An integer vector x within P / 2^margin.
struct Vector {
    parts: Vec<Part>,
    /// x / (P/p) for each part.
    residues: Vec<Buffer<Lanes>>,
    /// At most the logarithm of P.
    bits: usize,
    shortness: Shortness,
}

impl Part {
    fn group(&self) -> &Group {
        self.group.get().expect("a part's group is made")
    }
}

impl Proof<'_> {
    fn annihilates(&self, context: Context, v: &[i16]) -> Result<bool, Error> {
        let (n, mut scale) = (v.len(), IBig::ONE);
        let first = v.iter().map(|&v| &self.f[0] * v).collect();
        let Some(mut x) = self.load(context, first, &scale)? else { return Ok(false) };
        let spare = self.subject.denominator_bits() + GENERATOR_BITS as usize + 3;
        for (k, c) in self.f.iter().enumerate().skip(1) {
            context.control.reach(|| (k as f64 / self.f.len() as f64).powf(1.5))?;
            let fits = bit_length(c) + bit_length(&scale) + spare <= x.bits;
            let step = |g: usize| {
                let (part, mut next) = (&x.parts[g], Buffer::zeros(n.next_multiple_of(4)));
                let Group { moduli, a, f, .. } = part.group();
                let c = if fits { moduli.mul(&f[k], &part.scale) } else { Lanes::ZERO };
                a.product(moduli, &mut next, &x.residues[g][..n]);
                for (y, &v) in next.iter_mut().zip(v) {
                    y.0 = std::array::from_fn(|lane| c.0[lane] * f64::from(v) - y.0[lane]);
                }
                moduli.reduce(&mut next);
                Ok(next)
            };
            x.residues = context.map(x.parts.len(), step)?;
            if fits && x.shortness.holds(&x.parts[0].group().moduli, n, &x.residues) {
                continue;
            }
            let (mut next, factor) = context.stage(0.0, |context| self.exact(context, &x))?;
            scale *= factor;
            if !fits {
                let c = c * &scale;
                next.iter_mut().zip(v).for_each(|(x, &v)| *x += &c * v);
            }
            let Some(next) = self.load(context, next, &scale)? else { return Ok(false) };
            x = next;
        }
        Ok(x.residues.iter().all(|x| x[..n].iter().all(|x| x.nonzero() == 0)))
    }

    /// The least integral multiple of a vector whose q_i x_i are integers within P/4, and its factor.
    fn exact(&self, context: Context, x: &Vector) -> Result<(Vec<IBig>, IBig), Error> {
        let (n, denominators) = (self.subject.n(), self.subject.denominators);
        let mut all = Vec::new();
        for (part, residues) in x.parts.iter().zip(&x.residues) {
            let (Group { moduli, rows, .. }, mut residues) = (part.group(), residues[..n].to_vec());
            moduli.scale(&mut residues, &part.cofactor);
            if !denominators.is_empty() {
                moduli.scale_rows(&mut residues, &rows.denominators);
            }
            all.extend(group::separate(&moduli.primes(), rows.alive, &residues));
        }
        let cleared = crt::reconstruct(context, &all, n, &UBig::ONE)?;
        let (mut x, mut factor) = (Vec::from_iter(cleared.into_iter().map(|x| x.0)), IBig::ONE);
        for (x, q) in x.iter().zip(denominators) {
            factor *= q / (x * &factor % q).gcd(q);
        }
        x.iter_mut().zip(denominators).for_each(|(x, q)| *x = &*x * &factor / q);
        Ok((x, factor))
    }

    /// x modulo enough primes for the next steps; `None` if those are too many.
    fn load(&self, context: Context, x: Vec<IBig>, scale: &IBig) -> Result<Option<Vector>, Error> {
        let (x, margin) = (Integers::from_big(x), self.subject.margin());
        let needed = x.bits().max(margin) * 17 / 16 + margin + 48;
        for count in needed.div_ceil(LANES * PRIME_BITS as usize)..=self.most {
            let primes = Primes::new(PRIME_BITS, 0).iter().take(count * LANES);
            let primes: Vec<u64> = primes.collect();
            if primes.iter().any(|&p| p >= WIDE) {
                break;
            }
            let groups = self.groups(context, &primes)?;
            let is_alive = |at: &usize| {
                groups[at / LANES].get().is_some_and(|g| g.rows.alive >> (at % LANES) & 1 == 1)
            };
            let alive = (0..primes.len()).filter(is_alive).map(|at| primes[at]);
            let alive: Vec<u64> = alive.collect();
            let bits = bit_length(&crt::product(&alive).into()) - 1;
            if bits < needed {
                continue;
            }
            let alive: Vec<f64> = alive.iter().map(|&p| p as f64).collect();
            let scale = Integers::from_big(vec![scale.clone()]);
            let part = |g: usize| {
                let Group { moduli, rows, .. } = groups[g].get().expect("it is made");
                let cofactor = moduli.product_of_others(&alive);
                let mut weight = moduli.inverse(&cofactor);
                (0..LANES).filter(|i| rows.alive >> i & 1 == 0).for_each(|i| weight.0[i] = 0.0);
                let scale = moduli.mul(&residues(moduli, &scale)[0], &weight);
                let mut weighted = Buffer::zeros(x.len());
                weighted.copy_from_slice(&residues(moduli, &x));
                moduli.scale(&mut weighted, &weight);
                Ok((Part { group: groups[g].clone(), cofactor, scale }, weighted))
            };
            let (parts, residues) = context.map(count, part)?.into_iter().unzip();
            let shortness = Shortness::new(&primes, margin);
            return Ok(Some(Vector { parts, residues, bits, shortness }));
        }
        Ok(None)
    }

    /// The groups for these first primes, all made.
    fn groups(&self, context: Context, primes: &[u64]) -> Result<Vec<Arc<OnceLock<Group>>>, Error> {
        let count = primes.len() / LANES;
        context.control.admit(self.costs.proof_bytes(count))?;
        let mut all = self.groups.lock().unwrap_or_else(PoisonError::into_inner);
        let longest = count.max(all.len());
        all.resize_with(longest, Arc::default);
        let groups = all[..count].to_vec();
        drop(all);
        let make = |g: usize| {
            let moduli = group::moduli(context, &primes[g * LANES..][..LANES]);
            let (rows, a) = self.a.modulo(&moduli);
            Group { f: residues(&moduli, &self.packed), moduli, rows, a }
        };
        context.map(count, |g| Ok(_ = groups[g].get_or_init(|| make(g))))?;
        Ok(groups)
    }
}
