//! All that a run changes, whichever engine drives it: the store, the identifiers that outlive
//! their unit, and the lines that the program prints.

use rustc_hash::FxHashMap;

use super::domains::{Chunk, Value};
use super::error::{Raised, StepResult};
use super::kernel::{Ident, Kernel, Provided};
use super::store::{Access, Shared, Store};
use crate::lang::{Outcome, Rng};
use crate::limits::{Budget, Exceeded};
use crate::source::{Diagnostic, LIMIT, Severity};

/// The output is held several times over before it has been written out, as JSON for instance.
const OUTPUT_COPIES: usize = 4;
/// The clock ticks with steps too, so that a busy thread cannot starve a sleeper.
pub const STEPS_PER_MILLISECOND: u128 = 1_000;

#[derive(Clone, Debug)]
pub struct World {
    pub store: Store,
    /// The library's identifiers, and those that units have declared.
    pub globals: FxHashMap<Ident, Value>,
    pub lines: Vec<Line>,
    /// The last line has no newline yet.
    pub is_line_open: bool,
    /// The memory that the lines take, roughly.
    printed: usize,
    pub diagnostics: Vec<Diagnostic>,
    /// The exception that was raised last.
    pub raised: Option<Raised>,
    /// The source of `OS.rand`.
    pub random: Rng,
    /// The virtual time, in steps. Only the machine has a clock.
    pub clock: Option<u128>,
    /// The number of the thread that is running.
    pub thread: u64,
    /// How many of the kernel's library identifiers have their values.
    provided: usize,
}

#[derive(Clone, Debug)]
pub enum Line {
    Written(String),
    /// Shows the value as it is when the run ends.
    Browsed(Value),
}

impl World {
    pub fn new(budget: Budget) -> Self {
        World {
            store: Store::new(budget),
            globals: FxHashMap::default(),
            lines: Vec::new(),
            is_line_open: false,
            printed: 0,
            diagnostics: Vec::new(),
            raised: None,
            random: Rng::new(0, 0),
            clock: None,
            thread: 0,
            provided: 0,
        }
    }

    /// Makes ready for a program, or for what a program has grown by.
    pub fn load(&mut self, kernel: &Kernel) {
        let World { store, globals, .. } = self;
        store.load(kernel);
        let library = &kernel.library[self.provided..];
        self.provided = kernel.library.len();
        // Library procedures refer to one another, so their variables come first.
        let places: Vec<_> = library.iter().map(|_| store.push(Value::UNBOUND)).collect();
        globals.extend(
            library.iter().zip(&places).map(|((ident, _), &at)| (*ident, Value::Variable(at))),
        );
        for ((_, provided), place) in library.iter().zip(places) {
            store[place] = match provided {
                Provided::Primitive(primitive) => Value::Primitive(*primitive),
                Provided::Module(shape, members) => {
                    store.record(*shape, members.iter().map(|x| globals[x]))
                }
                Provided::Class(description) => {
                    store.chunk(Chunk::Class, Value::UNIT, globals[description])
                }
                Provided::Procedure(code) => {
                    store.closure(*code, kernel[*code].free.iter().map(|x| globals[x]))
                }
            };
        }
    }

    pub fn write(&mut self, text: &str) -> StepResult {
        self.admit_output(text.len())?;
        for piece in text.split_inclusive('\n') {
            let content = piece.strip_suffix('\n').unwrap_or(piece);
            match self.lines.last_mut() {
                Some(Line::Written(line)) if self.is_line_open => line.push_str(content),
                _ => self.lines.push(Line::Written(content.to_owned())),
            }
            self.is_line_open = content.len() == piece.len();
        }
        Ok(())
    }

    pub fn browse(&mut self, value: Value) -> StepResult {
        self.admit_output(0)?;
        self.lines.push(Line::Browsed(value));
        Ok(())
    }

    fn admit_output(&mut self, bytes: usize) -> Result<(), Exceeded> {
        self.store.note(Access::Write(Shared::Output));
        self.printed += bytes + size_of::<Line>();
        let limit = self.store.budget.limits().memory_bytes;
        if self.printed > limit / OUTPUT_COPIES { Err(Exceeded::Memory(limit)) } else { Ok(()) }
    }

    /// Leaves out what has been printed so far, and lets the errors so far pass as warnings.
    pub fn discard_output(&mut self) {
        self.lines.clear();
        for error in &mut self.diagnostics {
            if error.severity == Severity::Error {
                let warning = Diagnostic::warning(error.message.clone());
                *error = error.span.into_iter().fold(warning, Diagnostic::at);
            }
        }
    }

    /// Of these identifiers, the best to call an unbound variable by: one that the program wrote.
    pub fn name_of(
        &self,
        variable: Value,
        identifiers: impl Iterator<Item = (Ident, Value)>,
        kernel: &Kernel,
    ) -> Option<Ident> {
        let variable = self.store.deref(variable);
        let is_name = |&(ident, value): &(Ident, Value)| {
            self.store.deref(value) == variable && kernel[ident].span.is_some()
        };
        let rank = |&ident: &Ident| (kernel.written(ident).is_none(), ident);
        let near = identifiers.filter(is_name).map(|(ident, _)| ident).min_by_key(rank);
        // Looking through all that is declared, for each of many stuck units, would be quadratic.
        near.filter(|&ident| kernel.written(ident).is_some()).or_else(|| {
            let declared = self.globals.iter().map(|(ident, value)| (*ident, *value));
            declared.filter(is_name).map(|(ident, _)| ident).chain(near).min_by_key(rank)
        })
    }

    /// Takes the output and the diagnostics. `suspensions` has a warning for each main thread that
    /// still waits.
    pub fn outcome(&mut self, suspensions: Vec<Diagnostic>) -> Outcome {
        let suspended = !suspensions.is_empty();
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.extend(suspensions);
        let mut output = Vec::with_capacity(self.lines.len());
        if let Err(limit) = self.take_lines(&mut output)
            && diagnostics.iter().all(|error| error.kind != LIMIT)
        {
            diagnostics.push(limit.into());
        }
        Outcome { output, diagnostics, suspended }
    }

    fn take_lines(&mut self, output: &mut Vec<String>) -> Result<(), Exceeded> {
        self.printed = 0;
        for line in std::mem::take(&mut self.lines) {
            output.push(match line {
                Line::Written(text) => text,
                Line::Browsed(value) => {
                    let text = self.store.show(value)?;
                    self.admit_output(text.len())?;
                    text
                }
            });
        }
        Ok(())
    }
}
