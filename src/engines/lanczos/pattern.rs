//! What the places of a matrix's entries, and their symmetry, prove about its polynomial.

use std::ops::Range;

use crate::multimodular::{Integers, Sparse};
use crate::runtime::Control;
use crate::types::Error;

/// A sparse matrix that can be read by columns too.
pub(super) struct Pattern<'a> {
    pub a: &'a Sparse,
    /// The entries column by column: the row of each, and its place in `a`.
    starts: Vec<usize>,
    rows: Vec<u32>,
    places: Vec<u32>,
}

/// Classes of indices such that each entry leads from a row of one class to a column of the next,
/// cyclically. With h classes, the polynomial is a power of x times g(x^h), where g is that of the
/// product of the h blocks.
pub(super) type Classes = Vec<Vec<u32>>;

impl<'a> Pattern<'a> {
    /// Needs fewer than 2^32 entries.
    pub fn new(a: &'a Sparse) -> Self {
        let mut starts = vec![0; a.n + 1];
        a.columns.iter().for_each(|&j| starts[j as usize + 1] += 1);
        (0..a.n).for_each(|j| starts[j + 1] += starts[j]);
        let (mut rows, mut places) = (vec![0; a.columns.len()], vec![0; a.columns.len()]);
        let mut next = starts.clone();
        for (i, j, at) in a.places() {
            let to = &mut next[j];
            (rows[*to], places[*to], *to) = (i as u32, at as u32, *to + 1);
        }
        Self { a, starts, rows, places }
    }

    fn span(&self, transposed: bool, i: usize) -> Range<usize> {
        let starts = if transposed { &self.starts } else { &self.a.starts };
        starts[i]..starts[i + 1]
    }

    /// The other indices of the entries in row i, or in column i, where they ascend.
    pub fn indices(&self, transposed: bool, i: usize) -> &[u32] {
        &(if transposed { &self.rows } else { &self.a.columns })[self.span(transposed, i)]
    }

    /// Those indices, each with the place of its entry.
    pub fn line(&self, transposed: bool, i: usize) -> impl Iterator<Item = (usize, usize)> {
        self.span(transposed, i).map(move |at| match transposed {
            true => (self.rows[at] as usize, self.places[at] as usize),
            false => (self.a.columns[at] as usize, at),
        })
    }

    /// As many classes as there can be, the smallest first. Each is in the order of a breadth-first
    /// search, which keeps the columns of neighbouring rows close. The first may be empty.
    pub fn classes(&self) -> Classes {
        let n = self.a.n;
        let (mut levels, mut order) = (vec![None; n], Vec::with_capacity(n));
        let (mut done, mut period) = (0, 0);
        for root in 0..n {
            if levels[root].is_none() {
                levels[root] = Some(0i64);
                order.push(root as u32);
            }
            while let Some(&i) = order.get(done) {
                let level = levels[i as usize].expect("it was reached");
                for (transposed, next) in [(false, level + 1), (true, level - 1)] {
                    for &j in self.indices(transposed, i as usize) {
                        match levels[j as usize] {
                            Some(found) if period != 1 => {
                                period = gcd(period, (found - next).into())
                            }
                            Some(_) => {}
                            None => {
                                levels[j as usize] = Some(next);
                                order.push(j);
                            }
                        }
                    }
                }
                done += 1;
            }
        }
        // Levels that never clash fit any period, and n + 1 leaves a class empty.
        let period = if period == 0 { n + 1 } else { period as usize };
        let mut classes = vec![Vec::new(); period];
        for i in order {
            let level = levels[i as usize].expect("it was reached");
            classes[level.rem_euclid(period as i64) as usize].push(i);
        }
        let smallest = (0..period).min_by_key(|&k| classes[k].len()).expect("not empty");
        classes.rotate_left(smallest);
        classes
    }

