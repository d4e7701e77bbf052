//! OCaml's tokens, read leniently: submissions, the toplevel's types and printed values all use them.
//!
//! Pisa's own lexer will not serve. It joins paths and runs of signs into one token, and has no
//! floats, characters or type variables, all of which the types of a submission need.

use std::ops::Range;

use logos::{Lexer, Logos};

use crate::source::ocaml::{comment_length, string_length};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\r\f]+")]
pub enum Kind {
    /// Names of values and types, and keywords.
    #[regex(r"[a-z_][A-Za-z0-9_']*")]
    Lower,
    #[regex(r"[A-Z][A-Za-z0-9_']*")]
    Upper,
    #[regex(r"[0-9][0-9_]*")]
    Int,
    #[regex(r"[0-9][0-9_]*(\.[0-9_]*([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)")]
    Float,
    #[token("\"", |lexer| extend(lexer, string_length))]
    #[regex(r"\{[a-z_]*\|", quoted_string)]
    Str,
    #[regex(r"'([^'\\\n]|\\[^\n0-9x]|\\[0-9]{3}|\\x[0-9a-fA-F]{2})'", priority = 9)]
    Char,
    #[regex(r"'[a-z_][A-Za-z0-9_]*")]
    TypeVariable,
    #[token("(*", |lexer| extend(lexer, comment_length))]
    Comment,
    /// These two, and any single character that is nothing else.
    #[token(";;")]
    #[token("->")]
    Sign,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Range<usize>,
}

/// The tokens without the comments.
pub fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut found = with_comments(text);
    found.retain(|token| token.kind != Kind::Comment);
    found
}

/// Where a comment begins that is never closed.
pub fn endless_comment(text: &str) -> Option<usize> {
    let last = with_comments(text).pop().filter(|last| last.kind == Kind::Comment)?;
    comment_length(&last.text.as_bytes()["(*".len()..]).is_none().then_some(last.span.start)
}

fn with_comments(text: &str) -> Vec<Token<'_>> {
    let (mut found, mut lexer, mut offset) = (Vec::new(), Kind::lexer(text), 0);
    while let Some(kind) = lexer.next() {
        let mut span = offset + lexer.span().start..offset + lexer.span().end;
        if kind.is_err() {
            span.end = text.ceil_char_boundary(span.start + 1);
            (lexer, offset) = (Kind::lexer(&text[span.end..]), span.end);
        }
        found.push(Token { kind: kind.unwrap_or(Kind::Sign), text: &text[span.clone()], span });
    }
    found
}

/// Takes in the rest of a string or comment, or all that is left if it has no end.
fn extend(lexer: &mut Lexer<Kind>, length: fn(&[u8]) -> Option<usize>) {
    let rest = lexer.remainder();
    lexer.bump(length(rest.as_bytes()).unwrap_or(rest.len()));
}

fn quoted_string(lexer: &mut Lexer<Kind>) {
    let end = format!("|{}}}", lexer.slice().trim_matches(['{', '|']));
    let rest = lexer.remainder();
    lexer.bump(rest.find(&end).map_or(rest.len(), |at| at + end.len()));
}

/// The bytes that a string or character literal stands for.
pub fn unquote(literal: &str) -> Vec<u8> {
    let inside = literal.get(1..literal.len().saturating_sub(1)).unwrap_or_default();
    let (mut bytes, mut rest) = (Vec::new(), inside.as_bytes());
    let code = |digits: &[u8], radix| u8::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
    loop {
        let (byte, length) = match rest {
            [] => return bytes,
            [b'\\', a @ b'0'..=b'9', b, c, ..] => (code(&[*a, *b, *c], 10).unwrap_or(b'?'), 4),
            [b'\\', b'x', a, b, ..] => (code(&[*a, *b], 16).unwrap_or(b'?'), 4),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b'b', ..] => (8, 2),
            [b'\\', other, ..] => (*other, 2),
            [byte, ..] => (*byte, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}

/// A place in a list of tokens, for the small parsers of terms and types.
pub struct Cursor<'a> {
    tokens: Vec<Token<'a>>,
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Cursor { tokens: tokens(text), at: 0 }
    }

    /// The text of the token so many ahead, which is empty past the end.
    pub fn ahead(&self, distance: usize) -> &'a str {
        self.tokens.get(self.at + distance).map_or("", |token| token.text)
    }

    pub fn kind(&self) -> Option<Kind> {
        self.tokens.get(self.at).map(|token| token.kind)
    }

    pub fn take(&mut self) -> &'a str {
        let text = self.ahead(0);
        self.at += 1;
        text
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.ahead(0) == text;
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Option<()> {
        self.eat(text).then_some(())
    }

    /// One or more items with a sign between them.
    pub fn separated<T>(
        &mut self,
        sign: &str,
        mut item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(sign) && !["]", "}"].contains(&self.ahead(0)) {
            items.push(item(self)?);
        }
        Some(items)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(source: &str) -> Vec<&str> {
        tokens(source).into_iter().map(|token| token.text).collect()
    }

    #[test]
    fn comments_strings_and_characters_hide_their_contents() {
        let source = r#"a (* l'è (* ;; *) "*)" '"' '\"' *) ";;\"" ';' e' {|;;|};;"#;
        assert_eq!(texts(source), ["a", r#"";;\"""#, "';'", "e'", "{|;;|}", ";;"]);
    }

    #[test]
    fn any_text_can_be_read() {
        assert_eq!(texts("{x è ' ('a, \"open"), ["{", "x", "è", "'", "(", "'a", ",", "\"open"]);
    }

    #[test]
    fn escapes_stand_for_bytes() {
        assert_eq!(unquote(r#""\195\168\n\"\x41""#), "è\n\"A".as_bytes());
    }
}
