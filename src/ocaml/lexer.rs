//! OCaml's tokens, read leniently: any text has tokens, so that a submission, a type that the
//! toplevel printed and a pasted transcript can all be read.

use std::ops::Range;

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(subpattern rest = r"[A-Za-z0-9_'À-ÖØ-öø-ÿ]*")]
pub enum Kind {
    /// Names of values and types, and keywords.
    #[regex(r"[a-z_](?&rest)")]
    Lower,
    #[regex(r"[A-Z](?&rest)")]
    Upper,
    /// In any base, and with any letters that follow the digits.
    #[regex(r"[0-9][0-9A-Za-z_]*")]
    Int,
    #[regex(r"[0-9][0-9_]*(\.[0-9_]*([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)", priority = 9)]
    Float,
    /// `"…"`, `{|…|}` or `{tag|…|tag}`.
    #[token("\"")]
    #[regex(r"\{[a-z_]*\|")]
    Str,
    #[regex(r"'([^'\\\n]|\\[^\n0-9x]|\\[0-9]{3}|\\x[0-9a-fA-F]{2}|\\o[0-7]{3})'", priority = 9)]
    Char,
    #[regex(r"'[a-z_][A-Za-z0-9_]*")]
    TypeVariable,
    #[token("(*")]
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
    /// A string or comment that is never closed, and so takes the rest of the text.
    pub is_endless: bool,
}

/// The tokens of a text, comments included.
#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Lexer { text, offset: 0 }
    }

    /// The text after the last token.
    pub fn remainder(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// Passes over so many bytes of the remainder.
    pub fn bump(&mut self, bytes: usize) {
        self.offset += bytes;
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let rest = self.remainder().trim_ascii_start();
        let mut opening = Kind::lexer(rest);
        let (kind, length) = match opening.next()? {
            Ok(Kind::Str) => (Kind::Str, string_length(rest.as_bytes())),
            Ok(Kind::Comment) => (Kind::Comment, comment_length(rest.as_bytes())),
            Ok(kind) => (kind, Some(opening.span().end)),
            Err(()) => (Kind::Sign, Some(rest.ceil_char_boundary(1))),
        };
        let start = self.text.len() - rest.len();
        self.offset = start + length.unwrap_or(rest.len());
        let span = start..self.offset;
        Some(Token { kind, text: &self.text[span.clone()], span, is_endless: length.is_none() })
    }
}

/// The tokens without the comments.
pub fn tokens(text: &str) -> Vec<Token<'_>> {
    Lexer::new(text).filter(|token| token.kind != Kind::Comment).collect()
}

/// Where a comment begins that is never closed.
pub fn endless_comment(text: &str) -> Option<usize> {
    let last = Lexer::new(text).last()?;
    (last.kind == Kind::Comment && last.is_endless).then_some(last.span.start)
}

/// The tag of the `{tag|` that starts `text`, if one does.
pub(super) fn string_tag(text: &[u8]) -> Option<&[u8]> {
    let rest = text.strip_prefix(b"{")?;
    let length = rest.iter().take_while(|byte| matches!(byte, b'a'..=b'z' | b'_')).count();
    (rest.get(length) == Some(&b'|')).then(|| &rest[..length])
}

/// The length of the string that starts `text`, if it is closed.
fn string_length(text: &[u8]) -> Option<usize> {
    if let Some(tag) = string_tag(text) {
        let closing = [b"|", tag, b"}"].concat();
        let end = (closing.len()..text.len())
            .find(|&at| text[at..].iter().take(closing.len()).eq(&closing))?;
        return Some(end + closing.len());
    }
    let mut at = 1;
    loop {
        match text.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The length of the comment that starts `text`, if it is closed. As in OCaml, comments nest, and
/// a string in a comment is a string.
fn comment_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = ("(*".len(), 1);
    while depth > 0 {
        (at, depth) = match text.get(at..)? {
            [] => return None,
            [b'(', b'*', ..] => (at + 2, depth + 1),
            [b'*', b')', ..] => (at + 2, depth - 1),
            [b'\'', b'"', b'\'', ..] => (at + 3, depth),
            [b'\'', b'\\', b'"', b'\'', ..] => (at + 4, depth),
            rest if rest[0] == b'"' || string_tag(rest).is_some() => {
                (at + string_length(rest)?, depth)
            }
            _ => (at + 1, depth),
        };
    }
    Some(at)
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
    fn a_tagged_string_ends_only_at_its_own_tag() {
        assert_eq!(texts("{x||} a |y}|x} b (* {|*)|} *) {||}"), ["{x||} a |y}|x}", "b", "{||}"]);
    }

    #[test]
    fn a_number_is_one_token_in_any_base() {
        let kinds: Vec<_> = tokens("0x1F 1_000 1e5 2.").iter().map(|token| token.kind).collect();
        assert_eq!(kinds, [Kind::Int, Kind::Int, Kind::Float, Kind::Float]);
    }

    #[test]
    fn any_text_can_be_read() {
        assert_eq!(texts("{x è ' ('a, \"open"), ["{", "x", "è", "'", "(", "'a", ",", "\"open"]);
        assert_eq!(endless_comment("a (* (* *)"), Some(2));
    }
}
