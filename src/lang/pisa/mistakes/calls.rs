//! Mistakes about entering a function or a procedure.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Chosen, MistakeId, arguments_ready, topmost};
use crate::lang::pisa::machine::{Labeled, Machine};
use crate::lang::pisa::semantics::closure::Closure;
use crate::lang::pisa::semantics::domains::{Dval, Eval, UNBOUND, evaltodval};
use crate::lang::pisa::semantics::env::{Env, Frame, Knot};
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::semantics::table::Table;
use crate::lang::pisa::syntax::{Exp, Rule};
use crate::source::Symbol;

/// Under dynamic scope an environment grows with each call in progress, and look-ups with it. So
/// it is thinned out every so many records: a prime, so that a recursion does not step over them.
const THINNED_EVERY: usize = 61;

/// A call that the next step makes.
pub struct Callee<'a> {
    closure: Dval,
    parameters: &'a [Symbol],
    arguments: usize,
}

impl<'a> Callee<'a> {
    fn of(m: &Machine<'a, '_>, next: Labeled) -> Option<Self> {
        let (arguments, syntax) = (arguments_ready(m, next)?, m.syntax);
        let closure = match next {
            Labeled::Expr2(e) if matches!(syntax[e], Exp::Appl(..)) => {
                evaltodval(m.stacks.tempvalstack.items.last()?.clone())
            }
            Labeled::Com2(_) => m.stacks.tempdvalstack.items.iter().nth_back(arguments)?.clone(),
            _ => return None,
        };
        let parameters = match (&closure, next) {
            (Dval::Dfunval(fun), Labeled::Expr2(_)) => syntax[fun.code()].parameters,
            (Dval::Dprocval(proc), Labeled::Com2(_)) => syntax[proc.code()].parameters,
            _ => return None,
        };
        Some(Callee { closure, parameters: &syntax[parameters], arguments })
    }

    /// The name by which `Rec` lets it call itself.
    fn own_name(&self) -> Option<Symbol> {
        let Dval::Dfunval(fun) = &self.closure else { return None };
        if let (Frame::Itself(name, itself), _) = fun.env().split()? {
            (*itself == fun.code()).then_some(*name)
        } else {
            None
        }
    }

    fn close_over(&self, m: &mut Machine, r: &Env) {
        match (&self.closure, self.own_name()) {
            (Dval::Dfunval(fun), own_name) => {
                let closure = match own_name {
                    Some(name) => Closure::recursive(name, fun.code(), r),
                    None => Closure::new(fun.code(), r),
                };
                topmost(m.stacks.tempvalstack.top(), 1)[0] = Eval::Funval(closure);
            }
            (procedure, _) => {
                topmost(m.stacks.tempdvalstack.top(), self.arguments + 1)[0] =
                    procedure.closed_over(r)
            }
        }
    }
}

pub fn before<'a>(chosen: Chosen, m: &mut Machine<'a, '_>, next: Labeled) -> Option<Callee<'a>> {
    let callee = Callee::of(m, next)?;
    if chosen.has(MistakeId::DynamicScope) {
        let is_deep = m.stacks.records().is_multiple_of(THINNED_EVERY);
        let caller = if is_deep { without_hidden_frames(m.topenv()) } else { m.topenv().clone() };
        callee.close_over(m, &caller);
    }
    if chosen.has(MistakeId::FirstParameterWins) {
        let mut first = FxHashMap::default();
        for (name, argument) in
            callee.parameters.iter().zip(topmost(m.stacks.tempdvalstack.top(), callee.arguments))
        {
            *argument = first.entry(name).or_insert_with(|| argument.clone()).clone();
        }
    }
    Some(callee)
}

/// The same bindings, less each of the newest frames all of whose names a newer frame binds.
///
/// It stops at classes, which still see what lies under their frame, and at any large table.
fn without_hidden_frames(r: &Env) -> Env {
    let (mut seen, mut visible, mut tail) = (FxHashSet::default(), Vec::new(), r);
    while let Some((frame, rest)) = tail.split() {
        let known = seen.len();
        match frame {
            Frame::One(name, _) | Frame::Itself(name, _) => seen.extend([*name]),
            Frame::Tied(Table::Few(knots)) if !matches!(knots[..], [(_, Knot::Class(_)), ..]) => {
                seen.extend(knots.iter().map(|&(name, _)| name));
            }
            _ => break,
        }
        visible.extend((seen.len() > known).then_some(frame));
        tail = rest;
    }
    visible.into_iter().rev().fold(tail.clone(), |rest, frame| rest.with(frame.clone()))
}

/// Surplus arguments are dropped, and parameters without one are unbound.
pub fn instead(chosen: Chosen, m: &mut Machine, next: Labeled) -> Option<Result<Rule>> {
    let callee = chosen.has(MistakeId::UncheckedArity).then(|| Callee::of(m, next))??;
    let (temporaries, count) = (&mut m.stacks.tempdvalstack.items, callee.parameters.len());
    temporaries.take(callee.arguments.saturating_sub(count)).for_each(drop);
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
        m.stacks.envstack.top = m.topenv().clone().bind(name, callee.closure);
    }
}
