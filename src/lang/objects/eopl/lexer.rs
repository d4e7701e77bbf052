//! From EOPL text to tokens.

use logos::Logos;

use super::edition::Edition;
use crate::lang::objects::token::{Lexed, Token, lexed};
use crate::limits::Limits;
use crate::source::syntax_error::stray_character;
use crate::source::{Diagnostic, Sources, Span};

const KEYWORDS: &[&str] = &[
    "begin", "class", "else", "end", "extends", "field", "if", "in", "let", "letrec", "method",
    "new", "proc", "send", "set", "super", "then",
];

/// Keywords, except in a program that uses them as names.
pub const UNRESERVED_WORDS: [&str; 5] = ["newref", "deref", "setref", "true", "false"];

#[derive(Logos, Clone, Copy)]
#[logos(skip r"\s+")]
#[logos(skip(r"%[^\n]*", allow_greedy = true))]
pub enum Lexeme {
    #[regex(r"\p{L}[\p{L}\p{M}0-9_?-]*")]
    Word,
    #[regex(r"-?[0-9]+")]
    Number,
    #[regex(r"[-+*]|[<>]=?|==")]
    Operator,
    #[regex(r"[(),;=]")]
    Sign,
}

/// `keywords` are those of the unreserved words that are not names in this text.
pub fn tokens<'s>(
    edition: &'static Edition,
    keywords: &'s [&'s str],
    sources: &'s Sources,
    text: Span,
    limits: &'s Limits,
) -> impl Iterator<Item = Lexed<'s>> {
    lexed(sources, text, move |lexeme, spelling, span| {
        Ok(match lexeme.ok_or_else(|| stray_character(sources, span.start as usize))? {
            Lexeme::Word if spelling == "self" && edition.self_is_keyword => Token::Fixed(spelling),
            Lexeme::Word if keywords.contains(&spelling) => Token::Fixed(spelling),
            Lexeme::Word => Token::word(spelling, edition.operators, KEYWORDS),
            Lexeme::Number if spelling.starts_with('-') && !edition.negative_literals => {
                let error = Diagnostic::syntax(span, "this edition has no negative literals");
                let title = edition.other().title;
                return Err(
                    error.hint(format!("subtract from zero, as in `-(0, 5)`, or use {title}"))
                );
            }
            Lexeme::Number => Token::number_or_name(spelling, span, limits)?,
            Lexeme::Operator => Token::Operator(edition.operator(spelling).ok_or_else(|| {
                let error = Diagnostic::syntax(span, format!("this edition has no `{spelling}`"));
                error.hint(format!("it is a primitive of {}", edition.other().title))
            })?),
            Lexeme::Sign => Token::Fixed(spelling),
        })
    })
}
