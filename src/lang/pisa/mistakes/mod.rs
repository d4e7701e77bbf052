//! The semantics with one plausible thing wrong.
//!
//! Neither evaluator knows of mistakes. [`Mistaken`] changes the machine's
//! stacks just before or just after a step, as a wrong rule would have left them.

mod calls;
mod catalogue;
mod checks;
mod copies;
mod objects;
mod operators;
mod scope;
mod stale;

pub use catalogue::MISTAKES;
use catalogue::MistakeId;

use super::machine::{Labeled, Machine};
use super::semantics::closure::{makeclass, makefun, makeproc};
use super::semantics::domains::Dval;
use super::semantics::env::Env;
use super::semantics::error::Result;
use super::syntax::{Com, Exp, Rule};
use crate::lang::MistakeSet;

/// The mistakes of one run.
#[derive(Clone, Copy)]
struct Chosen(MistakeSet);

impl Chosen {
    fn has(self, mistake: MistakeId) -> bool {
        self.0.contains(mistake as usize)
    }
}

pub struct Mistaken {
    chosen: Chosen,
    journal: stale::Journal,
    declarations: scope::Declarations,
    instances: objects::Instances,
}

impl Mistaken {
    pub fn new(mistakes: MistakeSet) -> Self {
        let (journal, declarations, instances) = Default::default();
        Mistaken { chosen: Chosen(mistakes), journal, declarations, instances }
    }

    /// As [`Machine::step`], but for the mistakes.
    pub fn step(&mut self, m: &mut Machine) -> Result<Option<Rule>> {
        match m.next() {
            Some(next) if !self.chosen.0.is_empty() => {
                self.mistaken_step(m, next).map(Some).map_err(|error| m.placed(error, Some(next)))
            }
            _ => m.step(),
        }
    }

    fn mistaken_step(&mut self, m: &mut Machine, next: Labeled) -> Result<Rule> {
        let chosen = self.chosen;
        self.journal.before(chosen, m, next);
        operators::before(chosen, m, next);
        checks::before(chosen, m, next)?;
        copies::before(chosen, m, next)?;
        self.declarations.before(chosen, m, next);
        let callee = calls::before(chosen, m, next);
        self.instances.before(chosen, m, next);
        let rule = match self.instead(m, next)? {
            Some(rule) => rule,
            None => m.step()?.expect("there is a next construct"),
        };
        if rule == Rule::Operands {
            operators::after(chosen, m, next);
        }
        calls::after(chosen, m, callee);
        self.declarations.after(chosen, m, next, rule);
        self.instances.after(chosen, m, next, rule);
        Ok(rule)
    }

    /// Takes the step in the machine's place, if a mistake has a rule of its own for it.
    fn instead(&mut self, m: &mut Machine, next: Labeled) -> Result<Option<Rule>> {
        let chosen = self.chosen;
        (operators::instead(chosen, m, next))
            .or_else(|| calls::instead(chosen, m, next))
            .or_else(|| scope::instead(chosen, m, next))
            .or_else(|| self.instances.instead(chosen, m, next))
            .transpose()
    }
}

/// The construct under the next one, which waits for its value.
fn waiting(m: &Machine) -> Option<Labeled> {
    m.stacks.cstack.top().iter().nth_back(1).copied()
}

/// The same code over another environment; a value that is no closure stays as it is.
fn closed_over(value: &Dval, r: &Env) -> Dval {
    match value {
        Dval::Dfunval(closure) => makefun(closure.code(), r),
        Dval::Dprocval(closure) => makeproc(closure.code(), r),
        Dval::Classval(closure) => makeclass(closure.code(), r),
        other => other.clone(),
    }
}

/// How many arguments are on the temporaries, if `next` is about to call or instantiate.
fn arguments_ready(m: &Machine, next: Labeled) -> Option<usize> {
    match next {
        Labeled::Expr2(e) => match m.syntax[e] {
            Exp::Appl(_, arguments) | Exp::New(_, arguments) => Some(arguments.len()),
            _ => None,
        },
        Labeled::Com2(c) => {
            if let Com::Call(_, arguments) = m.syntax[c] {
                Some(arguments.len())
            } else {
                None
            }
        }
        _ => None,
    }
}
