//! The tokens that the three lexers hand to their grammars.

use lalrpop_util::ParseError;
use logos::Logos;

use super::number::Number;
use super::primitives::Operator;
use super::value::Literal;
use crate::limits::Limits;
use crate::source::{Diagnostic, Sources, Span};

#[derive(Clone, Debug)]
pub enum Token<'s> {
    /// A keyword or a sign.
    Fixed(&'s str),
    Name(&'s str),
    Literal(Literal),
    Operator(&'static Operator),
}

/// A token between its offsets in the sources, as lalrpop takes it.
pub type Lexed<'s> = Result<(usize, Token<'s>, usize), Diagnostic>;

/// The tokens of a text. `classify` is given each lexeme of `L`, or `None` where none starts,
/// with its spelling and its span.
pub fn lexed<'s, L: Logos<'s, Source = str, Extras: Default>>(
    sources: &'s Sources,
    text: Span,
    classify: impl Fn(Option<L>, &'s str, Span) -> Result<Token<'s>, Diagnostic>,
) -> impl Iterator<Item = Lexed<'s>> {
    L::lexer(sources.text(text)).spanned().map(move |(lexeme, range)| {
        let (start, end) = (text.start as usize + range.start, text.start as usize + range.end);
        let span = Span::new(start, end);
        Ok((start, classify(lexeme.ok(), sources.text(span), span)?, end))
    })
}

/// Where the lexemes of `L` are in a text.
pub fn spans<'s, L: Logos<'s, Source = str, Extras: Default>>(
    sources: &'s Sources,
    text: Span,
) -> Vec<Span> {
    L::lexer(sources.text(text)).spanned().map(|(_, range)| text.part(range)).collect()
}

impl<'s> Token<'s> {
    /// The number that `text` spells or, if it spells none, a name.
    pub fn number_or_name(text: &'s str, span: Span, limits: &Limits) -> Result<Self, Diagnostic> {
        let number =
            Number::parse(text, limits).map_err(|limit| Diagnostic::from(limit).at(span))?;
        Ok(number.map_or(Token::Name(text), |number| Token::Literal(Literal::Number(number))))
    }

    /// An operator, a keyword or a name.
    pub fn word(text: &'s str, operators: &[&'static Operator], keywords: &[&str]) -> Self {
        match operators.iter().find(|operator| operator.name == text) {
            Some(operator) => Token::Operator(operator),
            None if keywords.contains(&text) => Token::Fixed(text),
            None => Token::Name(text),
        }
    }

    pub fn is(&self, fixed: &str) -> bool {
        matches!(self, Token::Fixed(text) if *text == fixed)
    }
}

/// The tokens around a syntax error, from which a hint is guessed.
pub struct NearbyTokens<'s> {
    /// Up to two tokens before the one that was refused, the nearest first.
    before: [Option<Token<'s>>; 2],
    /// `None` at the end of the text.
    pub found: Option<Token<'s>>,
    expected: Vec<String>,
}

impl<'s> NearbyTokens<'s> {
    /// `None` if the error is not the grammar's own.
    pub fn of(
        error: &ParseError<usize, Token<'s>, Diagnostic>,
        tokens: impl Iterator<Item = Lexed<'s>>,
    ) -> Option<Self> {
        let (place, found, expected) = match error {
            ParseError::UnrecognizedToken { token: (start, found, _), expected } => {
                (*start, Some(found.clone()), expected.clone())
            }
            ParseError::UnrecognizedEof { location, expected } => {
                (*location, None, expected.clone())
            }
            _ => return None,
        };
        let earlier = tokens.map_while(Result::ok).take_while(|(start, ..)| *start < place);
        let before = earlier.fold([None, None], |[last, _], (_, token, _)| [Some(token), last]);
        Some(NearbyTokens { before, found, expected })
    }

    /// The token `distance` places before the one that was refused.
    pub fn back(&self, distance: usize) -> Option<&Token<'s>> {
        self.before[distance - 1].as_ref()
    }

    pub fn follows(&self, distance: usize, fixed: &str) -> bool {
        self.back(distance).is_some_and(|token| token.is(fixed))
    }

    pub fn found_is(&self, fixed: &str) -> bool {
        self.found.as_ref().is_some_and(|token| token.is(fixed))
    }

    pub fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|quoted| quoted.trim_matches('"') == terminal)
    }

    /// The hint for a keyword or the name of an operator that stands in place of a name.
    pub fn reserved_word(&self) -> Option<String> {
        let word = match self.found.as_ref()? {
            Token::Fixed(word) => word,
            Token::Operator(operator) => operator.name,
            Token::Name(_) | Token::Literal(_) => return None,
        };
        let wants_name = self.expects("<a name>") && !self.expects("if");
        (wants_name && word.starts_with(char::is_alphabetic))
            .then(|| format!("`{word}` is a reserved word, and cannot be used as a name"))
    }

    /// The hint for an operator that is written between its operands.
    pub fn infix_operator(&self) -> Option<String> {
        let sign = [self.found.as_ref(), self.back(1)].into_iter().find_map(|token| match token? {
            Token::Operator(operator) if !operator.name.starts_with(char::is_alphabetic) => {
                Some(operator.name)
            }
            _ => None,
        });
        sign.map(|sign| format!("an operator goes before its operands: `{sign}(a, b)`"))
    }
}
