//! The values of a course's own language, written the same way whatever their representation.
//!
//! An answer holds the lines that the program printed, and then one line for its value. A sequence
//! of calls gives those lines for each call in turn. A host writes a compound value in full; the
//! course decides whether it is compared, or only what programs can observe of it.

use std::fmt;

/// What a line with a value begins with.
pub const MARK: &str = "=> ";

/// A host drops the wrapper of a plain value, so that `Int 3` and `(num-val 3)` are both `3`.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// In decimal, with `-` if it is negative. A fraction is written `1/2`.
    Integer(String),
    Float(f64),
    Boolean(bool),
    /// A string, a symbol or a character.
    Text(String),
    /// No value: `()`, `None`, `#<void>`.
    Unit,
    /// A function, or anything that holds an environment or code to run later.
    Function,
    /// A value of this kind whose contents mean nothing to a program: a location, an abstract type.
    Opaque(String),
    /// A list, an array or a tuple of the host.
    List(Vec<Value>),
    /// Any other constructor or structure, with its fields.
    Data(String, Vec<Value>),
}

impl Value {
    pub fn line(&self) -> String {
        format!("{MARK}{self}")
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let joined =
            |all: &[Value]| all.iter().map(Value::to_string).collect::<Vec<_>>().join(", ");
        match self {
            Value::Integer(digits) => out.write_str(digits),
            // Twelve digits hide the rounding that another order of operations gives.
            Value::Float(number) => {
                let rounded: f64 = format!("{number:.11e}").parse().unwrap_or(*number);
                write!(out, "{:?}", rounded + 0.0)
            }
            Value::Boolean(truth) => write!(out, "{truth}"),
            Value::Text(text) => write!(out, "{text:?}"),
            Value::Unit => out.write_str("()"),
            Value::Function => out.write_str("<function>"),
            Value::Opaque(kind) => write!(out, "<{kind}>"),
            Value::List(items) => write!(out, "[{}]", joined(items)),
            Value::Data(name, fields) if fields.is_empty() => out.write_str(name),
            Value::Data(name, fields) => write!(out, "{name}({})", joined(fields)),
        }
    }
}

/// Whether two outputs say the same, for [`Adapter::same_output`](super::Adapter::same_output).
///
/// Any value may stand where an opaque value is expected, since its representation is free. Only
/// a failure is expected to have no lines, and what a failing program prints is not compared.
pub fn same_output(expected: &[String], actual: &[String]) -> bool {
    let agree = |(expected, actual): (&String, &String)| {
        expected == actual || (is_opaque(expected) && actual.starts_with(MARK))
    };
    expected.is_empty()
        || (expected.len() == actual.len() && expected.iter().zip(actual).all(agree))
}

/// Whether the line stands for a value whose contents are not compared.
pub fn is_opaque(line: &str) -> bool {
    line.strip_prefix(MARK).is_some_and(|value| value.starts_with('<'))
}
