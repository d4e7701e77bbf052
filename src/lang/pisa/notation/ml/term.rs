//! OCaml's expressions, as far as tests use them.

use crate::limits::deep;
use crate::source::Span;

pub struct Term<'s> {
    pub shape: Shape<'s>,
    pub span: Span,
}

pub enum Shape<'s> {
    Int {
        negative: bool,
        digits: &'s str,
    },
    /// With its quotes.
    Str(&'s str),
    Name(&'s str),
    Constructor(&'s str),
    Apply(Box<Term<'s>>, Vec<Term<'s>>),
    Tuple(Vec<Term<'s>>),
    List(Vec<Term<'s>>),
    /// Parts that are each followed by `::` (true) or by `@` (false), and a last one.
    Joined(Vec<(Term<'s>, bool)>, Box<Term<'s>>),
    Sequence(Vec<Term<'s>>),
    Let(Vec<Binding<'s>>, Box<Term<'s>>),
    /// A `let` without `in`, which is a whole phrase.
    Definition(Vec<Binding<'s>>),
}

pub struct Binding<'s> {
    pub pattern: Term<'s>,
    pub value: Term<'s>,
}

impl<'s> Term<'s> {
    pub fn new(shape: Shape<'s>, start: usize, end: usize) -> Self {
        Term { shape, span: Span::new(start, end) }
    }
}

impl Drop for Term<'_> {
    fn drop(&mut self) {
        if !matches!(
            self.shape,
            Shape::Int { .. } | Shape::Str(_) | Shape::Name(_) | Shape::Constructor(_)
        ) {
            let shape = std::mem::replace(&mut self.shape, Shape::Name(""));
            deep(|| drop(shape));
        }
    }
}
