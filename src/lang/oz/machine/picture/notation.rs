//! The state on a few lines, as the lecture writes it: `([(s, E), …], σ)`.

use super::{AS_BELOW, Painter};
use crate::lang::oz::domains::{Address, Value};
use crate::lang::oz::kernel::Ident;
use crate::lang::oz::machine::threads::Thread;

/// The entries of a stack that the notation writes out.
const NOTATED_ENTRIES: usize = 6;

impl Painter<'_> {
    pub(super) fn notation(&self, variables: &[Address]) -> String {
        let (thread, mut named) = (&self.machine.thread, Vec::new());
        let stacks = match &self.others()[..] {
            [] => self.notated_stack(thread, &mut named),
            others => {
                let running = (!thread.stack.is_empty()).then_some(thread);
                let stacks = running
                    .into_iter()
                    .chain(others.iter().copied())
                    .map(|each| self.notated_stack(each, &mut named));
                format!("{{{}}}", listed(stacks, 4, ",\n  "))
            }
        };
        let bindings = variables.iter().map(|&address| {
            let (name, value) = (self.name(address).unwrap_or_default(), self.content(address));
            match (value, self.closure(value)) {
                (_, Some((text, contextual))) => {
                    format!("{name} = ({text}, {})", self.notated(&contextual))
                }
                (Value::Unbound(_), _) => name,
                (Value::Cell(at), _) => {
                    format!("{name} = cell({})", self.reference(self.machine.world.store[at]))
                }
                _ => format!("{name} = {}", self.reference(value)),
            }
        });
        let earlier = (self.labels.newest_first().len() > variables.len()).then(|| "…".to_owned());
        let store = set(earlier.into_iter().chain(bindings));
        format!("({stacks},\n {store}){}", self.definitions(named))
    }

    /// `named` gets the number of each environment that is written as a name.
    fn notated_stack(&self, thread: &Thread, named: &mut Vec<usize>) -> String {
        let all = self.pairs(thread);
        let written = &all[..all.len().min(NOTATED_ENTRIES + 1)];
        let pairs = written.iter().enumerate().map(|(index, (_, entry))| {
            if self.labels.notation.names_environments && !self.in_library(*entry) {
                let number = named.push_mut(self.environment_number(thread, *entry));
                return format!("({}, E{number})", self.statement(*entry));
            }
            let own =
                self.own_environment(thread, &written[index..written.len().min(NOTATED_ENTRIES)]);
            format!(
                "({}, {})",
                self.statement(*entry),
                own.map_or(AS_BELOW.to_owned(), |own| self.notated(&own))
            )
        });
        format!("[{}]", listed(pairs, NOTATED_ENTRIES, ",\n  "))
    }

    pub(super) fn notated(&self, environment: &[(Ident, Value)]) -> String {
        set(environment.iter().map(|&(ident, value)| {
            format!("{} → {}", self.spellings.get(ident), self.reference(value))
        }))
    }
}

fn listed(mut items: impl Iterator<Item = String>, most: usize, gap: &str) -> String {
    let mut first: Vec<String> = items.by_ref().take(most).collect();
    first.extend(items.next().map(|_| "…".to_owned()));
    first.join(gap)
}

fn set(members: impl Iterator<Item = String>) -> String {
    match listed(members, usize::MAX, ", ") {
        none if none.is_empty() => "∅".to_owned(),
        some => format!("{{{some}}}"),
    }
}
