//! The iterative evaluator: one loop over six parallel stacks and a current heap.
//!
//! An activation record is one entry on each stack: an environment, a stack of labelled
//! constructs still to run, two stacks of temporaries, a store, and a label that says what the
//! record is for. A step takes the top construct of the top record. A construct with parts puts
//! itself back under its next label, with its parts above it; when its turn comes again their
//! values are on the temporaries. A record with no construct left is closed.
//!
//! Nothing here calls the recursive evaluator, or calls itself.

mod collect;
mod commands;
mod expressions;
mod objects;
mod pile;
mod stacks;

pub use collect::{Collection, Reached};
pub use stacks::{Label, Labeled, Stacks};

use super::script::Goal;
use super::semantics::context::Context;
use super::semantics::domains::{Dval, Eval, UNBOUND, evaltodval};
use super::semantics::env::{Env, Knot};
use super::semantics::error::{At, Error, Result};
use super::semantics::state::{Heap, Moment, State};
use super::syntax::{Block, List, Rule, Site, Syntax};
use crate::source::Symbol;

pub struct Machine<'a, 'cx> {
    pub stacks: Stacks,
    pub currentheap: Heap,
    pub syntax: &'a Syntax,
    pub cx: &'cx mut Context<'a>,
    calls: usize,
    collector: collect::Collector,
}

impl<'a, 'cx> Machine<'a, 'cx> {
    pub fn new(goal: Goal, state: State, collection: Collection, cx: &'cx mut Context<'a>) -> Self {
        let collector = collect::Collector::new(collection, Moment::of(&state.store, &state.heap));
        let mut machine = Machine {
            stacks: Stacks::new(state.env, state.store),
            currentheap: state.heap,
            syntax: cx.syntax,
            cx,
            calls: 0,
            collector,
        };
        machine.load(goal);
        machine
    }

    fn load(&mut self, goal: Goal) {
        match goal {
            Goal::Sem(e) => self.push(Labeled::Expr1(e)),
            Goal::Semden(e) => self.push(Labeled::Exprd1(e)),
            Goal::Semprog(prog) => {
                if !prog.classes.is_empty() {
                    let knots = self.syntax[prog.classes]
                        .iter()
                        .map(|&c| (self.syntax[c].name, Knot::Class(c)));
                    self.stacks.envstack.top = self.take_env().tie(knots.collect());
                }
                self.push_block(prog.main);
            }
        }
    }

    /// Takes one step and gives its rule, or `None` if the machine has finished.
    pub fn step(&mut self) -> Result<Option<Rule>> {
        self.advance::<false>()
    }

    /// `UNWATCHED` lets an expression that has a glance run in one step.
    #[inline(always)]
    fn advance<const UNWATCHED: bool>(&mut self) -> Result<Option<Rule>> {
        let Some(construct) = self.stacks.cstack.pop() else { return Ok(self.leave()) };
        Ok(Some(match construct {
            Labeled::Expr1(e) if UNWATCHED && self.gives_at_a_glance(e) => Rule::Operands,
            Labeled::Exprd1(e) if UNWATCHED && self.denotes_at_a_glance(e) => Rule::Operands,
            Labeled::Expr1(e) => self.itsem1(e).at(e)?,
            Labeled::Expr2(e) => self.itsem2(e).at(e)?,
            Labeled::Exprd1(e) => self.itsemden1(e),
            Labeled::Exprd2(e) => self.itsemden2(e).at(e)?,
            Labeled::Coml(cl) => self.itsemcl(cl)?,
            Labeled::Com2(c) => self.itsemc2(c).at(c)?,
            Labeled::Com3(c) => self.assign().at(c)?,
            Labeled::Decl(dl) => self.itsemdecl(dl),
            Labeled::Decl2(dl) => self.itsemdecl2(dl),
            Labeled::Rdecl(rl) => self.itsemrdecl(rl)?,
            Labeled::Ogg1(class) => self.itsemobj1(class).at(class)?,
            Labeled::Ogg2(class) => self.itsemobj2(class),
            Labeled::Ogg3(class) => self.itsemobj3(class),
        }))
    }

    /// Runs to the end, with no one watching.
    pub fn run(&mut self) -> Result<()> {
        loop {
            self.pay()?;
            if self.advance::<true>()?.is_none() {
                return Ok(());
            }
        }
    }

    /// Counts the next step against the limits.
    #[inline(always)]
    pub fn pay(&mut self) -> Result<()> {
        self.cx.budget.step().map_err(|limit| match self.next() {
            Some(construct) => self.placed(limit.into(), construct),
            None => limit.into(),
        })
    }

