//! Environments by name, as worked solutions write them: `E1 = E0 + {X → x}`.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::{Environment, Painter};
use crate::lang::Panel;
use crate::lang::oz::domains::Value;
use crate::lang::oz::kernel::Ident;
use crate::lang::oz::machine::Entry;
use crate::lang::oz::machine::threads::Thread;

/// A state defines at most this many environments, the newest of those that it needs.
const MOST_DEFINITIONS: usize = 12;

/// The environments so far, in the order of their numbers.
#[derive(Default)]
pub struct Environments(IndexMap<String, Definition>);

struct Definition {
    /// The environment that this one extends.
    base: Option<usize>,
    added: Environment,
}

impl Environments {
    /// The bindings come outermost first, with those that are hidden.
    fn number(&mut self, bindings: &[(Ident, Value)]) -> usize {
        let key = |length: usize| format!("{:?}", &bindings[..length]);
        if let Some(number) = self.0.get_index_of(&key(bindings.len())) {
            return number;
        }
        let longest =
            (0..bindings.len()).rev().find_map(|n| Some((self.0.get_index_of(&key(n))?, n)));
        let added = bindings[longest.map_or(0, |(_, length)| length)..].to_vec();
        let definition = Definition { base: longest.map(|(number, _)| number), added };
        self.0.insert_full(key(bindings.len()), definition).0
    }
}

impl Painter<'_> {
    pub(in crate::lang::oz::machine) fn environment_number(
        &self,
        thread: &Thread,
        entry: Entry,
    ) -> usize {
        if self.in_library(entry) {
            return 0;
        }
        let kernel = self.machine.kernel;
        let innermost = thread.environment(entry, self.machine.code).take(Panel::MOST);
        let mut bindings: Environment =
            innermost.filter(|it| self.labels.shows(it.0, kernel)).collect();
        bindings.reverse();
        bindings.sort_by_key(|(ident, _)| !kernel.is_library(*ident));
        self.labels.environments.borrow_mut().number(&bindings)
    }

    /// A line for each of these environments, and for each that they extend.
    pub(super) fn definitions(&self, numbers: Vec<usize>) -> String {
        let environments = &self.labels.environments.borrow().0;
        let bases =
            |number| std::iter::successors(Some(number), |&it: &usize| environments[it].base);
        let needed: BTreeSet<usize> = numbers.into_iter().flat_map(bases).collect();
        let lines =
            needed.iter().skip(needed.len().saturating_sub(MOST_DEFINITIONS)).map(|&number| {
                let Definition { base, added } = &environments[number];
                let base = base.map_or(String::new(), |base| format!("E{base} + "));
                format!("\nE{number} = {base}{}", self.notated(added))
            });
        lines.collect()
    }
}
