//! Handles to syntax that lives in vectors: cheap to copy, free to share, and flat to drop.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// One piece of a [`Syntax`](super::Syntax). It means nothing to any other.
pub struct Id<T>(u32, PhantomData<fn() -> T>);

/// Some consecutive pieces of a [`Syntax`](super::Syntax).
// The alignment keeps a `List` from overlapping an `Id` in the machine's labelled constructs,
// which would slow every step.
#[repr(align(8))]
pub struct List<T> {
    first: Id<T>,
    length: u32,
}

#[derive(Clone, Debug)]
pub struct Arena<T>(Vec<T>);

impl<T> Id<T> {
    pub(crate) fn at(index: u32) -> Self {
        Id(index, PhantomData)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl<T> List<T> {
    pub(crate) const EMPTY: Self = List { first: Id(0, PhantomData), length: 0 };

    pub(crate) fn len(self) -> usize {
        self.length as usize
    }

    pub(crate) fn is_empty(self) -> bool {
        self.length == 0
    }

    /// The head and the tail, as the pattern `x :: rest` gives them.
    pub(crate) fn split_first(self) -> Option<(Id<T>, List<T>)> {
        let length = self.length.checked_sub(1)?;
        Some((self.first, List { first: Id(self.first.0 + 1, PhantomData), length }))
    }
}

impl<T> Arena<T> {
    pub fn add(&mut self, item: T) -> Id<T> {
        self.0.push(item);
        Id(self.0.len() as u32 - 1, PhantomData)
    }

    pub fn add_all(&mut self, items: impl IntoIterator<Item = T>) -> List<T> {
        let first = self.0.len() as u32;
        self.0.extend(items);
        List { first: Id(first, PhantomData), length: self.0.len() as u32 - first }
    }

    pub fn all(&self) -> &[T] {
        &self.0
    }
}

impl<T> std::ops::Index<Id<T>> for Arena<T> {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &self.0[id.index()]
    }
}

impl<T> std::ops::Index<List<T>> for Arena<T> {
    type Output = [T];

    fn index(&self, list: List<T>) -> &[T] {
        &self.0[list.first.index()..][..list.len()]
    }
}

// Deriving these would ask the same of `T`.

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Arena(Vec::new())
    }
}

impl<T> Copy for Id<T> {}
impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Eq for Id<T> {}
impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

impl<T> Copy for List<T> {}
impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Eq for List<T> {}
impl<T> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        (self.first, self.length) == (other.first, other.length)
    }
}

impl<T> Hash for List<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.first, self.length).hash(state);
    }
}

impl<T> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}+{}", self.first, self.length)
    }
}