    /// The value that the goal left, if it was an expression, and the final state.
    pub fn finish(mut self) -> (Dval, State) {
        let value =
            self.stacks.tempvalstack.pop().map(evaltodval).or(self.stacks.tempdvalstack.pop());
        let state = State {
            env: self.take_env(),
            store: self.stacks.storestack.top,
            heap: self.currentheap,
        };
        (value.unwrap_or(UNBOUND), state)
    }

    /// The construct that the next step takes; `None` if that step leaves a record.
    pub fn next(&self) -> Option<Labeled> {
        self.stacks.cstack.entry(self.stacks.records() - 1).last().copied()
    }

    /// The piece of the program that `construct` works on.
    pub fn site(&self, construct: Labeled) -> Option<Site> {
        match construct {
            Labeled::Expr1(e) | Labeled::Expr2(e) | Labeled::Exprd1(e) | Labeled::Exprd2(e) => {
                Some(Site::Exp(e))
            }
            Labeled::Coml(cl) => self.syntax[cl].first().copied().map(Site::Com),
            Labeled::Com2(c) | Labeled::Com3(c) => Some(Site::Com(c)),
            Labeled::Decl(dl) | Labeled::Decl2(dl) | Labeled::Rdecl(dl) => {
                self.syntax[dl].first().map(|&(_, e)| Site::Exp(e))
            }
            Labeled::Ogg1(class) | Labeled::Ogg2(class) | Labeled::Ogg3(class) => {
                Some(Site::Class(class))
            }
        }
    }

    #[cold]
    pub fn placed(&self, error: Error, construct: Labeled) -> Error {
        match self.site(construct) {
            Some(site) => error.at(site),
            None => error,
        }
    }

    #[inline(always)]
    fn leave(&mut self) -> Option<Rule> {
        let (label, r) = self.stacks.popframes()?;
        self.calls -= usize::from(label.is_call());
        self.cx.drop_scope(r);
        Some(Rule::Leave)
    }

    /// Opens an activation record.
    #[inline(always)]
    pub fn enter(&mut self, label: Label, r: Env) -> Result<()> {
        if label.is_call() {
            self.calls += 1;
            self.cx.budget.admit_depth(self.calls)?;
        }
        self.stacks.newframes(label, r);
        Ok(())
    }

    /// `r` with each of `parameters` bound to its argument, which leaves the temporaries.
    #[inline(always)]
    fn bind_arguments(&mut self, mut r: Env, parameters: List<Symbol>) -> Env {
        let arguments = self.stacks.tempdvalstack.take(parameters.len());
        for (&name, value) in self.syntax[parameters].iter().zip(arguments) {
            r = self.cx.spares.bind(r, name, value);
        }
        r
    }

    #[inline(always)]
    pub fn push(&mut self, construct: Labeled) {
        self.stacks.cstack.push(construct);
    }

    /// Plain declarations come out first, then recursive ones, then commands.
    #[inline(always)]
    fn push_block(&mut self, block: Block) {
        self.push_commands(block.commands);
        if !block.recursive.is_empty() {
            self.push(Labeled::Rdecl(block.recursive));
        }
        if !block.plain.is_empty() {
            self.push(Labeled::Decl(block.plain));
        }
    }

    #[inline(always)]
    pub fn topenv(&self) -> &Env {
        &self.stacks.envstack.top
    }

    #[inline(always)]
    fn take_env(&mut self) -> Env {
        std::mem::take(&mut self.stacks.envstack.top)
    }

    #[inline(always)]
    pub fn pop_eval(&mut self) -> Eval {
        self.stacks.tempvalstack.items.pop().expect("a part that has run has left its value")
    }

    #[inline(always)]
    pub fn pop_dval(&mut self) -> Dval {
        self.stacks.tempdvalstack.items.pop().expect("a part that has run has left its value")
    }
}

impl Label {
    #[inline(always)]
    pub fn is_call(&self) -> bool {
        matches!(self, Label::Appl(_) | Label::Call(_) | Label::Ogg(_))
    }

    pub fn site(&self) -> Option<Site> {
        match self {
            Label::Toplevel => None,
            Label::Let(e) | Label::Appl(e) => Some(Site::Exp(*e)),
            Label::Block(c) | Label::Call(c) => Some(Site::Com(*c)),
            Label::Ogg(instantiation) => Some(Site::Class(instantiation.class)),
        }
    }
}
