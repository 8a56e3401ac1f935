//! Blackman and Vigna's xoshiro256**: small, fast, and cheap to seed.

use super::Random;

/// The xoshiro256** generator. The default one has a [fresh seed](super::fresh_seed).
#[derive(Clone, Debug)]
pub struct Xoshiro256([u64; 4]);

impl Xoshiro256 {
    /// A generator whose state is `seed` expanded by SplitMix64, as its authors advise.
    pub fn new(mut seed: u64) -> Xoshiro256 {
        Xoshiro256(std::array::from_fn(|_| {
            seed = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let mixed = (seed ^ seed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
            mixed ^ mixed >> 31
        }))
    }

    /// The next 64 bits.
    #[inline]
    pub fn next_u64(&mut self) -> u64 {
        let [a, b, c, d] = self.0;
        self.0 = [a ^ b ^ d, a ^ b ^ c, a ^ c ^ b << 17, (b ^ d).rotate_left(45)];
        b.wrapping_mul(5).rotate_left(7).wrapping_mul(9)
    }
}

impl Default for Xoshiro256 {
    fn default() -> Xoshiro256 {
        Xoshiro256::new(super::fresh_seed())
    }
}

impl Random for Xoshiro256 {
    #[inline]
    fn bits(&mut self, count: u32) -> u64 {
        self.next_u64() >> (64 - count.clamp(1, 64))
    }

    fn float(&mut self) -> f64 {
        self.bits(53) as f64 / (1u64 << 53) as f64
    }
}
