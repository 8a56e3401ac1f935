//! Matsumoto and Nishimura's MT19937, for programs that expect CPython's numbers from a seed.

use dashu_int::UBig;

use super::Random;

const WORDS: usize = 624;
const MIDDLE: usize = 397;

/// The Mersenne Twister. The default one has a [fresh seed](super::fresh_seed).
#[derive(Clone, Debug)]
pub struct MersenneTwister {
    state: Box<[u32; WORDS]>,
    next: usize,
}

impl MersenneTwister {
    /// The generator that Python's `random.seed(seed)` sets up.
    pub fn new(seed: impl Into<UBig>) -> MersenneTwister {
        let bytes = seed.into().to_le_bytes();
        let word = |bytes: &[u8]| bytes.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte));
        let mut key: Vec<u32> = bytes.chunks(4).map(word).collect();
        key.resize(key.len().max(1), 0);
        crate::cost::steps(key.len() + 2 * WORDS);

        let spread = |word: u32, factor: u32| (word ^ word >> 30).wrapping_mul(factor);
        let mut state = Box::new([19_650_218; WORDS]);
        for at in 1..WORDS {
            state[at] = spread(state[at - 1], 1_812_433_253).wrapping_add(at as u32);
        }
        let keyed_rounds = WORDS.max(key.len());
        for round in 0..keyed_rounds + WORDS - 1 {
            let at = 1 + round % (WORDS - 1);
            let (factor, offset) = match round % key.len() {
                index if round < keyed_rounds => (1_664_525, key[index].wrapping_add(index as u32)),
                _ => (1_566_083_941, (at as u32).wrapping_neg()),
            };
            state[at] = (state[at] ^ spread(state[at - 1], factor)).wrapping_add(offset);
            if at == WORDS - 1 {
                state[0] = state[at];
            }
        }
        state[0] = 1 << 31;
        MersenneTwister { state, next: 0 }
    }

    fn next_u32(&mut self) -> u32 {
        let at = self.next;
        self.next = (at + 1) % WORDS;
        let joined = self.state[at] & 1 << 31 | self.state[self.next] & u32::MAX >> 1;
        let mut word =
            self.state[(at + MIDDLE) % WORDS] ^ joined >> 1 ^ ((joined & 1) * 0x9908_b0df);
        self.state[at] = word;
        word ^= word >> 11;
        word ^= word << 7 & 0x9d2c_5680;
        word ^= word << 15 & 0xefc6_0000;
        word ^ word >> 18
    }
}

impl Default for MersenneTwister {
    fn default() -> MersenneTwister {
        MersenneTwister::new(super::fresh_seed())
    }
}

impl Random for MersenneTwister {
    fn bits(&mut self, count: u32) -> u64 {
        let first = u64::from(self.next_u32());
        match count.clamp(1, 64) {
            count @ ..=32 => first >> (32 - count),
            count => first | u64::from(self.next_u32()) >> (64 - count) << 32,
        }
    }
}
