//! The operator for a matrix: the product of its cyclic blocks, with the rows in a good order.

use leverrier_kernels::lanes::{Ints, Moduli, Panels, Shape, Slices, Weight};

use super::bound::row_sum;
use super::pattern::Pattern;
use crate::modular::lanczos::{Factor, Left, Operator};
use crate::multimodular::Integers;
use crate::multimodular::reduce::Source;

/// The kernels take entries within this as they are.
const SHARED: i64 = 1 << 26;

/// A matrix whose polynomial is a power of x times g(x^`period`), for g that of the `operator`.
pub(super) struct Product {
    pub operator: Operator,
    pub period: usize,
    /// The entries that the operator lists.
    pub listed: Integers,
    /// The logarithm of a bound, at least 1, on the operator's absolute row sums.
    pub growth: f64,
}

impl Product {
    /// `None` if the pattern shows that the polynomial is x^n.
    pub fn new(pattern: &Pattern) -> Option<Self> {
        let mut classes = pattern.classes();
        let (n, period) = (classes[0].len(), classes.len());
        if n == 0 {
            return None;
        }
        let (weights, listed) = weights(&pattern.a.entries);
        let scaling = pattern.scaling().map(|d| (most_common(&d, &classes[0]), d));
        let mut positions = vec![0; pattern.a.n];
        for (k, class) in classes.iter_mut().enumerate() {
            // Rows of equal lengths come together, after those whose scale is not the common one.
            class.sort_by_cached_key(|&i| {
                let i = i as usize;
                let ones =
                    pattern.line(false, i).filter(|&(_, at)| weights[at] == Weight::Shared(1));
                let is_common = scaling.as_ref().is_none_or(|(common, d)| k > 0 || d[i] == *common);
                let lengths = [false, true].map(|side| pattern.indices(side, i).len());
                (is_common, lengths[0], ones.count(), lengths[1])
            });
            class.iter().zip(0..).for_each(|(&i, position)| positions[i as usize] = position);
        }
        let blocks = Blocks { pattern, weights, positions };
        let class = |k: usize| &classes[k % period][..];
        let factors = (0..period).rev().map(|k| blocks.factor(false, class(k), class(k + 1).len()));
        let left = match scaling {
            Some((common, d)) => {
                let scales = classes[0].iter().map(|&i| d[i as usize]);
                Left::Scaled { first: scales.take_while(|&d| d != common).collect(), common }
            }
            None => Left::Transposed(
                (0..period).map(|k| blocks.factor(true, class(k + 1), class(k).len())).collect(),
            ),
        };
        let operator = Operator { n, factors: factors.collect(), left };
        Some(Self { operator, period, listed, growth: period as f64 * row_sum(pattern.a) })
    }

    /// The residues of the listed entries, which are the `source`.
    pub fn table(&self, moduli: &Moduli, source: &Source) -> Vec<Ints> {
        match self.listed.len() {
            0 => Vec::new(),
            _ => source.lanes(moduli).iter().map(|&x| x.into()).collect(),
        }
    }

    /// The matrix's n coefficients from the operator's.
    pub fn spread<T: Clone + Default>(&self, n: usize, g: impl Iterator<Item = T>) -> Vec<T> {
        let mut values = vec![T::default(); n];
        let places = values[n - self.period * self.operator.n..].iter_mut().step_by(self.period);
        places.zip(g).for_each(|(to, c)| *to = c);
        values
    }
}

/// The weight of each entry, and the entries that are too long to be shared.
fn weights(entries: &Integers) -> (Vec<Weight>, Integers) {
    fn split<T: Clone>(entries: &[T], word: impl Fn(&T) -> Option<i64>) -> (Vec<Weight>, Vec<T>) {
        let mut listed = Vec::new();
        let weight = |x: &T| match word(x).filter(|x| (-SHARED..=SHARED).contains(x)) {
            Some(x) => Weight::Shared(x as i32),
            None => {
                listed.push(x.clone());
                Weight::Listed(listed.len() as u32 - 1)
            }
        };
        (entries.iter().map(weight).collect(), listed)
    }
    match entries {
        Integers::Words(words) => {
            let (weights, listed) = split(words, |&x| Some(x));
            (weights, Integers::Words(listed))
        }
        Integers::Big(values) => {
            let (weights, listed) = split(values, |x| x.try_into().ok());
            (weights, Integers::Big(listed))
        }
    }
}

fn most_common(d: &[i64], class: &[u32]) -> i64 {
    let mut scales: Vec<i64> = class.iter().map(|&i| d[i as usize]).collect();
    scales.sort_unstable();
    scales.chunk_by(|x, y| x == y).max_by_key(|run| run.len()).expect("not empty")[0]
}

struct Blocks<'a> {
    pattern: &'a Pattern<'a>,
    weights: Vec<Weight>,
    /// The place of each index in its class.
    positions: Vec<u32>,
}

impl Blocks<'_> {
    /// These rows of the matrix or of its transpose, in the form that is faster.
    fn factor(&self, transposed: bool, rows: &[u32], columns: usize) -> Factor {
        let row = |i: usize| {
            let line = self.pattern.line(transposed, rows[i] as usize);
            line.map(|(j, at)| (self.positions[j], self.weights[at]))
        };
        let entries = || (0..rows.len()).flat_map(|i| row(i).map(move |entry| (i, entry)));
        let (mut work, mut size) = (0.0, Some(1.0f64));
        for (_, (_, weight)) in entries() {
            work += if weight == Weight::Shared(1) { 1.0 } else { 2.5 };
            size = match weight {
                Weight::Shared(x) => size.map(|size| size.max(x.abs().into())),
                Weight::Listed(_) => None,
            };
        }
        let Some(size) = size.filter(|_| work > 1.2 * rows.len() as f64 * (columns + 10) as f64)
        else {
            return Factor::Sparse(Slices::new((rows.len(), columns), row));
        };
        let mut negated = Panels::zeros(Shape::Full, rows.len(), columns);
        for (i, (j, weight)) in entries() {
            if let Weight::Shared(x) = weight {
                negated[(i, j as usize)] = -f64::from(x);
            }
        }
        Factor::Dense { negated, size, rows: rows.len() }
    }
}
