//! The iterative evaluator: one loop over six parallel stacks and a current heap.
//!
//! An activation record is one entry on each stack: an environment, a stack of labelled
//! constructs still to run, two stacks of temporaries, a store, and a label that says what the
//! record is for. A step takes the top construct of the top record. A construct with parts puts
//! itself back under its next label, with its parts above it; when its turn comes again their
//! values are on the temporaries. A record with no construct left hands its result down.
//!
//! The functions have the lecture's names. Where a slide matches on the label, as `itsem` does on
//! `Expr1` and `Expr2`, each case is a function here: `itsem1` and `itsem2`.
//!
//! Nothing here calls the recursive evaluator, or calls itself.

mod collect;
mod commands;
mod expressions;
mod objects;
mod stacks;

pub use collect::{Collection, Reached};
pub use stacks::{Label, Labeled, Stacks};

use super::script::Goal;
use super::semantics::context::Context;
use super::semantics::domains::{Dval, Eval, UNBOUND, evaltodval};
use super::semantics::env::Env;
use super::semantics::error::{At, Error, Result};
use super::semantics::state::{Heap, State};
use super::syntax::{Rule, Syntax};
use Labeled::*;

pub struct Machine<'a, 'cx> {
    pub stacks: Stacks,
    pub currentheap: Heap,
    pub syntax: &'a Syntax,
    pub cx: &'cx mut Context<'a>,
    /// The records that are calls or instantiations.
    calls: usize,
    collector: collect::Collector,
}

/// What stands outside the machine and acts around each step: a stepper, or a mistake.
pub trait Observer {
    /// It may change the stacks. If it gives a rule, it has taken the step in the machine's place.
    fn before(&mut self, machine: &mut Machine) -> Result<Option<Rule>>;

    fn after(&mut self, machine: &mut Machine, rule: Rule);
}

impl<'a, 'cx> Machine<'a, 'cx> {
    /// A machine with one record, which has `goal` to run. The lecture's iterative `sem`, `semden`
    /// and `semcl` do this before they call `loop`, and do [`finish`](Self::finish) after it.
    pub fn new(goal: Goal, state: State, collection: Collection, cx: &'cx mut Context<'a>) -> Self {
        let mut machine = Machine {
            collector: collect::Collector::new(collection, &state),
            stacks: Stacks::new(state.env, state.store),
            currentheap: state.heap,
            syntax: cx.syntax,
            cx,
            calls: 0,
        };
        match goal {
            Goal::Sem(e) => machine.push([Expr1(e)]),
            Goal::Semden(e) => machine.push([Exprd1(e)]),
            Goal::Semprog(prog) => {
                machine.semclasslist(prog.classes);
                machine.push_block(prog.main);
            }
        }
        machine
    }

    /// The lecture's `loop`. Each turn is one step, by one rule.
    pub fn run(&mut self, mut observer: Option<&mut dyn Observer>) -> Result<()> {
        loop {
            self.cx.budget.step().map_err(|limit| self.placed(limit.into(), self.next()))?;
            if let Some(observer) = &mut observer
                && let Some(rule) = observer.before(self)?
            {
                observer.after(self, rule);
                continue;
            }
            let rule = match self.stacks.cstack.pop() {
                Some(Expr1(e)) => self.itsem1(e).at(e)?,
                Some(Expr2(e)) => self.itsem2(e).at(e)?,
                Some(Exprd1(e)) => self.itsemden1(e),
                Some(Exprd2(e)) => self.itsemden2(e).at(e)?,
                Some(Coml(cl)) => self.itsemcl(cl)?,
                Some(Com2(c)) => self.itsemc2(c).at(c)?,
                Some(Com3(c)) => self.itsemc3().at(c)?,
                Some(Decl(dl)) => self.itsemdecl(dl),
                Some(Decl2(dl)) => self.itsemdecl2(dl),
                Some(Rdecl(rl)) => self.itsemrdecl(rl)?,
                Some(Ogg1(class)) => self.itsemobj1(class).at(class)?,
                Some(Ogg2(class)) => self.itsemobj2(class),
                Some(Ogg3(class)) => self.itsemobj3(class),
                None if self.stacks.records() == 1 => return Ok(()),
                None => self.leave(),
            };
            if let Some(observer) = &mut observer {
                observer.after(self, rule);
            }
        }
    }

    /// The second half of `loop`: the label of a finished record says what it hands down.
    fn leave(&mut self) -> Rule {
        self.calls -= usize::from(self.stacks.toplabel().is_call());
        match self.stacks.toplabel() {
            Label::Toplevel => unreachable!("the loop ends with the bottom record"),
            Label::Let(_) | Label::Appl(_) | Label::Ogg(_) => {
                let valore = self.pop_eval();
                self.stacks.popframes();
                self.stacks.tempvalstack.push(valore);
            }
            Label::Block(_) | Label::Call(_) => self.stacks.popframes(),
        }
        Rule::Leave
    }

    /// Opens an activation record, within the limit on calls.
    pub fn newframes(&mut self, label: Label, r: Env) -> Result<()> {
        self.calls += usize::from(label.is_call());
        self.cx.budget.admit_depth(self.calls)?;
        self.stacks.newframes(label, r);
        Ok(())
    }

    /// The value that the goal left, if it was an expression, and the final state.
    pub fn finish(mut self) -> (Dval, State) {
        let expressed = self.stacks.tempvalstack.pop().map(evaltodval);
        let value = expressed.or(self.stacks.tempdvalstack.pop()).unwrap_or(UNBOUND);
        let (env, store) = (self.stacks.topenv().clone(), self.stacks.take_store());
        (value, State { env, store, heap: self.currentheap })
    }

    /// The construct that the next step takes; `None` if that step leaves a record.
    pub fn next(&self) -> Option<Labeled> {
        self.stacks.cstack.top().last().copied()
    }

    /// Gives an error the place of `construct`.
    pub fn placed(&self, error: Error, construct: Option<Labeled>) -> Error {
        match construct.and_then(|construct| construct.site(self.syntax)) {
            Some(site) => error.at(site),
            None => error,
        }
    }

    /// Pushes each construct in turn, so the last runs first.
    pub fn push<const N: usize>(&mut self, constructs: [Labeled; N]) {
        self.stacks.cstack.push_all(&constructs);
    }

    pub fn pop_eval(&mut self) -> Eval {
        self.stacks.tempvalstack.pop().expect("a part that has run has left its value")
    }

    pub fn pop_dval(&mut self) -> Dval {
        self.stacks.tempdvalstack.pop().expect("a part that has run has left its value")
    }
}
