//! The machine's state as panels.

mod environments;
mod notation;
mod store;

use rustc_hash::FxHashSet;

pub use environments::Environments;

use super::observer::Labels;
use super::threads::{Status, Thread};
use super::{Entry, Machine};
use crate::lang::oz::domains::{Address, Value};
use crate::lang::oz::kernel::{Ident, Printer, Spellings};
use crate::lang::oz::world::Line;
use crate::lang::{Item, Panel, Picture, Role, Row, Shape};
use crate::source::abridged;

const OUTPUT_LINES: usize = 12;
/// An environment of up to so many identifiers is written out each time.
const SHORT_ENVIRONMENT: usize = 4;
const AS_BELOW: &str = "E as below";

/// With its call's depth, and its height within that call.
type Pair = ((usize, usize), Entry);
type Environment = Vec<(Ident, Value)>;

pub struct Painter<'a> {
    pub(super) machine: &'a Machine<'a>,
    pub labels: &'a Labels,
    pub spellings: &'a Spellings,
    /// The identifiers in scope when no thread is running.
    pub declared: Option<&'a [Ident]>,
}

impl Painter<'_> {
    pub fn picture(&self, remark: Option<String>) -> Picture {
        let machine = self.machine;
        let environment = match (machine.thread.stack.last(), self.declared) {
            (Some(&top), _) => self.environment(&machine.thread, top),
            (None, Some(declared)) => self.shown(
                declared.iter().rev().filter_map(|x| Some((*x, *machine.world.globals.get(x)?))),
            ),
            (None, None) => Vec::new(),
        };
        let variables = self.variables(&environment);
        let items = vec![Item::new("E", "E", self.rows(&environment, &variables))];
        Picture {
            panels: vec![
                self.stack_panel(),
                Panel {
                    title: "Environment",
                    role: Role::Environment,
                    shape: Shape::Boxes,
                    items,
                    omitted: 0,
                },
                self.store_panel(&variables),
                self.threads_panel(),
            ],
            notation: Some(self.notation(&variables)),
            remark,
            output: self.output(),
        }
    }

    fn name(&self, address: Address) -> Option<String> {
        self.labels.name(address, self.machine.kernel)
    }

    /// A variable's name, or else the value.
    pub fn reference(&self, value: Value) -> String {
        self.machine.world.store.brief_with(value, &|address| self.name(address))
    }

    /// The name of the variable that a value is, or is the same as.
    fn target(&self, mut value: Value, variables: &[Address]) -> Option<String> {
        while let Value::Variable(address) = value {
            if self.labels.age(address).is_some() {
                return variables.contains(&address).then(|| format!("v{address}"));
            }
            value = self.machine.world.store[address];
        }
        None
    }

    fn row(&self, name: impl Into<String>, value: Value, variables: &[Address]) -> Row {
        Row { target: self.target(value, variables), ..Row::new(name, self.reference(value)) }
    }

    fn rows(&self, environment: &Environment, variables: &[Address]) -> Vec<Row> {
        environment
            .iter()
            .map(|&(ident, value)| self.row(self.spellings.get(ident), value, variables))
            .collect()
    }

    /// Of bindings that come innermost first, those that are not hidden, outermost first.
    fn shown(&self, bindings: impl Iterator<Item = (Ident, Value)>) -> Environment {
        let mut spelled = FxHashSet::default();
        let own = bindings
            .take(Panel::MOST)
            .filter(|(ident, _)| self.labels.shows(*ident, self.machine.kernel));
        let mut shown: Environment =
            own.filter(|(ident, _)| spelled.insert(self.spellings.get(*ident))).collect();
        shown.reverse();
        shown
    }

    fn in_library(&self, entry: Entry) -> bool {
        self.machine.kernel.span(entry.statement).is_none()
    }

    fn environment(&self, thread: &Thread, entry: Entry) -> Environment {
        self.shown(
            thread.environment(entry, self.machine.code).take_while(|_| !self.in_library(entry)),
        )
    }

    fn statement(&self, entry: Entry) -> String {
        let kernel = self.machine.kernel;
        let text = Printer::new(kernel, self.spellings)
            .excerpt(entry.site(kernel).cause, self.labels.notation.statement_width);
        if self.in_library(entry) { format!("the library's work for {text}") } else { text }
    }

    /// The topmost pairs, top first.
    /// The library's work for one call of the program's counts as one pair.
    fn pairs(&self, thread: &Thread) -> Vec<Pair> {
        let mut pairs: Vec<Pair> = Vec::new();
        for (depth, &entry) in thread.stack.iter().enumerate().rev().take(Panel::MOST) {
            let pending: Vec<_> =
                self.machine.code.pending(entry.statement).take(Panel::MOST).collect();
            let heights = (0..pending.len()).rev();
            pairs
                .extend(heights.zip(pending).map(|(height, id)| ((depth, height), entry.with(id))));
        }
        pairs.dedup_by(|(_, below), (_, above)| self.in_library(*below) && self.in_library(*above));
        pairs
    }

    /// The environment of the first pair, unless it is long and the second pair has it too.
    fn own_environment(&self, thread: &Thread, pairs: &[Pair]) -> Option<Environment> {
        let mut environments = pairs.iter().map(|(_, entry)| self.environment(thread, *entry));
        let own = environments.next()?;
        (own.len() <= SHORT_ENVIRONMENT || environments.next().as_ref() != Some(&own))
            .then_some(own)
    }

    fn stack_panel(&self) -> Panel {
        let thread = &self.machine.thread;
        let pairs = self.pairs(thread);
        let mut panel = Panel::newest("Stack", Role::Control, Shape::Stack, pairs.len(), |index| {
            let from_here = &pairs[pairs.len() - 1 - index..];
            let ((depth, height), entry) = from_here[0];
            let rows = match self.own_environment(thread, from_here) {
                Some(environment) => self.rows(&environment, &[]),
                None => vec![Row::new("", AS_BELOW)],
            };
            Item::new(format!("t{}s{depth}.{height}", thread.number), self.statement(entry), rows)
        });
        panel.omitted += thread.stack.len().saturating_sub(Panel::MOST);
        panel
    }

    /// The threads that are not running, oldest first.
    fn others(&self) -> Vec<&Thread> {
        let mut others: Vec<_> = self.machine.threads.iter().take(Panel::MOST).collect();
        others.sort_by_key(|thread| thread.number);
        others
    }

    fn threads_panel(&self) -> Panel {
        let (machine, running) = (self.machine, &self.machine.thread);
        let mut threads = self.others();
        let omitted = machine.threads.all.len().saturating_sub(Panel::MOST + 1);
        threads.extend((running.number > 0).then_some(running));
        threads.sort_by_key(|thread| thread.number);
        let items = threads.into_iter().map(|thread| {
            let state = match thread.status {
                Status::Suspended { on, .. } => format!("suspended on {}", self.reference(on)),
                Status::Asleep(_) => "asleep".to_owned(),
                Status::Runnable if thread.stack.is_empty() => "terminated".to_owned(),
                Status::Runnable if thread.number == running.number => "running".to_owned(),
                Status::Runnable => "runnable".to_owned(),
            };
            let next = thread.stack.last().filter(|_| thread.number != running.number);
            let next = next.map(|&top| Row::new("next", abridged(&self.statement(top), 40)));
            let rows = std::iter::once(Row::new("", state)).chain(next).collect();
            Item::new(format!("t{}", thread.number), format!("thread {}", thread.number), rows)
        });
        Panel {
            title: "Threads",
            role: Role::Control,
            shape: Shape::Boxes,
            items: items.collect(),
            omitted,
        }
    }

    fn output(&self) -> Vec<String> {
        let world = &self.machine.world;
        let last = world.lines[world.lines.len().saturating_sub(OUTPUT_LINES)..].iter();
        last.map(|line| match line {
            Line::Written(text) => text[..text.floor_char_boundary(200)].to_owned(),
            Line::Browsed(value) => world.store.brief(*value),
        })
        .collect()
    }
}
