//! Environments.
//!
//! In the lecture an environment is a function, and each operation wraps it in another function.
//! Here each operation wraps it in a [`Frame`], and [`Env::find`] says what each frame does with a
//! name. Frames never change, so closures share them.

mod cache;
mod functional;
mod listing;

pub use cache::MemberTable;
pub use functional::{Definition, Functional};

use std::fmt;
use std::hash::{Hash, Hasher};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;

use super::closure::makefun;
use super::domains::{Dval, UNBOUND};
use super::object::{Local, Obj};
use crate::lang::pisa::syntax::{Fun, Id};
use crate::limits::deep;
use crate::source::Symbol;

/// A function from names to denotable values. The default binds nothing.
#[derive(Clone, Default)]
pub struct Env(Option<Rc<Link>>);

struct Link {
    frame: Frame,
    rest: Env,
    cache: cache::Cache,
}

#[derive(Clone)]
#[repr(u8)]
pub enum Frame {
    /// `bind`: one more name.
    Bind(Symbol, Dval),
    /// `makefunrec`: the name of a function that is closed over this very frame.
    Rec(Symbol, Id<Fun>),
    /// `rfix`: the fixed point of a functional.
    Fix(Rc<Functional>),
    /// `eredita`: an object's members, over the rest.
    Overlay(Rc<Obj>),
    /// `localenv`: the rest, without the names that are not local.
    Filter(Rc<Local>),
}

impl Env {
    /// What `name` denotes: the lecture's `applyenv`.
    pub fn applyenv(&self, name: Symbol) -> Dval {
        self.find(name).unwrap_or(UNBOUND)
    }

    /// What `j` denotes, unless no frame binds it.
    pub(crate) fn find(&self, j: Symbol) -> Option<Dval> {
        let (mut r, mut searched) = (self, 0);
        loop {
            let link = r.0.as_deref()?;
            match &link.frame {
                Frame::Bind(i, v) if *i == j => return Some(v.clone()),
                Frame::Rec(i, fun) if *i == j => return Some(makefun(*fun, r)),
                Frame::Fix(functional) if let Some(f) = functional.get(j) => return Some(f(r)),
                Frame::Overlay(obj) if let Some(v) = obj.find(j) => return Some(v),
                Frame::Filter(local) if !local.keeps(j) => return None,
                _ => (r, searched) = (link.next_to_search(j, searched), searched + 1),
            }
        }
    }

    /// This environment, except that `name` denotes `value`.
    pub fn bind(self, name: Symbol, value: Dval) -> Env {
        self.with(Frame::Bind(name, value))
    }

    /// Of two equal names, the later wins.
    pub(crate) fn bindlist(self, il: &[Symbol], vl: impl IntoIterator<Item = Dval>) -> Env {
        il.iter().zip(vl).fold(self, |r, (&i, v)| r.bind(i, v))
    }

    /// The lecture's `let rec rfix = function x -> functional rfix x`, over this environment.
    /// As there, a definition is applied at each look-up, so no environment holds itself.
    pub(crate) fn fix(self, functional: Functional) -> Env {
        let is_empty = functional.definitions().is_empty();
        if is_empty { self } else { self.with(Frame::Fix(Rc::new(functional))) }
    }

    pub(crate) fn with(self, frame: Frame) -> Env {
        let cache = cache::Cache::for_frame(&frame, &self);
        Env(Some(Rc::new(Link { frame, rest: self, cache })))
    }

    /// The newest frame and the environment under it.
    pub(crate) fn split(&self) -> Option<(&Frame, &Env)> {
        self.0.as_deref().map(|link| (&link.frame, &link.rest))
    }
}

/// An environment as a key: equal only to the very same environment.
pub struct SameEnv(pub Env);

impl Env {
    /// Whether anything besides `self` refers to the newest frame.
    pub(crate) fn is_shared(&self) -> bool {
        self.0.as_ref().is_some_and(|link| Rc::strong_count(link) > 1)
    }

    fn address(&self) -> Option<*const Link> {
        self.0.as_ref().map(Rc::as_ptr)
    }
}

impl Eq for SameEnv {}
impl PartialEq for SameEnv {
    fn eq(&self, other: &Self) -> bool {
        self.0.address() == other.0.address()
    }
}

impl Hash for SameEnv {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.address().hash(state);
    }
}

/// A chain can be millions of frames long, so dropping one needs room on the host's stack.
impl Drop for Env {
    fn drop(&mut self) {
        if let Some(last) = self.0.take_if(|link| Rc::strong_count(link) == 1) {
            deep(|| drop(last));
        }
    }
}

impl fmt::Debug for Env {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("<env>")
    }
}

// Only its caches change, and a panic leaves each of them correct.
impl UnwindSafe for Env {}
impl RefUnwindSafe for Env {}
