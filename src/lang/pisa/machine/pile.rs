//! A stack whose `push` and `pop` are always inlined.
//!
//! The machine's loop is one large function, in which the compiler calls `Vec::push` out of line.
//! That doubles the machine's running time.

use std::mem;

use super::{Label, Labeled};
use crate::lang::pisa::semantics::domains::{Dval, Eval};
use crate::lang::pisa::semantics::env::Env;
use crate::lang::pisa::syntax::List;

/// How many vacant places are added at a time.
const GROWTH: usize = 64;

/// A type with a value that owns nothing, to fill the places above the top.
pub trait Vacancy: Sized {
    const VACANT: Self;

    #[inline(always)]
    fn vacate(&mut self) -> Self {
        mem::replace(self, Self::VACANT)
    }
}

macro_rules! vacancies {
    ($($item:ty = $vacant:expr;)*) => { $(impl Vacancy for $item { const VACANT: Self = $vacant; })* };
}

vacancies! {
    Label = Label::Toplevel;
    Eval = Eval::Int(0);
    Dval = Dval::Dint(0);
    Env = Env::EMPTY;
    usize = 0;
}

impl Vacancy for Labeled {
    const VACANT: Self = Labeled::Coml(List::EMPTY);

    /// It owns nothing, so it can stay where it is.
    #[inline(always)]
    fn vacate(&mut self) -> Self {
        *self
    }
}

#[derive(Debug)]
pub struct Pile<T> {
    places: Vec<T>,
    height: usize,
}

impl<T: Vacancy> Pile<T> {
    pub fn new() -> Self {
        Pile { places: Vec::new(), height: 0 }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.height
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        let height = self.height;
        loop {
            match self.places.get_mut(height) {
                // A vacant place has nothing to drop.
                Some(place) => break mem::forget(mem::replace(place, item)),
                None => self.grow(),
            }
        }
        self.height = height + 1;
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        self.places.resize_with(self.places.len() + GROWTH, || T::VACANT);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let top = self.height.wrapping_sub(1);
        let item = self.places.get_mut(top)?.vacate();
        self.height = top;
        Some(item)
    }

    /// Pushes each in turn, so the last is on top.
    #[inline(always)]
    pub fn extend<const N: usize>(&mut self, items: [T; N])
    where
        T: Copy,
    {
        let height = self.height;
        loop {
            match self.places.get_mut(height..).and_then(<[T]>::first_chunk_mut) {
                Some(places) => break *places = items,
                None => self.grow(),
            }
        }
        self.height = height + N;
    }

    /// Removes the top `count` items and gives them, oldest first. All must be taken.
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> impl Iterator<Item = T> {
        self.height -= count;
        self.places[self.height..][..count].iter_mut().map(T::vacate)
    }
}

impl<T> std::ops::Deref for Pile<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.places[..self.height]
    }
}

impl<T> std::ops::DerefMut for Pile<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.places[..self.height]
    }
}
