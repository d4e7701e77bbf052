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

pub struct Machine<'a, 'cx> {
    pub stacks: Stacks,
    pub currentheap: Heap,
    pub syntax: &'a Syntax,
    pub cx: &'cx mut Context<'a>,
    /// The records that are calls or instantiations.
    calls: usize,
    collector: collect::Collector,
}

impl<'a, 'cx> Machine<'a, 'cx> {
    /// A machine with one record, which has `goal` to run.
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
            Goal::Sem(e) => machine.push([Labeled::Expr1(e)]),
            Goal::Semden(e) => machine.push([Labeled::Exprd1(e)]),
            Goal::Semprog(prog) => {
                machine.semclasslist(prog.classes);
                machine.push_block(prog.main);
            }
        }
        machine
    }

    /// The lecture's `loop`.
    pub fn run(&mut self) -> Result<()> {
        loop {
            self.count_step()?;
            if self.step()?.is_none() {
                return Ok(());
            }
        }
    }

    /// Takes one step and gives its rule, or `None` if the machine has finished.
    pub fn step(&mut self) -> Result<Option<Rule>> {
        let Some(construct) = self.stacks.cstack.pop() else { return Ok(self.leave()) };
        Ok(Some(match construct {
            Labeled::Expr1(e) => self.itsem1(e).at(e)?,
            Labeled::Expr2(e) => self.itsem2(e).at(e)?,
            Labeled::Exprd1(e) => self.itsemden1(e),
            Labeled::Exprd2(e) => self.itsemden2(e).at(e)?,
            Labeled::Coml(cl) => self.itsemcl(cl)?,
            Labeled::Com2(c) => self.itsemc2(c).at(c)?,
            Labeled::Com3(c) => self.itsemc3().at(c)?,
            Labeled::Decl(dl) => self.itsemdecl(dl),
            Labeled::Decl2(dl) => self.itsemdecl2(dl),
            Labeled::Rdecl(rl) => self.itsemrdecl(rl)?,
            Labeled::Ogg1(class) => self.itsemobj1(class).at(class)?,
            Labeled::Ogg2(class) => self.itsemobj2(class),
            Labeled::Ogg3(class) => self.itsemobj3(class),
        }))
    }

    /// The second half of `loop`: the label of a finished record says what it hands down.
    fn leave(&mut self) -> Option<Rule> {
        self.calls -= usize::from(self.stacks.toplabel().is_call());
        match self.stacks.toplabel() {
            Label::Toplevel => return None,
            Label::Let(_) | Label::Appl(_) | Label::Ogg(_) => {
                let valore = self.pop_eval();
                self.stacks.popframes();
                self.stacks.tempvalstack.push(valore);
            }
            Label::Block(_) | Label::Call(_) => self.stacks.popframes(),
        }
        Some(Rule::Leave)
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

    /// Counts the next step against the limits.
    pub fn count_step(&mut self) -> Result<()> {
        self.cx.budget.step().map_err(|limit| self.placed(limit.into(), self.next()))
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
        self.stacks.cstack.extend(constructs);
    }

    pub fn pop_eval(&mut self) -> Eval {
        self.stacks.tempvalstack.pop().expect("a part that has run has left its value")
    }

    pub fn pop_dval(&mut self) -> Dval {
        self.stacks.tempdvalstack.pop().expect("a part that has run has left its value")
    }
}
