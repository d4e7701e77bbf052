//! The reference and the machine at the toplevel. They have their values in common.

use std::rc::Rc;

use super::picture::Painter;
use super::toplevel::{Evaluator, Given, Progress};
use crate::lang::pisa::machine::{Collection, Labeled, Machine, Observer};
use crate::lang::pisa::mistakes::Mistaken;
use crate::lang::pisa::notation::Notation;
use crate::lang::pisa::script::{Goal, Operand};
use crate::lang::pisa::semantics::absence::Absence;
use crate::lang::pisa::semantics::context::Context;
use crate::lang::pisa::semantics::domains::{Dval, UNBOUND, evaltodval, mvaltoeval};
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::semantics::primitives::location;
use crate::lang::pisa::semantics::recursive::{sem, semden, semprog};
use crate::lang::pisa::semantics::snapshot::show;
use crate::lang::pisa::semantics::state::{Results, State};
use crate::lang::pisa::syntax::{Rule, Site, Syntax};
use crate::lang::{Engine, Event, MistakeSet, RunOptions, Step, Watcher};
use crate::limits::Budget;
use crate::source::Symbol;

pub struct Interpreter<'a> {
    /// The last results of each phrase, with the names that it declared, if they were asked for.
    pub kept: Vec<(Results, Vec<Symbol>)>,
    /// Whether no later phrase can tell that the machine has collected its garbage.
    pub always_collects: bool,
    cx: Context<'a>,
    is_machine: bool,
    mistakes: MistakeSet,
    notation: Notation,
    /// Whether the watcher has seen a machine's first state.
    started: bool,
}

impl<'a> Interpreter<'a> {
    /// The machine if `options` ask for it, and otherwise the reference.
    pub fn new(
        syntax: &'a Syntax,
        notation: Notation,
        options: &RunOptions,
        watcher: Option<&'a mut dyn Watcher>,
    ) -> Self {
        let is_machine = options.engine_or(Engine::Recursive) == Engine::Iterative;
        let budget = if is_machine { Budget::iterative } else { Budget::recursive };
        let cx = Context::with(syntax, budget(&options.limits), watcher);
        let (kept, always_collects, started) = Default::default();
        let mistakes = options.mistakes;
        Interpreter { kept, always_collects, cx, is_machine, mistakes, notation, started }
    }

    fn on_the_machine(
        &mut self,
        goal: Goal,
        state: State,
        progress: Progress,
    ) -> Result<(Dval, State)> {
        if self.mistakes.is_empty() && self.cx.watcher.is_none() {
            let collects = self.always_collects || !progress.is_read;
            let collection = if collects { Collection::WhenWorthwhile } else { Collection::Never };
            let mut machine = Machine::new(goal, state, collection, &mut self.cx);
            return machine.run(None).map(|()| machine.finish());
        }
        let mut watcher = self.cx.watcher.take();
        // A mistake may remember what the machine has let go of, and pictures show garbage.
        let mut machine = Machine::new(goal, state, Collection::Never, &mut self.cx);
        let painter = Painter { notation: self.notation, output: progress.output };
        if let Some(watcher) =
            watcher.as_mut().filter(|_| !std::mem::replace(&mut self.started, true))
        {
            watcher.start(&|| painter.machine(&machine, None));
        }
        let mistaken = Mistaken::new(self.mistakes);
        let mut stepper = Stepper { mistaken, watcher, painter, taken: (None, None, false) };
        let result = machine.run(Some(&mut stepper)).map(|()| machine.finish());
        self.cx.watcher = stepper.watcher;
        result
    }

    /// A store or heap that a later phrase also needs is copied, which counts as memory.
    fn owned<T: Clone>(&mut self, held: Rc<T>, bytes: impl Fn(&T) -> usize) -> Result<T> {
        if Rc::strong_count(&held) > 1 {
            self.cx.budget.reserve(bytes(&held))?;
        }
        Ok(Rc::unwrap_or_clone(held))
    }
}

impl Evaluator for Interpreter<'_> {
    type Results = Results;

    fn evaluate(&mut self, goal: Goal, from: [Results; 3], progress: Progress) -> Result<Results> {
        let [env, store, heap] = from;
        let (env, store, heap) = ({ env }.env, { store }.store, { heap }.heap);
        let store = self.owned(store, |store| store.0.bytes())?;
        let state = State { env, store, heap: self.owned(heap, |heap| heap.0.bytes())? };
        let (value, State { env, store, heap }) = match self.is_machine {
            true => self.on_the_machine(goal, state, progress)?,
            false => recursively(goal, state, &mut self.cx)?,
        };
        Ok(Results { value, env, store: Rc::new(store), heap: Rc::new(heap) })
    }

    fn bind(results: Results, name: Symbol, value: Given<Results>) -> Results {
        let value = denoted(value, &results);
        Results { env: results.env.bind(name, value), ..results }
    }

    fn applystore(results: Results, at: Given<Results>) -> Result<Results> {
        let content = results.store.applystore(location(denoted(at, &results))?);
        Ok(Results { value: evaltodval(mvaltoeval(content)), ..results })
    }

    fn show(&self, results: &Results, name: Option<Symbol>) -> String {
        let value = name.map_or_else(|| results.value.clone(), |name| results.env.applyenv(name));
        show(&value, &results.store, &results.heap)
    }

    fn take_absences(&mut self) -> Vec<Absence> {
        std::mem::take(&mut self.cx.absences.0)
    }

    fn keep(&mut self, results: &Results, names: Vec<Symbol>) -> Result<()> {
        self.kept.push((results.clone(), names));
        Ok(())
    }
}

/// A location that is given by its number is one of the store in `results`.
fn denoted((operand, computed): Given<Results>, results: &Results) -> Dval {
    match operand {
        Operand::Int(n) => Dval::Dint(n),
        Operand::Bool(b) => Dval::Dbool(b.into()),
        Operand::Unbound => UNBOUND,
        Operand::Location(number) => {
            let found = results.store.0.iter().find(|&(_, shown, _)| shown as i64 == number);
            Dval::Dloc(found.map(|(l, ..)| l).unwrap_or_default())
        }
        Operand::Computed(_) => computed.unwrap_or_default().value,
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

/// Makes the mistakes, and tells the watcher of each step.
struct Stepper<'a, 'w> {
    mistaken: Mistaken,
    watcher: Option<&'w mut dyn Watcher>,
    painter: Painter<'a>,
    /// What the present step takes, where that is, and whether the step returns from a call.
    taken: (Option<Labeled>, Option<Site>, bool),
}

impl Observer for Stepper<'_, '_> {
    fn before(&mut self, machine: &mut Machine) -> Result<Option<Rule>> {
        let (construct, label) = (machine.next(), machine.stacks.toplabel());
        let site = construct.map_or(label.site(), |construct| construct.site(machine.syntax));
        self.taken = (construct, site, construct.is_none() && label.is_call());
        self.mistaken.before(machine)
    }

    fn after(&mut self, machine: &mut Machine, rule: Rule) {
        self.mistaken.after(machine, rule);
        let Some(watcher) = &mut self.watcher else { return };
        let (construct, site, returns) = self.taken;
        let event = if returns { Event::Return } else { event(rule) };
        let step =
            Step { rule: rule as usize, span: site.map(|it| it.span(machine.syntax)), event };
        watcher.step(step, &|| self.painter.machine(machine, construct.zip(Some(rule))));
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
