//! From text to S-expressions.

use lalrpop_util::{ParseError, lalrpop_mod};

use super::data::{Data, DatumId};
use super::lexer::tokens;
use crate::limits::Limits;
use crate::source::syntax_error::Vocabulary;
use crate::source::{Diagnostic, Sources, Span};

lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used)]
    grammar,
    "/classc.rs"
);

static VOCABULARY: Vocabulary =
    Vocabulary { groups: &[("an expression", &["<a name>", "<a literal>", "'", "(", "["])] };

/// The data of a text, and those of them that stand at its top.
pub fn parse<'s, 'l: 's>(
    sources: &'s Sources,
    text: Span,
    limits: &'l Limits,
) -> Result<(Data<'s, 'l>, Vec<DatumId>), Diagnostic> {
    let mut data = Data::new(limits);
    let error = match grammar::TextParser::new().parse(&mut data, tokens(sources, text, limits)) {
        Ok(forms) => return Ok((data, forms)),
        Err(error) => error,
    };
    let place = match error {
        ParseError::UnrecognizedToken { token: (start, ..), .. } => start,
        ParseError::UnrecognizedEof { location, .. } => location,
        _ => return Err(VOCABULARY.explain(error, sources)),
    };
    let mut open = Vec::new();
    for (start, token, end) in tokens(sources, text, limits).map_while(Result::ok) {
        if start >= place {
            break;
        } else if token.is("(") || token.is("[") {
            open.push(Span::new(start, end));
        } else if token.is(")") || token.is("]") {
            open.pop();
        }
    }
    let error = VOCABULARY.explain(error, sources);
    Err(match open.last() {
        Some(&bracket) => error.label(bracket, "this one is still open"),
        None => error.hint("no bracket is open here"),
    })
}
