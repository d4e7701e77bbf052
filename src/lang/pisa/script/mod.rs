//! What a file asks for, in either notation: phrases that call the semantic functions, and hand
//! the environments, stores and heaps that they give on to later ones.

mod threading;

use super::syntax::{Block, Exp, Id, List, Prog, Syntax};
use crate::source::{Diagnostic, Span, Symbol};

/// One call of an evaluator. Declarations, commands and classes alone are each a program with
/// its other parts empty.
#[derive(Clone, Copy, Debug)]
pub enum Goal {
    Sem(Id<Exp>),
    Semden(Id<Exp>),
    Semprog(Prog),
}

#[derive(Clone, Copy, Debug)]
pub enum Prints {
    Nothing,
    Value,
    /// `name = value` for each of these.
    Names(List<Symbol>),
}

/// A goal among others that each start from the state that the one before left.
pub type Step = (Goal, Prints);

/// Where a statement leaves its value, environment, store and heap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Slot(pub usize);

impl Slot {
    /// Always holds an empty environment, store and heap.
    pub const EMPTY: Slot = Slot(0);
}

/// A value that a script names without computing it, or the value in a slot.
#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Int(i64),
    Bool(bool),
    Unbound,
    /// The location that is shown by this number.
    Location(i64),
    Computed(Slot),
}

#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Evaluate {
        goal: Goal,
        env: Slot,
        store: Slot,
        heap: Slot,
    },
    Bind {
        env: Slot,
        name: Symbol,
        value: Operand,
    },
    Applystore {
        store: Slot,
        location: Operand,
    },
    /// The first slot's results, or the second's if the first's phrase failed: a name bound again.
    Either(Slot, Slot),
}

#[derive(Clone, Copy, Debug)]
pub struct Statement {
    pub operation: Operation,
    pub into: Slot,
    pub prints: Prints,
    pub span: Span,
}

/// Statements that stop at the first failure; or why the phrase could not be read.
pub type Phrase = Result<Vec<Statement>, Diagnostic>;

#[derive(Clone, Debug, Default)]
pub struct Script {
    pub phrases: Vec<Phrase>,
    /// Remarks on the reading of the file.
    pub notes: Vec<Diagnostic>,
    /// Where a bare term takes its environment, store and heap from.
    pub ambient: Slot,
    pub last_slot: Slot,
}

impl Goal {
    pub fn block(main: Block) -> Goal {
        Goal::Semprog(Prog { classes: List::EMPTY, main })
    }

    /// The goal, with what it prints when it stands alone.
    pub fn printing(self, syntax: &mut Syntax) -> Step {
        match self {
            Goal::Sem(_) | Goal::Semden(_) => (self, Prints::Value),
            Goal::Semprog(_) => (self, syntax.declared_by([self])),
        }
    }

    /// The names that its main block declares.
    pub fn declared_names(self, syntax: &Syntax) -> Vec<Symbol> {
        let Goal::Semprog(Prog { main, .. }) = self else { return Vec::new() };
        syntax[main.plain].iter().chain(&syntax[main.recursive]).map(|&(name, _)| name).collect()
    }

    /// The number of constructs in it, with each shared part counted at every use.
    pub fn unfolded_size(self, syntax: &Syntax) -> usize {
        let extent = match self {
            Goal::Sem(e) | Goal::Semden(e) => syntax.extent(&[e]),
            Goal::Semprog(prog) => syntax.prog_extent(prog),
        };
        extent.size as usize
    }
}

impl Syntax {
    /// The names in the goals' plain declarations, in order of first appearance.
    pub(crate) fn plain_names(&self, goals: impl IntoIterator<Item = Goal>) -> Vec<Symbol> {
        let declarations = goals.into_iter().flat_map(|goal| match goal {
            Goal::Semprog(prog) => &self[prog.main.plain],
            Goal::Sem(_) | Goal::Semden(_) => &[],
        });
        let mut seen = rustc_hash::FxHashSet::default();
        declarations.map(|&(name, _)| name).filter(|&name| seen.insert(name)).collect()
    }

    pub(crate) fn declared_by(&mut self, goals: impl IntoIterator<Item = Goal>) -> Prints {
        let names = self.plain_names(goals);
        Prints::Names(self.names.add_all(names))
    }
}

impl Operation {
    pub fn reads(self) -> impl Iterator<Item = Slot> {
        let slot_of =
            |operand| if let Operand::Computed(slot) = operand { slot } else { Slot::EMPTY };
        let slots = match self {
            Operation::Evaluate { env, store, heap, .. } => [env, store, heap],
            Operation::Bind { env, value, .. } => [env, slot_of(value), Slot::EMPTY],
            Operation::Applystore { store, location } => [store, slot_of(location), Slot::EMPTY],
            Operation::Either(new, old) => [new, old, Slot::EMPTY],
        };
        slots.into_iter().filter(|&slot| slot != Slot::EMPTY)
    }

    pub fn goal(self) -> Option<Goal> {
        if let Operation::Evaluate { goal, .. } = self { Some(goal) } else { None }
    }
}

impl Script {
    pub fn fresh_slot(&mut self) -> Slot {
        self.last_slot.0 += 1;
        self.last_slot
    }

    /// Adds a phrase that takes the steps in turn, and gives the slot of its last result.
    pub fn add_steps(&mut self, steps: impl IntoIterator<Item = Step>, span: Span) -> Slot {
        let mut from = self.ambient;
        let statements = steps.into_iter().map(|(goal, prints)| {
            let operation = Operation::Evaluate { goal, env: from, store: from, heap: from };
            from = self.fresh_slot();
            Statement { operation, into: from, prints, span }
        });
        let statements = statements.collect();
        self.phrases.push(Ok(statements));
        from
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.phrases.iter().flatten().flatten()
    }

    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.phrases.iter().find_map(|phrase| phrase.as_ref().err())
    }
}
