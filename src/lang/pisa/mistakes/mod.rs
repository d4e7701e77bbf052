//! The semantics with one plausible thing wrong.
//!
//! Neither evaluator knows of mistakes. [`Mistaken`] stands beside the machine and tampers with its
//! stacks just before or just after a step, as a wrong rule would have left them.

mod calls;
mod catalogue;
mod copies;
mod objects;
mod operators;
mod scope;
mod stale;

pub use catalogue::MISTAKES;
use catalogue::Slip;

use super::machine::{Labeled, Machine};
use super::semantics::error::Result;
use super::syntax::Rule;
use crate::lang::MistakeSet;

#[derive(Clone, Copy)]
struct Slips(MistakeSet);

impl Slips {
    fn has(self, slip: Slip) -> bool {
        self.0.contains(slip as usize)
    }
}

pub struct Mistaken {
    slips: Slips,
    journal: stale::Journal,
    declarations: scope::Declarations,
    instances: objects::Instances,
}

impl Mistaken {
    pub fn new(mistakes: MistakeSet) -> Self {
        let (journal, declarations, instances) = Default::default();
        Mistaken { slips: Slips(mistakes), journal, declarations, instances }
    }

    /// As [`Machine::step`], but for the mistakes.
    pub fn step(&mut self, m: &mut Machine) -> Result<Option<Rule>> {
        match m.next() {
            Some(next) if !self.slips.0.is_empty() => {
                self.tampered(m, next).map(Some).map_err(|error| m.placed(error, next))
            }
            _ => m.step(),
        }
    }

    fn tampered(&mut self, m: &mut Machine, next: Labeled) -> Result<Rule> {
        let slips = self.slips;
        self.journal.before(slips, m, next);
        operators::before(slips, m, next);
        copies::before(slips, m, next)?;
        self.declarations.before(slips, m, next);
        let callee = calls::before(slips, m, next);
        self.instances.before(slips, m, next);
        let rule = match self.instead(m, next)? {
            Some(rule) => rule,
            None => m.step()?.expect("there is a next construct"),
        };
        if rule == Rule::Operands {
            operators::after(slips, m, next);
        }
        calls::after(slips, m, callee);
        self.declarations.after(slips, m, next, rule);
        self.instances.after(slips, m, next, rule);
        Ok(rule)
    }

    /// Takes the step in the machine's place, if a mistake has a rule of its own for it.
    fn instead(&mut self, m: &mut Machine, next: Labeled) -> Result<Option<Rule>> {
        let slips = self.slips;
        (operators::instead(slips, m, next))
            .or_else(|| calls::instead(slips, m, next))
            .or_else(|| scope::instead(slips, m, next))
            .or_else(|| self.instances.instead(slips, m, next))
            .transpose()
    }
}

/// The construct under the next one, which waits for its value.
fn waiting(m: &Machine) -> Option<Labeled> {
    m.stacks.cstack.entry(m.stacks.records() - 1).iter().nth_back(1).copied()
}

/// The top `count` items of a stack.
fn topmost<T>(stack: &mut [T], count: usize) -> &mut [T] {
    let start = stack.len() - count;
    &mut stack[start..]
}

/// How many arguments are on the temporaries, if `next` is about to call or instantiate.
fn arguments_ready(m: &Machine, next: Labeled) -> Option<usize> {
    use super::syntax::{Com, Exp};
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
