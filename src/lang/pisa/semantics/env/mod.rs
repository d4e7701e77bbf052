//! Environments: immutable chains of frames, shared between closures.
//!
//! The lecture ties recursive environments with a fixed point. Here a recursive frame holds bare
//! code, and a look-up closes that code over the frame itself. So no chain contains a cycle, and
//! counting references is enough to free one.

mod arguments;
mod gather;
mod release;
mod spares;

pub use arguments::Arguments;
pub use spares::Spares;

use std::fmt;
use std::rc::Rc;

use super::closure::Closure;
use super::domains::{Dval, UNBOUND};
use super::object::Member;
use super::table::{Table, among};
use crate::lang::pisa::syntax::{Class, Fun, Id, Proc};
use crate::source::Symbol;

/// A function from names to denotable values. The default binds nothing.
#[derive(Clone, Default)]
pub struct Env(Option<Rc<Link>>);

struct Link {
    frame: Frame,
    rest: Env,
}

#[derive(Clone)]
#[repr(u8)]
pub enum Frame {
    One(Symbol, Dval),
    /// The name that `Rec` gives a function.
    Itself(Symbol, Id<Fun>),
    /// The code of a [`Closure`], which binds nothing.
    Code(u32),
    /// Recursive declarations, or classes.
    Tied(Table<Knot>),
    /// What were many frames of one binding each.
    Gathered(Table<Dval>),
    /// An object's members so far; `apart` if it is known that no name further down is one.
    Inherited {
        apart: bool,
        members: Table<Member>,
    },
}

/// A value that lacks only the environment in which it is tied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Knot {
    Int(i64),
    Bool(bool),
    Fun(Id<Fun>),
    Proc(Id<Proc>),
    Rec(Symbol, Id<Fun>),
    Class(Id<Class>),
}

impl Knot {
    #[inline(always)]
    pub fn closed_over(self, r: &Env) -> Dval {
        match self {
            Knot::Int(n) => Dval::Dint(n),
            Knot::Bool(b) => Dval::Dbool(b.into()),
            Knot::Fun(fun) => Dval::Dfunval(Closure::new(fun, r)),
            Knot::Proc(proc) => Dval::Dprocval(Closure::new(proc, r)),
            Knot::Rec(f, fun) => Dval::Dfunval(Closure::recursive(f, fun, r)),
            Knot::Class(class) => Dval::Classval(Closure::new(class, r)),
        }
    }
}

impl Env {
    pub(crate) const EMPTY: Env = Env(None);

    /// What `name` denotes: the lecture's `applyenv`.
    pub fn applyenv(&self, name: Symbol) -> Dval {
        self.find(name).unwrap_or(UNBOUND)
    }

    #[inline(always)]
    pub(crate) fn find(&self, name: Symbol) -> Option<Dval> {
        match self.peek(name) {
            Ok(value) => Some(value.shared()),
            Err(Env(None)) => None,
            Err(rest) => rest.search(name),
        }
    }

    /// The value of `name` where it lies, in a loop that makes no call. If the value has yet to be
    /// made, or a large table is in the way, it gives the environment to search instead.
    #[inline(always)]
    pub(crate) fn peek(&self, name: Symbol) -> Result<&Dval, &Env> {
        let mut here = self;
        loop {
            while let (Frame::One(bound, value), rest) = here.split().ok_or(here)? {
                if *bound == name {
                    return Ok(value);
                }
                here = rest;
            }
            std::hint::cold_path();
            here = match here.split().ok_or(here)? {
                (Frame::Itself(bound, _), rest) if *bound != name => rest,
                (Frame::Tied(Table::Few(knots)), rest) if among(knots, name).is_none() => rest,
                (Frame::Inherited { members: Table::Few(members), .. }, rest) => {
                    match among(members, name) {
                        Some(member) => return Ok(&member.value),
                        None => rest,
                    }
                }
                _ => return Err(here),
            };
        }
    }

    /// The function that the newest frame binds, if `Rec` made that frame.
    #[inline(always)]
    pub(crate) fn itself(&self) -> Option<Closure<Fun>> {
        matches!(self.split()?, (Frame::Itself(..), _)).then(|| Closure::of_itself(self))
    }

