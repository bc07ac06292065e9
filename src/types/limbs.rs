//! Natural numbers as limbs of 64 bits, the lowest first, whatever the machine's word.

use dashu_int::{UBig, Word};

/// Writes a number that fits these limbs.
pub(crate) fn limbs_of(x: &UBig, limbs: &mut [u64]) {
    const BITS: usize = Word::BITS as usize;
    limbs.fill(0);
    for (i, &word) in x.as_words().iter().enumerate() {
        limbs[i * BITS / 64] |= (u128::from(word) << (i * BITS % 64)) as u64;
    }
}

/// The inverse of [`limbs_of`].
pub(crate) fn number_of(limbs: &[u64]) -> UBig {
    match *limbs {
        [low] => low.into(),
        [low, high] => (u128::from(high) << 64 | u128::from(low)).into(),
        _ => UBig::from_le_bytes(&limbs.iter().flat_map(|x| x.to_le_bytes()).collect::<Vec<_>>()),
    }
}
