//! Mistakes about what a declaration binds and what a name finds.

use super::{Chosen, MistakeId};
use crate::lang::pisa::machine::{Labeled, Machine};
use crate::lang::pisa::semantics::closure::Closure;
use crate::lang::pisa::semantics::domains::{Dval, Eval, dvaltoeval};
use crate::lang::pisa::semantics::env::{Env, Frame};
use crate::lang::pisa::semantics::error::{Fault, Result};
use crate::lang::pisa::syntax::{Exp, Id, Rule, THIS};
use crate::source::Symbol;

/// For parallel declarations: the lists that are under way, innermost last.
#[derive(Default)]
pub struct Declarations {
    /// The environment around each list, and the one that it has built so far.
    open: Vec<(Env, Env)>,
    /// The last step bound a name that has more after it.
    continuing: bool,
}

impl Declarations {
    pub fn before(&mut self, chosen: Chosen, m: &mut Machine, next: Labeled) {
        if !chosen.has(MistakeId::ParallelDeclarations) {
            return;
        }
        let r = m.stacks.topenv().clone();
        match next {
            Labeled::Decl(_) => {
                let around =
                    std::mem::take(&mut self.continuing).then(|| self.open.pop()).flatten();
                let around = around.map_or_else(|| r.clone(), |(around, _)| around);
                self.open.push((around.clone(), r));
                m.stacks.replace_env(around);
            }
            Labeled::Decl2(dl) => {
                self.continuing = dl.len() > 1;
                let list =
                    if self.continuing { self.open.last().cloned() } else { self.open.pop() };
                m.stacks.replace_env(list.map(|(_, built)| built).unwrap_or_default());
            }
            _ => {}
        }
    }

    pub fn after(&self, chosen: Chosen, m: &mut Machine, taken: Labeled, rule: Rule) {
        let r = m.stacks.topenv().clone();
        match (rule, r.split()) {
            (Rule::Rec, _) if chosen.has(MistakeId::RecNotRecursive) => {
                if let [Eval::Funval(closure)] = m.stacks.tempvalstack.topmost(1) {
                    *closure = Closure::new(closure.code(), &r);
                }
            }
            (Rule::Rdecl, Some((Frame::Fix(functional), outer)))
                if chosen.has(MistakeId::DeclarationsNotRecursive) =>
            {
                let definitions = functional.definitions().iter();
                let r = definitions.fold(outer.clone(), |r, (name, f)| r.bind(*name, f(outer)));
                m.stacks.replace_env(r);
            }
            (
                Rule::Let | Rule::Appl | Rule::Call | Rule::Decl,
                Some((Frame::Bind(name, value), _)),
            ) if chosen.has(MistakeId::NewestBindingOnly)
                && super::arguments_ready(m, taken) != Some(0) =>
            {
                let r = Env::default().bind(*name, value.clone());
                m.stacks.replace_env(r);
            }
            _ => {}
        }
    }
}

pub fn instead(chosen: Chosen, m: &mut Machine, next: Labeled) -> Option<Result<Rule>> {
    match next {
        Labeled::Expr1(e) | Labeled::Exprd1(e) => {
            let Exp::Den(name) = m.syntax[e] else { return None };
            if chosen.has(MistakeId::UnboundNameFails)
                && m.stacks.topenv().applyenv(name).is_unbound()
            {
                return Some(Err(Fault::UnboundName(e).into()));
            }
            let late = chosen.has(MistakeId::NamesBoundLate).then(|| current_member(m, name))??;
            Some(give(m, late, Rule::Den))
        }
        Labeled::Expr2(e) | Labeled::Exprd2(e) if chosen.has(MistakeId::ThisBoundEarly) => {
            let early = member_in_scope(m, e)?;
            m.pop_eval();
            Some(give(m, early, Rule::Field))
        }
        _ => None,
    }
}

/// Ends the next construct with `value`.
fn give(m: &mut Machine, value: Dval, rule: Rule) -> Result<Rule> {
    match m.stacks.cstack.pop() {
        Some(Labeled::Expr1(_) | Labeled::Expr2(_)) => {
            m.stacks.tempvalstack.push(dvaltoeval(value)?)
        }
        _ => m.stacks.tempdvalstack.push(value),
    }
    Ok(rule)
}

/// What the current object has under `name`, if the name in scope is a method or is inherited.
fn current_member(m: &Machine, name: Symbol) -> Option<Dval> {
    let is_member = m.stacks.topenv().layers().find_map(|layer| match layer.split()?.0 {
        Frame::Bind(bound, _) | Frame::Rec(bound, _) => (*bound == name).then_some(false),
        Frame::Fix(functional) => functional.get(name).map(|_| true),
        Frame::Overlay(obj) => obj.find(name).map(|_| true),
        Frame::Filter(_) => None,
    });
    this_member(m, name).filter(|_| is_member == Some(true))
}

/// For `Field(This, name)`: what that name denotes where it is written.
fn member_in_scope(m: &Machine, e: Id<Exp>) -> Option<Dval> {
    let Exp::Field(receiver, name) = m.syntax[e] else { return None };
    this_member(m, name).filter(|_| matches!(m.syntax[receiver], Exp::This))?;
    Some(m.stacks.topenv().applyenv(name)).filter(|found| !found.is_unbound())
}

fn this_member(m: &Machine, name: Symbol) -> Option<Dval> {
    let Dval::Dobject(this) = m.stacks.topenv().applyenv(THIS) else { return None };
    Some(m.currentheap.applyheap(this)?.member(name)).filter(|member| !member.is_unbound())
}
