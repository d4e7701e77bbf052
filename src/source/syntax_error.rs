//! Syntax errors in words, for every lexer and grammar.

use lalrpop_util::ParseError;

use super::{Diagnostic, Sources, Span, abridged};

/// How one grammar's terminals are spoken of.
///
/// A terminal that is a quoted token, as `"then"`, is shown as itself. Any other is named in
/// words by the grammar, between angle brackets: `"<a name>"`.
pub struct Vocabulary {
    /// Where every terminal of a set is expected, one phrase stands for the set, as "an
    /// expression" does for all the tokens that can start one. Earlier sets go first.
    pub groups: &'static [(&'static str, &'static [&'static str])],
}

impl Vocabulary {
    /// Turns a parser's error into a diagnostic. Locations are offsets into `sources`.
    pub fn explain<T>(
        &self,
        error: ParseError<usize, T, Diagnostic>,
        sources: &Sources,
    ) -> Diagnostic {
        let found = |span| format!("`{}`", abridged(sources.text(span), 30));
        match error {
            ParseError::User { error } => error,
            ParseError::InvalidToken { location } => stray_character(sources, location),
            ParseError::UnrecognizedEof { location, expected } => {
                let message = format!("expected {}, but the text ends here", self.words(&expected));
                Diagnostic::syntax(Span::new(location, location), message).mark_unfinished()
            }
            ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
                let span = Span::new(start, end);
                let message = format!("expected {}, found {}", self.words(&expected), found(span));
                Diagnostic::syntax(span, message)
            }
            ParseError::ExtraToken { token: (start, _, end) } => {
                let span = Span::new(start, end);
                Diagnostic::syntax(span, format!("expected nothing more, found {}", found(span)))
            }
        }
    }

    fn words(&self, expected: &[String]) -> String {
        let mut terminals: Vec<String> = expected.iter().map(|quoted| unquoted(quoted)).collect();
        let mut words = Vec::new();
        for (phrase, set) in self.groups {
            if set.iter().all(|member| terminals.iter().any(|terminal| terminal == member)) {
                terminals.retain(|terminal| !set.contains(&terminal.as_str()));
                words.push((*phrase).to_owned());
            }
        }
        words.extend(terminals.iter().map(|terminal| in_words(terminal)));
        match words.split_last() {
            None => "nothing more".to_owned(),
            Some((only, [])) => only.clone(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
        }
    }
}

fn unquoted(terminal: &str) -> String {
    let inner = terminal.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.unwrap_or(terminal).replace("\\\\", "\\").replace("\\\"", "\"")
}

fn in_words(terminal: &str) -> String {
    match terminal.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
        Some(words) if words.starts_with(char::is_alphabetic) => words.to_owned(),
        _ => format!("`{terminal}`"),
    }
}

/// The error for a character at `offset` that starts no token.
pub fn stray_character(sources: &Sources, offset: usize) -> Diagnostic {
    let end = sources.file(Span::new(offset, offset)).map_or(offset, |file| file.span.end as usize);
    let found = sources.text(Span::new(offset, end)).chars().next().unwrap_or(' ');
    let span = Span::new(offset, offset + found.len_utf8());
    match typographic(found) {
        Some((what, plain)) => Diagnostic::syntax(span, format!("`{found}` is {what}"))
            .hint(format!("slides and word processors put these in; type a plain {plain} instead")),
        None if found.is_control() => {
            Diagnostic::syntax(span, format!("unexpected control character U+{:04X}", found as u32))
                .hint("is this a text file?")
        }
        None => Diagnostic::syntax(span, format!("unexpected character `{found}`")),
    }
}

/// What a character from typeset text is, and what a program has in its place.
pub fn typographic(found: char) -> Option<(&'static str, &'static str)> {
    match found {
        '“' | '”' | '„' | '«' | '»' => Some(("a curly quote", "\"")),
        '‘' | '’' | '´' => Some(("a curly quote", "'")),
        '‐'..='―' | '−' => Some(("a typographic dash", "-")),
        '…' => Some(("a typographic ellipsis", "...")),
        '∗' | '×' => Some(("a typographic multiplication sign", "*")),
        _ => None,
    }
}
