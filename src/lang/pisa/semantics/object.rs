//! Objects, which are environments, and the three operations that build them.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::domains::{Dval, UNBOUND};
use super::env::{Env, Frame};
use super::error::{Fault, Result};
use super::state::{Heap, Pointer};
use super::table::{Draft, Table};
use crate::lang::pisa::syntax::{Class, Id, Syntax};
use crate::source::Symbol;

/// The members of an object. The default has none.
#[derive(Clone, Debug, Default)]
pub struct Obj {
    members: Option<Table<Member>>,
    class: Option<Id<Class>>,
    /// An environment none of whose names is a member.
    apart_from: Env,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub value: Dval,
    /// The class whose block gave it.
    pub class: Id<Class>,
}

impl Obj {
    /// What the member `name` denotes.
    pub fn member(&self, name: Symbol) -> Dval {
        self.find(name).map_or(UNBOUND, Dval::shared)
    }

    #[inline(always)]
    pub(crate) fn find(&self, name: Symbol) -> Option<&Dval> {
        Some(&self.members.as_ref()?.get(name)?.value)
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = (Symbol, &Member)> {
        self.members.iter().flat_map(Table::iter)
    }

    /// The last class whose block has finished for it.
    pub(crate) fn class(&self) -> Option<Id<Class>> {
        self.class
    }

    pub(crate) fn with_members(&self, members: impl IntoIterator<Item = (Symbol, Member)>) -> Obj {
        Obj {
            members: Some(members.into_iter().collect()),
            class: self.class,
            apart_from: Env::default(),
        }
    }
}

/// The classes that an instantiation has met on its way up.
#[derive(Debug, Default)]
pub struct Subclasses {
    /// Most hierarchies fit here, and so allocate nothing.
    first: SmallVec<[Id<Class>; 4]>,
    others: FxHashSet<Id<Class>>,
}

impl Subclasses {
    /// Fails if `class` has been met before.
    pub fn meet(&mut self, class: Id<Class>) -> Result<()> {
        if self.first.contains(&class) || self.others.contains(&class) {
            return Err(Fault::CyclicInheritance.into());
        }
        if self.first.len() < self.first.inline_size() {
            self.first.push(class);
        } else {
            self.others.insert(class);
        }
        Ok(())
    }
}

/// The arguments for a superclass: those of `apars` whose parameters are named in `superpars`.
pub fn findsuperargs(fpars: &[Symbol], apars: &[Dval], superpars: &[Symbol]) -> Result<Vec<Dval>> {
    let mut superargs = Vec::with_capacity(superpars.len());
    for name in superpars {
        let named = fpars.iter().zip(apars).rfind(|(parameter, _)| *parameter == name);
        superargs.push(named.ok_or(Fault::NoSuchParameter(*name))?.1.shared());
    }
    Ok(superargs)
}

/// The members that object `n` has so far, over `env1`.
pub fn eredita(env1: &Env, n: Pointer, h: &Heap) -> Env {
    match h.applyheap(n) {
        Some(Obj { members: Some(members), apart_from, .. }) => {
            env1.clone().with(Frame::Inherited {
                apart: apart_from.identity() == env1.identity(),
                members: members.clone(),
            })
        }
        Some(Obj { members: None, .. }) | None => env1.clone(),
    }
}

/// The object that `class` leaves: every binding of `env1`, except those of the class's parameters
/// and of the names that `envv`, the environment of the class, binds.
pub fn localenv(env1: &Env, class: Id<Class>, envv: &Env, syntax: &Syntax) -> Obj {
    let mut local = SmallVec::<[&Env; 16]>::new();
    for layer in env1.layers().take_while(|r| r.identity() != envv.identity()) {
        local.push(layer);
    }
    // Starting from the inherited table shares it, so a tall hierarchy is not copied at each level.
    let mut members = Draft::new();
    if let Some((Frame::Inherited { apart: true, members: inherited }, _)) =
        local.last().and_then(|r| r.split())
    {
        members = inherited.draft();
        local.pop();
    }
    for layer in local.iter().rev() {
        layer.each_newest(|name, value| {
            if value.is_unbound() || envv.find(name).is_some_and(|outer| !outer.is_unbound()) {
                members.remove(name);
            } else {
                members.insert(name, Member { value, class: giver(layer, name).unwrap_or(class) });
            }
        });
    }
    syntax[syntax[class].parameters].iter().for_each(|&parameter| members.remove(parameter));
    Obj { members: Some(members.finish()), class: Some(class), apart_from: envv.clone() }
}

fn giver(layer: &Env, name: Symbol) -> Option<Id<Class>> {
    let (Frame::Inherited { members, .. }, _) = layer.split()? else { return None };
    members.get(name).map(|member| member.class)
}
