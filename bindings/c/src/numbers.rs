//! Integers and fractions as limbs.

use leverrier::{Integer, Rational};

use crate::pointers::array;
use crate::status::Failure;

/// A view of an integer, laid out as GMP does. It owns nothing.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Int {
    /// The absolute value, least significant limb first. In a result the top limb is not 0, and
    /// one limb can be read even if `size` is 0.
    pub limbs: *const u64,
    /// The number of limbs, negated for a negative integer.
    pub size: isize,
}

/// A view of a fraction. In a result it is in lowest terms, with a positive denominator.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Fraction {
    /// Any integer.
    pub numerator: Int,
    /// Not 0.
    pub denominator: Int,
}

impl Int {
    pub(crate) fn new(negative: bool, limbs: &[u64]) -> Self {
        let size = limbs.len() as isize;
        let limbs = if size == 0 { &[0] } else { limbs };
        Self { limbs: limbs.as_ptr(), size: if negative { -size } else { size } }
    }

    /// # Safety
    /// The contract.
    pub(crate) unsafe fn read(self) -> Result<Integer, Failure> {
        // SAFETY: the contract.
        let limbs = unsafe { array(self.limbs, self.size.unsigned_abs(), "limbs") }?;
        Ok(match *limbs {
            [limb] => Integer::from(i128::from(limb) * self.size as i128),
            _ => {
                let bytes: Vec<_> = limbs.iter().map(|limb| limb.to_le_bytes()).collect();
                Integer::from_sign_and_bytes(self.size < 0, bytes.as_flattened())
            }
        })
    }
}

impl Fraction {
    /// # Safety
    /// The contract.
    pub(crate) unsafe fn read(self) -> Result<Rational, Failure> {
        // SAFETY: the contract.
        let (above, below) = unsafe { (self.numerator.read()?, self.denominator.read()?) };
        Rational::new(above, below).map_err(|error| Failure::argument(error.to_string()))
    }
}

/// A list of integers whose limbs lie end to end.
#[derive(Default)]
pub(crate) struct Packed {
    limbs: Vec<u64>,
    /// Twice the end of each integer in `limbs`, plus 1 if it is negative.
    ends: Vec<usize>,
}

impl Packed {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn push(&mut self, x: &Integer) {
        match i64::try_from(x) {
            Ok(0) => {}
            Ok(word) => self.limbs.push(word.unsigned_abs()),
            Err(_) => self.limbs.extend(x.magnitude_bytes().chunks(8).map(|bytes| {
                let mut limb = [0; 8];
                limb[..bytes.len()].copy_from_slice(bytes);
                u64::from_le_bytes(limb)
            })),
        }
        self.ends.push(2 * self.limbs.len() + usize::from(x.is_negative()));
    }

    /// Whether integer k is negative, and its limbs.
    pub fn get(&self, k: usize) -> (bool, &[u64]) {
        let start = if k == 0 { 0 } else { self.ends[k - 1] / 2 };
        (self.ends[k] % 2 == 1, &self.limbs[start..self.ends[k] / 2])
    }

    pub fn view(&self, k: usize) -> Int {
        let (negative, limbs) = self.get(k);
        Int::new(negative, limbs)
    }

    pub fn word(&self, k: usize) -> Option<i64> {
        match self.get(k) {
            (_, []) => Some(0),
            (false, &[limb]) => limb.try_into().ok(),
            (true, &[limb]) => 0i64.checked_sub_unsigned(limb),
            _ => None,
        }
    }
}
