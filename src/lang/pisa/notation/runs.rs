//! A script as separate runs that each start from nothing, which is what printers can spell.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::lang::pisa::script::{Goal, Operand, Operation, Prints, Script, Slot, Statement, Step};
use crate::lang::pisa::syntax::Syntax;
use crate::limits::{Exceeded, Limits};
use crate::source::{Diagnostic, Symbol};
use crate::tree::Tree;

/// The memory that printing one construct takes, as a tree, as a layout and as text.
const BYTES_A_CONSTRUCT: usize = 512;

#[derive(Clone, Copy)]
pub enum Action {
    Step(Step),
    /// A name that `bind` gives an integer.
    Int(Symbol, i64),
    Bool(Symbol, bool),
}

/// A run for each result that no later statement builds on, with all that led to it.
pub fn separate_runs(
    script: &Script,
    syntax: &Syntax,
    limits: &Limits,
) -> Result<Vec<Vec<Action>>, Diagnostic> {
    if let Some(error) = script.first_error() {
        return Err(error.clone());
    }
    let history = History::of(script);
    let statements = || {
        script.statements().filter(|statement| {
            history.statement(statement.into).is_some_and(|own| own.into == statement.into)
        })
    };
    let built_on: FxHashSet<Slot> = statements()
        .flat_map(|statement| statement.operation.reads())
        .map(|slot| history.origin(slot))
        .collect();
    let mut printed = FxHashSet::default();
    let mut size = 0usize;
    let mut runs = Vec::new();
    for last in statements().filter(|statement| !built_on.contains(&statement.into)) {
        let mut run = Vec::new();
        for statement in history.leading_to(last)? {
            if !matches!(statement.prints, Prints::Nothing) && !printed.insert(statement.into) {
                return Err(no_spelling(statement, "two later phrases go on from its store"));
            }
            size += statement.operation.goal().map_or(1, |goal| 1 + goal.unfolded_size(syntax));
            if size > limits.memory_bytes / BYTES_A_CONSTRUCT {
                return Err(
                    Diagnostic::from(Exceeded::Memory(limits.memory_bytes)).at(statement.span)
                );
            }
            run.push(action(statement)?);
        }
        runs.push(run);
    }
    Ok(runs)
}

pub fn no_spelling(statement: &Statement, why: &str) -> Diagnostic {
    Diagnostic::syntax(statement.span, format!("the readable notation cannot say this: {why}"))
        .hint("there, each step goes on from the environment and store that the step before left")
}

fn action(statement: &Statement) -> Result<Action, Diagnostic> {
    match statement.operation {
        Operation::Evaluate { goal, .. } => Ok(Action::Step((goal, statement.prints))),
        Operation::Bind { name, value: Operand::Int(n), .. } => Ok(Action::Int(name, n)),
        Operation::Bind { name, value: Operand::Bool(b), .. } => Ok(Action::Bool(name, b)),
        Operation::Bind { .. } => {
            Err(no_spelling(statement, "it binds a value that is no literal"))
        }
        Operation::Applystore { .. } | Operation::Either(..) => {
            Err(no_spelling(statement, "it names a location by number"))
        }
    }
}

/// For each slot, the statement whose results it holds if nothing fails.
struct History<'a>(FxHashMap<Slot, &'a Statement>);

impl<'a> History<'a> {
    fn of(script: &'a Script) -> Self {
        let mut history = History(FxHashMap::default());
        for statement in script.statements() {
            let origin = if let Operation::Either(new, _) = statement.operation {
                history.statement(new)
            } else {
                Some(statement)
            };
            history.0.extend(origin.map(|origin| (statement.into, origin)));
        }
        history
    }

    fn statement(&self, slot: Slot) -> Option<&'a Statement> {
        self.0.get(&slot).copied()
    }

    fn origin(&self, slot: Slot) -> Slot {
        self.statement(slot).map_or(Slot::EMPTY, |statement| statement.into)
    }

    /// The statements that `last` builds on, in order, if each goes on from the one before.
    fn leading_to(&self, last: &'a Statement) -> Result<Vec<&'a Statement>, Diagnostic> {
        let newest_input = |statement: &&Statement| {
            statement
                .operation
                .reads()
                .filter_map(|slot| self.statement(slot))
                .max_by_key(|input| input.into.0)
        };
        let mut chain: Vec<_> = std::iter::successors(Some(last), newest_input).collect();
        chain.reverse();
        // Where the environment and the store last changed: results from then on are current.
        let (mut env_from, mut store_from) = (0, 0);
        let mut places = FxHashMap::from_iter([(Slot::EMPTY, 0)]);
        for (at, statement) in (1..).zip(&chain) {
            let is_current =
                |slot, from| places.get(&self.origin(slot)).is_some_and(|&place| place >= from);
            let (fits, binds, runs) = match statement.operation {
                Operation::Evaluate { goal, env, store, heap } => {
                    let fits = is_current(env, env_from)
                        && is_current(store, store_from)
                        && is_current(heap, store_from);
                    let (binds, runs) = changes(goal);
                    (fits, binds, runs)
                }
                Operation::Bind { env, .. } => (is_current(env, env_from), true, false),
                Operation::Applystore { .. } | Operation::Either(..) => (true, false, false),
            };
            if !fits {
                return Err(no_spelling(
                    statement,
                    "its environment and store come from different runs",
                ));
            }
            (env_from, store_from) =
                (if binds { at } else { env_from }, if runs { at } else { store_from });
            places.insert(statement.into, at);
        }
        Ok(chain)
    }
}

/// Whether a goal can change the environment, and whether it can change the store and heap.
fn changes(goal: Goal) -> (bool, bool) {
    match goal {
        Goal::Sem(_) | Goal::Semden(_) => (false, true),
        Goal::Semprog(prog) => {
            let (plain, main) = (!prog.main.plain.is_empty(), prog.main);
            (
                plain || !main.recursive.is_empty() || !prog.classes.is_empty(),
                plain || !main.commands.is_empty(),
            )
        }
    }
}

/// How many more constructs a printer may spell out; the rest become an ellipsis.
pub struct Allowance(Cell<usize>);

impl Allowance {
    pub fn of(constructs: usize) -> Self {
        Allowance(Cell::new(constructs))
    }

    pub fn spend(&self, spell: impl FnOnce() -> Tree) -> Tree {
        let Some(left) = self.0.get().checked_sub(1) else { return Tree::text("…") };
        self.0.set(left);
        spell()
    }

    /// A tree for each item, as far as the allowance goes.
    pub fn each<T: Copy>(&self, items: &[T], spell: impl Fn(T) -> Tree) -> Vec<Tree> {
        items.iter().take(self.0.get().saturating_add(1)).map(|&item| spell(item)).collect()
    }
}
