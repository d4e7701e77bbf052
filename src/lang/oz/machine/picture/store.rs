//! The store's panel: which variables to draw, what they hold, and which are garbage.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::{Environment, Painter};
use crate::lang::oz::domains::{Address, Value};
use crate::lang::oz::kernel::Printer;
use crate::lang::oz::machine::Machine;
use crate::lang::oz::world::Line;
use crate::lang::{Item, Panel, Role, Row, Shape};

/// With more than this to look through, nothing is marked as garbage.
const MOST_REACHED: usize = 4_000;

impl Painter<'_> {
    /// The variables to draw, oldest first: those in scope, and as many of the newest as fit.
    pub(super) fn variables(&self, environment: &Environment) -> Vec<Address> {
        let in_scope = environment.iter().filter_map(|(_, value)| match value {
            Value::Variable(address) => self.labels.age(*address).map(|_| *address),
            _ => None,
        });
        let mut chosen = IndexSet::new();
        for address in in_scope.chain(self.labels.newest_first()) {
            if chosen.len() == Panel::MOST {
                break;
            }
            chosen.insert(address);
        }
        chosen.sort_by_key(|&address| self.labels.age(address));
        chosen.into_iter().collect()
    }

    pub(super) fn closure(&self, value: Value) -> Option<(String, Environment)> {
        let (kernel, store) = (self.machine.kernel, &self.machine.world.store);
        let Value::Procedure(code, _) = value else { return None };
        kernel.span(kernel[code].body)?;
        let contextual = kernel[code].free.iter().copied().zip(store.parts(value).iter().copied());
        Some((
            Printer::new(kernel, self.spellings)
                .procedure_excerpt(code, self.labels.notation.statement_width),
            self.shown(contextual.rev()),
        ))
    }

    /// What a variable is bound to, seen through any variables that have no name.
    pub(super) fn content(&self, address: Address) -> Value {
        let store = &self.machine.world.store;
        let mut value = store[address];
        while let Value::Variable(next) = value
            && self.labels.age(next).is_none()
        {
            value = store[next];
        }
        value
    }

    pub(super) fn store_panel(&self, variables: &[Address]) -> Panel {
        let (store, reachable) = (&self.machine.world.store, self.reachable());
        let items = variables.iter().map(|&address| {
            let value = self.content(address);
            let rows = match (value, self.closure(value)) {
                (_, Some((text, contextual))) => {
                    [vec![Row::new("", text)], self.rows(&contextual, variables)].concat()
                }
                (Value::Unbound(_), _) => vec![Row::new("", "unbound")],
                (Value::Cell(content), _) => vec![self.row("cell", store[content], variables)],
                (Value::Port(end), _) => vec![self.row("port", store[end], variables)],
                _ => vec![self.row("", value, variables)],
            };
            let garbage = reachable.as_ref().is_some_and(|reachable| !reachable.contains(&address));
            Item {
                garbage,
                ..Item::new(format!("v{address}"), self.name(address).unwrap_or_default(), rows)
            }
        });
        let omitted = self.labels.newest_first().len() - variables.len();
        Panel {
            title: "Store",
            role: Role::Store,
            shape: Shape::Boxes,
            items: items.collect(),
            omitted,
        }
    }

    /// The variables that some environment or the browser can reach, unless there are too many.
    fn reachable(&self) -> Option<FxHashSet<Address>> {
        let Machine { world, threads, thread, code, .. } = self.machine;
        let in_frames = threads
            .iter()
            .chain([thread])
            .flat_map(|thread| thread.in_scope(code))
            .map(|(_, value)| value);
        let browsed = world.lines.iter().map(|line| match line {
            Line::Browsed(value) => *value,
            Line::Written(_) => Value::UNIT,
        });
        let roots = world.globals.values().copied().chain(in_frames).chain(browsed);
        let mut waiting: Vec<Value> = roots.take(MOST_REACHED + 1).collect();
        let mut reached = FxHashSet::default();
        for _ in 0..MOST_REACHED {
            match waiting.pop() {
                None => return Some(reached),
                Some(Value::Variable(address) | Value::View(address))
                    if reached.insert(address) =>
                {
                    waiting.push(world.store[address])
                }
                Some(
                    whole @ (Value::Record(_, at)
                    | Value::Procedure(_, at)
                    | Value::Cell(at)
                    | Value::Chunk(_, at)
                    | Value::Failed(at)
                    | Value::Port(at)),
                ) if reached.insert(at) => {
                    waiting.extend(world.store.parts(whole).iter().take(MOST_REACHED));
                }
                Some(_) => {}
            }
            if waiting.len() > MOST_REACHED {
                break;
            }
        }
        None
    }
}
