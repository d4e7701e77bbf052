//! The tokens of the readable notation.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\r\f]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub enum Token<'s> {
    #[regex(r"[0-9][0-9A-Za-z_]*")] Int(&'s str),
    #[regex(r"[A-Za-z_À-ÖØ-öø-ÿ][A-Za-z0-9_'À-ÖØ-öø-ÿ]*")] Name(&'s str),
    /// Any other name, in quotes.
    #[regex(r#""([^"\\\n]|\\.)*""#)] Quoted(&'s str),
    #[token("and")] And,
    #[token("class")] Class,
    #[token("const")] Const,
    #[token("denote")] Denote,
    #[token("else")] Else,
    #[token("extends")] Extends,
    #[token("false")] False,
    #[token("fun")] Fun,
    #[token("if")] If,
    #[token("in")] In,
    #[token("iszero")] Iszero,
    #[token("let")] Let,
    #[token("new")] New,
    #[token("newloc")] Newloc,
    #[token("not")] Not,
    #[token("or")] Or,
    #[token("proc")] Proc,
    #[token("rec")] Rec,
    #[token("show")] Show,
    #[token("skip")] Skip,
    #[token("then")] Then,
    #[token("this")] This,
    #[token("true")] True,
    #[token("var")] Var,
    #[token("while")] While,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("{")] OpenBlock,
    #[token("}")] CloseBlock,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token(".")] Dot,
    #[token("=")] Is,
    #[token(":=")] Becomes,
    #[token("=>")] Gives,
    #[token("==")] Equals,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Times,
    #[token("!")] Bang,
    /// What stands between two programs in one file.
    #[regex("---+")] Rule,
}

/// Whether `name` can be written without quotes.
pub fn is_plain(name: &str) -> bool {
    Token::lexer(name).next() == Some(Ok(Token::Name(name)))
}
