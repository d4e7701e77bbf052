//! The tokens of OCaml. A whole interpreter may surround the tests, so no character is an error
//! here: what tests never contain is only sorted roughly.

use logos::{FilterResult, Lexer, Logos};

use crate::source::ocaml::{comment_length, string_length};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\r\f]+", error = Flaw)]
#[logos(subpattern rest = r"[A-Za-z0-9_'À-ÖØ-öø-ÿ]*")]
pub enum Token<'s> {
    #[regex(r"[0-9][0-9A-Za-z_]*")]
    Int(&'s str),
    /// With its quotes.
    #[token("\"", string)]
    #[token("{|", raw_string)]
    Str(&'s str),
    /// With any module prefix.
    #[regex(r"([A-Z](?&rest)\.)*[a-z_](?&rest)")]
    Name(&'s str),
    #[regex(r"([A-Z](?&rest)\.)*[A-Z](?&rest)")]
    Constructor(&'s str),
    #[token("let")]
    Let,
    #[token("and")]
    And,
    #[token("in")]
    In,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenList,
    #[token("]")]
    CloseList,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(";;")]
    Terminator,
    #[token("=", priority = 5)]
    Equals,
    #[token("-", priority = 5)]
    Minus,
    #[token("::")]
    Cons,
    #[token("@", priority = 5)]
    Append,
    #[token(":")]
    Colon,
    #[token("#")]
    Hash,
    /// A word that starts a definition which is no test.
    #[regex("type|exception|module|open|include|external|class", priority = 20)]
    Starter,
    /// A word that opens a scope which `end` closes.
    #[regex("struct|sig|object|begin", priority = 20)]
    Opener,
    #[token("end")]
    End,
    #[regex(
        "rec|fun|function|match|with|when|if|then|else|try|for|while|do|done|of|val|assert|lazy",
        priority = 20
    )]
    Keyword(&'s str),
    #[regex(r"[-!$%&*+./<=>?^|~@]+|:=|:>|\{|\[\||'")]
    Operator(&'s str),
    /// A literal or a bracket that ends an expression which is no test.
    #[regex(r"[0-9][0-9_]*\.[0-9_]*|'([^\\']|\\.|\\[0-9xo][0-9A-Fa-f]+)'|\}|\|\]")]
    Other,
    #[token("(*", comment)]
    Flawed(Flaw),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flaw {
    #[default]
    StrayCharacter,
    EndlessString,
    EndlessComment,
}

/// Takes `length` more bytes into the token; or, without one, all the rest.
fn extended<'s>(lexer: &mut Lexer<'s, Token<'s>>, length: Option<usize>) -> Option<&'s str> {
    lexer.bump(length.unwrap_or(lexer.remainder().len()));
    length.map(|_| lexer.slice())
}

fn string<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Result<&'s str, Flaw> {
    extended(lexer, string_length(lexer.remainder().as_bytes())).ok_or(Flaw::EndlessString)
}

fn raw_string<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Result<&'s str, Flaw> {
    extended(lexer, lexer.remainder().find("|}").map(|at| at + 2)).ok_or(Flaw::EndlessString)
}

fn comment<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> FilterResult<Flaw, Flaw> {
    match extended(lexer, comment_length(lexer.remainder().as_bytes())) {
        Some(_) => FilterResult::Skip,
        None => FilterResult::Error(Flaw::EndlessComment),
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
