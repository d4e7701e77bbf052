//! What every language offers to `check`, `trace`, `grade` and the command line.

mod catalogue;
mod comments;
mod exploration;
mod objects;
mod outcome;
mod oz;
mod picture;
pub mod pisa;
mod random;
mod registry;
mod schedule;
#[cfg(test)]
mod tests;
mod watch;

use std::collections::BTreeSet;
use std::path::PathBuf;

pub use catalogue::{Info, Mistake, MistakeSet, RuleInfo, Subset, UnknownName, position_of};
pub(crate) use catalogue::{catalogue, rule};
pub use comments::comment_lines;
pub use exploration::{Branch, Execution, Exploration, Progress, RacingStep, Target};
pub use outcome::{Comparison, Outcome, Status, Verdict};
pub use picture::{Item, Panel, Picture, Role, Row, Shape};
pub use random::Rng;
pub use registry::{all, by_name, for_path};
pub use schedule::{Schedule, Turn};
pub use watch::{Event, Notation, Step, Watcher};

use crate::limits::Limits;
use crate::source::{Diagnostic, Sources, Span};
use crate::tree::Tree;

pub trait Language: Sync {
    fn info(&self) -> &'static Info;

    /// Reads the text at `file`. A file of definitions alone parses, even if it cannot run.
    ///
    /// `sources` grows by whatever files the text includes.
    fn parse(&self, sources: &mut Sources, file: Span, options: &ParseOptions) -> Parsed;

    /// Joins a text of definitions and a test program that uses them into one program. Whatever the
    /// definitions would print by themselves is left out.
    fn join(
        &self,
        sources: &mut Sources,
        definitions: Span,
        test_program: Span,
        options: &ParseOptions,
    ) -> Parsed;

    /// Where the tokens of the text at `file` are. Comments are no tokens.
    fn tokens(&self, sources: &Sources, file: Span) -> Vec<Span>;

    /// A random program that is well scoped and terminates, in the language's first notation.
    fn generate(&self, rng: &mut Rng, subset: &Subset) -> Tree;

    /// As `generate`, but now and then of a size or shape that suits no assignment. It is for
    /// comparing the engines, so its programs for a seed may change from release to release.
    fn generate_varied(&self, rng: &mut Rng, subset: &Subset) -> Tree {
        self.generate(rng, subset)
    }

    fn engines(&self) -> &'static [Engine] {
        &[Engine::Recursive, Engine::Iterative]
    }

    /// What [`Program::check`] can still compare when a program has failed.
    fn compared_after_an_error(&self) -> &'static str {
        "the output, the error and the state at the error"
    }

    /// The smallest trees of a sort, which the shrinker tries in place of larger ones.
    fn simplest(&self, sort: &str) -> Vec<Tree>;

    /// Those of [`Info::constructs`] that a program uses.
    fn constructs(&self, program: &Tree) -> BTreeSet<&'static str> {
        program.constructs()
    }

    /// What it prints for true, false and no value, if its other values print as Racket's do.
    fn constant_words(&self) -> Option<[&'static str; 3]> {
        None
    }

    fn session(&self) -> Box<dyn Session>;
}

pub type Parsed = Result<Box<dyn Program>, Diagnostic>;

pub trait Program {
    fn run(&self, options: &RunOptions, watcher: Option<&mut dyn Watcher>) -> Outcome;

    /// Runs every engine and compares all that they leave behind. The watcher follows the machine.
    fn check(&self, limits: &Limits, watcher: Option<&mut dyn Watcher>) -> Comparison;

    /// Runs the program under every schedule of its threads. The limit on steps is for the whole
    /// search, which calls `progress` now and then. The options must have no mistakes.
    fn explore(&self, options: &RunOptions, _progress: &mut dyn FnMut(Progress)) -> Exploration {
        Exploration::of_one_run(self.run(options, None))
    }

    /// The program in one of [`Info::notations`].
    fn tree(&self, notation: &str) -> Result<Tree, Diagnostic>;

    /// The trees of the other files that the program imports, whose constructs are its own too.
    fn imported_trees(&self) -> Vec<Tree> {
        Vec::new()
    }

    /// As `tree`, with those comments of the program's text that the notation can keep.
    fn commented_tree(&self, notation: &str, _text: (&Sources, Span)) -> Result<Tree, Diagnostic> {
        self.tree(notation)
    }
}

/// The state behind a prompt: definitions persist from one phrase to the next.
pub trait Session {
    /// Runs the text at `phrase` on the machine. If it fails or is stopped, the state stays as it
    /// was. If it only ends too soon, nothing runs and the error is marked unfinished.
    fn enter(
        &mut self,
        sources: &mut Sources,
        phrase: Span,
        options: &RunOptions,
        watcher: Option<&mut dyn Watcher>,
    ) -> Outcome;

    fn picture(&self) -> Picture;
}

#[derive(Clone, Debug, Default)]
pub struct ParseOptions {
    pub limits: Limits,
    /// Report a unit of the program that is wrong, and go on to the next.
    pub keep_going: bool,
    /// Included files must lie inside this folder.
    pub confine_to: Option<PathBuf>,
}

#[derive(Clone, Debug, Default)]
pub struct RunOptions {
    /// `None` is the language's own choice, which is the machine if there are mistakes.
    pub engine: Option<Engine>,
    /// Mistakes live in the machines, so any mistake overrides `engine`.
    pub mistakes: MistakeSet,
    pub limits: Limits,
    /// The turns that threads take first. A schedule needs the machine, so it overrides `engine`.
    pub schedule: Option<Schedule>,
    /// The seed of the random numbers that the program asks for.
    pub seed: u64,
    /// The process exits after this run, so its final state need not be freed.
    pub ends_process: bool,
}

impl RunOptions {
    /// The engine to use, for a language whose own choice is `usual`.
    pub fn engine_or(&self, usual: Engine) -> Engine {
        if self.mistakes.is_empty() { self.engine.unwrap_or(usual) } else { Engine::Iterative }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Recursive,
    Iterative,
    /// Only Pisa has one.
    Compiled,
}

impl Engine {
    pub fn name(self) -> &'static str {
        match self {
            Engine::Recursive => "recursive",
            Engine::Iterative => "iterative",
            Engine::Compiled => "compiled",
        }
    }
}

impl dyn Language + '_ {
    /// Parses a text that stands alone, as a generated program or a mistake's example does.
    pub fn parse_text(&self, text: &str) -> Parsed {
        let name = format!("program.{}", self.info().extensions[0]);
        let (mut sources, file) = Sources::single(&name, text);
        self.parse(&mut sources, file, &ParseOptions::default())
    }

    /// Parses and runs a text that stands alone.
    pub fn run_text(&self, text: &str, options: &RunOptions) -> Outcome {
        match self.parse_text(text) {
            Ok(program) => program.run(options, None),
            Err(error) => Outcome::failure(error),
        }
    }
}
