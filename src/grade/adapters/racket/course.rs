//! What the adapter knows of the course's language, whether that is built in or a solution's.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::writing::Source;
use crate::grade::adapters::Sample;
use crate::grade::adapters::grammar::{Field, Syntax};
use crate::grade::answer::Answer;
use crate::lang::{Language, RunOptions};
use crate::limits::Limits;
use crate::tree::Tree;

const STEPS_TO_FAIL_IN: u64 = 100_000;

/// What is kept of a solution besides its grammar. Students see it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Details {
    /// The lexical and the grammar table, if the language has a text of its own.
    pub tables: Option<[String; 2]>,
    /// The rule or the constructor of each construct.
    pub names: BTreeMap<String, String>,
    /// The constructs whose output is a part of the answer.
    pub printing: BTreeSet<String>,
    /// The operators whose rule has a list of operands.
    pub lax: BTreeSet<String>,
    /// The names of the solution's structures.
    pub structures: BTreeSet<String>,
    /// A few small programs, with their answers.
    pub simplest: Vec<(String, Vec<String>)>,
}

pub enum Origin {
    /// With the words that it prints for true, false and no value.
    BuiltIn(&'static dyn Language, [&'static str; 3]),
    Solution(&'static Syntax, Details),
}

pub struct Course {
    pub origin: Origin,
    pub source: Source,
    /// Programs that any interpreter of the language can run.
    pub simplest: Vec<Sample>,
}

impl Course {
    /// `None` unless its values are like Racket's.
    pub fn built_in(language: &'static dyn Language) -> Option<Course> {
        let origin = Origin::BuiltIn(language, language.constant_words()?);
        let source = Source::built_in(language.info().constructs);
        let course = Course { origin, source, simplest: Vec::new() };
        let sample =
            |program: Tree| Some(Sample { expected: course.reference(&program)?, program });
        let simplest = language.simplest("exp").into_iter().take(2).filter_map(sample).collect();
        Some(Course { simplest, ..course })
    }

    pub fn own(syntax: &'static Syntax, details: Details, simplest: Vec<Sample>) -> Course {
        Course {
            source: Source::own(syntax, &details.names),
            origin: Origin::Solution(syntax, details),
            simplest,
        }
    }

    pub fn details(&self) -> Option<&Details> {
        if let Origin::Solution(_, details) = &self.origin { Some(details) } else { None }
    }

    /// Its constructors, if a program is a Racket expression and not a text to be parsed.
    pub fn constructors(&self) -> Option<BTreeSet<&str>> {
        match &self.origin {
            Origin::BuiltIn(language, _) => {
                let is_term = language.simplest("exp").first()?.flat().starts_with('(');
                is_term.then(|| language.info().constructs.iter().copied().collect())
            }
            Origin::Solution(_, details) => details
                .tables
                .is_none()
                .then(|| details.names.values().map(String::as_str).collect()),
        }
    }

    /// The construct in `program` that is made with this constructor.
    pub fn construct_of(&self, constructor: &str, program: &Tree) -> String {
        let names = self.details().map(|details| &details.names);
        let mut used = program.descendants().map(|tree| self.source.construct(tree));
        let found = used
            .find(|it| names.and_then(|names| names.get(*it)).is_some_and(|it| it == constructor));
        found.unwrap_or(constructor).to_owned()
    }

    /// Whether the solution's grammar takes any number of operands for this operator, only because
    /// all its operators share one rule.
    pub fn has_lax_operands(&self, construct: &str) -> bool {
        self.details().is_some_and(|details| details.lax.contains(construct))
    }

    /// The name of the solution's entry point.
    pub fn entry(&self) -> Option<&'static str> {
        let Origin::Solution(syntax, _) = self.origin else { return None };
        syntax.grammar.entries.first().map(|entry| entry.name.as_str())
    }

    /// The program itself, and the lines that it is given to read.
    pub fn without_input<'t>(&self, program: &'t Tree) -> (&'t Tree, String) {
        let Origin::Solution(syntax, _) = self.origin else { return (program, String::new()) };
        match (syntax.production(program).map(|it| &it.fields[..]), program.children()) {
            (Some([_, Field::Input { .. }]), [inner, input]) => {
                (inner, input.children().iter().map(|line| line.flat() + "\n").collect())
            }
            _ => (program, String::new()),
        }
    }

    /// The right answer, if there is a reference to ask.
    pub fn reference(&self, program: &Tree) -> Option<Answer> {
        let Origin::BuiltIn(language, _) = self.origin else { return None };
        let options =
            RunOptions { limits: Limits::with_steps(STEPS_TO_FAIL_IN), ..RunOptions::default() };
        Some(language.run_text(&program.flat(), &options).into())
    }
}
