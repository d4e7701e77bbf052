//! From text to units of phrases.

mod advice;
mod insert;
pub mod lexer;
pub mod literals;
mod parser;

pub use advice::SPACES_SEPARATE;
pub use insert::{find_beside, load};
use lexer::Token;
pub use lexer::tokens;
use parser::Builder;

use super::error::keep_going_hint;
use super::syntax::{Syntax, Unit};
use crate::lang::ParseOptions;
use crate::source::{Diagnostic, LIMIT, Sources, Span, Symbols};

/// A text's units. Each is parsed by itself, so that an error stays in its own unit.
#[derive(Clone)]
pub struct Text {
    pub syntax: Syntax,
    pub units: Vec<Result<Unit, Diagnostic>>,
}

pub fn read(
    sources: &mut Sources,
    file: Span,
    symbols: &mut Symbols,
    options: &ParseOptions,
) -> Result<Text, Diagnostic> {
    let expansion = insert::expand(sources, file, options)?;
    let mut builder = Builder::new(sources, symbols, &options.limits, &expansion.failures);
    let mut units = Vec::new();
    let mut rest = &expansion.tokens[..];
    for tokens in expansion.tokens.chunk_by(|_, next| next.0 != Token::Declare) {
        rest = &rest[tokens.len()..];
        match builder.unit(tokens, rest.first().copied()) {
            Err(error) if !options.keep_going => {
                let has_several_units =
                    tokens.len() < expansion.tokens.len() && error.kind != LIMIT;
                return Err(error.maybe_hint(keep_going_hint(has_several_units, options)));
            }
            unit => units.push(unit),
        }
    }
    Ok(Text { syntax: builder.syntax, units })
}
