//! The OCaml notation: toplevel scripts, transcripts, and tests at the end of an interpreter.
//!
//! A file is cut into phrases, each phrase is parsed as an OCaml term, and the term's value is
//! computed: constructors add to the syntax, and calls add statements to the script.

mod calls;
mod constructors;
mod datum;
pub mod forms;
pub mod lexer;
mod parser;
mod phrases;
pub mod print;
mod reader;
pub mod term;
mod terms;
mod written;

pub use reader::{Names, Reader};
pub use written::as_written;

use crate::source::Span;
use lexer::Token;

/// Whether a text that has no file name is in this notation and not in the readable one.
pub fn recognises(text: &str) -> bool {
    let marked =
        text.contains(";;") || text.contains("(*") || text.trim_start().starts_with(['#', '[']);
    let first = phrases::Phrases::new(text, Span::default()).next();
    let names_a_constructor = first.is_some_and(|phrase| {
        let is_definition = matches!(phrase.tokens[..], [(_, Token::Let, _), ..])
            && !phrase.defined_names().is_empty();
        phrase.mentions_syntax() || is_definition || text.trim_start().starts_with("([")
    });
    !text.trim_start().starts_with("//") && (marked || names_a_constructor)
}
