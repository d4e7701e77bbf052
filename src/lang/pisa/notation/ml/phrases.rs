//! Cutting a file into toplevel phrases, and leaving out the toplevel's answers in a transcript.

use super::lexer::{Token, next_token};
use crate::ocaml::Lexer;
use crate::source::Span;

const DIRECTIVES: [&str; 14] = [
    "use",
    "mod_use",
    "load",
    "require",
    "directory",
    "cd",
    "trace",
    "untrace",
    "untrace_all",
    "print_depth",
    "print_length",
    "install_printer",
    "warnings",
    "quit",
];

pub type Spanned<'s> = (usize, Token<'s>, usize);

/// The tokens of one phrase.
pub struct RawPhrase<'s> {
    /// Never empty.
    pub tokens: Vec<Spanned<'s>>,
    /// What ended it: `;;`, the start of the next, or nothing at the end of the file.
    pub terminator: Span,
}

impl RawPhrase<'_> {
    pub fn span(&self) -> Span {
        Span::new(self.tokens[0].0, self.tokens[self.tokens.len() - 1].2)
    }
}

pub struct Phrases<'s> {
    text: &'s str,
    /// The offset of `text` among all the sources.
    base: usize,
    lexer: Lexer<'s>,
    /// A token that ended the last phrase by starting the next.
    held: Option<Spanned<'s>>,
    /// Set once a search for a prompt has failed, so that it is not made again.
    no_more_prompts: bool,
}

impl<'s> Phrases<'s> {
    pub fn new(text: &'s str, file: Span) -> Self {
        Phrases {
            text,
            base: file.start as usize,
            lexer: Lexer::new(text),
            held: None,
            no_more_prompts: false,
        }
    }

    fn token(&mut self) -> Option<Spanned<'s>> {
        self.held.take().or_else(|| {
            let (token, range) = next_token(&mut self.lexer, self.text)?;
            Some((self.base + range.start, token, self.base + range.end))
        })
    }

    fn starts_line(&self, start: usize) -> bool {
        let before = self.text[..start - self.base].trim_end_matches([' ', '\t']);
        let before = before.strip_suffix("utop").unwrap_or(before);
        before.is_empty() || before.ends_with('\n')
    }

    fn is_prompt(&self, (start, token, _): Spanned) -> bool {
        token == Token::Hash
            && self.starts_line(start)
            && starts_with_prompt(&self.text[start - self.base..])
    }

    /// Whether a phrase that starts so is the toplevel's answer to the one before.
    fn is_answer(&self, (start, token, _): Spanned) -> bool {
        let rest = &self.text[start - self.base..];
        token == Token::Keyword("val")
            || ["- :", "Exception:", "Error:"].iter().any(|answer| rest.starts_with(answer))
    }

    /// Moves on to the next prompt; or, if none is left, to the next definition.
    fn skip_answer(&mut self) {
        let rest = self.lexer.remainder();
        let lines = || rest.match_indices('\n').map(|(at, _)| (at, &rest[at + 1..]));
        let prompt = if self.no_more_prompts {
            None
        } else {
            lines().find(|(_, line)| starts_with_prompt(line))
        };
        self.no_more_prompts = prompt.is_none();
        let resumed = prompt.or_else(|| lines().find(|(_, line)| line.starts_with("let ")));
        self.lexer.bump(resumed.map_or(rest.len(), |(at, _)| at));
    }

    /// The first token of the next phrase, and whether a prompt came before it.
    fn first_token(&mut self) -> Option<(Spanned<'s>, bool)> {
        let mut prompted = false;
        loop {
            match self.token()? {
                token if self.is_prompt(token) => prompted = true,
                token if self.is_answer(token) => self.skip_answer(),
                (_, Token::Terminator, _) => {}
                (_, Token::Name("utop"), end) if self.text[end - self.base..].starts_with(" #") => {
                }
                token => return Some((token, prompted)),
            }
        }
    }
}

fn starts_with_prompt(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t']);
    line.strip_prefix("utop ").unwrap_or(line).strip_prefix('#').is_some_and(|rest| {
        let rest = rest.trim_start_matches(' ');
        let word = rest.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next();
        !word.is_some_and(|word| DIRECTIVES.contains(&word))
    })
}

impl<'s> Iterator for Phrases<'s> {
    type Item = RawPhrase<'s>;

    fn next(&mut self) -> Option<RawPhrase<'s>> {
        let (mut last, prompted) = self.first_token()?;
        let mut tokens = vec![last];
        let mut open_scopes = usize::from(last.1 == Token::Opener);
        while let Some(next @ (start, token, end)) = self.token() {
            let starts_phrase = matches!(token, Token::Let | Token::Starter | Token::Hash)
                && last.1.ends_expression();
            if self.is_prompt(next) || (open_scopes == 0 && starts_phrase) {
                self.held = Some(next);
                return Some(RawPhrase { tokens, terminator: Span::new(start, end) });
            }
            match token {
                Token::Terminator if open_scopes == 0 => {
                    if prompted {
                        self.skip_answer();
                    }
                    return Some(RawPhrase { tokens, terminator: Span::new(start, end) });
                }
                Token::Opener => open_scopes += 1,
                Token::End => open_scopes = open_scopes.saturating_sub(1),
                _ => {}
            }
            last = next;
            tokens.push(next);
        }
        Some(RawPhrase { tokens, terminator: Span::new(last.2, last.2) })
    }
}
