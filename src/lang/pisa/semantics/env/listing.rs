//! Listing what an environment or an object binds, for pictures, hints and the collector. No rule
//! of the semantics needs a list.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::{Env, Frame};
use crate::lang::pisa::semantics::closure::makefun;
use crate::lang::pisa::semantics::domains::Dval;
use crate::lang::pisa::semantics::object::Obj;
use crate::lang::pisa::syntax::{Class, Id};
use crate::source::Symbol;

pub struct Member {
    pub name: Symbol,
    pub value: Dval,
    /// The class whose block declared it.
    pub class: Option<Id<Class>>,
}

impl Env {
    /// This environment and each that it extends, down to but without the empty one.
    pub(crate) fn layers(&self) -> impl Iterator<Item = &Env> {
        let all = std::iter::successors(Some(self), |r| r.split().map(|(_, rest)| rest));
        all.filter(|r| r.0.is_some())
    }

    /// At most `most` bindings of the newest frame, newest first.
    pub(crate) fn newest_bindings(&self, most: usize) -> Vec<(Symbol, Dval)> {
        match self.split().map(|(frame, _)| frame) {
            None | Some(Frame::Filter(_)) => Vec::new(),
            Some(Frame::Bind(name, value)) => vec![(*name, value.clone())],
            Some(Frame::Rec(name, fun)) => vec![(*name, makefun(*fun, self))],
            Some(Frame::Fix(functional)) => {
                let newest = functional.definitions().iter().rev().take(most);
                newest.map(|(name, f)| (*name, f(self))).collect()
            }
            Some(Frame::Overlay(obj)) => {
                obj.members(most).into_iter().rev().map(|it| (it.name, it.value)).collect()
            }
        }
    }

    /// The bindings in force, newest first, from at most `most` frames and `most` of each.
    pub(crate) fn bindings(&self, most: usize) -> IndexMap<Symbol, Dval> {
        let mut bindings = IndexMap::new();
        for (name, value) in self.layers().take(most).flat_map(|r| r.newest_bindings(most)) {
            bindings.entry(name).or_insert(value);
        }
        bindings
    }

    /// The names that are declared in it, some of them more than once.
    pub(crate) fn declared_names(&self) -> Vec<Symbol> {
        let of_frame = |r: &Env| match r.split() {
            Some((Frame::Overlay(obj), _)) => obj.declared_names(),
            _ => r.newest_bindings(usize::MAX).into_iter().map(|(name, _)| name).collect(),
        };
        self.layers().flat_map(of_frame).collect()
    }
}

impl Obj {
    /// The newest `most` members, oldest first.
    pub(crate) fn members(&self, most: usize) -> Vec<Member> {
        let mut members = self.declared(most);
        members.retain(|member| !member.value.is_unbound());
        members.reverse();
        members
    }

    /// The members' names, and those that would be members if they denoted anything.
    pub(crate) fn declared_names(&self) -> Vec<Symbol> {
        self.declared(usize::MAX).into_iter().map(|member| member.name).collect()
    }

    /// Walks the frames of each class's block, from the subclass up.
    fn declared(&self, most: usize) -> Vec<Member> {
        let (mut members, mut hidden) = (Vec::new(), FxHashSet::default());
        let (mut r, mut class) = (self.env(), self.class());
        let mut class_envs: Vec<&Env> = Vec::new();
        let is_last_of =
            |envs: &[&Env], r: &Env| envs.last().is_some_and(|last| last.address() == r.address());
        while let Some((frame, rest)) = r.split()
            && members.len() < most
            && !is_last_of(&class_envs, r)
        {
            match frame {
                Frame::Overlay(inherited) => {
                    (r, class) = (inherited.env(), inherited.class());
                    continue;
                }
                Frame::Filter(local) => {
                    hidden.extend(&local.li);
                    if !is_last_of(&class_envs, &local.envv) {
                        class_envs.push(&local.envv);
                    }
                }
                Frame::Bind(..) | Frame::Rec(..) | Frame::Fix(_) => {
                    for (name, value) in r.newest_bindings(most - members.len()) {
                        let is_outer = |envv: &&Env| !envv.applyenv(name).is_unbound();
                        if hidden.insert(name) && !class_envs.iter().any(is_outer) {
                            members.push(Member { name, value, class });
                        }
                    }
                }
            }
            r = rest;
        }
        members
    }
}
