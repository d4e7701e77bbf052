//! The values of all three languages, on either engine.
//!
//! Data is immutable and has no identity, so every evaluator can share it. Procedures, objects,
//! classes and references are what the evaluators represent differently: those are the entities.

mod equality;
mod print;

use std::rc::Rc;

pub use equality::{Compared, equal};
pub use print::Style;

use super::number::Number;
use crate::tree::Tree;

#[derive(Clone, Default)]
pub enum Value<X: Entity> {
    Number(Number),
    Bool(bool),
    /// Obliq's `ok` and the class language's void.
    Unit,
    /// The content of a field that was never written.
    Unset,
    #[default]
    Nil,
    Char(char),
    Entity(X),
    Text(Rc<String>),
    Pair(Rc<Pair<X>>),
}

pub trait Entity: Clone {
    fn kind(&self) -> Kind;

    /// Equal for two entities exactly when they are the same entity.
    fn identity(&self) -> u64;

    /// Drops the entity. If nothing else holds it, its contents move to `orphans`.
    fn release(self, _orphans: &mut Vec<Value<Self>>) {}
}

pub struct Pair<X: Entity> {
    pub first: Value<X>,
    pub second: Value<X>,
    /// The pairs in it, with a shared one counted as often as printing would meet it.
    unfolded_size: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Boolean,
    Unit,
    Unset,
    EmptyList,
    Character,
    String,
    Pair,
    Procedure,
    Object,
    Class,
    Reference,
}

/// A value that a program can spell.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Number(Number),
    Bool(bool),
    Unit,
    Nil,
    Char(char),
    Text(Rc<String>),
}

impl Literal {
    pub const fn integer(small: i64) -> Self {
        Literal::Number(Number::Small(small))
    }

    /// Its spelling, if it is a number, a character or a string. The others are keywords.
    pub fn tree(&self) -> Tree {
        Tree::text(match self {
            Literal::Number(number) => number.literal(),
            Literal::Char(character) => format!("'{character}'"),
            Literal::Text(text) => format!("\"{text}\""),
            Literal::Bool(_) | Literal::Unit | Literal::Nil => String::new(),
        })
    }

    #[inline(always)]
    pub fn value<X: Entity>(&self) -> Value<X> {
        match self {
            Literal::Number(number) => Value::Number(number.clone()),
            Literal::Bool(truth) => Value::Bool(*truth),
            Literal::Unit => Value::Unit,
            Literal::Nil => Value::Nil,
            Literal::Char(character) => Value::Char(*character),
            Literal::Text(text) => Value::Text(Rc::clone(text)),
        }
    }
}

impl<X: Entity> Value<X> {
    #[inline(always)]
    pub fn integer(small: i64) -> Self {
        Value::Number(Number::Small(small))
    }

    pub fn pair(first: Self, second: Self) -> Self {
        let below = first.unfolded_size().saturating_add(second.unfolded_size());
        Value::Pair(Rc::new(Pair { first, second, unfolded_size: below.saturating_add(1) }))
    }

    pub fn kind(&self) -> Kind {
        match self {
            Value::Number(_) => Kind::Number,
            Value::Bool(_) => Kind::Boolean,
            Value::Unit => Kind::Unit,
            Value::Unset => Kind::Unset,
            Value::Nil => Kind::EmptyList,
            Value::Char(_) => Kind::Character,
            Value::Text(_) => Kind::String,
            Value::Pair(_) => Kind::Pair,
            Value::Entity(entity) => entity.kind(),
        }
    }

    /// Whether other values can be reached through it.
    #[inline]
    pub fn holds_values(&self) -> bool {
        matches!(self, Value::Pair(_) | Value::Entity(_))
    }

    fn unfolded_size(&self) -> u64 {
        if let Value::Pair(pair) = self { pair.unfolded_size } else { 0 }
    }
}

/// Drops values in a loop. Otherwise a chain of a million links would drop by recursion.
pub fn dismantle<X: Entity>(mut orphans: Vec<Value<X>>) {
    while let Some(value) = orphans.pop() {
        if let Value::Entity(entity) = value {
            entity.release(&mut orphans);
        } else if let Value::Pair(pair) = value
            && let Some(mut pair) = Rc::into_inner(pair)
        {
            orphans.extend(pair.take_parts());
        }
    }
}

impl<X: Entity> Pair<X> {
    fn take_parts(&mut self) -> [Value<X>; 2] {
        [std::mem::take(&mut self.second), std::mem::take(&mut self.first)]
    }
}

impl<X: Entity> Drop for Pair<X> {
    fn drop(&mut self) {
        if self.first.holds_values() || self.second.holds_values() {
            dismantle(self.take_parts().into());
        }
    }
}
