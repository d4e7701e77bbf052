//! From a tree to its text.

use pretty::{Arena, DocAllocator, DocBuilder};

use super::Tree;
use super::layout::{Piece, pieces};
use crate::limits::deep;

const WIDTH: usize = 80;
/// Indentation stops growing here, or deep nesting would give text of quadratic size.
const MOST_INDENTS: usize = 24;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

impl Tree {
    /// The text laid out for reading, ending in a newline.
    pub fn pretty(&self) -> String {
        let arena = Arena::new();
        let text = self.doc(&arena, 0, 0).pretty(WIDTH).to_string();
        text.trim_end().lines().flat_map(|line| [blank_if_spaces(line), "\n"]).collect()
    }

    /// The text on one line, which is quick to make.
    pub fn flat(&self) -> String {
        let mut text = String::with_capacity(1024);
        self.write_flat(0, &mut text);
        text
    }

    fn needs_parentheses(&self, level: u8) -> bool {
        self.form().is_some_and(|form| form.level < level)
    }

    fn write_flat(&self, level: u8, text: &mut String) {
        let parenthesised = self.needs_parentheses(level);
        text.extend(parenthesised.then_some('('));
        match self {
            Tree::Name(spelling) | Tree::Text(spelling) => text.push_str(spelling),
            Tree::Node(form, children) => deep(|| write_layout(form.layout, children, text)),
            Tree::List(separator, items) => {
                for (index, item) in items.iter().enumerate() {
                    if index > 0 {
                        write_layout(separator, &[], text);
                    }
                    item.write_flat(level, text);
                }
            }
        }
        text.extend(parenthesised.then_some(')'));
    }

    fn doc<'a>(&'a self, arena: &'a Arena<'a>, level: u8, indents: usize) -> Doc<'a> {
        let doc = match self {
            Tree::Name(spelling) | Tree::Text(spelling) => arena.text(spelling.as_ref()),
            Tree::Node(form, children) => deep(|| {
                enclosed(arena, &mut pieces(form.layout), &mut children.iter(), indents).group()
            }),
            Tree::List(separator, items) => {
                let gap = enclosed(arena, &mut pieces(separator), &mut [].iter(), indents);
                arena.intersperse(items.iter().map(|item| item.doc(arena, level, indents)), gap)
            }
        };
        if self.needs_parentheses(level) { doc.parens() } else { doc }
    }
}

fn blank_if_spaces(line: &str) -> &str {
    if line.trim_start().is_empty() { "" } else { line }
}

fn write_layout(layout: &'static str, children: &[Tree], text: &mut String) {
    let mut children = children.iter();
    for piece in pieces(layout) {
        match piece {
            Piece::Text(words) | Piece::Break(words) => text.push_str(words),
            Piece::Newline => text.push(' '),
            Piece::Hole(level) => {
                if let Some(child) = children.next() {
                    child.write_flat(level, text);
                }
            }
            Piece::Indent(_) | Piece::Group | Piece::Close => {}
        }
    }
}

/// The document for the pieces up to the `Close` that ends them.
fn enclosed<'a>(
    arena: &'a Arena<'a>,
    pieces: &mut impl Iterator<Item = Piece>,
    children: &mut std::slice::Iter<'a, Tree>,
    indents: usize,
) -> Doc<'a> {
    let mut doc = arena.nil();
    while let Some(piece) = pieces.next() {
        doc += match piece {
            Piece::Text(words) => arena.text(words),
            Piece::Hole(level) => match children.next() {
                Some(child) => child.doc(arena, level, indents),
                None => arena.nil(),
            },
            Piece::Break("") => arena.line_(),
            Piece::Break(_) => arena.line(),
            Piece::Newline => arena.hardline(),
            Piece::Indent(_) if indents == MOST_INDENTS => {
                enclosed(arena, pieces, children, indents)
            }
            Piece::Indent(columns) => {
                enclosed(arena, pieces, children, indents + 1).nest(columns.into())
            }
            Piece::Group => enclosed(arena, pieces, children, indents).group(),
            Piece::Close => break,
        };
    }
    doc
}

#[cfg(test)]
mod tests {
    use crate::tree::{Form, Tree};

    static MINUS: Form = Form::new("minus", "exp", "%1 -@[@ %2@]").at_level(1);
    static CALL: Form = Form::new("call", "exp", "f(@[@,%@])");

    #[test]
    fn parentheses_stand_only_where_levels_need_them() {
        let minus = || MINUS.of([Tree::text("1"), Tree::text("2")]);
        assert_eq!(MINUS.of([minus(), minus()]).flat(), "1 - 2 - (1 - 2)");
    }

    #[test]
    fn a_form_breaks_only_when_it_does_not_fit() {
        let call =
            |name: &str| CALL.of([Tree::list(",@ ", [0, 1].map(|_| Tree::name(name.to_owned())))]);
        let long = "x".repeat(50);
        assert_eq!(call("x").pretty(), "f(x, x)\n");
        assert_eq!(call(&long).pretty(), format!("f(\n  {long},\n  {long})\n"));
    }

    #[test]
    fn a_deep_tree_prints_in_linear_space() {
        let tower = (0..30_000).fold(Tree::text("1"), |inner, _| CALL.of([inner]));
        assert!(tower.clone().pretty().len() < 30_000 * 60);
    }
}
