//! Telling a watcher about each step, and naming the store's variables for it.

use std::cell::{OnceCell, RefCell};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::code::Code;
use super::picture::{Environments, Painter};
use super::threads::Status;
use super::{Entry, Machine, Settings, State};
use crate::lang::oz::domains::{Address, Value};
use crate::lang::oz::kernel::{Ident, Kernel, Origin, Spellings, Statement};
use crate::lang::oz::rules::Rule;
use crate::lang::{Event, Notation, Panel, Picture, Step, Watcher};

/// The variables that have been seen under some identifier, oldest first.
#[derive(Default)]
pub struct Labels {
    /// Each with that identifier, and how many before it were named after the same origin.
    seen: IndexMap<Address, (Origin, usize), FxBuildHasher>,
    counts: FxHashMap<Origin, usize>,
    pub(super) notation: Notation,
    pub(super) environments: RefCell<Environments>,
}

impl Labels {
    /// The library's identifiers are shown only on request, and only those that the program wrote.
    pub(super) fn shows(&self, ident: Ident, kernel: &Kernel) -> bool {
        match kernel[ident].origin {
            Origin::Library(name) => {
                self.notation.shows_library && kernel.library_names.contains(&name)
            }
            Origin::Written(_) | Origin::Fresh(_) => true,
        }
    }

    fn add(&mut self, value: Value, ident: Ident, kernel: &Kernel) {
        let (Value::Variable(address), true) = (value, self.shows(ident, kernel)) else { return };
        self.seen.entry(address).or_insert_with(|| {
            let count = self.counts.entry(kernel[ident].origin).or_default();
            // The variable of a fresh `T` must not be named like that of the program's `T1`.
            while let Origin::Fresh(stem) = kernel[ident].origin
                && kernel.tables.symbols.find(&format!("{stem}{}", *count + 1)).is_some()
            {
                *count += 1;
            }
            (kernel[ident].origin, std::mem::replace(count, *count + 1))
        });
    }

    /// `x`, `x'`, `x''`, `x_4` for the variables of an `X`; `t1`, `t2` for the translation's.
    pub(super) fn name(&self, address: Address, kernel: &Kernel) -> Option<String> {
        Some(match *self.seen.get(&address)? {
            (Origin::Fresh(stem), earlier) => format!("{}{}", stem.to_lowercase(), earlier + 1),
            (Origin::Written(name) | Origin::Library(name), earlier) => {
                let name = kernel.tables.symbols.name(name).to_lowercase();
                if earlier < 3 {
                    name + &"'".repeat(earlier)
                } else {
                    format!("{name}_{}", earlier + 1)
                }
            }
        })
    }

    pub(super) fn age(&self, address: Address) -> Option<usize> {
        self.seen.get_index_of(&address)
    }

    pub(super) fn newest_first(&self) -> impl ExactSizeIterator<Item = Address> {
        self.seen.keys().rev().copied()
    }

    /// Names the variables of what earlier phrases have declared.
    fn of_globals(machine: &mut Machine, notation: Notation) -> Self {
        let mut labels = Labels { notation, ..Labels::default() };
        let world = &mut machine.world;
        let mut globals: Vec<_> = world.globals.iter_mut().collect();
        globals.sort_unstable_by_key(|(ident, _)| **ident);
        for (ident, value) in globals {
            // The collector keeps no bound variable.
            if !matches!(value, Value::Variable(_)) {
                *value = Value::Variable(world.store.push(*value));
            }
            labels.add(*value, *ident, machine.kernel);
        }
        labels
    }
}

pub struct Observer<'a> {
    watcher: &'a mut dyn Watcher,
    has_started: bool,
    /// What the step under way calls, if it is a call.
    called: Option<Value>,
    labels: Labels,
    /// Only a watcher that asks for pictures needs these.
    spellings: OnceCell<Spellings>,
}

impl<'a> Observer<'a> {
    pub(super) fn new(watcher: &'a mut dyn Watcher, machine: &mut Machine) -> Self {
        Observer {
            labels: Labels::of_globals(machine, watcher.notation()),
            watcher,
            has_started: false,
            called: None,
            spellings: OnceCell::new(),
        }
    }

    pub(super) fn before_step(&mut self, machine: &Machine) {
        self.called = machine.thread.stack.last().and_then(|top| {
            match machine.code.at(top.statement).statement {
                Statement::Call(x, _) => {
                    Some(machine.world.store.deref(machine.thread.slots[(top.base + x) as usize]))
                }
                _ => None,
            }
        });
        self.name_environment(machine);
        if !std::mem::replace(&mut self.has_started, true) {
            self.watcher.start(&|| painter(machine, &self.labels, &self.spellings).picture(None));
        }
    }

