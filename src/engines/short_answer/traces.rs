//! Whether the eigenvalues look far shorter than the rows, from Tr(A) and Tr(A²).
//!
//! For a random matrix, Tr(A) is as long as a row's norm, and Tr(A²) twice as long. Nothing here
//! is part of a proof.

use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig};
use leverrier_kernels::lanes::{LANES, Lanes};

use super::Subject;
use super::guess::{modulus, short_fraction};
use super::reduction::Rows;
use crate::multimodular::primes::{Primes, WIDE};
use crate::multimodular::reduce::Source;
use crate::multimodular::{Input, Integers, crt, group};
use crate::types::{Error, bit_length};

/// Whether the sum of these diagonal entries, each over its denominator if there are any, is
/// shorter than `growth`.
pub(crate) fn is_short(
    diagonal: impl Iterator<Item = IBig>,
    denominators: &[IBig],
    growth: f64,
) -> bool {
    let (mut sum, mut below) = (IBig::ZERO, IBig::ONE);
    for (i, x) in diagonal.enumerate().filter(|(_, x)| !x.is_zero()) {
        match denominators.get(i) {
            Some(q) if *q != below => (sum, below) = (sum * q + x * &below, below * q),
            _ => sum += x,
        }
    }
    let common = if below.is_one() { 1 } else { bit_length(&(&sum).gcd(&below).into()) };
    (bit_length(&sum).max(bit_length(&below)) + 1).saturating_sub(common) as f64 <= growth - 2.0
}

/// The entries of the form in which the matrix came.
pub(super) fn entries(a: &Input) -> &Integers {
    a.as_sparse().map_or_else(|| a.entries(), |a| &a.entries)
}

/// Where entry (i, j) is among the [`entries`], unless it is 0.
pub(super) fn place(a: &Input, i: usize, j: usize) -> Option<usize> {
    match a.as_sparse() {
        Some(a) => a.columns[a.row(i)].binary_search(&(j as u32)).ok().map(|k| a.starts[i] + k),
        None => Some(i * a.n + j).filter(|&at| !a.entries().is_zero(at)),
    }
}

/// Each j <= i for which neither entry (i, j) nor (j, i) is 0, with the places of those.
fn partners(a: &Input, i: usize) -> impl Iterator<Item = (usize, [usize; 2])> {
    let listed = a.as_sparse().map_or(&[][..], |a| &a.columns[a.row(i)]);
    let all = 0..if a.as_sparse().is_some() { 0 } else { i + 1 };
    let columns = listed.iter().map(|&j| j as usize).take_while(move |&j| j <= i).chain(all);
    columns.filter_map(move |j| Some((j, [place(a, i, j)?, place(a, j, i)?])))
}

/// The longest Tr(A²) that is a good sign.
fn longest(subject: &Subject) -> f64 {
    let growth = subject.growth();
    (2.0 * growth - 8.0).min(growth + (subject.n() as f64).log2())
}

/// The groups of primes that show a Tr(A²) of that length.
fn groups(subject: &Subject) -> f64 {
    group::groups(longest(subject) * if subject.denominators.is_empty() { 1.0 } else { 2.0 } + 40.0)
}

/// About the time of [`eigenvalue_bits`].
pub(super) fn cycles(subject: &Subject) -> f64 {
    let a = subject.problem.a;
    let (count, bits) = (entries(a).len() as f64, a.bits as f64);
    let digits = if bits <= 26.0 { 0.0 } else { bits / 24.0 + 10.0 };
    count * (groups(subject) * (digits + 15.0) + 3.0 * digits) + 1e4
}

/// About the length of an eigenvalue, if Tr(A²) is short for another reason than a lack of terms.
pub(super) fn eigenvalue_bits(subject: &Subject) -> Result<Option<f64>, Error> {
    let (context, a, n) = (subject.problem.context, subject.problem.a, subject.n());
    let denominators = Integers::from_big(subject.denominators.to_vec());
    if (0..n).flat_map(|i| partners(a, i)).nth(n / 2).is_none() {
        return Ok(None);
    }
    let primes = Primes::new(25, n).iter().take(groups(subject) as usize * LANES);
    let primes: Vec<u64> = primes.take_while(|&p| p < WIDE).collect();
    let (source, groups) = (Source::new(entries(a), a.bits), Vec::from_iter(primes.chunks(LANES)));
    let trace = |g: usize| {
        let moduli = group::moduli(context, groups[g]);
        let (b, rows) = (source.for_elimination(&moduli), Rows::new(&moduli, &denominators));
        let [mut terms, mut factors, mut inverses, mut sums] = [const { Vec::new() }; 4];
        for i in 0..n {
            context.control.check()?;
            [&mut terms, &mut factors, &mut inverses].into_iter().for_each(Vec::clear);
            let mut below = 0;
            for (j, [at, mirror]) in partners(a, i) {
                terms.push(b.get(at));
                factors.push(b.get(mirror));
                inverses.extend(rows.inverses.get(j));
                below += usize::from(j < i);
            }
            for factors in [&factors, &inverses].into_iter().filter(|x| !x.is_empty()) {
                moduli.scale_rows(&mut terms, factors);
            }
            // The terms off the diagonal count twice.
            sums.push(sum(&[sum(&terms), sum(&terms[..below])]));
        }
        moduli.reduce(&mut sums);
        if !rows.inverses.is_empty() {
            moduli.scale_rows(&mut sums, &rows.inverses);
        }
        let mut trace = [sum(&sums)];
        moduli.reduce(&mut trace);
        Ok(group::separate(groups[g], rows.alive, &trace))
    };
    let residues: Vec<_> = context.map(groups.len(), trace)?.into_iter().flatten().collect();
    let trace =
        context.stage(0.0, |context| crt::reconstruct(context, &residues, 1, &UBig::ONE))?;
    let trace = short_fraction(trace[0].0.clone(), &modulus(&residues), denominators.len() > 0);
    let bits = trace.map(|(above, below)| bit_length(&above).max(bit_length(&below)) as f64);
    let each = |bits: f64| ((bits - (n as f64).log2()) / 2.0).max(1.0);
    Ok(bits.filter(|&bits| bits <= longest(subject)).map(each))
}

/// The sum, not reduced.
fn sum(terms: &[Lanes]) -> Lanes {
    terms.iter().fold(Lanes::ZERO, |sum, x| Lanes(std::array::from_fn(|i| sum.0[i] + x.0[i])))
}
