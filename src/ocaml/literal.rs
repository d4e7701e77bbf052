//! Integers and strings as OCaml spells them.

use std::borrow::Cow;
use std::fmt::Write;

use super::lexer::string_tag;
use crate::source::{Diagnostic, Span};

/// OCaml's integers have 63 bits, and wrap.
pub fn wrapped(n: i64) -> i64 {
    n << 1 >> 1
}

pub fn integer(spelling: &str, span: Span) -> Result<i64, Diagnostic> {
    let (radix, digits) = match spelling.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &spelling[2..]),
        [b'0', b'o' | b'O', ..] => (8, &spelling[2..]),
        [b'0', b'b' | b'B', ..] => (2, &spelling[2..]),
        _ => (10, spelling),
    };
    let digits: Cow<str> =
        if digits.contains('_') { digits.replace('_', "").into() } else { digits.into() };
    // One more than the largest integer is allowed, so that the smallest can be written.
    let fits = |n: &i64| radix != 10 || *n <= 1 << 62;
    i64::from_str_radix(&digits, radix).ok().filter(fits).map(wrapped).ok_or_else(|| {
        Diagnostic::syntax(span, "this is not an integer that fits in 63 bits")
            .hint("integers run from -4611686018427387904 to 4611686018427387903")
    })
}

/// The bytes that a string or character literal, with its quotes, stands for.
pub fn unquote(literal: &str) -> Vec<u8> {
    let tag = string_tag(literal.as_bytes());
    let quote = tag.map_or(1, |tag| tag.len() + "{|".len());
    let mut rest = literal.get(quote..literal.len().saturating_sub(quote)).unwrap_or_default();
    let mut bytes = Vec::new();
    while let Some((before, escaped)) = rest.split_once('\\').filter(|_| tag.is_none()) {
        bytes.extend(before.bytes());
        rest = escape(escaped, &mut bytes).unwrap_or_else(|| {
            bytes.push(b'\\');
            escaped
        });
    }
    bytes.extend(rest.bytes());
    bytes
}

/// The text that a string literal stands for. Bytes that are not UTF-8 are read as Latin-1.
pub fn unquoted(literal: &str) -> String {
    String::from_utf8(unquote(literal))
        .unwrap_or_else(|latin| latin.as_bytes().iter().map(|&byte| char::from(byte)).collect())
}

/// Adds what the escape at the start of `text` stands for, and gives the text after it.
fn escape<'t>(text: &'t str, bytes: &mut Vec<u8>) -> Option<&'t str> {
    let number = |from: usize, to: usize, radix| {
        Some((u8::from_str_radix(text.get(from..to)?, radix).ok()?, to))
    };
    let (byte, length) = match *text.as_bytes().first()? {
        b'\n' => return Some(text[1..].trim_start_matches([' ', '\t'])),
        b'u' => {
            let inside = text.strip_prefix("u{")?;
            let digits = inside.bytes().take_while(u8::is_ascii_hexdigit).count();
            let rest = inside[digits..].strip_prefix('}')?;
            bytes.extend(
                char::from_u32(u32::from_str_radix(&inside[..digits], 16).ok()?)?
                    .to_string()
                    .bytes(),
            );
            return Some(rest);
        }
        b'n' => (b'\n', 1),
        b't' => (b'\t', 1),
        b'r' => (b'\r', 1),
        b'b' => (8, 1),
        same @ (b'\\' | b'"' | b'\'' | b' ') => (same, 1),
        b'x' => number(1, 3, 16)?,
        b'o' => number(1, 4, 8)?,
        _ => number(0, 3, 10)?,
    };
    bytes.push(byte);
    Some(&text[length..])
}

/// A literal for `text`. What a reader could not see, or an editor might change, is escaped.
pub fn quoted(text: &str) -> String {
    let mut literal = String::from('"');
    for letter in text.chars() {
        match letter {
            '"' | '\\' => literal.extend(['\\', letter]),
            ' '..='~' => literal.push(letter),
            _ if letter.is_alphanumeric() => literal.push(letter),
            _ => drop(write!(literal, "\\u{{{:x}}}", u32::from(letter))),
        }
    }
    literal + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_ocamls() {
        assert_eq!(unquoted(r#""a\n\065\x42\o103\u{e9}\195\169\q\\""#), "a\nABCéé\\q\\");
        assert_eq!(unquoted("\"a\\\n   b\""), "ab");
        assert_eq!(unquote(r"'\232'"), [232]);
    }

    #[test]
    fn a_tagged_string_has_no_escapes() {
        assert_eq!([r"{|\n|}", r"{id|\n|id}"].map(unquoted), [r"\n", r"\n"]);
    }

    #[test]
    fn integers_have_63_bits_in_any_base() {
        let read = |spelling| integer(spelling, Span::default()).ok();
        assert_eq!([read("1_000"), read("0x1F"), read("0b11")], [Some(1000), Some(31), Some(3)]);
        assert_eq!(read("4611686018427387904"), Some(-(1 << 62)));
        assert_eq!([read("4611686018427387905"), read("12ab")], [None, None]);
    }
}
