//! Environments: immutable chains of frames, shared between closures.
//!
//! The lecture ties recursive environments with a fixed point. Here a recursive frame holds bare
//! code, and a look-up closes that code over the frame itself. So no chain contains a cycle, and
//! counting references is enough to free one.

use std::fmt;
use std::rc::Rc;

use super::arena::Id;
use super::domains::Dval;
use super::object::Member;
use super::syntax::{Class, Fun, Proc};
use super::table::{Draft, Table};
use crate::limits::deep;
use crate::source::Symbol;

/// A long list of declarations is gathered into a table this often, to keep look-ups short.
const GATHER_EVERY: usize = 64;

/// A function from names to denotable values. The default binds nothing.
#[derive(Clone, Default)]
pub struct Env(Option<Rc<Link>>);

struct Link {
    frame: Frame,
    rest: Env,
}

#[derive(Clone)]
pub enum Frame {
    One(Symbol, Dval),
    /// The name that `Rec` gives a function.
    Itself(Symbol, Id<Fun>),
    /// Recursive declarations, or classes.
    Tied(Table<Knot>),
    /// What were many frames of one binding each.
    Gathered(Table<Dval>),
    /// An object's members so far, and whether they are known to avoid the names further down.
    Inherited(Table<Member>, bool),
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
    #[inline]
    pub fn closed_over(self, r: &Env) -> Dval {
        match self {
            Knot::Int(n) => Dval::Dint(n),
            Knot::Bool(b) => Dval::Dbool(b),
            Knot::Fun(fun) => Dval::Dfunval(fun, r.clone()),
            Knot::Proc(proc) => Dval::Dprocval(proc, r.clone()),
            Knot::Rec(f, fun) => Dval::Dfunval(fun, r.clone().bind_itself(f, fun)),
            Knot::Class(class) => Dval::Classval(class, r.clone()),
        }
    }
}

impl Env {
    /// What `name` denotes: the lecture's `applyenv`.
    #[inline(always)]
    pub fn applyenv(&self, name: Symbol) -> Dval {
        let mut here = self;
        while let Some(link) = &here.0 {
            match &link.frame {
                Frame::One(bound, value) if *bound == name => return value.clone(),
                Frame::Itself(bound, fun) if *bound == name => {
                    return Dval::Dfunval(*fun, here.clone());
                }
                Frame::One(..) | Frame::Itself(..) => {}
                tables => {
                    if let Some(value) = here.search(tables, name) {
                        return value;
                    }
                }
            }
            here = &link.rest;
        }
        Dval::Unbound(None)
    }

    /// Kept out of line so that the usual look-up, of a parameter, stays a few instructions.
    #[inline(never)]
    fn search(&self, frame: &Frame, name: Symbol) -> Option<Dval> {
        match frame {
            Frame::Tied(knots) => knots.get(name).map(|knot| knot.closed_over(self)),
            Frame::Gathered(values) => values.get(name).cloned(),
            Frame::Inherited(members, _) => members.get(name).map(|member| member.value.clone()),
            Frame::One(..) | Frame::Itself(..) => None,
        }
    }

    /// This environment, except that `name` denotes `value`.
    #[inline(always)]
    pub fn bind(self, name: Symbol, value: Dval) -> Env {
        self.with(Frame::One(name, value))
    }

    /// Of two equal names, the later wins.
    #[inline(always)]
    pub(super) fn bindlist(self, names: &[Symbol], values: impl IntoIterator<Item = Dval>) -> Env {
        names.iter().zip(values).fold(self, |r, (&name, value)| r.bind(name, value))
    }

    /// As `bind`, for a declaration that has `following` more after it in its list.
    #[inline]
    pub(super) fn declare(self, name: Symbol, value: Dval, following: usize) -> Env {
        let r = self.bind(name, value);
        if following % GATHER_EVERY == GATHER_EVERY - 1 { r.gathered() } else { r }
    }

    pub(super) fn bind_itself(self, name: Symbol, fun: Id<Fun>) -> Env {
        self.with(Frame::Itself(name, fun))
    }

