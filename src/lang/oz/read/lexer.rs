//! From text to tokens.

use logos::{Lexer, Logos};

use crate::source::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\r\x0B\x0C?]+")]
#[logos(skip(r"%[^\n]*", allow_greedy = true))]
#[logos(subpattern rest = r"[A-Za-z0-9_À-ÖØ-öø-ÿ]*")]
#[rustfmt::skip]
pub enum Token {
    #[regex(r"[A-ZÀ-ÖØ-Þ](?&rest)")]
    #[token("`", |lexer| quoted(lexer, '`'))]
    Identifier,
    #[regex(r"[a-zß-öø-ÿ](?&rest)", priority = 1)]
    #[token("'", |lexer| quoted(lexer, '\''))]
    Atom,
    #[regex(r"~?([0-9]+|0[xX][0-9a-fA-F]+|0[bB][01]+)")]
    Integer,
    #[regex(r"~?[0-9]+\.[0-9]*([eE]~?[0-9]+)?")]
    Float,
    #[regex(r"&([^\\]|\\[0-7][0-7][0-7]|\\[xX][0-9a-fA-F][0-9a-fA-F]|\\[^\n])")]
    Character,
    #[token("\"", |lexer| quoted(lexer, '"'))]
    String,

    #[token("andthen")] AndThen,   #[token("case")] Case,         #[token("catch")] Catch,
    #[token("declare")] Declare,   #[token("define")] Define,     #[token("div")] Div,
    #[token("do")] Do,             #[token("else")] Else,         #[token("elsecase")] ElseCase,
    #[token("elseif")] ElseIf,     #[token("end")] End,           #[token("false")] False,
    #[token("finally")] Finally,   #[token("for")] For,           #[token("fun")] Fun,
    #[token("functor")] Functor,   #[token("if")] If,             #[token("import")] Import,
    #[token("in")] In,             #[token("local")] Local,       #[token("mod")] Mod,
    #[token("of")] Of,             #[token("orelse")] OrElse,     #[token("proc")] Proc,
    #[token("raise")] Raise,       #[token("skip")] Skip,         #[token("then")] Then,
    #[token("thread")] Thread,     #[token("true")] True,         #[token("try")] Try,
    #[token("unit")] Unit,         #[token("at")] AtWord,         #[token("attr")] Attr,
    #[token("class")] Class,       #[token("elseof")] ElseOf,     #[token("export")] Export,
    #[token("feat")] Feat,         #[token("from")] From,         #[token("lock")] Lock,
    #[token("meth")] Meth,         #[token("prop")] Prop,         #[token("self")] SelfObject,

    #[token("(")] LeftParen,       #[token(")")] RightParen,      #[token("[")] LeftBracket,
    #[token("]")] RightBracket,    #[token("{")] LeftBrace,       #[token("}")] RightBrace,
    #[token("[]")] Box,            #[token("|")] Bar,             #[token("#")] Hash,
    #[token(":")] Colon,           #[token("=")] Unify,           #[token(":=")] Assign,
    #[token(".")] Dot,             #[token("..")] Range,          #[token("...")] Ellipsis,
    #[token(";")] Semicolon,       #[token("$")] Dollar,          #[token("_")] Wildcard,
    #[token("!")] Bang,            #[token("@")] At,              #[token("~")] Tilde,
    #[token("+")] Plus,            #[token("-")] Minus,           #[token("*")] Times,
    #[token("/")] Slash,           #[token("==")] Equal,          #[token("\\=")] Unequal,
    #[token("<")] Less,            #[token("=<")] AtMost,         #[token(">")] Greater,
    #[token(">=")] AtLeast,        #[token(",")] Comma,           #[token("<-")] Arrow,
    #[token("<=")] Default,        #[token("!!")] ReadOnly,

