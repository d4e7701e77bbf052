//! Handing one goal to the evaluator that was asked for.

use super::picture::Painter;
use crate::lang::pisa::machine::{Collection, Machine};
use crate::lang::pisa::mistakes::Mistaken;
use crate::lang::pisa::notation::Notation;
use crate::lang::pisa::script::Goal;
use crate::lang::pisa::semantics::context::Context;
use crate::lang::pisa::semantics::domains::{Dval, UNBOUND, evaltodval};
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::semantics::recursive::{sem, semden, semprog};
use crate::lang::pisa::semantics::state::State;
use crate::lang::pisa::syntax::{Rule, Syntax};
use crate::lang::{Engine, Event, MistakeSet, RunOptions, Step, Watcher};
use crate::limits::Budget;

pub struct Evaluator<'a> {
    pub cx: Context<'a>,
    engine: Engine,
    mistakes: MistakeSet,
    notation: Notation,
    /// Whether the watcher has seen a machine's first state.
    started: bool,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        syntax: &'a Syntax,
        notation: Notation,
        options: &RunOptions,
        watcher: Option<&'a mut dyn Watcher>,
    ) -> Self {
        let engine = options.engine_or(Engine::Recursive);
        let budget = match engine {
            Engine::Recursive => Budget::recursive(&options.limits),
            Engine::Iterative => Budget::iterative(&options.limits),
        };
        let cx = Context::with(syntax, budget, watcher);
        Evaluator { cx, engine, mistakes: options.mistakes, notation, started: false }
    }

    /// The goal's value, if it is an expression, and the state after it. `output` is what has been
    /// printed so far, which pictures show.
    pub fn evaluate(
        &mut self,
        goal: Goal,
        state: State,
        collection: Collection,
        output: &[String],
    ) -> Result<(Dval, State)> {
        if self.engine == Engine::Recursive {
            return recursively(goal, state, &mut self.cx);
        }
        if self.mistakes.is_empty() && self.cx.watcher.is_none() {
            let mut machine = Machine::new(goal, state, collection, &mut self.cx);
            return machine.run().map(|()| machine.finish());
        }
        let mut watcher = self.cx.watcher.take();
        // A mistake may remember what the machine has let go of, and pictures show garbage.
        let mut machine = Machine::new(goal, state, Collection::Never, &mut self.cx);
        let painter = Painter { notation: self.notation, output };
        if let Some(watcher) =
            watcher.as_mut().filter(|_| !std::mem::replace(&mut self.started, true))
        {
            watcher.start(&|| painter.machine(&machine, None));
        }
        let stepped =
            step_by_step(&mut machine, Mistaken::new(self.mistakes), &mut watcher, &painter);
        let result = stepped.map(|()| machine.finish());
        self.cx.watcher = watcher;
        result
    }
}

fn recursively(
    goal: Goal,
    State { env, store, heap }: State,
    cx: &mut Context,
) -> Result<(Dval, State)> {
    Ok(match goal {
        Goal::Sem(e) => {
            let (v, store, heap) = sem(e, &env, store, heap, cx)?;
            (evaltodval(v), State { env, store, heap })
        }
        Goal::Semden(e) => {
            let (d, store, heap) = semden(e, &env, store, heap, cx)?;
            (d, State { env, store, heap })
        }
        Goal::Semprog(prog) => {
            let (env, store, heap) = semprog(prog, &env, store, heap, cx)?;
            (UNBOUND, State { env, store, heap })
        }
    })
}

fn step_by_step(
    machine: &mut Machine,
    mut mistaken: Mistaken,
    watcher: &mut Option<&mut dyn Watcher>,
    painter: &Painter,
) -> Result<()> {
    loop {
        machine.pay()?;
        let construct = machine.next();
        let label = &machine.stacks.labelstack.top;
        let site = construct.map_or(label.site(), |construct| machine.site(construct));
        let returns = construct.is_none() && label.is_call();
        let Some(rule) = mistaken.step(machine)? else { return Ok(()) };
        if let Some(watcher) = watcher {
            let event = if returns { Event::Return } else { event(rule) };
            let step = Step {
                rule: rule as usize,
                span: site.map(|site| site.span(machine.syntax)),
                event,
            };
            watcher.step(step, &|| {
                painter.machine(machine, construct.map(|construct| (construct, rule)))
            });
        }
    }
}

fn event(rule: Rule) -> Event {
    match rule {
        Rule::Appl | Rule::Call => Event::Call,
        Rule::Assign => Event::Assignment,
        Rule::New | Rule::Root | Rule::Super | Rule::Eredita | Rule::Localenv => {
            Event::Instantiation
        }
        _ => Event::Other,
    }
}
