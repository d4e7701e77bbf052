//! Finding out from the solution's behaviour what the constructs of its language do.
//!
//! No construct is known by its name. Each step runs small programs that are made of what the
//! steps before it found, and keeps those that show something as drafts of tests.

mod binders;
mod commands;
mod contexts;
mod functions;
mod leniency;
mod loops;
mod names;
mod observers;
mod operands;
mod recursion;
mod rewriting;
mod search;
mod showing;
mod state;
mod variables;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

pub use binders::Binder;
pub use search::Search;
pub use state::Cell;

use super::kinds;
use super::runner::Runner;
use super::shapes::{Shape, Shapes};
use super::specified::{Accidents, Specified, UNBOUND};
use super::suite::Source;
use super::terms::{self, Path, Template};
use crate::grade::adapters::grammar::Syntax;
use crate::grade::answer::Answer;
use crate::tree::Tree;
use contexts::Context;

pub struct Study<'a> {
    pub syntax: &'static Syntax,
    pub shapes: &'a Shapes,
    pub runner: &'a Runner<'a>,
    /// The names that programs use.
    pub names: &'a [String],
    /// The names that the solution may treat specially.
    pub reserved: &'a [String],
    /// How many programs a search may try.
    pub search_runs: usize,
    /// For each main sort, programs that run a term of that sort. The first shows the most.
    contexts: BTreeMap<&'static str, Vec<Context>>,
    /// Terms that show a term of another sort, as a `print` statement shows an expression.
    bridges: Vec<Template>,
    /// For each main sort, a small term that works, and that shows its integer if it has one.
    usual: BTreeMap<&'static str, Tree>,
    pub classes: Vec<Class>,
    /// Terms that read the variable whose name is their only word.
    pub variables: Vec<Tree>,
    /// Terms that fail wherever they are evaluated.
    pub failing: Vec<Tree>,
    /// For kinds of value that cannot be compared, terms that look into such a value.
    observers: Vec<(String, Template)>,
    /// Terms that run their first hole and then their second.
    sequences: Vec<Template>,
    /// The productions whose list of terms is run in order.
    blocks: BTreeSet<usize>,
    pub binders: Vec<Binder>,
    pub cells: Vec<Cell>,
    /// Terms that print their hole, where printing is not the only way to see a value.
    pub printers: Vec<Template>,
    arithmetic: functions::Arithmetic,
    /// Programs whose hole is a loop that runs a few times.
    pub loops: Vec<Template>,
    /// Bodies of functions that call themselves a few times and then end.
    recursive_bodies: Vec<Tree>,
    /// For each shape, the uses of it that gave a value, the most usual first.
    pub uses: Vec<Vec<Use>>,
    /// Small programs in which a name is bound and used.
    pub named: Vec<Tree>,
    pub accidents: Accidents,
    pub drafts: RefCell<Vec<Draft>>,
}

/// Terms that the solution treats alike as operands.
pub struct Class {
    pub sort: &'static str,
    pub kind: String,
    /// As "an integer" or "a function that gives a boolean".
    pub description: String,
    pub members: Vec<Tree>,
}

/// A shape with operands for which it gives a value.
#[derive(Clone)]
pub struct Use {
    pub term: Tree,
    /// The class of each operand.
    pub signature: Vec<usize>,
    pub result: Evaluated,
}

/// What a term gives.
#[derive(Clone)]
pub struct Evaluated {
    /// A program that runs the term, and the term's place in it.
    pub program: Tree,
    pub place: Path,
    pub kind: String,
    /// The part of the answer that comes from the term.
    pub shown: String,
}

/// A program that becomes a test if the course specifies its answer.
pub struct Draft {
    pub program: Tree,
    pub source: Source,
}

impl<'a> Study<'a> {
    pub fn new(
        shapes: &'a Shapes,
        runner: &'a Runner<'a>,
        names: &'a [String],
        reserved: &'a [String],
    ) -> Self {
        Study {
            syntax: shapes.syntax,
            shapes,
            runner,
            names,
            reserved,
            search_runs: 0,
            loops: Vec::new(),
            recursive_bodies: Vec::new(),
            contexts: BTreeMap::new(),
            bridges: Vec::new(),
            usual: BTreeMap::new(),
            classes: Vec::new(),
            variables: Vec::new(),
            failing: Vec::new(),
            observers: Vec::new(),
            sequences: Vec::new(),
            blocks: BTreeSet::new(),
            binders: Vec::new(),
            cells: Vec::new(),
            printers: Vec::new(),
            arithmetic: functions::Arithmetic::default(),
            uses: vec![Vec::new(); shapes.all.len()],
            named: Vec::new(),
            accidents: Accidents::default(),
            drafts: RefCell::default(),
        }
    }

    /// `examples` are terms that the teacher has written.
    pub fn explore(&mut self, examples: &[Tree]) {
        self.find_contexts();
        self.find_literals();
        self.try_operands(1);
        self.find_arithmetic();
        self.find_functions();
        (2..=3).for_each(|round| self.try_operands(round));
        self.find_failing_terms();
        self.find_unchecked_operands(examples);
        self.find_observers();
        self.find_sequences();
        self.find_bindings(examples);
        if self.find_contexts_of_commands() {
            self.try_operands(1);
        }
        self.find_state();
        self.find_loops();
        self.find_recursion();
    }

