//! Numbers that look random, and are the same on every run.

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (z ^ z >> 31) % bound
    }

    pub fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len() as u64) as usize]
    }

    pub fn words(&mut self, words: &[&str], most: u64) -> String {
        let count = 1 + self.below(most);
        (0..count).map(|_| self.pick(words)).collect::<Vec<_>>().join(" ")
    }

    pub fn unit(&mut self) -> f32 {
        (self.below(1 << 40) as f64 / (1u64 << 39) as f64 - 1.0) as f32
    }
}
