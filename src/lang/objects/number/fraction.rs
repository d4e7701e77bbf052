//! Arithmetic on fractions that cancels before it multiplies.
//!
//! num-rational's operators reduce each result with a binary gcd, which is quadratic even when
//! one side is 1. A program that squares its way to the limit on digits would take minutes.

use std::cmp::Ordering;

use num_rational::BigRational;

use super::gcd::gcd;

pub fn sum(left: &BigRational, right: &BigRational) -> BigRational {
    if left.is_integer() && right.is_integer() {
        return BigRational::from_integer(left.numer() + right.numer());
    }
    let shared = gcd(left.denom(), right.denom());
    let (left_rest, right_rest) = (left.denom() / &shared, right.denom() / &shared);
    let numerator = left.numer() * right_rest + right.numer() * &left_rest;
    let cancelled = gcd(&numerator, &shared);
    BigRational::new_raw(numerator / &cancelled, left_rest * (right.denom() / cancelled))
}

pub fn product(left: &BigRational, right: &BigRational) -> BigRational {
    let is_square = left.numer() == right.numer() && left.denom() == right.denom();
    if is_square || left.is_integer() && right.is_integer() {
        return BigRational::new_raw(left.numer() * right.numer(), left.denom() * right.denom());
    }
    let (down, up) = (gcd(left.numer(), right.denom()), gcd(right.numer(), left.denom()));
    let numerator = (left.numer() / &down) * (right.numer() / &up);
    BigRational::new_raw(numerator, (left.denom() / up) * (right.denom() / down))
}

/// num-rational's own comparison recurses once for each term of a continued fraction.
pub fn compare(left: &BigRational, right: &BigRational) -> Ordering {
    (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
}