    /// Those of its names that the solution binds before a program starts.
    pub fn predefined_names(mut self) -> Vec<String> {
        self.find_contexts();
        self.find_literals();
        self.names
            .iter()
            .filter(|name| self.is_predefined(name))
            .take(self.names.len() / 2)
            .cloned()
            .collect()
    }

    pub fn is_predefined(&self, name: &str) -> bool {
        let shown = |variable, name: &str| {
            Some(self.evaluate(&terms::reworded(variable, |_| Some(name.to_owned())))?.shown)
        };
        let readers = self.variables.iter().filter(|it| self.number(terms::sort(it), 0).is_some());
        readers
            .into_iter()
            .any(|it| shown(it, name).is_some_and(|value| Some(value) != shown(it, UNBOUND)))
    }

    /// Whether the construct does nothing but call the function that is its first operand.
    pub fn is_application(&self, construct: &str) -> bool {
        let observers = self.observers_of(kinds::FUNCTION);
        observers.first().is_some_and(|it| self.shapes.subject(&it.tree) == construct)
    }

    pub fn specified(&self) -> Specified<'_> {
        let main_sorts = &self.shapes.main_sorts;
        Specified { syntax: self.syntax, main_sorts, accidents: &self.accidents }
    }

    /// The answer that a test expects; `None` if the answer rests on an accident of the solution.
    pub fn expected(&self, program: &Tree) -> Option<Answer> {
        self.specified().answer(program, &mut |program| self.runner.run(program))
    }

    /// Whether every right interpreter gives the solution's answer. A variable that only the
    /// solution binds, such as the one in which it keeps the current object, is not fair.
    pub fn is_fair(&self, program: &Tree) -> bool {
        let reads_reserved = |term: &Tree| {
            self.variables.iter().any(|it| it.form() == term.form() && it.nodes() == term.nodes())
                && self.reserved.iter().any(|word| terms::mentions(term, word))
                && self.number(terms::sort(term), 0).is_some()
        };
        !program.descendants().any(reads_reserved) && self.expected(program).is_some()
    }

    /// Drafts a program as a simplest use of each of these constructs.
    pub fn basic(&self, constructs: &[&str], program: &Tree) {
        for construct in constructs {
            self.draft(Source::Basic((*construct).to_owned()), program.clone());
        }
    }

    pub fn varied(&self, construct: &str, situation: impl Into<String>, program: Tree) {
        let (construct, situation) = (construct.to_owned(), situation.into());
        let source = if construct.is_empty() {
            Source::Fixed
        } else {
            Source::Varied { construct, situation }
        };
        self.draft(source, program);
    }

    pub fn draft(&self, source: Source, program: Tree) {
        self.drafts.borrow_mut().push(Draft { program, source });
    }

    /// The shapes with their uses.
    pub fn used_shapes(&self) -> impl Iterator<Item = (&'a Shape, &[Use])> {
        self.shapes.all.iter().zip(self.uses.iter().map(Vec::as_slice))
    }

    /// A name that none of these trees has.
    pub fn fresh(&self, trees: &[&Tree]) -> String {
        let is_free = |name: &String| !trees.iter().any(|tree| terms::mentions(tree, name));
        let numbered = (1..).map(|number| format!("n{number}"));
        self.names.iter().cloned().chain(numbered).find(is_free).unwrap_or_default()
    }

    /// A term of this sort that reads a variable.
    pub fn variable(&self, sort: &str, name: &str) -> Option<Tree> {
        let variable = self.variables.iter().find(|term| terms::sort(term) == sort)?;
        Some(terms::reworded(variable, |_| Some(name.to_owned())))
    }

    /// An integer literal of this sort.
    pub fn number(&self, sort: &str, number: u8) -> Option<Tree> {
        let literal = self.shapes.smallest(sort).filter(|term| self.is_number(term))?;
        let digits = terms::integers(self.syntax, literal).pop()?;
        Some(terms::with(literal, &digits, &Tree::text(number.to_string())))
    }

    pub fn is_number(&self, term: &Tree) -> bool {
        term.nodes() == 1
            && self.shapes.is_main(term)
            && self.shapes.slots(term).is_empty()
            && terms::words(term).is_empty()
            && terms::integers(self.syntax, term).len() == 1
    }

    /// The places of the integer literals on which the program's answer depends.
    pub fn telling_numbers(&self, program: &Tree) -> Vec<Path> {
        let mut places = terms::find(program, |term| self.is_number(term));
        places.retain(|place| {
            let sort = terms::sort(terms::at(program, place));
            let mut others = [0, 20].into_iter().filter_map(|number| self.number(sort, number));
            others.any(|other| self.runner.differ(program, &terms::with(program, place, &other)))
        });
        places
    }

    /// Whether an answer of this kind says all that there is to know of the value.
    pub fn is_compared(&self, result: &Evaluated) -> bool {
        let is_observed = self.observers.iter().any(|(kind, _)| *kind == result.kind);
        kinds::is_plain(&result.kind) || !(is_observed || result.shown.starts_with('<'))
    }
}
