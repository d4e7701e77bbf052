//! From Obliq text to tokens.

use std::rc::Rc;

use logos::{Filter, Lexer, Logos};

use super::operators::OPERATORS;
use super::spellings::Normalised;
use crate::lang::objects::token::{Lexed, Token, lexed};
use crate::lang::objects::value::Literal;
use crate::limits::Limits;
use crate::source::syntax_error::stray_character;
use crate::source::{Diagnostic, Sources, Span};

const KEYWORDS: &[&str] = &[
    "apply", "begin", "clone", "do", "else", "elseif", "end", "for", "get", "if", "in", "let",
    "letrec", "meth", "object", "proc", "send", "set", "then", "to", "update", "var",
];

/// The lexer's extra state is the offset before which no comment can be closed.
#[derive(Logos, Clone, Copy)]
#[logos(extras = usize)]
#[logos(skip r"\s+")]
pub enum Lexeme {
    #[regex(r"\p{L}[\p{L}\p{M}0-9?$]*")]
    #[regex(r"[-+*/%&]|[<>]=?")]
    Word,
    #[regex(r"-?[0-9]+(\.[0-9]+)?")]
    Number,
    #[regex(r#""[^"]*""#)]
    String,
    #[regex(r"'[\p{L}0-9]'")]
    Character,
    #[token("(", unless_comment)]
    #[regex(r"[){},;.=]|:=|=>")]
    Sign,
}

/// `(*` opens a comment unless `(` follows it, or no `*)` follows on its line.
fn unless_comment(lexer: &mut Lexer<Lexeme>) -> Filter<()> {
    let inside = lexer.remainder().strip_prefix('*').filter(|inside| !inside.starts_with('('));
    let Some(inside) = inside.filter(|_| lexer.span().end >= lexer.extras) else {
        return Filter::Emit(());
    };
    let bytes = inside.as_bytes();
    let stop = bytes.windows(2).position(|pair| pair == b"*)" || pair[0] == b'\n');
    match stop {
        Some(at) if bytes[at] == b'*' => {
            lexer.bump(1 + at + 2);
            Filter::Skip
        }
        _ => {
            lexer.extras = lexer.span().end + stop.unwrap_or(bytes.len());
            Filter::Emit(())
        }
    }
}

pub fn tokens<'s>(
    sources: &'s Sources,
    text: Span,
    limits: &'s Limits,
) -> impl Iterator<Item = Lexed<'s>> {
    Normalised::new(lexed(sources, text, move |lexeme, spelling, span| {
        token(lexeme.ok_or_else(|| unreadable(sources, span))?, spelling, span, limits)
    }))
}

fn token<'s>(
    lexeme: Lexeme,
    text: &'s str,
    span: Span,
    limits: &Limits,
) -> Result<Token<'s>, Diagnostic> {
    let inside = || &text[1..text.len() - 1];
    Ok(match (lexeme, text) {
        (Lexeme::Word, "true" | "false") => Token::Literal(Literal::Bool(text == "true")),
        (Lexeme::Word, "ok") => Token::Literal(Literal::Unit),
        (Lexeme::Word, _) => Token::word(text, OPERATORS, KEYWORDS),
        (Lexeme::Number, _) => Token::number_or_name(text, span, limits)?,
        (Lexeme::String, _) => Token::Literal(Literal::Text(Rc::new(inside().to_owned()))),
        (Lexeme::Character, _) => {
            Token::Literal(Literal::Char(inside().parse().unwrap_or_default()))
        }
        (Lexeme::Sign, _) => Token::Fixed(text),
    })
}

fn unreadable(sources: &Sources, span: Span) -> Diagnostic {
    let start = span.start as usize;
    let first = Span::new(start, start + 1);
    match sources.text(first) {
        "\"" => Diagnostic::syntax(first, "this string is never closed").mark_unfinished(),
        "'" => {
            Diagnostic::syntax(first, "a character is one letter or digit between single quotes")
                .hint("a string goes between double quotes")
        }
        "_" => {
            stray_character(sources, start).hint("a name holds only letters, digits, `?` and `$`")
        }
        _ => stray_character(sources, start),
    }
}
