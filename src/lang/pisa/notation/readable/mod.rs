//! The readable notation, with braces and infix operators.

pub mod build;
mod comments;
pub mod lexer;
pub mod print;

use lalrpop_util::{ParseError, lalrpop_mod};
use logos::Logos;

use crate::lang::pisa::syntax::{Brackets, Syntax};
use crate::limits::Limits;
use crate::source::syntax_error::{Vocabulary, stray_character};
use crate::source::{Diagnostic, Sources, Span};
use build::Builder;
pub use build::Unit;
pub use comments::Comments;
use lexer::Token;

lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used)]
    grammar,
    "/pisa.rs"
);

const VOCABULARY: Vocabulary = Vocabulary {
    groups: &[
        (
            "a declaration, a command",
            &["class", "const", "var", "show", "denote", "skip", "while", "{"],
        ),
        (
            "an expression",
            &[
                "<a number>",
                "<a name>",
                "<a quoted name>",
                "(",
                "-",
                "!",
                "true",
                "false",
                "this",
                "new",
                "newloc",
                "iszero",
                "not",
                "let",
                "if",
                "fun",
                "rec",
                "proc",
            ],
        ),
        (
            "an operand",
            &[
                "<a number>",
                "<a name>",
                "<a quoted name>",
                "(",
                "-",
                "!",
                "true",
                "false",
                "this",
                "new",
                "newloc",
                "iszero",
            ],
        ),
        ("a name", &["<a name>", "<a quoted name>"]),
        ("an operator", &["+", "-", "*", "==", "and", "or", ".", "("]),
        ("an operator", &["+", "-", "*", "and", "or", ".", "("]),
    ],
};

/// The programs of a file, less those that hold nothing.
pub fn parse(
    syntax: &mut Syntax,
    sources: &Sources,
    file: Span,
    limits: &Limits,
) -> Result<Vec<Unit>, Diagnostic> {
    let mut brackets = Brackets::default();
    let mut latest = [None; 2];
    let tokens = Token::lexer(sources.text(file)).spanned().map(|(token, range)| {
        let (start, end) = (file.start as usize + range.start, file.start as usize + range.end);
        let token = token.map_err(|()| stray(sources, Span::new(start, file.end as usize)))?;
        latest = [latest[1], Some((token, end))];
        match token {
            Token::Open | Token::OpenBlock => {
                brackets.open(
                    Span::new(start, end),
                    matches!(latest, [Some((Token::Open, _)), _]),
                    limits,
                )?;
            }
            Token::Close | Token::CloseBlock => brackets.close(),
            _ => {}
        }
        Ok((start, token, end))
    });
    match grammar::FileParser::new()
        .parse(&mut Builder { syntax, limits, items: Vec::new() }, tokens)
    {
        Ok(units) => Ok(units.into_iter().filter(|unit| !unit.is_empty()).collect()),
        Err(error @ ParseError::UnrecognizedEof { .. }) => {
            Err(brackets.label_unclosed(VOCABULARY.explain(error, sources)))
        }
        Err(error) => {
            let hint = hint(&error, latest[0], sources);
            Err(VOCABULARY.explain(error, sources).maybe_hint(hint))
        }
    }
}

/// The error for the character that starts `rest`, with what someone used to other languages meant.
fn stray(sources: &Sources, rest: Span) -> Diagnostic {
    let hint = match sources.text(rest).as_bytes() {
        [b'&' | b'|', ..] => Some("the boolean operators are `and`, `or` and `not`"),
        [b'<' | b'>', ..] => Some("the only comparisons are `==` and `iszero`"),
        [b'/', b'*', ..] | [b'#', ..] => Some("a comment starts with `//`"),
        [b'/' | b'%', ..] => Some("the arithmetic operators are `+`, `-` and `*`"),
        [b'"', ..] => Some("a quoted name ends on the line where it starts"),
        [b'[', ..] => Some("a program in OCaml's notation goes in a file that ends in .ml"),
        _ => None,
    };
    stray_character(sources, rest.start as usize).maybe_hint(hint)
}

/// `before` is the token before the one that the parser refused, with its end.
fn hint(
    error: &ParseError<usize, Token, Diagnostic>,
    before: Option<(Token, usize)>,
    sources: &Sources,
) -> Option<&'static str> {
    let ParseError::UnrecognizedToken { token: (start, token, _), expected } = error else {
        return None;
    };
    let expects =
        |terminal: &str| expected.iter().any(|quoted| quoted.trim_matches('"') == terminal);
    let (before, gap) = before.map(|(token, end)| (token, sources.text(Span::new(end, *start))))?;
    Some(match (before, token) {
        (Token::Bang, Token::Is) | (_, Token::Bang) if gap.len() <= 1 && !gap.contains('\n') => {
            "`a` differs from `b` is written `not a == b`"
        }
        (_, Token::Is) if expects(":=") => "assignment is `:=`, and equality is `==`",
        (_, Token::Is) if expects("==") => "equality is `==`",
        (_, Token::Becomes) if expects("=") => "a declaration takes `=`",
        (_, Token::OpenBlock) if expects("=") => {
            "a function is `fun f(x) = expression`; a `proc` has a block"
        }
        (Token::Open, Token::Times) => "a comment starts with `//`",
        (Token::Name("return" | "print"), _) => {
            "a function's body is the expression that it gives, and `show` prints"
        }
        (Token::Name("def" | "function" | "method" | "int" | "bool" | "val"), _) => {
            "a declaration starts with `var`, `const`, `fun` or `proc`"
        }
        _ if expects(";") && gap.contains('\n') => {
            "is a `;` missing at the end of the line before?"
        }
        _ => return None,
    })
}
