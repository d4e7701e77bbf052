//! OCaml's tokens, sorted as the grammar of tests needs them. A whole interpreter may surround the
//! tests, so no character is an error here: what tests never contain is only sorted roughly.

use std::ops::Range;

use crate::ocaml::{self, Kind, Lexer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'s> {
    Int(&'s str),
    /// With its quotes.
    Str(&'s str),
    /// With any module prefix.
    Name(&'s str),
    Constructor(&'s str),
    Let,
    And,
    In,
    Open,
    Close,
    OpenList,
    CloseList,
    Comma,
    Semicolon,
    Terminator,
    Equals,
    Minus,
    Cons,
    Append,
    Colon,
    Hash,
    /// A word that starts a definition which is no test.
    Starter,
    /// A word that opens a scope which `end` closes.
    Opener,
    End,
    Keyword(&'s str),
    Operator(&'s str),
    /// A literal or a bracket that ends an expression which is no test.
    Other,
    Flawed(Flaw),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    StrayCharacter,
    EndlessString,
    EndlessComment,
}

const OPERATOR_SIGNS: &[u8] = b"-!$%&*+./<=>?^|~@";

/// The next token of `text`, which `lexer` reads. A name takes in its module prefix, and an
/// operator all of its signs.
pub fn next_token<'s>(lexer: &mut Lexer<'s>, text: &'s str) -> Option<(Token<'s>, Range<usize>)> {
    let mut last = lexer.find(|token| token.kind != Kind::Comment || token.is_endless)?;
    let start = last.span.start;
    while last.kind == Kind::Upper
        && let Some(member) = module_member(lexer)
    {
        last = member;
    }
    if last.kind == Kind::Sign {
        lexer.bump(operator_length(&text[start..]).saturating_sub(last.text.len()));
    }
    let span = start..text.len() - lexer.remainder().len();
    Some((sorted(&last, &text[span.clone()]), span))
}

/// Takes the `.name` that follows a module's name, if one does.
fn module_member<'s>(lexer: &mut Lexer<'s>) -> Option<ocaml::Token<'s>> {
    let [b'.', b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] = lexer.remainder().as_bytes() else {
        return None;
    };
    lexer.nth(1)
}

/// The length of the operator that starts `text`, or 0.
fn operator_length(text: &str) -> usize {
    match text.as_bytes() {
        [b':', b':' | b'=' | b'>', ..] | [b'[', b'|', ..] | [b'|', b']', ..] => 2,
        signs => signs.iter().take_while(|sign| OPERATOR_SIGNS.contains(sign)).count(),
    }
}

/// `last` is the last of OCaml's tokens in `spelling`.
fn sorted<'s>(last: &ocaml::Token, spelling: &'s str) -> Token<'s> {
    match last.kind {
        Kind::Comment => Token::Flawed(Flaw::EndlessComment),
        Kind::Str if last.is_endless => Token::Flawed(Flaw::EndlessString),
        Kind::Str => Token::Str(spelling),
        Kind::Int => Token::Int(spelling),
        Kind::Upper => Token::Constructor(spelling),
        Kind::Lower => word(spelling),
        Kind::Sign => sign(spelling),
        Kind::Float | Kind::Char | Kind::TypeVariable => Token::Other,
    }
}

fn word(spelling: &str) -> Token<'_> {
    match spelling {
        "let" => Token::Let,
        "and" => Token::And,
        "in" => Token::In,
        "end" => Token::End,
        "type" | "exception" | "module" | "open" | "include" | "external" | "class" => {
            Token::Starter
        }
        "struct" | "sig" | "object" | "begin" => Token::Opener,
        "rec" | "fun" | "function" | "match" | "with" | "when" | "if" | "then" | "else" | "try"
        | "for" | "while" | "do" | "done" | "of" | "val" | "assert" | "lazy" => {
            Token::Keyword(spelling)
        }
        _ => Token::Name(spelling),
    }
}

fn sign(spelling: &str) -> Token<'_> {
    match spelling {
        "(" => Token::Open,
        ")" => Token::Close,
        "[" => Token::OpenList,
        "]" => Token::CloseList,
        "," => Token::Comma,
        ";" => Token::Semicolon,
        ";;" => Token::Terminator,
        "=" => Token::Equals,
        "-" => Token::Minus,
        "::" => Token::Cons,
        "@" => Token::Append,
        ":" => Token::Colon,
        "#" => Token::Hash,
        "}" | "|]" => Token::Other,
        "{" | "'" => Token::Operator(spelling),
        _ if operator_length(spelling) > 0 => Token::Operator(spelling),
        _ => Token::Flawed(Flaw::StrayCharacter),
    }
}

impl Token<'_> {
    /// Whether a definition that follows it must be a new phrase.
    pub fn ends_expression(self) -> bool {
        use Token::*;
        matches!(self, Int(_) | Str(_) | Name(_) | Constructor(_) | Close | CloseList | End | Other)
            || matches!(self, Keyword("done") | Flawed(_))
    }

    /// How it changes the number of open brackets.
    pub fn nesting(self) -> isize {
        match self {
            Token::Open | Token::OpenList => 1,
            Token::Close | Token::CloseList => -1,
            _ => 0,
        }
    }
}

/// A name without its module prefix.
pub fn unqualified(name: &str) -> &str {
    name.bytes().rposition(|byte| byte == b'.').map_or(name, |dot| &name[dot + 1..])
}
