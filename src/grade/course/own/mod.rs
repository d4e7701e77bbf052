//! A course whose language is defined by the teacher's solution.
//!
//! A host finds the grammar. `shapes` lists the ways to write each construct, `study` finds out
//! what they do by running the solution, and `generate` makes tests of that. `specified` keeps the
//! accidents of the solution out of the tests, and `likeness` brings in a built-in language's known
//! mistakes. The result is stored as a `suite`.

mod build;
mod generate;
mod kinds;
mod likeness;
mod reference;
mod reserved;
mod runner;
mod shapes;
mod specified;
mod study;
mod suite;
mod terms;
mod tested;

use std::collections::BTreeSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

pub use build::Recipe;
pub use suite::Suite;
pub use tested::OwnCourse;

use crate::grade::adapters::Adapter;
use crate::grade::adapters::grammar::Syntax;
use crate::grade::adapters::host::Host;
use crate::grade::sandbox::Quota;
use crate::grade::submissions::SubmittedFile;
use crate::source::{abridged, counted, listed};

/// The solution's time for a teacher's case. Any other test is small, and gets a quarter of this.
const SOLUTION_SECONDS: f64 = 0.4;
const WIDEST_PROGRAM: usize = 160;

/// A course's own language, with its tests.
pub struct OwnLanguage {
    pub host: &'static dyn Host,
    pub syntax: &'static Syntax,
    pub suite: Suite,
}

impl OwnLanguage {
    pub fn new(host: &'static dyn Host, suite: Suite) -> Result<Self, String> {
        Ok(OwnLanguage { host, syntax: Syntax::new(suite.findings.grammar.clone())?, suite })
    }

    pub fn adapter(&self, settings: &toml::Table) -> Result<Box<dyn Adapter>, String> {
        let file = |(path, encoded): (&String, &String)| {
            Ok(SubmittedFile {
                path: path.clone(),
                bytes: STANDARD.decode(encoded).map_err(|it| it.to_string())?,
            })
        };
        let support = self.suite.support.iter().map(file).collect::<Result<_, String>>()?;
        self.host.adapter(self.syntax, &self.suite.findings, settings, support)
    }

    /// What is wrong with the solution or the tests. `accepted` names the known mistakes that the
    /// teacher has adopted or left open.
    pub fn warnings(&self, accepted: &[String]) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.suite.untested.is_empty() {
            warnings.push(format!(
                "Denota found no program that gets a value from {}, so no mark depends on {}; add an example that uses {1}, or list {1} in `without`",
                listed(&self.suite.untested),
                if self.suite.untested.len() == 1 { "it" } else { "them" }
            ));
        }
        let shown = self.suite.likeness.iter().flat_map(|likeness| &likeness.shown);
        for (name, program) in shown.filter(|(name, _)| !accepted.contains(name)) {
            warnings.push(format!(
                "the solution has the known mistake `{name}`, as in {}; fix the solution, or add the name to `adopt` if that is your rule, or to `unspecified` if both are right",
                abridged(program, WIDEST_PROGRAM)
            ));
        }
        warnings
    }

    /// What was found, in sentences for the teacher.
    pub fn remarks(&self) -> Vec<String> {
        let Suite { findings, accidents, topics, tests, likeness, .. } = &self.suite;
        let constructs = topics.iter().filter(|topic| !topic.is_idea).count();
        let mut remarks = findings.remarks.clone();
        remarks.push(format!(
            "There are {} of {}.",
            counted(tests.len(), "test"),
            counted(constructs, "construct")
        ));
        remarks.extend(likeness.iter().map(|it| {
            format!(
                "Some constructs are the same as in `{}`, so the feedback can name known mistakes.",
                it.language
            )
        }));
        let mut remark = |names: Vec<&String>, sentence: &str| {
            if !names.is_empty() {
                remarks.push(sentence.replace("{}", &listed(&names)));
            }
        };
        remark(
            accidents.hidden_kinds.iter().filter(|it| *it != kinds::FUNCTION).collect(),
            "Denota does not look inside values of kind {}; the tests only use them.",
        );
        remark(
            accidents.unordered.iter().collect(),
            "The solution evaluates the operands of {} from right to left. No test depends on that order.",
        );
        remark(
            accidents.arbitrary_constructs().collect(),
            "No test depends on the value of {}, which is always the same.",
        );
        let unchecked = accidents.unchecked_operands.iter().map(|it| &it.construct);
        remark(
            BTreeSet::from_iter(unchecked).into_iter().collect(),
            "The solution does not always check the kinds of the operands of {}. A submission may refuse an operand of the wrong kind there.",
        );
        remarks
    }
}

pub fn quota_for_the_solution(limits: &Quota) -> Quota {
    Quota { case_seconds: SOLUTION_SECONDS, total_seconds: 3600.0, ..limits.clone() }
}
