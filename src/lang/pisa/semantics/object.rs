//! Objects, which are environments, and the operations that build them.

use std::rc::Rc;

use super::domains::{Dval, UNBOUND};
use super::env::{Env, Frame, MemberTable};
use super::error::{Fault, Result};
use super::state::{Heap, Pointer};
use crate::lang::pisa::syntax::{Class, Id, Syntax};
use crate::source::Symbol;

/// The object that `class` leaves: the bindings of `env1` that are local to the class's block.
/// `envv` is the environment of the class.
pub fn localenv(env1: &Env, class: Id<Class>, envv: &Env, syntax: &Syntax) -> Obj {
    let local = Local { li: syntax[syntax[class].parameters].to_vec(), envv: envv.clone() };
    Obj::new(env1.clone().with(Frame::Filter(Rc::new(local))), Some(class))
}

/// The test by which `localenv` filters.
pub struct Local {
    pub li: Vec<Symbol>,
    pub envv: Env,
}

impl Local {
    pub fn keeps(&self, j: Symbol) -> bool {
        !self.li.contains(&j) && self.envv.applyenv(j).is_unbound()
    }
}

/// The members that object `n` has so far, over `env1`.
pub fn eredita(env1: &Env, n: Pointer, h: &Heap) -> Env {
    let r = h.applyheap(n).cloned().unwrap_or_default();
    env1.clone().with(Frame::Overlay(Rc::new(r)))
}

/// The arguments for a superclass: those of `apars` whose parameters are named in `superpars`.
pub fn findsuperargs(fpars: &[Symbol], apars: &[Dval], superpars: &[Symbol]) -> Result<Vec<Dval>> {
    let argument = |name: &Symbol| match fpars.iter().zip(apars).rfind(|(i, _)| *i == name) {
        Some((_, v)) => Ok(v.clone()),
        None => Err(Fault::NoSuchParameter(*name).into()),
    };
    superpars.iter().map(argument).collect()
}

/// The members of an object. The default has none.
#[derive(Clone, Debug, Default)]
pub struct Obj {
    env: Env,
    class: Option<Id<Class>>,
    table: MemberTable,
}

impl Obj {
    pub(crate) fn new(env: Env, class: Option<Id<Class>>) -> Obj {
        Obj { table: MemberTable::for_object(&env), env, class }
    }

    /// What the member `name` denotes.
    pub fn member(&self, name: Symbol) -> Dval {
        self.find(name).unwrap_or(UNBOUND)
    }

    /// A name that denotes `Unbound` is no member.
    pub(crate) fn find(&self, name: Symbol) -> Option<Dval> {
        MemberTable::find(self, name, || self.env.find(name).filter(|v| !v.is_unbound()))
    }

    pub(crate) fn env(&self) -> &Env {
        &self.env
    }

    pub(super) fn table(&self) -> &MemberTable {
        &self.table
    }

    /// The last class whose block has finished for it.
    pub(crate) fn class(&self) -> Option<Id<Class>> {
        self.class
    }
}