    /// A `(` directly after a label.
    FieldsParen,
    /// A word of the parts of Oz that are left out.
    #[token("choice")] #[token("cond")] #[token("dis")] #[token("fail")] #[token("not")]
    #[token("or")] #[token("prepare")] #[token("require")]
    Reserved,
    /// An operator of those parts, or of another language.
    #[regex(r"::|:::|=:|\\=:|<:|=<:|>:|>=:|\^|!=|//")]
    Foreign,
    /// A backslash and a word, as `\insert`, with its argument.
    #[regex(r"\\[a-zA-Z]+", directive_argument)]
    Directive,
    #[token("/*", comment)]
    Comment,
    /// A character that starts no token, or a quotation or comment that never ends.
    Invalid,
}

/// Takes in all up to the closing quote, and says whether there is one.
fn quoted(lexer: &mut Lexer<Token>, quote: char) -> bool {
    let rest = lexer.remainder();
    let mut escaped = false;
    let end = rest.find(|c| {
        let closes = c == quote && !escaped;
        escaped = c == '\\' && !escaped;
        closes
    });
    lexer.bump(end.map_or(rest.len(), |at| at + 1));
    end.is_some()
}

fn comment(lexer: &mut Lexer<Token>) -> bool {
    let rest = lexer.remainder().as_bytes();
    let (mut depth, mut at) = (1_usize, 0);
    while depth > 0 && at < rest.len() {
        (depth, at) = match rest[at..] {
            [b'/', b'*', ..] => (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    lexer.bump(at);
    depth == 0
}

/// The argument is a quoted name, or else the rest of the line up to a comment.
fn directive_argument(lexer: &mut Lexer<Token>) {
    let rest = lexer.remainder();
    let argument = rest.trim_start_matches([' ', '\t']);
    let length = match argument.chars().next() {
        Some(quote @ ('\'' | '"')) => argument[1..]
            .find([quote, '\n'])
            .map(|at| at + 1 + usize::from(argument[at + 1..].starts_with(quote))),
        _ => argument.find(['%', '\n']),
    };
    lexer.bump(rest.len() - argument.len() + length.unwrap_or(argument.len()));
}

/// Whether an atom with this spelling can be written without quotes.
pub fn is_plain_atom(spelling: &str) -> bool {
    spelling.starts_with(|c: char| c.is_ascii_lowercase())
        && spelling.is_ascii()
        && is_one(Token::Atom, spelling)
}

/// Whether an identifier with this spelling can be written without backquotes.
pub fn is_plain_identifier(spelling: &str) -> bool {
    spelling.starts_with(char::is_uppercase) && is_one(Token::Identifier, spelling)
}

fn is_one(token: Token, text: &str) -> bool {
    let mut lexer = Token::lexer(text);
    lexer.next() == Some(Ok(token)) && lexer.remainder().is_empty()
}

/// The tokens of `text`, which starts at `offset` among the sources.
pub fn tokens(text: &str, offset: usize) -> Vec<(Token, Span)> {
    let mut tokens: Vec<(Token, Span)> = Vec::new();
    let mut lexer = Token::lexer(text);
    while let Some(token) = lexer.next() {
        let mut range = lexer.span();
        let previous = tokens.last().copied();
        let token = match token.unwrap_or(Token::Invalid) {
            Token::Comment => continue,
            Token::LeftParen if is_label_ending_at(previous, offset + range.start) => {
                Token::FieldsParen
            }
            // In `L.2.1` and in `1..5`, the digits before the point are an integer.
            Token::Float
                if matches!(previous, Some((Token::Dot, _)))
                    || text[range.end - 1..].starts_with("..") =>
            {
                range.end = range.start + lexer.slice().find('.').unwrap_or_default();
                lexer = Token::lexer(text);
                lexer.bump(range.end);
                Token::Integer
            }
            other => other,
        };
        tokens.push((token, Span::new(offset + range.start, offset + range.end)));
    }
    tokens
}

fn is_label_ending_at(token: Option<(Token, Span)>, offset: usize) -> bool {
    use Token::{Atom, False, Identifier, True, Unit};
    matches!(token, Some((Atom | Identifier | True | False | Unit, span)) if span.end as usize == offset)
}
