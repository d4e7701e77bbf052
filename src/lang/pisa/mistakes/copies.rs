//! Mistakes that copy what should be shared.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Chosen, MistakeId, arguments_ready};
use crate::lang::pisa::machine::{Labeled, Machine};
use crate::lang::pisa::semantics::domains::Dval;
use crate::lang::pisa::semantics::env::{Env, Frame, SameEnv};
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::semantics::object::Obj;
use crate::lang::pisa::semantics::state::{Loc, Pointer};
use crate::lang::pisa::syntax::{Exp, THIS};
use crate::limits::deep;

/// Replaces what is about to be bound to a name or a parameter.
pub fn before(chosen: Chosen, m: &mut Machine, next: Labeled) -> Result<()> {
    let arguments = arguments_ready(m, next);
    let declares = matches!(next, Labeled::Decl2(_))
        || matches!(next, Labeled::Expr2(e) if matches!(m.syntax[e], Exp::Let(..)));
    let count = arguments.unwrap_or(usize::from(declares));
    for at in 0..count {
        let copy = match m.stacks.tempdvalstack.topmost(count)[at] {
            Dval::Dloc(l) if chosen.has(MistakeId::VariablesByValue) && arguments.is_some() => {
                Dval::Dloc(copied_location(m, l))
            }
            Dval::Dobject(n) if chosen.has(MistakeId::ObjectsCopied) => {
                Dval::Dobject(copied_object(m, n)?)
            }
            _ => continue,
        };
        m.stacks.tempdvalstack.topmost(count)[at] = copy;
    }
    Ok(())
}

fn copied_location(m: &mut Machine, l: Loc) -> Loc {
    let store = m.stacks.topstore_mut();
    store.0.add(store.applystore(l))
}

/// The copy has fields of its own, and methods that use them. It prints as the original does, so
/// that the mistake shows by what the program does and not by a number.
fn copied_object(m: &mut Machine, original: Pointer) -> Result<Pointer> {
    let obj = m.currentheap.applyheap(original).cloned().unwrap_or_default();
    let copy = m.currentheap.0.add_with_number_of(original, Obj::default());
    let members = obj.members(usize::MAX);
    let fields =
        members.iter().filter_map(|it| if let Dval::Dloc(l) = it.value { Some(l) } else { None });
    let locations = fields.map(|l| (l, copied_location(m, l))).collect();
    let mut copier = Copier { original, copy, locations, envs: FxHashMap::default() };
    m.currentheap.write(copy, copier.object(&obj));
    m.cx.budget.reserve(128 * (copier.envs.len() + members.len()))?;
    Ok(copy)
}

struct Copier {
    original: Pointer,
    copy: Pointer,
    locations: FxHashMap<Loc, Loc>,
    envs: FxHashMap<SameEnv, Env>,
}

impl Copier {
    fn object(&mut self, obj: &Obj) -> Obj {
        let members = obj.members(usize::MAX).into_iter();
        let copied = members.fold(Env::default(), |r, it| r.bind(it.name, self.value(&it.value)));
        Obj::new(copied, obj.class())
    }

    fn value(&mut self, value: &Dval) -> Dval {
        match (value, value.captured()) {
            (Dval::Dloc(l), _) => Dval::Dloc(*self.locations.get(l).unwrap_or(l)),
            (Dval::Dobject(n), _) if *n == self.original => Dval::Dobject(self.copy),
            (_, Some(r)) if matches!(r.applyenv(THIS), Dval::Dobject(n) if n == self.original) => {
                super::closed_over(value, &self.env(r))
            }
            _ => value.clone(),
        }
    }

    fn env(&mut self, r: &Env) -> Env {
        let Some((frame, rest)) = r.split() else { return Env::default() };
        if let Some(copied) = self.envs.get(&SameEnv(r.clone())) {
            return copied.clone();
        }
        let copied = deep(|| {
            self.env(rest).with(match frame {
                Frame::Bind(name, value) => Frame::Bind(*name, self.value(value)),
                Frame::Overlay(obj) => Frame::Overlay(Rc::new(self.object(obj))),
                Frame::Rec(..) | Frame::Fix(_) | Frame::Filter(_) => frame.clone(),
            })
        });
        self.envs.insert(SameEnv(r.clone()), copied.clone());
        copied
    }
}
