//! Remainders by a fixed number, without a division (Möller and Granlund 2011; Knuth's algorithm D).

/// A word whose top bit is set, and its reciprocal.
#[derive(Clone, Copy)]
pub(super) struct Reciprocal {
    d: u64,
    inverse: u64,
}

impl Reciprocal {
    pub fn new(d: u64) -> Self {
        Self { d, inverse: (u128::MAX / u128::from(d)) as u64 }
    }

    /// The quotient and the remainder of a number of two words, for `high` below the divisor.
    #[inline(always)]
    pub fn divide(self, high: u64, low: u64) -> (u64, u64) {
        let x = u128::from(high) << 64 | u128::from(low);
        let estimate = (u128::from(self.inverse) * u128::from(high)).wrapping_add(x);
        let q = ((estimate >> 64) as u64).wrapping_add(1);
        let r = low.wrapping_sub(q.wrapping_mul(self.d));
        let over = r > estimate as u64;
        let (q, r) = (
            q.wrapping_sub(over.into()),
            std::hint::select_unpredictable(over, r.wrapping_add(self.d), r),
        );
        if r >= self.d { (q.wrapping_add(1), r - self.d) } else { (q, r) }
    }
}

/// A modulus of any length.
pub(super) struct Divisor {
    /// The modulus times 2^`shift`, whose top bit is set.
    limbs: Vec<u64>,
    shift: u32,
    top: Reciprocal,
    /// About 2^64 over a modulus of one word.
    barrett: u64,
}

/// The high word of (high, low) times 2^shift.
#[inline(always)]
fn shifted(high: u64, low: u64, shift: u32) -> u64 {
    ((u128::from(high) << 64 | u128::from(low)) << (shift & 63) >> 64) as u64
}

#[inline(always)]
fn shift_left(x: &mut [u64], shift: u32) {
    for i in (0..x.len()).rev() {
        x[i] = shifted(x[i], if i == 0 { 0 } else { x[i - 1] }, shift);
    }
}

impl Divisor {
    pub fn new(modulus: &[u64]) -> Self {
        let shift = modulus.last().expect("a modulus has a limb").leading_zeros();
        assert!(shift < 64, "the last limb is not 0");
        let mut limbs = modulus.to_vec();
        shift_left(&mut limbs, shift);
        Self {
            top: Reciprocal::new(limbs[limbs.len() - 1]),
            limbs,
            shift,
            barrett: u64::MAX / modulus[0].max(1),
        }
    }

    /// The remainder of x by a modulus of one word, for x below its square.
    #[inline(always)]
    pub fn short(&self, x: u128) -> u64 {
        if self.shift >= 32 {
            // Barrett's quotient is at most 1 too small.
            let q = ((u128::from(x as u64) * u128::from(self.barrett)) >> 64) as u64;
            let m = self.top.d >> self.shift;
            let r = (x as u64).wrapping_sub(q.wrapping_mul(m));
            return r.min(r.wrapping_sub(m));
        }
        let x = x << (self.shift & 31);
        self.top.divide((x >> 64) as u64, x as u64).1 >> self.shift
    }

    /// The remainder of x + 2^128 `carries` by a modulus of one word, for `carries` below it.
    #[inline(always)]
    pub fn word(&self, carries: u64, x: u128) -> u64 {
        let (high, low, shift) = ((x >> 64) as u64, x as u64, self.shift);
        let (top, mut high) = (shifted(carries, high, shift), shifted(high, low, shift));
        if top != 0 || high >= self.top.d {
            high = self.top.divide(top, high).1;
        }
        self.top.divide(high, low << shift).1 >> shift
    }

    /// Leaves the remainder of x in its first `length` limbs, which is how many the modulus has.
    /// Needs x below the modulus times 2^64 for each further limb.
    #[inline(always)]
    pub fn reduce(&self, x: &mut [u64], length: usize) {
        let d = &self.limbs[..length];
        shift_left(x, self.shift);
        for at in (0..x.len() - length).rev() {
            let (window, top) = x[at..=at + length].split_at_mut(length);
            if top[0] == 0 && window[length - 1] < self.top.d {
                continue;
            }
            // The estimate is at most 2 too large.
            let q = match top[0] >= self.top.d {
                true => u64::MAX,
                false => self.top.divide(top[0], window[length - 1]).0,
            };
            let mut borrow = 0u64;
            for (x, &d) in window.iter_mut().zip(d) {
                let product = u128::from(q) * u128::from(d) + u128::from(borrow);
                let (difference, under) = x.overflowing_sub(product as u64);
                (*x, borrow) = (difference, (product >> 64) as u64 + u64::from(under));
            }
            let mut top = top[0].wrapping_sub(borrow);
            for _ in 0..2 {
                let (mask, mut carry) = (((top as i64) >> 63) as u64, 0u128);
                for (x, &d) in window.iter_mut().zip(d) {
                    carry += u128::from(*x) + u128::from(d & mask);
                    (*x, carry) = (carry as u64, carry >> 64);
                }
                top = top.wrapping_add(carry as u64);
            }
        }
        for i in 0..length {
            let high = if i + 1 < length { x[i + 1] } else { 0 };
            x[i] = ((u128::from(high) << 64 | u128::from(x[i])) >> (self.shift & 63)) as u64;
        }
    }
}

/// x = -x modulo m.
pub(super) fn negate(x: &mut [u64], m: &[u64]) {
    if x.iter().any(|&limb| limb != 0) {
        let mut carry = 0i128;
        for (x, &m) in x.iter_mut().zip(m) {
            carry += i128::from(m) - i128::from(*x);
            (*x, carry) = (carry as u64, carry >> 64);
        }
    }
}

/// Evaluates `$body` with `$length` constant for the common numbers of limbs, so that it unrolls.
macro_rules! by_length {
    ($value:expr, |$length:ident| $body:expr) => {
        match $value {
            2 => by_length!(@ 2, $length, $body),
            3 => by_length!(@ 3, $length, $body),
            4 => by_length!(@ 4, $length, $body),
            $length => $body,
        }
    };
    (@ $constant:literal, $length:ident, $body:expr) => {{
        let $length: usize = $constant;
        $body
    }};
}
pub(super) use by_length;
