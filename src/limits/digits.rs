//! The limit on the length of an integer.

use std::f64::consts::LOG2_10;

use num_bigint::BigInt;

use super::{Exceeded, Limits};

impl Limits {
    /// The count of bits settles all but the closest cases, which need the power of ten itself.
    pub fn admit_integer(&self, integer: &BigInt) -> Result<(), Exceeded> {
        let spare_bits = self.digits as f64 * LOG2_10 - integer.bits() as f64;
        let is_too_long = if spare_bits.abs() > 2.0 {
            spare_bits < 0.0
        } else {
            integer.magnitude() >= num_traits::pow(BigInt::from(10), self.digits).magnitude()
        };
        if is_too_long { Err(Exceeded::Digits(self.digits)) } else { Ok(()) }
    }
}
