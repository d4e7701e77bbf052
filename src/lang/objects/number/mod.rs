//! The number tower: integers of any size, exact fractions, and floats.

mod fraction;
mod gcd;
mod text;

use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};

use super::error::Fault;
use crate::limits::Budget;

/// An exact number is always in the first variant that can hold it, so `==` is equality of
/// magnitude and exactness.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Small(i64),
    Big(Rc<BigInt>),
    Fraction(Rc<BigRational>),
    Float(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Arithmetic {
    /// The result, if it is a small integer that takes no division to find.
    #[inline(always)]
    pub fn on_small(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Arithmetic::Add => left.checked_add(right),
            Arithmetic::Subtract => left.checked_sub(right),
            Arithmetic::Multiply => left.checked_mul(right),
            Arithmetic::Divide => None,
        }
    }

    /// The right operand that leaves the left one as it is.
    pub fn identity(self) -> Number {
        match self {
            Arithmetic::Add | Arithmetic::Subtract => Number::Small(0),
            Arithmetic::Multiply | Arithmetic::Divide => Number::Small(1),
        }
    }

    pub fn apply(
        self,
        left: &Number,
        right: &Number,
        budget: &mut Budget,
    ) -> Result<Number, Fault> {
        if let (Number::Small(left), Number::Small(right)) = (left, right)
            && let Some(result) = self.on_small(*left, *right)
        {
            return Ok(Number::Small(result));
        }
        if self == Arithmetic::Divide && right.is_zero() {
            return Err(Fault::DivisionByZero);
        }
        if left.is_float() || right.is_float() {
            return Ok(Number::Float(self.on_floats(left.to_float(), right.to_float())));
        }
        self.on_exact(&left.to_exact(), &right.to_exact()).admitted(budget)
    }

    fn on_floats(self, left: f64, right: f64) -> f64 {
        match self {
            Arithmetic::Add => left + right,
            Arithmetic::Subtract => left - right,
            Arithmetic::Multiply => left * right,
            Arithmetic::Divide => left / right,
        }
    }

    fn on_exact(self, left: &BigRational, right: &BigRational) -> Number {
        Number::from(match self {
            Arithmetic::Add => fraction::sum(left, right),
            Arithmetic::Subtract => fraction::sum(left, &-right),
            Arithmetic::Multiply => fraction::product(left, right),
            Arithmetic::Divide => fraction::product(left, &right.recip()),
        })
    }
}

