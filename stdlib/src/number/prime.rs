//! Primality by Miller and Rabin's test, and factoring by Brent's form of Pollard's rho.
//!
//! Each is written once over [`Modulus`], and runs on machine words when the number fits one.

use dashu_int::UBig;
use dashu_int::monty::{Montgomery, MontgomeryRepr};
use dashu_int::ops::{BitTest, Gcd};
use polylect_core::Result;

use super::isqrt;
use crate::cost;
use crate::random::{Random, Xoshiro256};

/// The primes below 256.
const SMALL_PRIMES: [u8; 54] = [
    2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97,
    101, 103, 107, 109, 113, 127, 131, 137, 139, 149, 151, 157, 163, 167, 173, 179, 181, 191, 193,
    197, 199, 211, 223, 227, 229, 233, 239, 241, 251,
];
/// The same without 2.
static ODD_PRIMES: [OddDivisor; SMALL_PRIMES.len() - 1] = {
    let mut all = [OddDivisor::new(3); _];
    let mut at = 0;
    while at < all.len() {
        all[at] = OddDivisor::new(SMALL_PRIMES[at + 1] as u64);
        at += 1;
    }
    all
};
/// A number below this that no small prime divides is prime.
const SURELY_PRIME: u64 = 0x1_0000;
/// No composite number of 32 bits passes the test for all of these (Jaeschke).
const WITNESSES_32: [u64; 3] = [2, 7, 61];
/// The same for 64 bits (Sinclair).
const WITNESSES_64: [u64; 7] = [2, 325, 9375, 28178, 450_775, 9_780_504, 1_795_265_022];
/// Larger numbers meet this many random witnesses, of which each finds three composites in four.
const RANDOM_WITNESSES: usize = 24;
/// Rho multiplies this many differences together before it looks for a common divisor.
const BATCH: usize = 64;

/// Divides by multiplying, which is several times quicker (Granlund and Montgomery).
#[derive(Clone, Copy)]
struct OddDivisor {
    value: u64,
    /// Modulo 2⁶⁴.
    inverse: u64,
    largest_quotient: u64,
}

impl OddDivisor {
    const fn new(value: u64) -> OddDivisor {
        // Each step of Newton's method doubles the bits that are right.
        let mut inverse = value;
        while value.wrapping_mul(inverse) != 1 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(value.wrapping_mul(inverse)));
        }
        OddDivisor { value, inverse, largest_quotient: u64::MAX / value }
    }

    /// The quotient, if there is no remainder.
    fn divide(&self, n: u64) -> Option<u64> {
        Some(n.wrapping_mul(self.inverse)).filter(|&quotient| quotient <= self.largest_quotient)
    }
}

/// Whether `n` is prime. This is certain up to 64 bits; above, the odds of an error are below 2⁻⁴⁸.
pub fn is_prime(n: &UBig) -> Result<bool> {
    match u64::try_from(n) {
        Ok(word) => is_prime_word(word),
        Err(_) => Ok(small_divisor(n).is_none() && is_rough_prime(n)?),
    }
}

fn is_prime_word(n: u64) -> Result<bool> {
    if n.is_multiple_of(2) {
        return Ok(n == 2);
    }
    for prime in &ODD_PRIMES {
        if prime.value * prime.value > n {
            return Ok(n > 1);
        } else if prime.divide(n).is_some() {
            return Ok(false);
        }
    }
    is_rough_prime(&n.into())
}

fn small_divisor(n: &UBig) -> Option<u8> {
    cost::steps(n.bit_len());
    SMALL_PRIMES.into_iter().find(|&prime| n % prime == 0)
}

/// Whether `n`, which no small prime divides, is prime.
fn is_rough_prime(n: &UBig) -> Result<bool> {
    match u64::try_from(n) {
        Ok(..SURELY_PRIME) => Ok(true),
        Ok(word @ ..0x1_0000_0000) => passes(&word, n, WITNESSES_32),
        Ok(word) => passes(&word, n, WITNESSES_64),
        Err(_) => {
            let mut random = Xoshiro256::default();
            let witnesses = [(); RANDOM_WITNESSES].map(|()| random.bits(63) + 2);
            passes(&MontgomeryRepr::new(n.clone()), n, witnesses)
        }
    }
}

fn passes<M: Modulus, const N: usize>(ring: &M, n: &UBig, witnesses: [u64; N]) -> Result<bool> {
    let even = n - 1u8;
    let (bits, twos) = (even.bit_len(), even.trailing_zeros().unwrap_or(0));
    let (one, minus_one) = (ring.element(1), ring.sub(&ring.element(0), &ring.element(1)));
    'witnesses: for witness in witnesses.map(|witness| ring.element(witness)) {
        cost::products(4 * bits, bits, bits)?;
        let mut power = witness.clone();
        for bit in (twos..bits - 1).rev() {
            power = ring.mul(&power, &power);
            if even.bit(bit) {
                power = ring.mul(&power, &witness);
            }
        }
        if power == one {
            continue;
        }
        for _ in 0..twos {
            if power == minus_one {
                continue 'witnesses;
            }
            power = ring.mul(&power, &power);
        }
        return Ok(false);
    }
    Ok(true)
}

