//! Mistakes that copy what should be shared.

use rustc_hash::FxHashMap;

use super::{Chosen, MistakeId, arguments_ready, topmost};
use crate::lang::pisa::machine::{Labeled, Machine};
use crate::lang::pisa::semantics::domains::Dval;
use crate::lang::pisa::semantics::env::{Env, Frame};
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::semantics::object::{Member, Obj};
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
        let copy = match topmost(m.stacks.tempdvalstack.top(), count)[at] {
            Dval::Dloc(l) if chosen.has(MistakeId::VariablesByValue) && arguments.is_some() => {
                Dval::Dloc(copied_location(m, l))
            }
            Dval::Dobject(n) if chosen.has(MistakeId::ObjectsCopied) => {
                Dval::Dobject(copied_object(m, n)?)
            }
            _ => continue,
        };
        topmost(m.stacks.tempdvalstack.top(), count)[at] = copy;
    }
    Ok(())
}

fn copied_location(m: &mut Machine, l: Loc) -> Loc {
    let store = &mut m.stacks.storestack.top;
    store.0.add(store.applystore(l))
}

/// The copy has fields of its own, and methods that use them. It prints as the original does, so
/// that the mistake shows by what the program does and not by a number.
fn copied_object(m: &mut Machine, original: Pointer) -> Result<Pointer> {
    let obj = m.currentheap.applyheap(original).cloned().unwrap_or_default();
    let copy = m.currentheap.0.add_twin(original, Obj::default());
    let fields = obj
        .members()
        .filter_map(|(_, member)| if let Dval::Dloc(l) = member.value { Some(l) } else { None });
    let mut copier = Copier {
        original,
        copy,
        locations: fields.map(|l| (l, copied_location(m, l))).collect(),
        envs: FxHashMap::default(),
    };
    let members =
        obj.with_members(obj.members().map(|(name, member)| (name, copier.member(member))));
    m.currentheap.write(copy, members);
    m.cx.budget.reserve(128 * (copier.envs.len() + obj.members().count()))?;
    Ok(copy)
}

struct Copier {
    original: Pointer,
    copy: Pointer,
    locations: FxHashMap<Loc, Loc>,
    envs: FxHashMap<usize, Env>,
}

impl Copier {
    fn member(&mut self, member: &Member) -> Member {
        Member { value: self.value(&member.value), class: member.class }
    }

    fn value(&mut self, value: &Dval) -> Dval {
        match (value, value.captured()) {
            (Dval::Dloc(l), _) => Dval::Dloc(*self.locations.get(l).unwrap_or(l)),
            (Dval::Dobject(n), _) if *n == self.original => Dval::Dobject(self.copy),
            (_, Some(r)) if matches!(r.applyenv(THIS), Dval::Dobject(n) if n == self.original) => {
                value.closed_over(&self.env(r))
            }
            _ => value.clone(),
        }
    }

    fn env(&mut self, r: &Env) -> Env {
        let Some((frame, rest)) = r.split() else { return Env::default() };
        if let Some(copied) = self.envs.get(&r.identity()) {
            return copied.clone();
        }
        let copied = deep(|| {
            self.env(rest).with(match frame {
                Frame::One(name, value) => Frame::One(*name, self.value(value)),
                Frame::Gathered(values) => Frame::Gathered(
                    values.iter().map(|(name, value)| (name, self.value(value))).collect(),
                ),
                Frame::Inherited { members, .. } => Frame::Inherited {
                    apart: false,
                    members: members
                        .iter()
                        .map(|(name, member)| (name, self.member(member)))
                        .collect(),
                },
                Frame::Itself(..) | Frame::Code(_) | Frame::Tied(_) => frame.clone(),
            })
        });
        self.envs.insert(r.identity(), copied.clone());
        copied
    }
}