impl Number {
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Number::Small(0) | Number::Float(0.0))
    }

    fn is_float(&self) -> bool {
        matches!(self, Number::Float(_))
    }

    pub fn is_whole(&self) -> bool {
        match self {
            Number::Small(_) | Number::Big(_) => true,
            Number::Fraction(_) => false,
            Number::Float(float) => float.fract() == 0.0,
        }
    }

    /// The remainder of two whole numbers, which has the sign of the first.
    pub fn remainder(&self, divisor: &Number) -> Result<Number, Fault> {
        Ok(match (self, divisor) {
            _ if divisor.is_zero() => return Err(Fault::DivisionByZero),
            (Number::Small(left), Number::Small(right)) => Number::Small(left.wrapping_rem(*right)),
            (Number::Float(_), _) | (_, Number::Float(_)) => {
                Number::Float(self.to_float() % divisor.to_float())
            }
            _ => Number::from(self.to_exact().numer() % divisor.to_exact().numer()),
        })
    }

    /// Compares magnitudes without rounding either. Nothing is related to a NaN.
    pub fn compare(&self, other: &Number) -> Option<Ordering> {
        match (self, other) {
            (Number::Small(left), Number::Small(right)) => Some(left.cmp(right)),
            (Number::Float(left), Number::Float(right)) => left.partial_cmp(right),
            (Number::Float(float), _) if !float.is_finite() => float.partial_cmp(&0.0),
            (_, Number::Float(float)) if !float.is_finite() => 0.0.partial_cmp(float),
            _ => Some(fraction::compare(&self.to_exact(), &other.to_exact())),
        }
    }

    /// The memory that it takes beyond that of any number.
    pub fn bytes(&self) -> usize {
        self.integers().map(|integer| integer.bits() as usize / 8).sum()
    }

    fn integers(&self) -> impl Iterator<Item = &BigInt> {
        let integers = match self {
            Number::Small(_) | Number::Float(_) => [None, None],
            Number::Big(big) => [Some(&**big), None],
            Number::Fraction(fraction) => [Some(fraction.numer()), Some(fraction.denom())],
        };
        integers.into_iter().flatten()
    }

    fn admitted(self, budget: &mut Budget) -> Result<Number, Fault> {
        self.integers().try_for_each(|integer| budget.limits().admit_integer(integer))?;
        budget.reserve(self.bytes())?;
        Ok(self)
    }

    fn to_float(&self) -> f64 {
        match self {
            Number::Small(small) => *small as f64,
            Number::Big(big) => big.to_f64().unwrap_or(f64::NAN),
            Number::Fraction(fraction) => fraction.to_f64().unwrap_or(f64::NAN),
            Number::Float(float) => *float,
        }
    }

    /// The exact value of a finite number.
    fn to_exact(&self) -> BigRational {
        match self {
            Number::Small(small) => BigRational::from_integer(BigInt::from(*small)),
            Number::Big(big) => BigRational::from_integer(BigInt::clone(big)),
            Number::Fraction(fraction) => BigRational::clone(fraction),
            Number::Float(float) => BigRational::from_float(*float).unwrap_or_default(),
        }
    }
}

impl From<BigInt> for Number {
    fn from(integer: BigInt) -> Self {
        integer.to_i64().map_or_else(|| Number::Big(Rc::new(integer)), Number::Small)
    }
}

impl From<BigRational> for Number {
    fn from(fraction: BigRational) -> Self {
        if fraction.denom().is_one() {
            Number::from(fraction.into_raw().0)
        } else {
            Number::Fraction(Rc::new(fraction))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Arithmetic::{Add, Divide, Multiply, Subtract};
    use super::*;
    use crate::limits::Limits;

    fn number(text: &str) -> Number {
        Number::parse(text, &Limits::default()).unwrap().unwrap()
    }

    #[test]
    fn results_move_up_and_down_the_tower() {
        let budget = &mut Budget::iterative(&Limits::default());
        for (left, operation, right, result) in [
            ("9223372036854775807", Add, "1", "9223372036854775808"),
            ("9223372036854775808", Subtract, "1", "9223372036854775807"),
            ("-9223372036854775808", Divide, "-1", "9223372036854775808"),
            ("2", Divide, "-6", "-1/3"),
            ("1/6", Add, "1/3", "1/2"),
            ("1/6", Subtract, "1/6", "0"),
            ("2/3", Multiply, "3/2", "1"),
            ("-2/3", Multiply, "-2/3", "4/9"),
            ("0", Multiply, "2/3", "0"),
            ("0", Multiply, "1.5", "0.0"),
        ] {
            let found = operation.apply(&number(left), &number(right), budget).unwrap();
            assert_eq!((found.to_string().as_str(), found), (result, number(result)));
        }
    }

    #[test]
    fn a_float_and_an_exact_number_are_compared_without_rounding() {
        let order = number("9007199254740993").compare(&number("9007199254740992.0"));
        assert_eq!(order, Some(Ordering::Greater));
    }

    #[test]
    fn the_limit_on_digits_is_exact() {
        let budget = &mut Budget::iterative(&Limits { digits: 30, ..Limits::default() });
        let longest = number(&"9".repeat(30));
        assert!(Add.apply(&longest, &number("0"), budget).is_ok());
        assert!(Add.apply(&longest, &number("1"), budget).is_err());
    }
}
