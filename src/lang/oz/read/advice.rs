//! What to say about tokens that do not parse.

use lalrpop_util::ParseError;

use super::lexer::Token;
use crate::lang::oz::error::unsupported;
use crate::limits::Limits;
use crate::source::syntax_error::{Vocabulary, stray_character};
use crate::source::{Diagnostic, Sources, Span};

type Tokens<'a> = &'a [(Token, Span)];

#[rustfmt::skip]
const VOCABULARY: Vocabulary = Vocabulary {
    groups: &[("an expression or a statement", &[
        "<an identifier>", "<an atom>", "<an integer>", "<a float>", "<a character>", "<a string>",
        "true", "false", "unit", "!", "_", "$", "skip", "[", "{", "(", "~", "@", "local", "proc",
        "fun", "if", "case", "thread", "try", "raise", "for", "functor", "!!", "self", "class",
        "lock",
    ])],
};

/// What may follow nearly any phrase, and so tells a reader nothing.
#[rustfmt::skip]
const CONTINUATIONS: [&str; 22] = [
    "=", ":=", "orelse", "andthen", "==", "\\\\=", "<", "=<", ">", ">=", "|", "#", "+", "-", "*",
    "/", "div", "mod", ".", "<fields>", ",", "<-",
];

pub const SPACES_SEPARATE: &str =
    "Oz separates statements, arguments and list items by spaces alone";

fn reserved_word(word: &str) -> String {
    format!("`{word}` is a reserved word; the atom is written `'{word}'`")
}

/// The token that ends what this one starts.
fn closer(token: Token) -> Option<Token> {
    use Token::*;
    match token {
        LeftParen | FieldsParen => Some(RightParen),
        LeftBracket => Some(RightBracket),
        LeftBrace => Some(RightBrace),
        Local | Proc | Fun | If | Case | Thread | Try | Raise | For | Functor | Class | Meth
        | Lock => Some(End),
        _ => None,
    }
}

fn is_closer(token: Token) -> bool {
    matches!(token, Token::RightParen | Token::RightBracket | Token::RightBrace | Token::End)
}

/// Counts the levels of brackets, blocks and prefix operators, which bounds the work that later
/// passes keep waiting. The items of a sequence or of a chain of operators are on one level.
pub fn admit_nesting(tokens: Tokens, limits: &Limits) -> Result<(), Diagnostic> {
    let (mut blocks, mut prefixes) = (0_usize, 0);
    for &(token, span) in tokens {
        blocks += usize::from(closer(token).is_some());
        blocks = blocks.saturating_sub(usize::from(is_closer(token)));
        prefixes = if matches!(token, Token::Tilde | Token::At | Token::ReadOnly) {
            prefixes + 1
        } else {
            0
        };
        limits
            .admit_nesting(blocks + prefixes)
            .map_err(|limit| Diagnostic::from(limit).at(span))?;
    }
    Ok(())
}

/// The brackets and blocks that these tokens leave open, the innermost last.
fn left_open(tokens: Tokens) -> Vec<(Token, Span)> {
    let mut open = Vec::new();
    for &(token, span) in tokens {
        if closer(token).is_some() {
            open.push((token, span));
        } else if is_closer(token) {
            open.pop();
        }
    }
    open
}

/// `next` is the token after the unit's own, if the text goes on.
pub fn explain(
    error: ParseError<usize, Token, Diagnostic>,
    tokens: Tokens,
    next: Option<(Token, Span)>,
    sources: &Sources,
) -> Diagnostic {
    let (found, mut expected) = match error {
        ParseError::UnrecognizedToken { token: (start, token, end), expected } => {
            (Some((token, Span::new(start, end))), expected)
        }
        ParseError::UnrecognizedEof { expected, .. } => (next, expected),
        other => return VOCABULARY.explain(other, sources),
    };
    expected.retain(|terminal| !CONTINUATIONS.contains(&terminal.trim_matches('"')));
    let at = tokens.iter().position(|&token| Some(token) == found).unwrap_or(tokens.len());
    let place = Place { before: &tokens[..at], after: &tokens[at..], sources };
    if let Some(error) = place.invalid_token().or_else(|| place.left_out_feature()) {
        return error;
    }
    let error = match found {
        Some((token, span)) => {
            let token = (span.start as usize, token, span.end as usize);
            ParseError::UnrecognizedToken { token, expected }
        }
        None => {
            let location = tokens.last().map_or(0, |(_, span)| span.end as usize);
            ParseError::UnrecognizedEof { location, expected }
        }
    };
    place.with_opener(VOCABULARY.explain(error, sources).maybe_hint(place.hint()))
}

/// The tokens of a unit, cut before the first that does not fit.
struct Place<'a> {
    before: Tokens<'a>,
    after: Tokens<'a>,
    sources: &'a Sources,
}

