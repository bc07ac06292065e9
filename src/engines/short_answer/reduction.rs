//! A matrix with a denominator for each row, modulo groups of primes.

use dashu_int::IBig;
use leverrier_kernels::lanes::{Lanes, Moduli, Panels};

use crate::modular::operator::Operator;
use crate::multimodular::reduce::Source;
use crate::multimodular::{Input, Integers, Sparse, group};

/// How the residues of a matrix are kept.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// Small integers, the same in all lanes.
    Shared,
    Lanes,
    Sparse,
}

impl Form {
    pub fn of(a: &Input, denominators: &[IBig]) -> Self {
        let is_shared = denominators.is_empty() && a.bits <= 26;
        match a.count() * if is_shared { 6 } else { 2 } < a.n * a.n {
            true => Self::Sparse,
            false if is_shared => Self::Shared,
            false => Self::Lanes,
        }
    }
}

/// The residues of a list of integers that is used once.
pub(super) fn residues(moduli: &Moduli, integers: &Integers) -> Vec<Lanes> {
    Source::new(integers, integers.bits().max(1)).lanes(moduli)[..integers.len()].to_vec()
}

/// The denominators q_i of the rows modulo a group of primes. The lists are empty if there are none.
pub(super) struct Rows {
    /// The lanes whose primes divide no q_i.
    pub alive: u8,
    pub denominators: Vec<Lanes>,
    pub inverses: Vec<Lanes>,
}

impl Rows {
    pub fn new(moduli: &Moduli, denominators: &Integers) -> Self {
        let denominators =
            if denominators.len() == 0 { Vec::new() } else { residues(moduli, denominators) };
        let inverses = group::inverses(moduli, &denominators);
        Self { alive: inverses.first().map_or(u8::MAX, Lanes::nonzero), denominators, inverses }
    }
}

/// A = diag(1 / q_i) B, ready to be reduced.
pub(super) struct Reduction<'a> {
    n: usize,
    form: Form,
    pattern: Option<&'a Sparse>,
    /// The entries of B, or those of its pattern.
    source: Source<'a>,
    denominators: Integers,
}

impl<'a> Reduction<'a> {
    pub fn new(b: &'a Input, denominators: &[IBig]) -> Self {
        let form = Form::of(b, denominators);
        let pattern = (form == Form::Sparse).then(|| b.sparse());
        let entries = pattern.map_or_else(|| b.entries(), |sparse| &sparse.entries);
        let (source, denominators) =
            (Source::new(entries, b.bits.max(1)), Integers::from_big(denominators.to_vec()));
        Self { n: b.n, form, pattern, source, denominators }
    }

    /// A modulo these primes, in the lanes where its rows are alive.
    pub fn modulo(&self, moduli: &Moduli) -> (Rows, Operator) {
        let (n, rows) = (self.n, Rows::new(moduli, &self.denominators));
        if let (Form::Shared, Some((words, size))) = (self.form, self.source.shared()) {
            return (rows, Operator::of_words(moduli, n, words, size));
        }
        let mut entries = self.source.lanes(moduli);
        for (i, inverse) in rows.inverses.iter().enumerate() {
            let row = self.pattern.map_or(i * n..(i + 1) * n, |sparse| sparse.row(i));
            moduli.scale(&mut entries[row], inverse);
        }
        let operator = match self.pattern {
            Some(Sparse { starts, columns, .. }) => {
                let negated = entries[..columns.len()].iter().map(|&x| (-x).into()).collect();
                Operator::of_list(starts.clone(), columns.clone(), negated)
            }
            None => {
                Operator::Lanes(Panels::from_rows((n, n), |i| &entries[i * n..], |&x| x.into()))
            }
        };
        (rows, operator)
    }
}