    /// The rest of a look-up, kept out of line so that the usual one stays a few instructions.
    #[inline(never)]
    fn search(&self, name: Symbol) -> Option<Dval> {
        let mut here = self;
        while let Some((frame, rest)) = here.split() {
            let found = match frame {
                Frame::One(bound, value) => (*bound == name).then(|| value.shared()),
                Frame::Itself(bound, _) => {
                    (*bound == name).then(|| Dval::Dfunval(Closure::of_itself(here)))
                }
                Frame::Code(_) => None,
                Frame::Tied(knots) => knots.get(name).map(|knot| knot.closed_over(here)),
                Frame::Gathered(values) => values.get(name).map(Dval::shared),
                Frame::Inherited { members, .. } => {
                    members.get(name).map(|member| member.value.shared())
                }
            };
            match found {
                Some(value) => return Some(value),
                None => here = rest,
            }
        }
        None
    }

    /// This environment, except that `name` denotes `value`.
    #[inline(always)]
    pub fn bind(self, name: Symbol, value: Dval) -> Env {
        self.with(Frame::One(name, value))
    }

    /// Of two equal names, the later wins.
    #[inline(always)]
    pub(crate) fn bindlist(self, names: &[Symbol], values: impl IntoIterator<Item = Dval>) -> Env {
        let mut r = self;
        for (&name, value) in names.iter().zip(values) {
            r = r.bind(name, value);
        }
        r
    }

    /// The fixed point in which each of `knots` sees them all.
    pub(crate) fn tie(self, knots: Table<Knot>) -> Env {
        self.with(Frame::Tied(knots))
    }

    #[inline(always)]
    pub(crate) fn with(self, frame: Frame) -> Env {
        Env(Some(Rc::new(Link { frame, rest: self })))
    }

    /// The newest frame and the environment under it.
    #[inline(always)]
    pub(crate) fn split(&self) -> Option<(&Frame, &Env)> {
        self.0.as_deref().map(|link| (&link.frame, &link.rest))
    }

    /// The newest link, if nothing else holds it.
    #[inline(always)]
    fn unshared(&mut self) -> Option<&mut Link> {
        self.0.as_mut().and_then(Rc::get_mut)
    }

    /// This environment and each that it extends, down to but without the empty one.
    pub(crate) fn layers(&self) -> impl Iterator<Item = &Env> {
        let all = std::iter::successors(Some(self), |r| r.split().map(|(_, rest)| rest));
        all.filter(|r| r.0.is_some())
    }

    /// Calls `visit` on each binding of the newest frame.
    #[inline(always)]
    pub(crate) fn each_newest(&self, visit: impl FnMut(Symbol, Dval)) {
        self.last_of_newest(usize::MAX, visit);
    }

    /// As `each_newest`, for the last `most` bindings of the frame.
    #[inline(always)]
    fn last_of_newest(&self, most: usize, mut visit: impl FnMut(Symbol, Dval)) {
        match self.split().map(|(frame, _)| frame) {
            None | Some(Frame::Code(_)) => {}
            Some(Frame::One(name, value)) => visit(*name, value.clone()),
            Some(Frame::Itself(name, _)) => visit(*name, Dval::Dfunval(Closure::of_itself(self))),
            Some(Frame::Tied(knots)) => {
                knots.last(most, |name, knot| visit(name, knot.closed_over(self)))
            }
            Some(Frame::Gathered(values)) => {
                values.last(most, |name, value| visit(name, value.clone()))
            }
            Some(Frame::Inherited { members, .. }) => {
                members.last(most, |name, member| visit(name, member.value.clone()))
            }
        }
    }

    /// The bindings in force, newest first, from at most `frames` frames and `most` of each.
    pub(crate) fn bindings(&self, frames: usize, most: usize) -> indexmap::IndexMap<Symbol, Dval> {
        let mut bindings = indexmap::IndexMap::new();
        for layer in self.layers().take(frames) {
            let mut frame = Vec::new();
            layer.last_of_newest(most, |name, value| frame.push((name, value)));
            for (name, value) in frame.into_iter().rev() {
                bindings.entry(name).or_insert(value);
            }
        }
        bindings
    }

    /// Equal for two environments only if they are the very same one.
    pub(crate) fn identity(&self) -> usize {
        self.0.as_ref().map_or(0, |link| Rc::as_ptr(link).addr())
    }

    /// Whether anything else holds this environment, so that a walk might meet it twice.
    #[inline(always)]
    pub(crate) fn is_shared(&self) -> bool {
        self.0.as_ref().is_some_and(|link| Rc::strong_count(link) > 1)
    }
}

impl fmt::Debug for Env {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("<env>")
    }
}
