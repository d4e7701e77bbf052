//! From the text of S-expressions to tokens.

use logos::Logos;

use crate::lang::objects::token::{Lexed, Token, lexed};
use crate::lang::objects::value::Literal;
use crate::limits::Limits;
use crate::source::syntax_error::{stray_character, typographic};
use crate::source::{Diagnostic, Sources, Span, abridged};

#[derive(Logos, Clone, Copy)]
#[logos(skip r"\s+")]
#[logos(skip(r";[^\n]*", allow_greedy = true))]
pub enum Lexeme {
    #[regex(r#"[^\s()\[\]{}'"`,;]+"#)]
    Atom,
    #[regex(r"[()\[\]']")]
    Sign,
}

pub fn tokens<'s>(
    sources: &'s Sources,
    text: Span,
    limits: &'s Limits,
) -> impl Iterator<Item = Lexed<'s>> {
    lexed(sources, text, move |lexeme, spelling, span| match lexeme {
        Some(Lexeme::Atom) => atom(sources, span, limits),
        Some(Lexeme::Sign) => Ok(Token::Fixed(spelling)),
        None => Err(stray_character(sources, span.start as usize).maybe_hint(
            (spelling == "\"").then_some("there are no strings; a name is quoted, as in 'x"),
        )),
    })
}

fn atom<'s>(sources: &'s Sources, span: Span, limits: &Limits) -> Result<Token<'s>, Diagnostic> {
    let text = sources.text(span);
    if let Some(at) = text.find(|c: char| c.is_control() || typographic(c).is_some()) {
        return Err(stray_character(sources, span.start as usize + at));
    }
    let hint = match text {
        "#t" | "#true" => return Ok(Token::Literal(Literal::Bool(true))),
        "#f" | "#false" => return Ok(Token::Literal(Literal::Bool(false))),
        "#lang" => "a program is the tree alone, without `#lang`, `require` or an interpreter",
        "." => "there are no dotted pairs",
        _ if text.starts_with('#') => {
            "`#` starts only `#t` and `#f`, and a comment starts with `;`"
        }
        _ => return Token::number_or_name(text, span, limits),
    };
    Err(Diagnostic::syntax(span, format!("unexpected `{}`", abridged(text, 30))).hint(hint))
}
