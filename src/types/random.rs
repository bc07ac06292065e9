//! Seeded choices. They may change the time that a job takes, never its result.

/// The SplitMix64 generator: the same numbers on every platform and in every release.
pub(crate) struct Random(pub u64);

impl Random {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }

    /// An integer in `-size..=size`.
    pub fn within(&mut self, size: u32) -> i64 {
        (((self.word() >> 33) * (2 * u64::from(size) + 1)) >> 31) as i64 - i64::from(size)
    }
}
