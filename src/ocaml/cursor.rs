//! Reading tokens one after another.

use super::lexer::{Kind, Token, tokens};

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
