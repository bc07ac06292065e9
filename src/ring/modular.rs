//! Z/m, in a machine word or on `crypto-bigint`.

use std::fmt;

use crypto_bigint::{BoxedUint, ConcatenatingMul, NonZero, Word};
use dashu_int::ops::RemEuclid;
use dashu_int::{IBig, UBig};

use super::description::{Base, Description, Neutral};
use super::{Pairs, Ring};
use crate::types::word;
use crate::types::{Error, Integer};

/// The longest modulus.
const MAX_BITS: usize = 1 << 20;

/// The ring Z/m, for any m >= 1.
///
/// [`Ring::integer`] makes its elements. Its operations may panic on those of another modulus.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntegersMod {
    value: Integer,
    modulus: Modulus,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Modulus {
    Word(u64),
    Long(NonZero<BoxedUint>),
}

/// An element of [`IntegersMod`]. It converts to the [`Integer`] in `0..m`, and prints as that.
#[derive(Clone, PartialEq, Eq)]
pub struct Residue(Digits);

#[derive(Clone, PartialEq, Eq)]
enum Digits {
    Word(u64),
    /// As many limbs as the modulus has.
    Long(BoxedUint),
}

impl IntegersMod {
    /// The integers modulo m.
    ///
    /// # Errors
    /// [`Error::Option`] unless m is positive and has at most 2^20 bits.
    pub fn new(m: impl Into<Integer>) -> Result<Self, Error> {
        let value: Integer = m.into();
        if value < Integer::ONE {
            return Err(Error::Option("a modulus must be at least 1".into()));
        }
        if value.bits() > MAX_BITS {
            return Err(Error::Option(format!("the modulus is past the limit of {MAX_BITS} bits")));
        }
        let long = || NonZero::new(limbs(&value, value.bits() as u32)).expect("m is positive");
        let modulus = u64::try_from(&value).map_or_else(|_| Modulus::Long(long()), Modulus::Word);
        Ok(Self { value, modulus })
    }

    /// m.
    pub fn modulus(&self) -> &Integer {
        &self.value
    }
}

fn limbs(value: &Integer, bits: u32) -> BoxedUint {
    BoxedUint::from_le_slice(&value.magnitude_bytes(), bits).expect("the value is not above m")
}

impl Residue {
    #[inline]
    pub(crate) fn from_word(word: u64) -> Self {
        Self(Digits::Word(word))
    }

    #[inline]
    pub(crate) fn word(&self) -> u64 {
        self.as_word().expect("the residue has another modulus")
    }

    #[inline]
    pub(super) fn as_word(&self) -> Option<u64> {
        if let Digits::Word(word) = self.0 { Some(word) } else { None }
    }

    fn long(&self) -> &BoxedUint {
        let Digits::Long(long) = &self.0 else { panic!("the residue has another modulus") };
        long
    }
}

impl Ring for IntegersMod {
    type Element = Residue;

    fn zero(&self) -> Residue {
        Residue(match &self.modulus {
            Modulus::Word(_) => Digits::Word(0),
            Modulus::Long(m) => Digits::Long(BoxedUint::zero_with_precision(m.bits_precision())),
        })
    }

    fn one(&self) -> Residue {
        self.integer(&Integer::ONE)
    }

    fn add(&self, a: &Residue, b: &Residue) -> Residue {
        Residue(match &self.modulus {
            Modulus::Word(m) => Digits::Word(word::sub(a.word(), m - b.word(), *m)),
            Modulus::Long(m) => Digits::Long(a.long().add_mod(b.long(), m)),
        })
    }

    fn sub(&self, a: &Residue, b: &Residue) -> Residue {
        Residue(match &self.modulus {
            Modulus::Word(m) => Digits::Word(word::sub(a.word(), b.word(), *m)),
            Modulus::Long(m) => Digits::Long(a.long().sub_mod(b.long(), m)),
        })
    }

    fn mul(&self, a: &Residue, b: &Residue) -> Residue {
        Residue(match &self.modulus {
            Modulus::Word(m) => Digits::Word(word::mul(a.word(), b.word(), *m)),
            Modulus::Long(m) => Digits::Long(a.long().concatenating_mul(b.long()).rem_vartime(m)),
        })
    }

    fn is_zero(&self, a: &Residue) -> bool {
        match &a.0 {
            Digits::Word(word) => *word == 0,
            Digits::Long(long) => long.is_zero().into(),
        }
    }