/// The prime factors of `n`, ascending and with repeats. Zero and one have none.
pub fn prime_factors(n: &UBig) -> Result<Vec<UBig>> {
    let mut factors = Vec::with_capacity(8);
    let rough = remove_small_factors(n, &mut factors)?;
    if let Ok(last @ ..SURELY_PRIME) = u64::try_from(&rough) {
        factors.extend((last > 1).then_some(rough));
        return Ok(factors);
    }
    let mut pending = vec![rough];
    while let Some(n) = pending.pop() {
        if is_rough_prime(&n)? {
            factors.push(n);
        } else {
            let divisor = proper_divisor(&n)?;
            pending.extend([n / &divisor, divisor]);
        }
    }
    factors.sort_unstable();
    Ok(factors)
}

/// What remains is prime, or has no small divisor.
fn remove_small_factors(n: &UBig, factors: &mut Vec<UBig>) -> Result<UBig> {
    if let Ok(word) = u64::try_from(n) {
        return Ok(remove_from_word(word, factors).into());
    }
    let mut primes = SMALL_PRIMES.into_iter();
    let mut n = n.clone();
    while n.bit_len() > 64 {
        let Some(prime) = primes.next().map(UBig::from) else { return Ok(n) };
        if (&n % &prime).is_zero() {
            cost::conversion(n.bit_len())?;
            let count = n.remove(&prime).unwrap_or(0);
            cost::allocate((factors.len() + count) * size_of::<UBig>())?;
            factors.resize(factors.len() + count, prime);
        }
    }
    remove_small_factors(&n, factors)
}

fn remove_from_word(mut word: u64, factors: &mut Vec<UBig>) -> u64 {
    while word > 0 && word.is_multiple_of(2) {
        word /= 2;
        factors.push(2u8.into());
    }
    for prime in &ODD_PRIMES {
        if prime.value * prime.value > word {
            break;
        }
        while let Some(quotient) = prime.divide(word) {
            word = quotient;
            factors.push(prime.value.into());
        }
    }
    word
}

fn proper_divisor(composite: &UBig) -> Result<UBig> {
    // Rho would need as long for the square of a large prime as for a product of two.
    let root = isqrt(composite)?;
    if root.sqr() == *composite {
        return Ok(root);
    }
    let mut shift = 1;
    loop {
        let divisor = match u64::try_from(composite) {
            Ok(word) => rho(&word, composite, shift)?,
            Err(_) => rho(&MontgomeryRepr::new(composite.clone()), composite, shift)?,
        };
        if divisor != *composite {
            return Ok(divisor);
        }
        shift += 1;
    }
}

/// A divisor above one, found by walking `x² - shift`. With bad luck it is `n` itself.
fn rho<M: Modulus>(ring: &M, n: &UBig, shift: u64) -> Result<UBig> {
    let shift = ring.element(shift + 2);
    let next = |x: &_| ring.sub(&ring.mul(x, x), &shift);
    let mut hare = ring.element(4);
    let mut lap = 1usize;
    loop {
        let tortoise = hare.clone();
        for _ in 0..lap {
            cost::products(8 * BATCH, n.bit_len(), n.bit_len())?;
            let (mut retraced, mut product) = (hare.clone(), ring.element(1));
            for _ in 0..BATCH {
                hare = next(&hare);
                product = ring.mul(&product, &ring.sub(&tortoise, &hare));
            }
            if ring.residue(&product).gcd(n).is_one() {
                continue;
            }
            // The batch may have caught several factors at once, so find its first.
            loop {
                retraced = next(&retraced);
                let divisor = ring.residue(&ring.sub(&tortoise, &retraced)).gcd(n);
                if !divisor.is_one() {
                    return Ok(divisor);
                }
            }
        }
        lap = lap.saturating_mul(2);
    }
}

/// Arithmetic modulo one number.
trait Modulus {
    type Element<'r>: Clone + PartialEq
    where
        Self: 'r;

    fn element(&self, n: u64) -> Self::Element<'_>;
    fn residue(&self, a: &Self::Element<'_>) -> UBig;
    fn mul<'r>(&'r self, a: &Self::Element<'r>, b: &Self::Element<'r>) -> Self::Element<'r>;
    fn sub<'r>(&'r self, a: &Self::Element<'r>, b: &Self::Element<'r>) -> Self::Element<'r>;
}

impl Modulus for u64 {
    type Element<'r> = u64;

    fn element(&self, n: u64) -> u64 {
        n % self
    }

    fn residue(&self, a: &u64) -> UBig {
        (*a).into()
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        match a.checked_mul(*b) {
            Some(product) => product % self,
            None => (u128::from(*a) * u128::from(*b) % u128::from(*self)) as u64,
        }
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        if a >= b { a - b } else { self - (b - a) }
    }
}

/// Only for odd numbers, which all are that no small prime divides.
impl Modulus for MontgomeryRepr {
    type Element<'r> = Montgomery<'r>;

    fn element(&self, n: u64) -> Self::Element<'_> {
        self.reduce(n)
    }

    fn residue(&self, a: &Self::Element<'_>) -> UBig {
        a.residue()
    }

    fn mul<'r>(&'r self, a: &Self::Element<'r>, b: &Self::Element<'r>) -> Self::Element<'r> {
        a * b
    }

    fn sub<'r>(&'r self, a: &Self::Element<'r>, b: &Self::Element<'r>) -> Self::Element<'r> {
        a - b
    }
}
