//! The two spellings that take more than one token of lookahead: `let rec`, and a `proc` without
//! its `end`. They are rewritten to the usual ones on their way from the lexer to the grammar.

use std::collections::VecDeque;

use crate::lang::objects::token::{Lexed, Token};

pub struct Normalised<'s, I> {
    plain: I,
    ahead: VecDeque<Lexed<'s>>,
    /// For each construct or bracket that is open, whether it is a `proc`.
    open: Vec<bool>,
    last_end: usize,
}

impl<'s, I: Iterator<Item = Lexed<'s>>> Normalised<'s, I> {
    pub fn new(plain: I) -> Self {
        Normalised { plain, ahead: VecDeque::new(), open: Vec::new(), last_end: 0 }
    }

    fn peek(&mut self, distance: usize) -> Option<&Token<'s>> {
        while self.ahead.len() <= distance {
            self.ahead.push_back(self.plain.next()?);
        }
        self.ahead[distance].as_ref().ok().map(|(_, token, _)| token)
    }

    fn normalised(&mut self) -> Option<Lexed<'s>> {
        let ends_binding = self.peek(0).is_some_and(|token| token.is("in") || token.is(","));
        if ends_binding && self.open.last() == Some(&true) {
            return Some(Ok((self.last_end, Token::Fixed("end"), self.last_end)));
        }
        let next = self.ahead.pop_front()?;
        if let Ok((start, Token::Fixed("let"), _)) = next
            && matches!(self.peek(0), Some(Token::Name("rec")))
            && matches!(self.peek(1), Some(Token::Name(_)))
        {
            return Some(
                self.ahead.pop_front()?.map(|(.., end)| (start, Token::Fixed("letrec"), end)),
            );
        }
        Some(next)
    }
}

impl<'s, I: Iterator<Item = Lexed<'s>>> Iterator for Normalised<'s, I> {
    type Item = Lexed<'s>;

    fn next(&mut self) -> Option<Lexed<'s>> {
        let next = self.normalised()?;
        if let Ok((_, token, end)) = &next {
            self.last_end = *end;
            match token {
                Token::Fixed("end" | ")" | "}") => _ = self.open.pop(),
                Token::Fixed("proc") => self.open.push(true),
                Token::Fixed("object") if self.peek(0).is_some_and(|token| token.is("{")) => {}
                Token::Fixed(
                    "(" | "{" | "let" | "var" | "letrec" | "begin" | "if" | "for" | "meth"
                    | "object",
                ) => self.open.push(false),
                _ => {}
            }
        }
        Some(next)
    }
}
