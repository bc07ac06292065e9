//! Rings that a user implements.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use leverrier::ring::{Polynomials, Ring};
use leverrier::{Integer, Matrix, Solver};

use super::conformance::{Offers, conforms};
use crate::oracle::{self, Seeded};

/// Z/2^32 with the required methods; and with `products`, its units and a matrix product.
#[derive(Default)]
struct Words {
    products: Option<AtomicUsize>,
}

impl Ring for Words {
    type Element = u32;

    fn zero(&self) -> u32 {
        0
    }

    fn one(&self) -> u32 {
        1
    }

    fn add(&self, a: &u32, b: &u32) -> u32 {
        a.wrapping_add(*b)
    }

    fn sub(&self, a: &u32, b: &u32) -> u32 {
        a.wrapping_sub(*b)
    }

    fn mul(&self, a: &u32, b: &u32) -> u32 {
        a.wrapping_mul(*b)
    }

    fn inverse(&self, a: &u32) -> Option<u32> {
        (self.products.is_some() && a % 2 == 1).then(|| a.wrapping_pow(u32::MAX >> 1))
    }

    fn matrix_product(&self, a: &Matrix<u32>, b: &Matrix<u32>) -> Option<Matrix<u32>> {
        self.products.as_ref()?.fetch_add(a.n() - 1, Relaxed);
        let entry =
            |i, j| (0..a.n()).fold(0, |sum, k| self.add(&sum, &self.mul(&a[(i, k)], &b[(k, j)])));
        Some(Matrix::from_fn(a.n(), entry))
    }
}

#[test]
fn a_ring_with_only_the_required_methods_conforms() {
    let mut random = Seeded(8);
    conforms(&Words::default(), Offers::Nothing, 5, || random.below(1 << 31) as u32);
}

#[test]
fn a_ring_with_units_and_its_own_product_conforms_and_is_asked_for_products() {
    let (mut random, ring) = (Seeded(9), Words { products: Some(0.into()) });
    conforms(&ring, Offers::Nothing, 5, || random.below(1 << 31) as u32);
    assert!(ring.products.unwrap().into_inner() > 0);
}

#[test]
fn larger_matrices_over_a_users_ring_are_images_of_integer_ones() {
    let (a, ring) = (Seeded(10).matrix(18, 40), Words::default());
    let image = |x: &Integer| ring.integer(x);
    let (charpoly, det, adjugate) = oracle::all(&a);
    let all = Solver::new().threads(2).over(&ring).all(&a.map(image)).unwrap();
    assert_eq!(all.charpoly.coefficients(), Vec::from_iter(charpoly.iter().map(image)));
    assert_eq!((all.det, all.adjugate), (image(&det), adjugate.map(image)));
}

#[test]
fn polynomials_need_no_test_for_zero() {
    let (a, ring) = (Seeded(11).matrix(9, 5), Polynomials::new(Words::default()));
    let entry = |i, j| ring.element([ring.base().integer(&-&a[(i, j)]), u32::from(i == j)]);
    let det = Solver::new().over(&ring).det(&Matrix::from_fn(9, entry)).unwrap();
    let wanted = oracle::charpoly(&a).into_iter().map(|c| ring.base().integer(&c));
    assert!(det.iter().map(|(_, &c)| c).eq(wanted));
}