    /// `instead` is the rule that applied, if that is not the statement's own.
    pub(super) fn after_step(&mut self, machine: &Machine, done: Entry, instead: Option<Rule>) {
        let (kernel, thread) = (machine.kernel, &machine.thread);
        let top = thread.stack.last().copied();
        let in_library = |entry: Entry| kernel.span(entry.statement).is_none();
        if in_library(done) && top.is_some_and(in_library) && thread.is_runnable() {
            return;
        }
        let has_entered = instead.is_none()
            && matches!(self.called, Some(Value::Procedure(..) | Value::Chunk(..)));
        let rule = match instead.unwrap_or(Rule::of(&kernel[done.statement])) {
            Rule::Suspend => Rule::Suspend,
            _ if in_library(done) => Rule::Library,
            Rule::Call if !has_entered => Rule::Primitive,
            own => own,
        };
        if let Some(top) = top.filter(|&top| !in_library(top)) {
            self.label_new(machine, top, rule);
        }
        self.name_environment(machine);
        let event = match rule {
            _ if has_entered => Event::Call,
            _ if rule.binds() => Event::Assignment,
            Rule::Primitive if self.called.is_some_and(changes_cell) => Event::Assignment,
            Rule::Thread => Event::Instantiation,
            _ => Event::Other,
        };
        let step = Step { rule: rule as usize, span: kernel.span(done.site(kernel).cause), event };
        self.watcher.step(step, &|| {
            let painter = painter(machine, &self.labels, &self.spellings);
            painter.picture(remark(&painter, machine, done, rule))
        });
    }

    /// An environment gets its number when it is made, whether or not that step is drawn.
    fn name_environment(&self, machine: &Machine) {
        if let (true, Some(&top)) =
            (self.labels.notation.names_environments, machine.thread.stack.last())
        {
            painter(machine, &self.labels, &self.spellings)
                .environment_number(&machine.thread, top);
        }
    }

    /// Names the variables that have just come into the program's own scope.
    fn label_new(&mut self, machine: &Machine, top: Entry, rule: Rule) {
        if matches!(
            rule,
            Rule::Local | Rule::Declare | Rule::Case | Rule::Call | Rule::Library | Rule::Raise
        ) {
            let innermost: Vec<_> =
                machine.thread.environment(top, machine.code).take(Panel::MOST).collect();
            for (ident, value) in innermost.into_iter().rev() {
                self.labels.add(value, ident, machine.kernel);
            }
        }
    }
}

const ASSIGNMENTS: [&str; 6] =
    ["Assign", "Exchange", "Put", "Dictionary.put", "field.assign", "field.exchange"];

fn changes_cell(procedure: Value) -> bool {
    matches!(procedure, Value::Primitive(primitive) if ASSIGNMENTS.contains(&primitive.get().name))
}

fn painter<'a>(
    machine: &'a Machine,
    labels: &'a Labels,
    spellings: &'a OnceCell<Spellings>,
) -> Painter<'a> {
    Painter {
        machine,
        labels,
        spellings: spellings.get_or_init(|| Spellings::of(machine.kernel)),
        declared: None,
    }
}

fn remark(painter: &Painter, machine: &Machine, done: Entry, rule: Rule) -> Option<String> {
    let next = machine.thread.stack.last().map(|top| top.statement);
    Some(match (rule, &machine.kernel[done.statement], machine.thread.status) {
        (Rule::Suspend, _, Status::Suspended { on, .. }) => {
            format!("Thread {} waits for {}.", machine.thread.number, painter.reference(on))
        }
        (_, _, Status::Asleep(time)) => {
            format!("Thread {} sleeps for {time} ms.", machine.thread.number)
        }
        (Rule::If, Statement::If(_, then, _), _) => {
            format!("The condition is {}.", next == Some(*then))
        }
        (Rule::Case, Statement::Case(_, _, then, _), _) if next == Some(*then) => {
            "The pattern matches.".to_owned()
        }
        (Rule::Case, ..) => "The pattern does not match, so the `else` branch is next.".to_owned(),
        (Rule::Raise, ..) if next.is_some() => {
            let exception = machine.world.raised.as_ref()?.exception;
            format!("The exception {} is caught.", machine.world.store.brief(exception))
        }
        _ => return None,
    })
}

impl State {
    /// The state between two phrases of a session, with these identifiers in scope.
    pub fn picture(&self, kernel: &Kernel, declared: &[Ident]) -> Picture {
        let code = Code::of(kernel);
        let mut machine = Machine::new(kernel, &code, self.clone(), Settings::default(), true);
        let (labels, spellings) =
            (Labels::of_globals(&mut machine, Notation::default()), OnceCell::new());
        Painter { declared: Some(declared), ..painter(&machine, &labels, &spellings) }.picture(None)
    }
}