    fn inverse(&self, a: &Residue) -> Option<Residue> {
        Some(Residue(match &self.modulus {
            Modulus::Word(m) => Digits::Word(word::inverse(a.word(), *m)?),
            Modulus::Long(m) => Digits::Long(a.long().invert_mod(m).into_option()?),
        }))
    }

    fn integer(&self, value: &Integer) -> Residue {
        let _mode = crate::types::with_words(value.words() + self.value.words());
        let least: UBig = (&value.0).rem_euclid(&self.value.0);
        Residue(match &self.modulus {
            Modulus::Word(_) => Digits::Word(least.try_into().expect("it is below m")),
            Modulus::Long(m) => Digits::Long(limbs(&Integer(least.into()), m.bits_precision())),
        })
    }

    fn dot(&self, pairs: Pairs<Residue>) -> Residue {
        Residue(match &self.modulus {
            Modulus::Word(m) => {
                let m = u128::from(*m);
                // A product is at most (m - 1)², so there is room for it beside a remainder.
                let sum = pairs.fold(0u128, |sum, (a, b)| {
                    let product = u128::from(a.word()) * u128::from(b.word());
                    sum.checked_add(product).unwrap_or_else(|| sum % m + product)
                });
                Digits::Word((sum % m) as u64)
            }
            Modulus::Long(m) => {
                let mut sum = BoxedUint::zero_with_precision(2 * m.bits_precision() + 64);
                for (a, b) in pairs {
                    sum.wrapping_add_assign(a.long().concatenating_mul(b.long()));
                }
                Digits::Long(sum.rem_vartime(m))
            }
        })
    }

    fn name(&self) -> String {
        format!("Z/{}", self.value)
    }

    fn describe(&self) -> Option<Description> {
        Some(Description::Exact { base: Base::Modulo(self.value.clone()), variables: Vec::new() })
    }

    fn export(&self, a: &Residue) -> Option<Neutral> {
        let fits = match (&a.0, &self.modulus) {
            (Digits::Word(a), Modulus::Word(m)) => a < m,
            (Digits::Long(a), Modulus::Long(m)) => a.nlimbs() == m.nlimbs() && *a < **m,
            _ => false,
        };
        fits.then(|| Neutral::Number(Integer::from(a).into()))
    }

    fn import(&self, a: Neutral) -> Residue {
        self.integer(a.into_number().numerator())
    }

    #[inline]
    fn write_limbs(&self, a: &Residue, limbs: &mut [u64]) -> bool {
        match (&a.0, &self.modulus) {
            (Digits::Word(a), Modulus::Word(m)) => {
                limbs[0] = *a;
                a < m
            }
            (Digits::Long(a), Modulus::Long(m)) => write_long(a, m, limbs),
            _ => false,
        }
    }

    #[inline]
    fn read_limbs(&self, limbs: &[u64]) -> Residue {
        Residue(match &self.modulus {
            Modulus::Word(_) => Digits::Word(limbs[0]),
            Modulus::Long(m) => Digits::Long(read_long(limbs, m)),
        })
    }

    /// No prime divides m more often than m has bits.
    fn is_nilpotent(&self, a: &Residue) -> bool {
        self.is_zero(&(0..=self.value.bits().ilog2()).fold(a.clone(), |a, _| self.mul(&a, &a)))
    }
}

/// The words of `crypto-bigint` in a limb of 64 bits.
const WORDS: usize = 8 / size_of::<Word>();

fn write_long(a: &BoxedUint, m: &BoxedUint, limbs: &mut [u64]) -> bool {
    let (a, m) = (a.as_words(), m.as_words());
    for (to, words) in limbs.iter_mut().zip(a.chunks(WORDS)) {
        *to = words.iter().rfold(0, |high, &word| high << Word::BITS | u128::from(word)) as u64;
    }
    a.len() == m.len() && a.iter().rev().lt(m.iter().rev())
}

fn read_long(limbs: &[u64], m: &BoxedUint) -> BoxedUint {
    let word = |i: usize| (limbs[i / WORDS] >> (i * Word::BITS as usize % 64)) as Word;
    BoxedUint::from_words((0..m.nlimbs()).map(word))
}

impl From<&Residue> for Integer {
    fn from(residue: &Residue) -> Self {
        match &residue.0 {
            Digits::Word(word) => Self(IBig::from(*word)),
            Digits::Long(long) => Self::from_sign_and_bytes(false, &long.to_le_bytes()),
        }
    }
}

impl fmt::Display for Residue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Integer::from(self), f)
    }
}

impl fmt::Debug for Residue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
