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

use super::machine::{Labeled, Machine, Observer};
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
    /// The construct that the present step takes, and what it calls.
    taken: Option<(Labeled, Option<calls::Callee>)>,
    /// Whether a mistake has taken the present step in the machine's place.
    replaced_step: bool,
}

impl Observer for Mistaken {
    fn before(&mut self, m: &mut Machine) -> Result<Option<Rule>> {
        let Some(next) = m.next().filter(|_| !self.chosen.0.is_empty()) else { return Ok(None) };
        self.before_construct(m, next).map_err(|error| m.placed(error, Some(next)))
    }

    fn after(&mut self, m: &mut Machine, rule: Rule) {
        let Some((taken, callee)) = self.taken.take() else { return };
        if rule == Rule::Operands && !self.replaced_step {
            operators::after(self.chosen, m, taken);
        }
        calls::after(self.chosen, m, callee);
        self.declarations.after(self.chosen, m, taken, rule);
        self.instances.after(self.chosen, m, taken, rule);
    }
}

impl Mistaken {
    pub fn new(mistakes: MistakeSet) -> Self {
        let (journal, declarations, instances, taken, replaced_step) = Default::default();
        Mistaken {
            chosen: Chosen(mistakes),
            journal,
            declarations,
            instances,
            taken,
            replaced_step,
        }
    }

    fn before_construct(&mut self, m: &mut Machine, next: Labeled) -> Result<Option<Rule>> {
        let chosen = self.chosen;
        self.journal.before(chosen, m, next);
        operators::before(chosen, m, next);
        checks::before(chosen, m, next)?;
        copies::before(chosen, m, next)?;
        self.declarations.before(chosen, m, next);
        self.taken = Some((next, calls::before(chosen, m, next)));
        self.instances.before(chosen, m, next);
        let rule = self.instead(m, next)?;
        self.replaced_step = rule.is_some();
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