impl Place<'_> {
    fn invalid_token(&self) -> Option<Diagnostic> {
        let &(Token::Invalid, span) = self.after.first()? else { return None };
        let what = match self.sources.text(span).as_bytes() {
            [b'"', ..] => "string",
            [b'\'', ..] => "quoted atom",
            [b'`', ..] => "quoted identifier",
            [b'/', b'*', ..] => "comment",
            _ => return Some(stray_character(self.sources, span.start as usize)),
        };
        let start = Span { end: span.start + 1, ..span };
        Some(Diagnostic::syntax(start, format!("this {what} never ends")).mark_unfinished())
    }

    fn left_out_feature(&self) -> Option<Diagnostic> {
        let open = left_open(self.before);
        if let [.., (Token::LeftBracket, _), (Token::For, span)] = open[..] {
            return Some(unsupported(span, "list comprehensions"));
        }
        if let [.., (_, word), _] = *self.before
            && self.sources.text(word) == "suchthat"
        {
            return Some(unsupported(word, "list comprehensions"));
        }
        let &(_, span) = self.after.first()?;
        let following = self.after.get(1).map(|(token, _)| *token);
        let in_functor = matches!(open.last(), Some((Token::Functor, _)));
        let is_used_as_atom = matches!(
            following,
            Some(Token::Colon | Token::RightBrace | Token::RightBracket | Token::RightParen)
        );
        let feature = match self.sources.text(span) {
            _ if is_used_as_atom => return None,
            "choice" | "dis" | "cond" | "fail" => "constraints and search",
            "or" | "not" if self.has_spare_end() => "constraints and search",
            "::" | ":::" | "=:" | "\\=:" | "<:" | "=<:" | ">:" | ">=:" | "^" => "constraints",
            "require" | "prepare" if in_functor => "the functor sections `require` and `prepare`",
            _ => return None,
        };
        Some(unsupported(span, feature))
    }

    /// Tells the statement `or … end` from an `or` that was meant as `orelse`.
    fn has_spare_end(&self) -> bool {
        let tokens = || self.before.iter().chain(self.after).map(|(token, _)| *token);
        let blocks = tokens().filter(|&token| closer(token) == Some(Token::End)).count();
        tokens().filter(|&token| token == Token::End).count() > blocks
    }

    fn hint(&self) -> Option<String> {
        let &(token, span) = self.after.first()?;
        let previous = self.before.last().map(|(token, _)| *token);
        let hint = match (self.sources.text(span), token) {
            // These start a phrase, so the parser stops only at the token after them.
            (_, Token::Colon | Token::RightBrace | Token::RightBracket | Token::RightParen)
                if let Some(&(Token::Class | Token::Lock, word)) = self.before.last() =>
            {
                return Some(reserved_word(self.sources.text(word)));
            }
            ("<=", _) => "\"at most\" is written `=<`",
            ("!=", _) => "\"not equal\" is written `\\=`",
            ("//", _) => "a comment starts with `%`",
            ("," | ";", _) => SPACES_SEPARATE,
            ("or", _) => "the boolean operator is `orelse`; the atom is written `'or'`",
            ("not", _) => "negation is `{Not X}`; the atom is written `'not'`",
            (word, Token::Reserved) | (word @ ("at" | "attr" | "feat" | "from" | "prop"), _) => {
                return Some(reserved_word(word));
            }
            (_, Token::Minus) => "`-` always subtracts; the sign is `~`, as in `~1`",
            (_, Token::Box) => "`[]` separates the clauses of a `case`; the empty list is `nil`",
            (_, Token::RightBracket) if previous == Some(Token::LeftBracket) => {
                "the empty list is `nil`"
            }
            (_, Token::Less | Token::AtMost | Token::Greater | Token::AtLeast | Token::Equal) => {
                "comparisons do not chain; join them with `andthen`"
            }
            (_, Token::End | Token::Else)
                if matches!(previous, Some(Token::Then | Token::Else)) =>
            {
                "a branch that does nothing is written `skip`"
            }
            (_, Token::End) if left_open(self.before).is_empty() => "this `end` closes nothing",
            _ => return None,
        };
        Some(hint.to_owned())
    }

    /// Points to what is still open, if the text stops or closes something else.
    fn with_opener(&self, error: Diagnostic) -> Diagnostic {
        let Some((opener, span)) = left_open(self.before).pop() else { return error };
        let is_cut_short = (self.after.first())
            .is_none_or(|&(token, _)| is_closer(token) && closer(opener) != Some(token));
        if !is_cut_short {
            return error;
        }
        error.label(span, format!("this `{}` is not closed", self.sources.text(span)))
    }
}
