//! Giving each comment to a declaration or a command, so that `fmt` can print it there.

use std::cell::RefCell;
use std::collections::BTreeMap;

use logos::Logos;
use rustc_hash::FxHashMap;

use super::lexer::Token;
use crate::lang::comment_lines;
use crate::lang::pisa::syntax::Site;
use crate::source::{Sources, Span};
use crate::tree::{Form, Tree};

static COMMENTED: Form = Form::new("", "", "%");
static REMARKED: Form = Form::new("", "", "% %");

/// The comments that have not been printed yet, by the item that they belong to.
#[derive(Default)]
pub struct Comments(RefCell<FxHashMap<Option<Site>, Vec<Comment>>>);

struct Comment {
    span: Span,
    text: String,
    position: Position,
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Before { leaves_a_line: bool },
    SameLine,
    After,
}

impl Comments {
    /// `items` are the declarations, commands, classes and shown expressions of the text at `file`.
    pub fn of(sources: &Sources, file: Span, items: &[(Site, Span)]) -> Comments {
        let lexed = Token::lexer(sources.text(file)).spanned();
        let tokens: Vec<Span> = lexed.map(|(_, range)| file.part(range)).collect();
        let starts: BTreeMap<u32, (Site, Span)> =
            items.iter().map(|&it| (it.1.start, it)).collect();
        let ends: FxHashMap<u32, Site> =
            items.iter().map(|&(site, span)| (span.end, site)).collect();
        let words: Vec<Span> =
            tokens.iter().copied().filter(|&it| sources.text(it) != ";").collect();
        let (mut waiting, mut around) = (starts.values().peekable(), Vec::new());
        let mut comments: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for span in comment_lines(sources, file, &tokens) {
            around.extend(std::iter::from_fn(|| waiting.next_if(|it| it.1.start < span.start)));
            while around.pop_if(|it: &mut &(Site, Span)| it.1.end <= span.start).is_some() {}
            let (before, after) = words.split_at(words.partition_point(|it| it.start < span.start));
            let previous = before.last().and_then(|word| ends.get(&word.end).copied());
            let next = after.first().and_then(|word| starts.get(&word.start)).map(|it| it.0);
            let (text_before, text_after) =
                (Span { end: span.start, ..file }, Span { start: span.end, ..file });
            let line = sources.text(text_before).rsplit('\n').next().unwrap_or_default();
            let leaves_a_line =
                sources.text(text_after).split('\n').nth(1).is_some_and(|it| it.trim().is_empty());
            let (site, position) = match (previous, next) {
                (Some(_), _) if !line.trim().is_empty() => (previous, Position::SameLine),
                (_, Some(_)) => (next, Position::Before { leaves_a_line }),
                (Some(_), None) => (previous, Position::After),
                (None, None) => {
                    (around.last().map(|it| it.0), Position::Before { leaves_a_line: false })
                }
            };
            let text = sources.text(span).to_owned();
            comments.entry(site).or_default().push(Comment { span, text, position });
        }
        Comments(RefCell::new(comments))
    }

    pub fn belong_to(&self, item: impl Into<Site>) -> bool {
        self.0.borrow().contains_key(&Some(item.into()))
    }

    /// The tree of an item, with the item's comments around it.
    pub fn around(&self, item: impl Into<Site>, mut tree: Tree) -> Tree {
        let Some(comments) = self.0.borrow_mut().remove(&Some(item.into())) else { return tree };
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for Comment { text, position, .. } in comments {
            match position {
                Position::Before { leaves_a_line } => {
                    before.push(Tree::text(text));
                    before.extend(leaves_a_line.then(|| Tree::text("")));
                }
                Position::SameLine => tree = REMARKED.of([tree, Tree::text(text)]),
                Position::After => after.push(Tree::text(text)),
            }
        }
        COMMENTED.of([Tree::list("@;", before.into_iter().chain([tree]).chain(after))])
    }

    /// The whole text, and under it the comments that no item has taken.
    pub fn after_all(self, whole: Tree) -> Tree {
        let mut left: Vec<Comment> = self.0.into_inner().into_values().flatten().collect();
        if left.is_empty() {
            return whole;
        }
        left.sort_by_key(|comment| comment.span.start);
        Tree::list("@;", [whole].into_iter().chain(left.into_iter().map(|it| Tree::text(it.text))))
    }
}
