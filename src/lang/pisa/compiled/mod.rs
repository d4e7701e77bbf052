//! The compiled engine: fast, and a third opinion beside the reference and the machine.
//!
//! Each goal is compiled to a tree of Rust closures just before it runs. Names are resolved then,
//! so a run has no environments. It has a stack of [`Word`]s for parameters and local names,
//! records for closures and objects, and a table each for the store and the heap. With the other
//! two engines it shares the syntax and the description of errors and warnings, and nothing else.
//!
//! | File | Job |
//! |---|---|
//! | `word` | every value as 64 bits |
//! | `memory`, `collect` | where values live, and the copying collector |
//! | `vm`, `objects` | what compiled code calls: calls, instantiation and members |
//! | `operand` | small expressions that are built into the code around them |
//! | `compiler/` | from syntax to code |

mod collect;
mod compiler;
mod memory;
mod objects;
mod operand;
mod scope;
mod vm;
mod word;

use std::rc::{Rc, Weak};

use super::script::Goal;
use super::semantics::absence::Absences;
use super::semantics::error::{Fault, Result};
use super::semantics::snapshot::{Shown, Snapshot};
use super::syntax::Syntax;
use crate::limits::{Budget, Exceeded, Limits};
use crate::source::Symbol;
use collect::Collector;
use compiler::Compiler;
use memory::{Memory, Table};
use scope::{Binding, Scope};
use vm::{Program, Vm};
use word::Tag;
pub use word::Word;

/// The constructs that may be compiled beyond those that are written. A term that is shared through
/// a name is compiled again at each use, so a short script can ask for any amount of code.
const SPARE_CONSTRUCTS: usize = 1 << 20;

/// Runs the goals of one script.
pub struct Compiled<'a> {
    pub budget: Budget,
    pub absences: Absences,
    syntax: &'a Syntax,
    program: Program,
    /// How many more constructs may be compiled.
    allowance: usize,
    /// Whether the script cannot tell if unreachable locations and objects are reclaimed.
    reclaims_entries: bool,
    /// The main blocks' declarations, which are the bottom of the stack.
    globals: Vec<Word>,
    records: Vec<Word>,
    runs: Vec<Run>,
}

/// What the run of one goal has added, which is dropped once nothing holds its results.
struct Run {
    results: Weak<usize>,
    first_global: usize,
    first_record: usize,
}

/// All that a goal leaves.
#[derive(Clone, Default)]
pub struct Results {
    pub value: Word,
    scope: Scope,
    store: Rc<Table>,
    heap: Rc<Table>,
    /// The number of the newest run whose globals and records these need.
    run: Rc<usize>,
}

impl<'a> Compiled<'a> {
    pub fn new(syntax: &'a Syntax, limits: &Limits, reclaims_entries: bool) -> Self {
        Compiled {
            budget: Budget::recursive(limits),
            absences: Absences::default(),
            syntax,
            program: Program::default(),
            allowance: SPARE_CONSTRUCTS + 4 * syntax.constructs(),
            reclaims_entries,
            globals: Vec::new(),
            // Address 0 stands for no record.
            records: vec![Word::ZERO],
            runs: Vec::new(),
        }
    }

    /// Whether the script was too large to compile, so that another engine must run it.
    pub fn has_given_up(&self) -> bool {
        self.allowance == 0
    }

    /// Runs `goal` in the environment, the store and the heap of three earlier results.
    pub fn evaluate(&mut self, goal: Goal, [env, store, heap]: [Results; 3]) -> Result<Results> {
        let run = self.start_run();
        let (scope, store, heap) = ({ env }.scope, { store }.store, { heap }.heap);
        let mut compiler =
            Compiler::new(self.syntax, &mut self.program, &self.globals, &mut self.allowance);
        let (code, scope, globals) = compiler.goal(goal, scope);
        if self.has_given_up() {
            return Err(Exceeded::Memory(self.budget.limits().memory_bytes).into());
        }
        let memory = Memory {
            store: self.owned(store)?,
            heap: self.owned(heap)?,
            stack: std::mem::take(&mut self.globals),
            records: std::mem::take(&mut self.records),
        };
        let collector = Collector::new(&memory, self.reclaims_entries);
        let context = (self.syntax, &mut self.budget, &mut self.absences);
        let mut vm = Vm::new(memory, collector, &self.program, context);
        let value = vm.run_goal(&code, globals);
        let Memory { stack, records, store, heap } = vm.memory;
        (self.globals, self.records) = (stack, records);
        self.globals.truncate(globals);
        Ok(Results { value: value?, scope, store: Rc::new(store), heap: Rc::new(heap), run })
    }