    /// The fixed point in which each of `knots` sees them all.
    pub(super) fn tie(self, knots: Table<Knot>) -> Env {
        self.with(Frame::Tied(knots))
    }

    #[inline(always)]
    pub(super) fn with(self, frame: Frame) -> Env {
        Env(Some(Rc::new(Link { frame, rest: self })))
    }

    fn gathered(&self) -> Env {
        let mut newest_first = Vec::new();
        let mut rest = self;
        while let Some((Frame::One(name, value), below)) = rest.split()
            && newest_first.len() < GATHER_EVERY
        {
            newest_first.push((*name, value.clone()));
            rest = below;
        }
        let (mut table, rest) = match rest.split() {
            Some((Frame::Gathered(earlier), below)) => (earlier.draft(), below),
            _ => (Draft::new(), rest),
        };
        newest_first.into_iter().rev().for_each(|(name, value)| table.insert(name, value));
        rest.clone().with(Frame::Gathered(table.finish()))
    }

    /// The newest frame and the environment under it.
    pub(super) fn split(&self) -> Option<(&Frame, &Env)> {
        self.0.as_deref().map(|link| (&link.frame, &link.rest))
    }

    /// This environment and each that it extends, down to but without the empty one.
    pub(super) fn layers(&self) -> impl Iterator<Item = &Env> {
        let all = std::iter::successors(Some(self), |r| r.split().map(|(_, rest)| rest));
        all.filter(|r| r.0.is_some())
    }

    /// Calls `visit` on each binding of the newest frame.
    pub(super) fn each_newest(&self, mut visit: impl FnMut(Symbol, Dval)) {
        match self.split().map(|(frame, _)| frame) {
            None => {}
            Some(Frame::One(name, value)) => visit(*name, value.clone()),
            Some(Frame::Itself(name, fun)) => visit(*name, Dval::Dfunval(*fun, self.clone())),
            Some(Frame::Tied(knots)) => {
                knots.iter().for_each(|(name, knot)| visit(name, knot.closed_over(self)))
            }
            Some(Frame::Gathered(values)) => {
                values.iter().for_each(|(name, value)| visit(name, value.clone()))
            }
            Some(Frame::Inherited(members, _)) => {
                members.iter().for_each(|(name, member)| visit(name, member.value.clone()));
            }
        }
    }

    /// The bindings in force, newest first, from at most `most` frames.
    pub(super) fn bindings(&self, most: usize) -> indexmap::IndexMap<Symbol, Dval> {
        let mut bindings = indexmap::IndexMap::new();
        for layer in self.layers().take(most) {
            let mut frame = Vec::new();
            layer.each_newest(|name, value| frame.push((name, value)));
            for (name, value) in frame.into_iter().rev() {
                bindings.entry(name).or_insert(value);
            }
        }
        bindings
    }

    /// Equal for two environments only if they are the very same one.
    pub(super) fn identity(&self) -> usize {
        self.0.as_ref().map_or(0, |link| Rc::as_ptr(link).addr())
    }

    /// Whether anything else holds this environment, so that a walk might meet it twice.
    pub(super) fn is_shared(&self) -> bool {
        self.0.as_ref().is_some_and(|link| Rc::strong_count(link) > 1)
    }
}

/// A chain can be millions of frames long, through `rest` or through the closures in it.
impl Drop for Link {
    #[inline]
    fn drop(&mut self) {
        let ends_here = self.rest.is_shared()
            && matches!(&self.frame, Frame::One(_, value) if value.captured().is_none());
        if !ends_here {
            self.release();
        }
    }
}

impl Link {
    #[inline(never)]
    fn release(&mut self) {
        let frame =
            std::mem::replace(&mut self.frame, Frame::One(super::syntax::THIS, Dval::Dint(0)));
        let rest = std::mem::take(&mut self.rest);
        deep(|| drop((frame, rest)));
    }
}

impl fmt::Debug for Env {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("<env>")
    }
}