    /// Integers d_i other than 0 with d_i a_ij = d_j a_ji, if there are such within a word.
    pub fn scaling(&self) -> Option<Vec<i64>> {
        let Sparse { n, ref entries, .. } = *self.a;
        if self.starts != self.a.starts || self.rows != self.a.columns {
            return None;
        }
        // The entry opposite that at a place is at `places[place]`.
        let mut pairs = self.places.iter().enumerate().map(|(at, &other)| (at, other as usize));
        let words = match entries {
            Integers::Big(values) => {
                return pairs.all(|(at, other)| values[at] == values[other]).then(|| vec![1; n]);
            }
            Integers::Words(words) if pairs.all(|(at, other)| words[at] == words[other]) => {
                return Some(vec![1; n]);
            }
            Integers::Words(words) => words,
        };
        let both = |at: usize| [at, self.places[at] as usize].map(|at| i128::from(words[at]));
        let (mut fractions, mut stack, mut multiple) = (vec![None; n], Vec::new(), 1i64);
        for root in 0..n {
            if fractions[root].is_none() {
                fractions[root] = Some([1i64, 1]);
                stack.push((root, [1, 1]));
            }
            while let Some((i, d)) = stack.pop() {
                let denominator = i128::from(d[1]);
                let common = gcd(multiple.into(), denominator);
                multiple = word(i128::from(multiple).checked_div(common)? * denominator)?;
                for (j, at) in self.line(false, i) {
                    if fractions[j].is_none() {
                        let [top, bottom] = [0, 1].map(|k| i128::from(d[k]) * both(at)[k]);
                        let common = gcd(top, bottom);
                        let next = [word(top.checked_div(common)?)?, word(bottom / common)?];
                        fractions[j] = Some(next);
                        stack.push((j, next));
                    }
                }
            }
        }
        let whole = |d: Option<[i64; 2]>| d?[0].checked_mul(multiple.checked_div(d?[1])?);
        let d: Vec<i64> = fractions.into_iter().map(whole).collect::<Option<_>>()?;
        let fits = |i: usize| {
            let is_equal = |(j, at): (usize, usize)| {
                i128::from(d[i]) * both(at)[0] == i128::from(d[j]) * both(at)[1]
            };
            d[i] != 0 && self.line(false, i).all(is_equal)
        };
        (0..n).all(fits).then_some(d)
    }
}

/// The rows that a largest matching of rows to columns leaves out. No larger minor than the
/// matching has a term other than 0, so x to this power divides the polynomial.
pub(crate) fn deficiency(control: &Control, a: &Sparse) -> Result<usize, Error> {
    const FREE: usize = usize::MAX;
    // A failed search closes its columns for good: their rows have entries in no others.
    let (mut owner, mut reached_from) = (vec![FREE; a.n], vec![FREE; a.n]);
    let (mut column_of, mut columns, mut left_out) = (vec![FREE; a.n], Vec::new(), 0);
    for root in 0..a.n {
        control.check()?;
        columns.clear();
        let (mut row, mut done) = (root, 0);
        let free = 'search: loop {
            for j in a.columns[a.row(row)].iter().map(|&j| j as usize) {
                if reached_from[j] == FREE {
                    reached_from[j] = row;
                    columns.push(j);
                    if owner[j] == FREE {
                        break 'search Some(j);
                    }
                }
            }
            let Some(&j) = columns.get(done) else { break None };
            (row, done) = (owner[j], done + 1);
        };
        let Some(mut j) = free else {
            left_out += 1;
            continue;
        };
        while j != FREE {
            owner[j] = reached_from[j];
            j = std::mem::replace(&mut column_of[owner[j]], j);
        }
        columns.iter().for_each(|&j| reached_from[j] = FREE);
    }
    Ok(left_out)
}

fn word(x: i128) -> Option<i64> {
    x.try_into().ok()
}

/// For products of two words.
fn gcd(x: i128, y: i128) -> i128 {
    crate::types::word::gcd(x.unsigned_abs(), y.unsigned_abs()) as i128
}
