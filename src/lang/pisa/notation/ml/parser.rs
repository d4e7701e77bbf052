//! Parsing one phrase, and telling a broken test from OCaml that is no test at all.

use lalrpop_util::{ParseError, lalrpop_mod};

use super::calls::Call;
use super::constructors::Constructor;
use super::lexer::{Flaw, Token};
use super::phrases::{RawPhrase, Spanned};
use super::term::Term;
use crate::lang::pisa::syntax::Brackets;
use crate::limits::Limits;
use crate::source::syntax_error::{Vocabulary, stray_character};
use crate::source::{Diagnostic, Sources, Span};

lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used)]
    grammar,
    "/pisa_ml.rs"
);

const VOCABULARY: Vocabulary = Vocabulary {
    groups: &[
        (
            "a term",
            &["<a number>", "<a string>", "<a name>", "<a constructor>", "(", "[", "-", "let"],
        ),
        ("a term", &["<a number>", "<a string>", "<a name>", "<a constructor>", "(", "[", "-"]),
        (
            "an argument",
            &["<a number>", "<a string>", "<a name>", "<a constructor>", "(", "[", "::", "@"],
        ),
    ],
};

impl<'s> RawPhrase<'s> {
    /// The phrase as a term, or `None` if it is no test.
    pub fn parse(
        &self,
        sources: &Sources,
        limits: &Limits,
    ) -> Result<Option<Term<'s>>, Diagnostic> {
        if let Some(error) = self.endless() {
            return Err(error);
        }
        if self.is_definition_of_something_else() {
            return Ok(None);
        }
        let mut brackets = Brackets::default();
        let mut previous = Token::Terminator;
        let terminator =
            (self.terminator.start as usize, Token::Terminator, self.terminator.end as usize);
        let tokens = without_annotations(&self.tokens).chain([terminator]).map(
            |spanned @ (start, token, end)| {
                let repeated = std::mem::replace(&mut previous, token) == token;
                match token.nesting() {
                    1 => brackets.open(Span::new(start, end), repeated, limits)?,
                    -1 => brackets.close(),
                    _ => {}
                }
                Ok(spanned)
            },
        );
        match grammar::PhraseParser::new().parse(tokens) {
            Ok(term) => Ok(Some(term)),
            Err(ParseError::User { error }) => Err(error),
            Err(error) if self.looks_like_a_test() => Err(explained(error, &brackets, sources)),
            Err(_) => Ok(None),
        }
    }

    fn kinds(&self) -> impl Iterator<Item = Token<'s>> + Clone {
        self.tokens.iter().map(|&(_, token, _)| token)
    }

    /// An unclosed comment or string hides the rest of the file, whatever phrase it starts in.
    fn endless(&self) -> Option<Diagnostic> {
        let &(start, Token::Flawed(flaw), _) = self.tokens.last()? else { return None };
        let error = match flaw {
            Flaw::StrayCharacter => return None,
            Flaw::EndlessString => {
                Diagnostic::syntax(Span::new(start, start + 1), "this string is never closed")
                    .hint("the missing quote may be in an earlier string")
            }
            Flaw::EndlessComment => {
                Diagnostic::syntax(Span::new(start, start + 2), "this comment is never closed")
                    .hint("comments nest, and quotes must pair up inside them too")
            }
        };
        Some(error.mark_unfinished())
    }

    fn is_definition_of_something_else(&self) -> bool {
        let is_function = match self.tokens[..] {
            [(_, Token::Let, _), (_, Token::Name(_), _), (_, after, _), ..] => {
                matches!(after, Token::Name(_) | Token::Open)
            }
            _ => false,
        };
        let is_foreign = |token| {
            matches!(token, Token::Starter | Token::Opener | Token::Keyword(_) | Token::Hash)
        };
        is_function || self.kinds().any(is_foreign)
    }

    /// Whether any constructor of the language's syntax occurs in it.
    pub fn mentions_syntax(&self) -> bool {
        self.kinds().any(
            |token| matches!(token, Token::Constructor(name) if Constructor::named(name).is_some()),
        )
    }

    pub fn mentions_a_call(&self) -> bool {
        self.kinds().any(|token| matches!(token, Token::Name(name) if Call::named(name).is_some()))
    }

    /// It starts as a test does, and does not go on to compare or print the result.
    fn looks_like_a_test(&self) -> bool {
        let is_definition = self.tokens[0].1 == Token::Let;
        let mut body = self.kinds().skip_while(|&token| is_definition && token != Token::Equals);
        let starts_well =
            match body.find(|token| matches!(token, Token::Name(_) | Token::Constructor(_))) {
                Some(Token::Name(name)) => Call::named(name).is_some(),
                Some(_) => self.mentions_syntax(),
                None => false,
            };
        let count = |wanted: &[Token]| self.kinds().filter(|token| wanted.contains(token)).count();
        let compares = count(&[Token::Equals]) > count(&[Token::Let, Token::And])
            || count(&["<>", "==", "!=", "|>"].map(Token::Operator)) > 0;
        starts_well && !compares
    }

    /// Whether it is `let name = fun x -> Unbound`, as many write their empty environment.
    pub fn defines_an_empty_env(&self) -> bool {
        use Token::{Constructor, Equals, Keyword, Let, Name, Operator};
        let tokens: Vec<_> = without_annotations(&self.tokens)
            .map(|(_, token, _)| token)
            .filter(|token| token.nesting() == 0)
            .take(9)
            .collect();
        matches!(
            tokens[..],
            [
                Let,
                Name(_),
                Equals,
                Keyword("fun" | "function"),
                Name(_),
                Operator("->"),
                Constructor("Unbound" | "UnBound")
            ] | [Let, Name(_), Name(_), Equals, Constructor("Unbound" | "UnBound")]
        )
    }

    /// The names that it would bind at the toplevel, as far as its first tokens tell.
    pub fn defined_names(&self) -> Vec<&'s str> {
        let count = |wanted| self.kinds().filter(|&token| token == wanted).count();
        if self.tokens[0].1 != Token::Let || count(Token::Let) == count(Token::In) {
            return Vec::new();
        }
        let pattern =
            self.kinds().take_while(|token| !matches!(token, Token::Equals | Token::Colon));
        let is_tuple =
            matches!(self.tokens[1..], [(_, Token::Open, _), ..] | [_, (_, Token::Comma, _), ..]);
        let names = pattern
            .filter_map(|token| if let Token::Name(name) = token { Some(name) } else { None });
        names.take(if is_tuple { usize::MAX } else { 1 }).collect()
    }
}