    fn start_run(&mut self) -> Rc<usize> {
        while let Some(dead) = self.runs.pop_if(|run| run.results.strong_count() == 0) {
            self.globals.truncate(dead.first_global);
            self.records.truncate(dead.first_record);
        }
        let number = Rc::new(self.runs.len() + 1);
        self.runs.push(Run {
            results: Rc::downgrade(&number),
            first_global: self.globals.len(),
            first_record: self.records.len(),
        });
        number
    }

    /// A table that a later phrase also needs is copied.
    fn owned(&mut self, table: Rc<Table>) -> Result<Table> {
        if Rc::strong_count(&table) > 1 {
            self.budget.reserve(size_of_val(&table.words[..]))?;
        }
        Ok(Rc::unwrap_or_clone(table))
    }

    /// What `name` denotes in the environment of `results`.
    pub fn lookup(&self, results: &Results, name: Symbol) -> Word {
        results.scope.own(name).map_or(Word::NOTHING, |binding| binding.at_toplevel(&self.globals))
    }

    /// A value as a program's result prints it. A location prints as its content.
    pub fn show(&self, results: &Results, word: Word) -> String {
        let content = results.content(word).unwrap_or(word);
        self.shown(results, content).as_result()
    }

    pub fn snapshot(&self, results: &Results, names: &[Symbol]) -> Snapshot {
        let shown = |word| self.shown(results, word);
        let members = |holder: Word| {
            let all = self.program.members_of(&self.records, holder);
            all.into_iter().map(|(name, word)| (name, shown(word))).collect()
        };
        Snapshot {
            value: shown(results.value),
            names: names.iter().map(|&name| (name, shown(self.lookup(results, name)))).collect(),
            locations: results.store.entries().map(|(n, word)| (n, shown(word))).collect(),
            objects: results.heap.entries().map(|(n, holder)| (n, members(holder))).collect(),
            allocated_locations: results.store.allocated(),
            allocated_objects: results.heap.allocated(),
        }
    }

    fn shown(&self, results: &Results, word: Word) -> Shown {
        match word.tag() {
            Tag::Int => Shown::Int(word.int()),
            Tag::Bool => Shown::Bool(word == Word::TRUE),
            Tag::Nothing => Shown::Unbound,
            Tag::Location => Shown::Location(results.store.number(word.index())),
            Tag::Object => Shown::Object(results.heap.number(word.index())),
            Tag::Function | Tag::Procedure => self.program.routines[word.routine()].source,
            Tag::Class => Shown::Class(self.program.classes[word.index()].declaration),
        }
    }
}

impl Results {
    /// These results, with `name` bound to `value`. `source` holds a value that was computed.
    pub fn bind(mut self, name: Symbol, value: Word, source: Option<Results>) -> Results {
        self.scope.bind(name, Binding::Constant(value));
        self.run = source.into_iter().map(|source| source.run).fold(self.run, Rc::max);
        self
    }

    /// The location that is shown by `number`. A script that asks has had nothing reclaimed.
    pub fn location(&self, number: i64) -> Word {
        let index = usize::try_from(number).ok().filter(|&index| index < self.store.words.len());
        index.map_or(Word::NO_LOCATION, |index| Word::indexed(Tag::Location, index))
    }

    /// What the store holds at `location`.
    pub fn content(&self, location: Word) -> Result<Word> {
        if !location.is(Tag::Location) {
            return Err(Fault::NotAVariable(location.kind()).into());
        }
        Ok(self.store.words.get(location.index()).copied().unwrap_or(Word::NOTHING))
    }
}
