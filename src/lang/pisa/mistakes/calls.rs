//! Mistakes about entering a function or a procedure.

use rustc_hash::FxHashMap;

use super::{Chosen, MistakeId, arguments_ready};
use crate::lang::pisa::machine::{Labeled, Machine};
use crate::lang::pisa::semantics::closure::makefunrec;
use crate::lang::pisa::semantics::domains::{Dval, Eval, UNBOUND, evaltodval};
use crate::lang::pisa::semantics::env::{Env, Frame};
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::syntax::{Exp, List, Rule};
use crate::source::Symbol;

/// A call that the next step makes.
pub struct Callee {
    closure: Dval,
    parameters: List<Symbol>,
    arguments: usize,
}

impl Callee {
    fn of(m: &Machine, next: Labeled) -> Option<Self> {
        let (arguments, syntax) = (arguments_ready(m, next)?, m.syntax);
        let closure = match next {
            Labeled::Expr2(e) if matches!(syntax[e], Exp::Appl(..)) => {
                evaltodval(m.stacks.tempvalstack.top().last()?.clone())
            }
            Labeled::Com2(_) => m.stacks.tempdvalstack.top().iter().nth_back(arguments)?.clone(),
            _ => return None,
        };
        let parameters = match (&closure, next) {
            (Dval::Dfunval(fun), Labeled::Expr2(_)) => syntax[fun.code()].parameters,
            (Dval::Dprocval(proc), Labeled::Com2(_)) => syntax[proc.code()].parameters,
            _ => return None,
        };
        Some(Callee { closure, parameters, arguments })
    }

    /// The name by which `Rec` lets it call itself.
    fn own_name(&self) -> Option<Symbol> {
        let Dval::Dfunval(fun) = &self.closure else { return None };
        if let (Frame::Rec(name, itself), _) = fun.env().split()? {
            (*itself == fun.code()).then_some(*name)
        } else {
            None
        }
    }

    fn close_over(&self, m: &mut Machine, r: &Env) {
        let closure = match (&self.closure, self.own_name()) {
            (Dval::Dfunval(fun), Some(name)) => makefunrec(name, fun.code(), r),
            (closure, _) => super::closed_over(closure, r),
        };
        match closure {
            Dval::Dfunval(fun) => m.stacks.tempvalstack.topmost(1)[0] = Eval::Funval(fun),
            procedure => m.stacks.tempdvalstack.topmost(self.arguments + 1)[0] = procedure,
        }
    }
}

pub fn before(chosen: Chosen, m: &mut Machine, next: Labeled) -> Option<Callee> {
    let callee = Callee::of(m, next)?;
    if chosen.has(MistakeId::DynamicScope) {
        let caller = m.stacks.topenv().clone();
        callee.close_over(m, &caller);
    }
    if chosen.has(MistakeId::FirstParameterWins) {
        let mut first = FxHashMap::default();
        for (name, argument) in
            m.syntax[callee.parameters].iter().zip(m.stacks.tempdvalstack.topmost(callee.arguments))
        {
            *argument = first.entry(name).or_insert_with(|| argument.clone()).clone();
        }
    }
    Some(callee)
}

/// Surplus arguments are dropped, and parameters without one are unbound.
pub fn instead(chosen: Chosen, m: &mut Machine, next: Labeled) -> Option<Result<Rule>> {
    let callee = chosen.has(MistakeId::UncheckedArity).then(|| Callee::of(m, next))??;
    let (temporaries, count) = (&mut m.stacks.tempdvalstack, callee.parameters.len());
    temporaries.pop_many(callee.arguments.saturating_sub(count)).for_each(drop);
    (callee.arguments..count).for_each(|_| temporaries.push(UNBOUND));
    match m.stacks.cstack.pop()? {
        Labeled::Expr2(e) => Some(m.applyfun(e, count)),
        Labeled::Com2(c) => Some(m.applyproc(c, count)),
        other => unreachable!("{other:?} makes no call"),
    }
}

pub fn after(chosen: Chosen, m: &mut Machine, callee: Option<Callee>) {
    if let Some(callee) = callee.filter(|_| chosen.has(MistakeId::RecNameHidesParameter))
        && let Some(name) = callee.own_name()
    {
        let r = m.stacks.topenv().clone().bind(name, callee.closure);
        m.stacks.replace_env(r);
    }
}
