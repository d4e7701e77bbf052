//! Code with the environment in which it was made.

use std::marker::PhantomData;

use super::env::{Env, Frame};
use crate::lang::pisa::syntax::{Fun, Id};
use crate::source::Symbol;

/// A function, procedure or class with its environment.
///
/// It is one pointer, to a frame that holds the code on top of that environment. The frame in which
/// `Rec` binds a function's own name is thus the function's closure as well.
#[derive(Debug)]
pub struct Closure<T>(Env, PhantomData<T>);

impl<T> Closure<T> {
    #[inline(always)]
    pub(crate) fn new(code: Id<T>, r: &Env) -> Self {
        Closure(r.clone().with(Frame::Code(code.index() as u32)), PhantomData)
    }

    #[inline(always)]
    fn parts(&self) -> (Id<T>, &Env) {
        match self.0.split() {
            Some((Frame::Code(code), r)) => (Id::at(*code), r),
            Some((Frame::Itself(_, fun), _)) => (Id::at(fun.index() as u32), &self.0),
            _ => unreachable!("a closure's top frame holds its code"),
        }
    }

    pub(crate) fn code(&self) -> Id<T> {
        self.parts().0
    }

    pub(crate) fn env(&self) -> &Env {
        self.parts().1
    }

    /// The code and the environment.
    #[inline(always)]
    pub(crate) fn open(self) -> (Id<T>, Env) {
        let (code, r) = self.parts();
        (code, if std::ptr::eq(r, &self.0) { self.0 } else { r.clone() })
    }
}

impl Closure<Fun> {
    /// A function whose environment binds `name` to that same function.
    pub(crate) fn recursive(name: Symbol, fun: Id<Fun>, r: &Env) -> Self {
        Self::of_itself(&r.clone().with(Frame::Itself(name, fun)))
    }

    /// The function of the `Itself` frame on top of `r`.
    #[inline(always)]
    pub(crate) fn of_itself(r: &Env) -> Self {
        Closure(r.clone(), PhantomData)
    }
}

impl<T> Clone for Closure<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Closure(self.0.clone(), PhantomData)
    }
}
