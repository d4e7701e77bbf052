//! Reading and printing numbers.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::{Number, fraction};
use crate::limits::{Exceeded, Limits};

/// Longer runs of digits are read by halves, since reading them in one go is quadratic.
const DIGITS_READ_AT_ONCE: usize = 4096;

impl Number {
    /// The number that `text` spells: `-7`, `7/2`, `2.5` or `1e3`.
    pub fn parse(text: &str, limits: &Limits) -> Result<Option<Number>, Exceeded> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (above, below) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
        if !all_digits(above) || !all_digits(below) {
            let starts_well = unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.');
            return Ok(text.parse().ok().filter(|_| starts_well).map(Number::Float));
        }
        if [above, below].iter().any(|part| part.trim_start_matches('0').len() > limits.digits) {
            return Err(Exceeded::Digits(limits.digits));
        }
        if let Ok(small) = text.parse() {
            return Ok(Some(Number::Small(small)));
        }
        let (above, below) = (natural(above), natural(below));
        let above = BigRational::from_integer(if text.starts_with('-') { -above } else { above });
        let reciprocal = (!below.is_zero()).then(|| BigRational::new_raw(BigInt::from(1), below));
        Ok(reciprocal.map(|reciprocal| Number::from(fraction::product(&above, &reciprocal))))
    }

    /// A spelling that reads back as this number. A literal too large for a float is infinite,
    /// and infinity has no literal of its own.
    pub fn literal(&self) -> String {
        match self {
            Number::Float(float) if float.is_infinite() => {
                format!("{}{:0>309}.0", float.signum(), 0)
            }
            _ => self.to_string(),
        }
    }
}

fn all_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn natural(digits: &str) -> BigInt {
    let digits = digits.trim_start_matches('0');
    if digits.len() <= DIGITS_READ_AT_ONCE {
        return digits.parse().unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    natural(high) * num_traits::pow(BigInt::from(10), low.len()) + natural(low)
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Number::Small(small) => write!(f, "{small}"),
            Number::Big(big) => write!(f, "{big}"),
            Number::Fraction(fraction) => write!(f, "{fraction}"),
            Number::Float(float) if float.is_nan() => f.write_str("+nan.0"),
            Number::Float(float) if float.is_infinite() => write!(f, "{float:+}.0"),
            Number::Float(float) if float.fract() == 0.0 => write!(f, "{float}.0"),
            Number::Float(float) => write!(f, "{float}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<Number> {
        Number::parse(text, &Limits::default()).unwrap()
    }

    #[test]
    fn each_spelling_prints_in_its_shortest_form() {
        let long = "1002003".repeat(2000);
        for (text, printed) in [
            ("009", "9"),
            ("+5", "5"),
            ("-6/4", "-3/2"),
            ("0/7", "0"),
            (".5", "0.5"),
            ("6.", "6.0"),
            ("1e21", "1000000000000000000000.0"),
            ("-1e999", "-inf.0"),
            (&long, &long),
        ] {
            let number = read(text).unwrap();
            assert_eq!(number.to_string(), printed);
            assert_eq!(read(&number.literal()), Some(number));
        }
    }

    #[test]
    fn other_words_are_no_numbers() {
        for text in ["", "-", ".", "1/0", "1/-2", "inf", "nan", "1_000", "1x"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
