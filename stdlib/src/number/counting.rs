//! Factorials and binomial coefficients.

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use polylect_core::Result;

use crate::cost;

/// The number of orderings of `n` items.
pub fn factorial(n: &UBig) -> Result<UBig> {
    falling_factorial(n, n)
}

/// The number of orderings of `k` of `n` items.
pub fn falling_factorial(n: &UBig, k: &UBig) -> Result<UBig> {
    if k > n {
        return Ok(UBig::ZERO);
    }
    let count = usize::try_from(k).unwrap_or(usize::MAX);
    // Refuses at once what could never be finished.
    cost::allocate(count.saturating_mul(n.bit_len()) / 8)?;
    product_down_from(n, count)
}

/// The number of choices of `k` of `n` items.
pub fn binomial(n: &UBig, k: &UBig) -> Result<UBig> {
    if k > n {
        return Ok(UBig::ZERO);
    }
    let k = k.clone().min(n - k);
    let (orderings, repeats) = (falling_factorial(n, &k)?, factorial(&k)?);
    cost::products(3, orderings.bit_len() - repeats.bit_len(), repeats.bit_len())?;
    Ok(orderings / repeats)
}

/// Halving keeps the factors of a size, which is where fast multiplication pays.
fn product_down_from(top: &UBig, count: usize) -> Result<UBig> {
    if count <= 16 {
        cost::products(count * count, top.bit_len(), top.bit_len())?;
        return Ok((0..count).fold(UBig::ONE, |product, below| product * (top - below)));
    }
    let half = count / 2;
    let upper = product_down_from(top, half)?;
    let lower = product_down_from(&(top - half), count - half)?;
    cost::products(1, upper.bit_len(), lower.bit_len())?;
    Ok(upper * lower)
}
