//! How constants and identifiers are written.

use std::fmt::{Display, Write};

use super::domains::{Feature, SPELLED_NAMES};
use super::read::lexer::{is_plain_atom, is_plain_identifier};
use super::read::literals::LETTER_ESCAPES;
use super::syntax::Constant;
use crate::source::Symbols;

/// The significant digits of a printed float.
const PRECISION: i32 = 5;
/// Stands for an integer where there is no room for its digits.
pub const HUGE_INTEGER: &str = "<a huge integer>";

pub fn integer(number: impl Display) -> String {
    let mut text = number.to_string();
    if text.starts_with('-') {
        text.replace_range(..1, "~");
    }
    text
}

/// As C's `%.5g`, but always with a point, and with Oz's signs.
pub fn float(number: f64) -> String {
    if !number.is_finite() {
        return number.to_string().to_lowercase().replace('-', "~");
    }
    let scientific = format!("{number:.*e}", PRECISION as usize - 1);
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: i32 = exponent.parse().unwrap_or_default();
    let text = if (-4..PRECISION).contains(&exponent) {
        tidy(&format!("{number:.*}", (PRECISION - 1 - exponent) as usize))
    } else {
        format!("{}e{}{:02}", tidy(mantissa), if exponent < 0 { "-" } else { "" }, exponent.abs())
    };
    text.replace('-', "~")
}

/// With a point, and no more zeros at the end than it takes to have a digit after that.
fn tidy(digits: &str) -> String {
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    format!("{whole}.{:0<1}", fraction.trim_end_matches('0'))
}

/// With all the digits that it takes to read the same float back.
fn exact_float(number: f64) -> String {
    let text =
        if number.is_finite() { format!("{number:?}") } else { format!("{}e999", number.signum()) };
    match text.split_once('e') {
        Some((mantissa, exponent)) => format!("{}e{exponent}", tidy(mantissa)),
        None => text,
    }
    .replace('-', "~")
}

pub fn atom(text: &str) -> String {
    if is_plain_atom(text) { text.to_owned() } else { quoted(text, '\'') }
}

pub fn identifier(text: &str) -> String {
    if is_plain_identifier(text) { text.to_owned() } else { quoted(text, '`') }
}

fn quoted(text: &str, quote: char) -> String {
    let mut spelling = String::from(quote);
    for character in text.chars() {
        match LETTER_ESCAPES.iter().find(|(_, code)| *code == character) {
            Some((letter, _)) => spelling.extend(['\\', *letter]),
            None if character == quote || character == '\\' => spelling.extend(['\\', character]),
            None if character.is_control() => drop(write!(spelling, "\\x{:02X}", character as u32)),
            None => spelling.push(character),
        }
    }
    spelling.push(quote);
    spelling
}

pub fn feature(feature: Feature, symbols: &Symbols) -> String {
    match feature {
        Feature::Int(number) => integer(number),
        Feature::Atom(symbol) => atom(symbols.name(symbol)),
        Feature::Name(name) => (*SPELLED_NAMES.get(name as usize).unwrap_or(&"<N>")).to_owned(),
    }
}

/// As a program writes it.
pub fn constant(constant: &Constant, symbols: &Symbols) -> String {
    match constant {
        Constant::Simple(simple) => feature(*simple, symbols),
        Constant::Big(number) => integer(number),
        Constant::Float(number) => exact_float(*number),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::oz::read::literals;

    #[test]
    fn floats_keep_five_digits() {
        let cases = [
            (3.0, "3.0"),
            (-1.5, "~1.5"),
            (1.0 / 3.0, "0.33333"),
            (100.0, "100.0"),
            (12345.6, "12346.0"),
            (99999.9, "1.0e05"),
            (1.5e10, "1.5e10"),
            (0.0001, "0.0001"),
            (0.00001, "1.0e~05"),
            (0.0, "0.0"),
            (f64::NEG_INFINITY, "~inf"),
        ];
        for (number, text) in cases {
            assert_eq!(float(number), text);
        }
    }

    #[test]
    fn a_float_in_a_translation_reads_back_exactly() {
        for number in [0.1, -1.0 / 3.0, 1e300, 1e-300, 123456789.125, f64::INFINITY] {
            assert_eq!(literals::float(&exact_float(number)), Some(number));
        }
    }
}
