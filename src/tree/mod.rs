//! Syntax that carries its own spelling.
//!
//! Each language describes its constructs once, as [`Form`]s. Its formatter and its generator
//! build [`Tree`]s from them, and so printing, measuring and shrinking are written once for all.

mod layout;
mod print;

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::limits::deep;

/// One way to write one construct.
#[derive(Debug, PartialEq, Eq)]
pub struct Form {
    /// Its name in the language's list of constructs; empty for mere punctuation, as a pair.
    pub construct: &'static str,
    /// Trees of one sort can stand for one another, as "exp" or "com".
    pub sort: &'static str,
    /// The text, in a notation like that of OCaml's `Format`:
    ///
    /// | Mark | Meaning |
    /// |---|---|
    /// | `%` | the next child |
    /// | `%3` | the next child, in parentheses if its level is below 3 |
    /// | `@ ` | a space, or a new line if the group does not fit on one |
    /// | `@,` | nothing, or a new line if the group does not fit on one |
    /// | `@;` | always a new line |
    /// | `@[` … `@]` | indented by one step |
    /// | <code>@&#124;</code> … `@]` | indented by one column, to line up after a bracket |
    /// | `@<` … `@>` | a group; the whole form is one too |
    /// | `@@`, `@%` | `@`, `%` |
    pub layout: &'static str,
    /// How tightly it binds.
    pub level: u8,
}

impl Form {
    /// A form that never needs parentheses.
    pub const fn new(construct: &'static str, sort: &'static str, layout: &'static str) -> Self {
        Form { construct, sort, layout, level: u8::MAX }
    }

    pub const fn at_level(self, level: u8) -> Self {
        Form { level, ..self }
    }

    pub fn of(&'static self, children: impl Into<Vec<Tree>>) -> Tree {
        Tree::Node(self, children.into())
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Tree {
    Node(&'static Form, Vec<Tree>),
    /// Any number of items, with the layout of what stands between two, as `";@ "`. The level
    /// that the hole asks for applies to each item.
    List(&'static str, Vec<Tree>),
    /// A name, spelled as in the source.
    Name(Cow<'static, str>),
    /// A literal, spelled as in the source.
    Text(Cow<'static, str>),
}

impl Tree {
    pub fn list(separator: &'static str, items: impl IntoIterator<Item = Tree>) -> Tree {
        Tree::List(separator, items.into_iter().collect())
    }

    pub fn name(spelling: impl Into<Cow<'static, str>>) -> Tree {
        Tree::Name(spelling.into())
    }

    pub fn text(spelling: impl Into<Cow<'static, str>>) -> Tree {
        Tree::Text(spelling.into())
    }

    pub fn children(&self) -> &[Tree] {
        match self {
            Tree::Node(_, children) | Tree::List(_, children) => children,
            Tree::Name(_) | Tree::Text(_) => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Tree] {
        match self {
            Tree::Node(_, children) | Tree::List(_, children) => children,
            Tree::Name(_) | Tree::Text(_) => &mut [],
        }
    }

    pub fn form(&self) -> Option<&'static Form> {
        match self {
            Tree::Node(form, _) => Some(form),
            Tree::List(..) | Tree::Name(_) | Tree::Text(_) => None,
        }
    }

    /// This tree and all below it, in the order of the text.
    pub fn descendants(&self) -> impl Iterator<Item = &Tree> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.children().iter().rev());
            Some(next)
        })
    }

    /// A copy in which each subtree for which `change` answers is that answer.
    pub fn rewritten(&self, change: &impl Fn(&Tree) -> Option<Tree>) -> Tree {
        change(self).unwrap_or_else(|| {
            let children =
                || deep(|| self.children().iter().map(|child| child.rewritten(change)).collect());
            match self {
                Tree::Node(form, _) => Tree::Node(form, children()),
                Tree::List(separator, _) => Tree::List(separator, children()),
                Tree::Name(_) | Tree::Text(_) => self.clone(),
            }
        })
    }

    /// A copy with something new at each of some places, which are references into this tree.
    pub fn replaced(&self, changes: &[(&Tree, &Tree)]) -> Tree {
        self.rewritten(&|here| {
            let change = changes.iter().find(|(place, _)| std::ptr::eq(*place, here));
            change.map(|(_, new)| (*new).clone())
        })
    }

    fn construct_uses(&self) -> impl Iterator<Item = &'static str> {
        let forms = self.descendants().filter_map(Tree::form);
        forms.map(|form| form.construct).filter(|construct| !construct.is_empty())
    }

    /// The number of constructs in it, which is the size that users are told.
    pub fn nodes(&self) -> usize {
        self.construct_uses().count()
    }

    pub fn constructs(&self) -> BTreeSet<&'static str> {
        self.construct_uses().collect()
    }
}

impl Clone for Tree {
    fn clone(&self) -> Self {
        match self {
            Tree::Node(form, children) => Tree::Node(form, deep(|| children.clone())),
            Tree::List(separator, items) => Tree::List(separator, deep(|| items.clone())),
            Tree::Name(spelling) => Tree::Name(spelling.clone()),
            Tree::Text(spelling) => Tree::Text(spelling.clone()),
        }
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        if let Tree::Node(_, children) | Tree::List(_, children) = self {
            deep(|| children.clear());
        }
    }
}
