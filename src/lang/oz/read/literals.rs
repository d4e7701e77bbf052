//! What the spelling of a number or a quotation means.

use std::rc::Rc;
use std::str::Chars;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::lang::oz::domains::Feature;
use crate::lang::oz::syntax::Constant;

/// The escapes that stand for control characters.
pub const LETTER_ESCAPES: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0C'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('v', '\x0B'),
];

/// The sign, the radix and the digits of what may be an integer.
pub fn integer_parts(spelling: &str) -> (bool, u32, &str) {
    let digits = spelling.strip_prefix('~').unwrap_or(spelling);
    let negative = digits.len() < spelling.len();
    match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (negative, 16, &digits[2..]),
        [b'0', b'b' | b'B', ..] => (negative, 2, &digits[2..]),
        [b'0', _, ..] => (negative, 8, &digits[1..]),
        _ => (negative, 10, digits),
    }
}

pub fn integer(negative: bool, radix: u32, digits: &str) -> Option<Constant> {
    if !digits.chars().all(|digit| digit.is_digit(radix)) {
        return None;
    }
    if let Ok(small) = i64::from_str_radix(digits, radix) {
        return Some(Constant::Simple(Feature::Int(if negative { -small } else { small })));
    }
    let magnitude = BigInt::parse_bytes(digits.as_bytes(), radix)?;
    let number = if negative { -magnitude } else { magnitude };
    Some(match number.to_i64() {
        Some(small) => Constant::Simple(Feature::Int(small)),
        None => Constant::Big(Rc::new(number)),
    })
}

pub fn float(spelling: &str) -> Option<f64> {
    let is_numeric = spelling.trim_start_matches('~').starts_with(|c: char| c.is_ascii_digit());
    spelling.replace('~', "-").parse().ok().filter(|_| is_numeric)
}

/// The characters that quoted text stands for, or the offset of an escape that means nothing.
pub fn unescape(text: &str) -> Result<String, usize> {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text.chars();
    while let Some(next) = rest.next() {
        let offset = text.len() - rest.as_str().len() - 1;
        plain.push(if next == '\\' { escape(&mut rest).ok_or(offset)? } else { next });
    }
    Ok(plain)
}

fn escape(rest: &mut Chars) -> Option<char> {
    let two_digits = |rest: &mut Chars, radix, high| {
        let mut digit = || rest.next()?.to_digit(radix);
        let code = (high * radix + digit()?) * radix + digit()?;
        u8::try_from(code).ok().map(char::from)
    };
    match rest.next()? {
        itself @ ('\\' | '\'' | '"' | '&' | '`') => Some(itself),
        'x' | 'X' => two_digits(rest, 16, 0),
        high @ '0'..='7' => two_digits(rest, 8, high.to_digit(8)?),
        letter => LETTER_ESCAPES.iter().find(|(name, _)| *name == letter).map(|(_, code)| *code),
    }
}
