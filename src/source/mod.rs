//! Program text: decoding it, naming places in it, and reporting on those places.

mod decode;
mod diagnostic;
mod files;
mod render;
mod span;
mod suggest;
mod symbol;
pub mod syntax_error;

pub use decode::{decode, decode_narrow, encoding_of, encoding_warning};
pub use diagnostic::{Diagnostic, LIMIT, SYNTAX, Severity};
pub use files::{LoadError, Sources};
pub use span::Span;
pub use suggest::nearest;
pub use symbol::{Symbol, Symbols};

/// `count` things, with the noun in the right number: "1 argument", "2 arguments".
pub fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

/// Names as a sentence lists them, each in backquotes.
pub fn listed(names: &[impl AsRef<str>]) -> String {
    let quoted: Vec<String> = names.iter().map(|name| format!("`{}`", name.as_ref())).collect();
    match quoted.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => quoted.concat(),
    }
}

/// At most `width` characters of `text` on one line, with an ellipsis where it was cut.
pub fn abridged(text: &str, width: usize) -> String {
    let mut words = text.split_whitespace().enumerate().flat_map(|(i, word)| {
        let gap = (i > 0).then_some(' ');
        gap.into_iter().chain(word.chars())
    });
    let mut short: String = words.by_ref().take(width).collect();
    if words.next().is_some() {
        short.pop();
        short.push('…');
    }
    short
}
