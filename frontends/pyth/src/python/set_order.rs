//! The order in which CPython walks a set.
//!
//! Our sets keep the order of insertion. Replaying the insertions into a table like CPython's
//! gives its order, which programs see whenever they print or walk a set of numbers.

use polylect_core::stack::descend;
use polylect_core::{Dict, Result, Value, budget};
use polylect_stdlib::number::{IBig, UBig};
use polylect_stdlib::python::Number;

/// Numbers hash to their value modulo this prime, so that equal ones agree.
const MODULUS: u64 = (1 << 61) - 1;
const LINEAR_PROBES: usize = 9;

/// The items of `set`. Strings hash at random in CPython, so a set with one stays as it is.
pub(crate) fn ordered(set: &Dict) -> Result<Vec<Value>> {
    budget::reserve_values(set.len().saturating_mul(8))?;
    let mut table = vec![None; 8];
    for (count, item) in (1..).zip(set.keys()) {
        let Some(hash) = hash(&item)? else { return Ok(set.keys().collect()) };
        place(&mut table, hash, item)?;
        if count * 5 >= (table.len() - 1) * 3 {
            let wanted: usize = count * if count > 50_000 { 2 } else { 4 };
            let full = std::mem::replace(&mut table, vec![None; (wanted + 1).next_power_of_two()]);
            full.into_iter()
                .flatten()
                .try_for_each(|(hash, item)| place(&mut table, hash, item))?;
        }
    }
    Ok(table.into_iter().flatten().map(|(_, item)| item).collect())
}

fn place(table: &mut [Option<(i64, Value)>], hash: i64, item: Value) -> Result<()> {
    let mask = table.len() - 1;
    // All 64 bits count, also where an index has fewer.
    let mut perturbation = hash.cast_unsigned();
    let mut start = perturbation as usize & mask;
    loop {
        budget::work(4)?;
        let last = if start + LINEAR_PROBES <= mask { start + LINEAR_PROBES } else { start };
        if let Some(free) = table[start..=last].iter_mut().find(|slot| slot.is_none()) {
            *free = Some((hash, item));
            return Ok(());
        }
        perturbation >>= 5;
        start = start.wrapping_mul(5).wrapping_add(1).wrapping_add(perturbation as usize) & mask;
    }
}

fn hash(value: &Value) -> Result<Option<i64>> {
    Ok(match (Number::of(value), value.as_list()) {
        (Some(Number::Int(int)), _) => Some(signed(int.unsigned_abs() % MODULUS, int < 0)),
        (Some(Number::Big(big)), _) => {
            budget::scan(size_of_val(big.as_sign_words().1))?;
            let magnitude = UBig::from_words(big.as_sign_words().1);
            Some(signed(magnitude % MODULUS, *big < IBig::ZERO))
        }
        (Some(Number::Float(float)), _) => Some(hash_float(float)),
        (Some(Number::Complex(complex)), _) => Some(
            hash_float(complex.re).wrapping_add(hash_float(complex.im).wrapping_mul(1_000_003)),
        ),
        (None, Some(tuple)) => descend(|| hash_tuple(&tuple.items()))?,
        (None, None) => None,
    })
}

/// -1 is CPython's sign of failure, so nothing hashes to it.
fn signed(magnitude: u64, is_negative: bool) -> i64 {
    match (magnitude as i64, is_negative) {
        (1, true) => -2,
        (hash, true) => -hash,
        (hash, false) => hash,
    }
}

fn hash_float(float: f64) -> i64 {
    if !float.is_finite() {
        return signed(314_159, float < 0.0);
    }
    let (fraction, exponent) = (float.to_bits() & ((1 << 52) - 1), (float.to_bits() >> 52) & 0x7ff);
    let mantissa = if exponent == 0 { fraction } else { fraction | 1 << 52 };
    // Modulo 2⁶¹ - 1, the powers of two repeat after 61.
    let shift = (exponent.max(1) as i64 - 1075).rem_euclid(61);
    signed(((u128::from(mantissa) << shift) % u128::from(MODULUS)) as u64, float < 0.0)
}

/// One round of xxHash for each item.
fn hash_tuple(items: &[Value]) -> Result<Option<i64>> {
    const PRIMES: [u64; 3] = [11400714785074694791, 14029467366897019727, 2870177450012600261];
    budget::work(items.len() as u64)?;
    let mut state = PRIMES[2];
    for item in items {
        let Some(lane) = hash(item)? else { return Ok(None) };
        state = state.wrapping_add((lane as u64).wrapping_mul(PRIMES[1]));
        state = state.rotate_left(31).wrapping_mul(PRIMES[0]);
    }
    Ok(Some(state.wrapping_add(items.len() as u64 ^ PRIMES[2] ^ 3_527_539) as i64))
}
