//! What a course asks of an interpreter: its topics, its tests and their right answers.
//!
//! A course comes from a built-in language or from the teacher's solution. Marking sees only
//! [`Course`], so it works the same way for both.

mod built_in;
mod open_points;
pub mod own;
pub mod semantics;
mod solution;
mod written;

use std::collections::BTreeSet;

pub use built_in::{BuiltIn, Selection, Version1, examples_of_mistakes};
pub use solution::{RunningSolution, Solution};
pub use written::WrittenCase;

use crate::check::Vocabulary;
use crate::grade::adapters::Effort;
use crate::grade::answer::Answer;
use crate::lang::Mistake;
use crate::source::{Diagnostic, Sources};
use crate::tree::Tree;

pub trait Course: Vocabulary + Sync {
    /// The default topics, each after those that it builds on. Each construct that the tests use
    /// is a part of exactly one topic.
    fn topics(&self) -> &[Topic];

    /// Every test, in the order in which they are run: the basic ones first.
    fn tests(&self) -> &[Test];

    /// The constructs that a program uses.
    fn constructs(&self, program: &Tree) -> BTreeSet<&'static str> {
        program.constructs()
    }

    /// Further tests that use none of these constructs, for a submission that has them wrong.
    fn tests_without(&self, _constructs: &BTreeSet<&str>) -> Vec<Test> {
        Vec::new()
    }

    /// Calls `work` with an oracle for one thread. A process that it needs starts on first use.
    fn with_oracle(&self, work: &mut dyn FnMut(&mut dyn Oracle));

    /// The known mistakes of the built-in language behind the course, if there is one.
    fn mistakes(&self) -> Option<&dyn KnownMistakes> {
        None
    }
}

/// Gives the right answer to a program that the shrinker made.
pub trait Oracle {
    /// `None` if the program is outside the course's language, does not finish, or has a result
    /// that the course leaves open.
    fn expected(&mut self, program: &Tree, effort: Effort) -> Option<Answer>;

    /// Whether `smaller` may show a failure in the place of `original`, given the expected and the
    /// actual answer to `original`. It must not raise a point on which courses differ.
    fn may_shrink(&self, original: &Tree, smaller: &Tree, answers: (&Answer, &Answer)) -> bool {
        let (expected, actual) = answers;
        let adds = |count: fn(&Tree) -> usize| count(smaller) > count(original);
        !(adds(open_points::repeated_names)
            || expected.is_output() && adds(open_points::unbound_names)
            || !actual.was_run() && adds(open_points::empty_lists))
    }
}

/// Mistakes are given by their indices in [`KnownMistakes::catalogue`].
pub trait KnownMistakes: Sync {
    fn catalogue(&self) -> &'static [Mistake];

    /// Those that count as mistakes in this course.
    fn candidates(&self) -> Vec<usize>;

    /// The answer of an interpreter that makes exactly these mistakes, in the form in which the
    /// adapter gives answers. `None` if the reference cannot run the program.
    fn answer(&self, program: &Tree, mistakes: &[usize], effort: Effort) -> Option<Answer>;

    /// Whether the reference has every construct of the program.
    fn can_run(&self, program: &Tree) -> bool;

    /// Whether that answer stays the same whichever side is taken on the points left open.
    fn is_specified(&self, _program: &Tree, _mistakes: &[usize], _effort: Effort) -> bool {
        true
    }

    /// A page that steps through the right run, beside the run under `mistake`.
    fn stepper_page(&self, program: &Tree, title: &str, mistake: Option<usize>) -> Option<String>;
}

/// What is wrong with an assignment, in words for its teacher.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct AssignmentError(pub String);

impl AssignmentError {
    /// A diagnostic with its source lines, less the word with which every error begins.
    pub fn rendered(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        let text = diagnostic.render(sources, false);
        AssignmentError(text.split_once(": ").map_or(&*text, |(_, rest)| rest).to_owned())
    }
}

/// A subject that earns marks.
#[derive(Clone, Debug, PartialEq)]
pub struct Topic {
    pub name: String,
    /// Relative to the other topics' weights.
    pub weight: f64,
    /// The constructs that share its weight equally. A topic with none is an idea, such as static
    /// scope, and its basic tests carry its name.
    pub constructs: Vec<String>,
    /// The known mistakes that are charged to it, with the part of its weight that each costs.
    pub mistakes: Vec<(usize, f64)>,
}

impl Topic {
    /// What shares its weight: its constructs, or else the idea that it names.
    pub fn parts(&self) -> impl Iterator<Item = &str> {
        let idea = self.constructs.is_empty().then_some(&self.name);
        self.constructs.iter().chain(idea).map(String::as_str)
    }
}

#[derive(Clone, Debug)]
pub struct Test {
    /// Says where it comes from, as "case factorial" or "random program 7".
    pub name: String,
    pub program: Tree,
    pub expected: Answer,
    pub effort: Effort,
    pub origin: Origin,
    /// Whether it is kept from students.
    pub hidden: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A simplest use of this construct or idea, which gives a value that shows whether it works.
    /// There are several of each, with different other constructs around it where possible.
    Basic(String),
    /// This construct in a certain situation, as "when its second operand has an effect".
    Varied {
        construct: String,
        situation: String,
    },
    /// A program that tells this known mistake from the right rule or from a similar mistake.
    Probe(usize),
    /// One of the teacher's cases, by its [`WrittenCase::key`], perhaps listed under a topic.
    Written {
        key: String,
        topic: Option<String>,
    },
    /// Any other that is the same for every seed.
    Fixed,
    Random,
}
