//! The greatest common divisor, in less than quadratic time.
//!
//! The early steps of Euclid's algorithm depend only on the leading bits. So they are found from
//! those bits, recursively, and then applied to the whole numbers at once. Each step is a matrix
//! of determinant ±1, which keeps the divisor as it is even when the leading bits mislead.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// Numbers with fewer bits are left to plain division.
const FEW_BITS: u64 = 256;

/// A number, and the multiples of the two starting numbers that add up to it.
#[derive(Clone)]
struct Row {
    value: BigInt,
    factors: [BigInt; 2],
}

pub fn gcd(left: &BigInt, right: &BigInt) -> BigInt {
    let (mut larger, mut smaller) = (left.abs(), right.abs());
    while !smaller.is_zero() {
        larger %= &smaller;
        std::mem::swap(&mut larger, &mut smaller);
        if smaller.bits() > FEW_BITS {
            [larger, smaller] = halve(larger, smaller).map(|row| row.value);
        }
    }
    larger
}

/// Runs the algorithm until the smaller number has half the bits that the larger one had.
fn halve(larger: BigInt, smaller: BigInt) -> [Row; 2] {
    let goal = larger.bits() / 2 + 1;
    let row = |value, factors: [u8; 2]| Row { value, factors: factors.map(BigInt::from) };
    let mut rows = [row(larger, [1, 0]), row(smaller, [0, 1])];
    while rows[1].value.bits() > goal {
        let [mut larger, smaller] = rows;
        let (quotient, remainder) = larger.value.div_rem(&smaller.value);
        larger.value = remainder;
        (0..2).for_each(|at| larger.factors[at] -= &quotient * &smaller.factors[at]);
        rows = [smaller, larger];

        let bits = rows[0].value.bits();
        let leading = goal.min(2 * bits.saturating_sub(goal));
        if leading > FEW_BITS {
            let steps =
                halve(&rows[0].value >> (bits - leading), &rows[1].value >> (bits - leading));
            rows = steps.map(|step| combine(&step.factors, &rows));
            rows.sort_by(|first, second| second.value.cmp(&first.value));
        }
    }
    rows
}

/// So many times the first row and so many times the second, negated if that is negative.
fn combine([times_first, times_second]: &[BigInt; 2], [first, second]: &[Row; 2]) -> Row {
    let sum = |first: &BigInt, second: &BigInt| times_first * first + times_second * second;
    let value = sum(&first.value, &second.value);
    let factors = [0, 1].map(|at| sum(&first.factors[at], &second.factors[at]));
    if value.is_negative() {
        return Row { value: -value, factors: factors.map(|factor| -factor) };
    }
    Row { value, factors }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::Rng;

    #[test]
    fn agrees_with_the_library() {
        let mut rng = Rng::new(1, 0);
        let mut random = || {
            let limbs = rng.below(90);
            (0..limbs).fold(BigInt::zero(), |n, _| (n << 30) + rng.below(1 << 30))
        };
        for _ in 0..60 {
            let (common, left, right) = (random(), random(), random());
            let (left, right) = (left * &common, -right * &common);
            assert_eq!(gcd(&left, &right), left.gcd(&right));
        }
    }
}
