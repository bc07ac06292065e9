//! Wiedemann's determinant modulo the verifier's prime, from products with vectors alone.
//!
//! The recurrence of the numbers u' M^k v divides the polynomial of M = A D. So it gives det(M) if
//! it has order n or the constant term 0, and nothing else is accepted. For a regular A, a random
//! diagonal D leaves M without a repeated eigenvalue, unless the field is small.

use super::field::Field;
use super::image::Triplet;
use crate::runtime::Control;
use crate::types::{Error, Random};

const ATTEMPTS: u64 = 4;

/// About the time of an attempt, in terms of an inner product.
pub(super) fn cost(n: usize, count: usize) -> f64 {
    2.0 * n as f64 * (1.5 * count as f64 + 12.0 * n as f64)
}

/// `None` if every attempt fails.
pub(super) fn det(
    field: Field,
    control: &Control,
    n: usize,
    entries: &[Triplet],
) -> Result<Option<u64>, Error> {
    for attempt in 0..ATTEMPTS {
        let mut random = Random(attempt);
        let [d, u, mut v] = [(); 3].map(|()| field.draw(&mut random, n));
        let mut rows = vec![Vec::new(); n];
        for &(i, j, x) in entries.iter().filter(|entry| entry.2 != 0) {
            rows[i as usize].push((j, field.mul(x, d[j as usize])));
        }
        let (stage, mut terms) = (control.part(0.8), Vec::with_capacity(2 * n));
        for k in 0..2 * n {
            stage.reach(|| k as f64 / (2 * n) as f64)?;
            terms.push(field.dot(&u, &v));
            v = rows.iter().map(|row| field.listed_dot(row, &v)).collect();
        }
        let c = recurrence(field, control, terms)?;
        let constant = c[c.len() - 1];
        if constant == 0 || c.len() == n + 1 {
            let scale = d.iter().fold(1, |product, &x| field.mul(product, x));
            let det = field.mul(constant, field.inverse(scale).expect("D has no 0"));
            return Ok(Some(if n.is_multiple_of(2) { det } else { field.sub(0, det) }));
        }
    }
    Ok(None)
}

/// The shortest recurrence of the terms, from its leading 1 down, by Berlekamp and Massey.
fn recurrence(field: Field, control: &Control, mut terms: Vec<u64>) -> Result<Vec<u64>, Error> {
    terms.reverse();
    // The recurrence before the order last grew, one over its error then, and the steps since.
    let (mut c, mut old, mut scale, mut gap) = (vec![1], vec![1], 1, 0);
    for k in 0..terms.len() {
        control.check()?;
        let (order, error) = (c.len() - 1, field.dot(&c, &terms[terms.len() - 1 - k..]));
        gap += 1;
        if error == 0 {
            continue;
        }
        let before = (2 * order <= k).then(|| c.clone());
        c.resize(order.max(k + 1 - order) + 1, 0);
        let multiplier = field.mul(error, scale);
        for (c, &x) in c[gap..].iter_mut().zip(&old) {
            *c = field.sub(*c, field.mul(multiplier, x));
        }
        if let Some(before) = before {
            (old, scale, gap) = (before, field.inverse(error).expect("it is not 0"), 0);
        }
    }
    Ok(c)
}
