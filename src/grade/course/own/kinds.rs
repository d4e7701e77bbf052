//! The kinds of value, as the lines of an answer show them.

use crate::grade::adapters::value::MARK;

pub const INTEGER: &str = "integer";
pub const BOOLEAN: &str = "boolean";
pub const TEXT: &str = "string";
pub const FUNCTION: &str = "function";
pub const LIST: &str = "list";
pub const UNIT: &str = "unit";
const FLOAT: &str = "float";

/// The kind of a value that is written as a host writes it, or as a program prints it.
pub fn of(written: &str) -> &str {
    let written = written.strip_prefix(MARK).unwrap_or(written).trim();
    let digits = written.strip_prefix('-').unwrap_or(written);
    let name = written.trim_start_matches('<').split(['(', '>']).next().unwrap_or_default();
    match written {
        "true" | "false" | "#t" | "#f" => BOOLEAN,
        "()" | "" => UNIT,
        _ if digits.starts_with(|first: char| first.is_ascii_digit()) => {
            if digits.contains('.') {
                FLOAT
            } else {
                INTEGER
            }
        }
        _ if written.starts_with('[') => LIST,
        _ if written.starts_with('"') || name.contains(' ') => TEXT,
        _ => name,
    }
}

/// Whether every interpreter shows a value of this kind in the same way.
pub fn is_plain(kind: &str) -> bool {
    [INTEGER, BOOLEAN, TEXT, FLOAT].contains(&kind)
}

/// The kind as a sentence names it.
pub fn described(kind: &str) -> String {
    match kind {
        INTEGER => "an integer".to_owned(),
        UNIT => "a unit value".to_owned(),
        _ if is_plain(kind) || [FUNCTION, LIST].contains(&kind) => format!("a {kind}"),
        _ => format!("a `{kind}` value"),
    }
}
