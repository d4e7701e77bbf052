//! A program in a submission's grammar, as tokens and as text.

use crate::grade::adapters::racket::sllgen::spacing::{Shape, gap};
use crate::grade::adapters::racket::sllgen::{Scanner, Token};
use crate::limits::deep;
use crate::tree::{Form, Tree};

static GROUP: Form = Form::new("", "text", "%");
static INDENTED: Form = Form::new("", "text", "@[%@]");

pub enum Written {
    Literal(String),
    Token(String),
    Phrase(Vec<Written>),
}

impl Written {
    /// The literals of a construct, with `…` for each other part.
    pub fn outline<'a>(parts: impl Iterator<Item = Option<&'a str>>) -> String {
        let part = |part: Option<&str>| match part {
            Some(text) => Written::Literal(text.to_owned()),
            None => Written::Phrase(vec![Written::Token("…".to_owned())]),
        };
        Written::Phrase(parts.map(part).collect()).tree().flat()
    }

    pub fn texts(&self) -> Vec<&str> {
        let (mut texts, mut waiting) = (Vec::new(), vec![self]);
        while let Some(next) = waiting.pop() {
            match next {
                Written::Literal(text) | Written::Token(text) => texts.push(text.as_str()),
                Written::Phrase(parts) => waiting.extend(parts.iter().rev()),
            }
        }
        texts
    }

    /// `None` if the scanner takes one of them for something else, such as a comment.
    pub fn tokens(&self, scanner: &Scanner) -> Option<Vec<Token>> {
        self.texts().into_iter().map(|text| scanner.token(text)).collect()
    }

    /// The most compact text that the scanner splits into the same tokens. `(*` may open a comment.
    pub fn text(&self, scanner: &Scanner) -> String {
        let (tokens, texts) = (self.tokens(scanner), self.texts());
        let mut layouts = [self.tree().pretty(), texts.join(" ") + "\n"].into_iter();
        layouts.find(|text| scanner.scan(text) == tokens).unwrap_or_else(|| texts.join("\n") + "\n")
    }

    fn shape(&self) -> Shape<'_> {
        match self {
            Written::Literal(text) => Shape::Literal(text),
            Written::Token(_) => Shape::Token,
            Written::Phrase(_) => Shape::Phrase,
        }
    }

    fn tree(&self) -> Tree {
        let parts = match self {
            Written::Literal(text) | Written::Token(text) => return Tree::text(text.clone()),
            Written::Phrase(parts) => parts,
        };
        let mut items = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let before = index.checked_sub(1).map(|before| parts[before].shape());
            let gap = before.map_or("", |left| gap(left, part.shape(), index == 1));
            let tree = deep(|| part.tree());
            let is_inner = matches!(part, Written::Phrase(_)) && index > 0;
            let gap =
                if gap == "@ " && !matches!(part, Written::Literal(_)) { "@[@ @]" } else { gap };
            items.push(Tree::list(
                gap,
                [Tree::text(""), if is_inner { INDENTED.of([tree]) } else { tree }],
            ));
        }
        GROUP.of([Tree::list("", items)])
    }
}