/// The tokens less each `: type`.
fn without_annotations<'s>(tokens: &[Spanned<'s>]) -> impl Iterator<Item = Spanned<'s>> {
    let mut depth_in_type = None;
    tokens.iter().copied().filter(move |&(_, token, _)| {
        depth_in_type = match (depth_in_type, token) {
            (None, Token::Colon) => Some(0),
            (None, _)
            | (
                Some(0),
                Token::Equals | Token::Close | Token::CloseList | Token::Comma | Token::Semicolon,
            ) => None,
            (Some(depth), _) => Some(depth + token.nesting()),
        };
        depth_in_type.is_none()
    })
}

fn explained(
    error: ParseError<usize, Token, Diagnostic>,
    brackets: &Brackets,
    sources: &Sources,
) -> Diagnostic {
    let ParseError::UnrecognizedToken { token: (start, token, end), expected } = error else {
        return VOCABULARY.explain(error, sources);
    };
    let error = match start == end {
        true => ParseError::UnrecognizedEof { location: start, expected },
        false => ParseError::UnrecognizedToken { token: (start, token, end), expected },
    };
    let plain = VOCABULARY.explain(error, sources);
    match token {
        Token::Flawed(_) => stray_character(sources, start),
        Token::Terminator => brackets.label_unclosed(plain),
        Token::Minus => plain.hint("a negative number goes in parentheses, as in `Eint (-3)`"),
        Token::Operator(_) => plain.hint(
            "a test is made of constructors, as `Sum(Eint 1, Eint 2)`, without OCaml's operators",
        ),
        _ => plain,
    }
}
