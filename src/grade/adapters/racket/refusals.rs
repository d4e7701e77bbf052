//! Naming the construct that a submission's parser lacks, since SLLGEN's messages name only its own
//! tables.

use std::collections::BTreeMap;

use crate::grade::adapters::{Effort, Interpreter};
use crate::grade::answer::Answer;
use crate::grade::sandbox::RunError;
use crate::lang::{Language, RunOptions, Status};
use crate::limits::Limits;
use crate::source::abridged;
use crate::tree::Tree;

const STEPS_TO_FAIL_IN: u64 = 100_000;
const GAP: &str = "…";

pub struct Explained<I> {
    contents: I,
    language: &'static dyn Language,
    /// For each construct that is lacking, the shortest outline that was refused.
    examples: BTreeMap<&'static str, String>,
}

impl<I: Interpreter> Explained<I> {
    pub fn new(contents: I, language: &'static dyn Language) -> Self {
        Explained { contents, language, examples: BTreeMap::new() }
    }

    /// A grammar may rule out what the reference refuses only when it runs, such as `if 5`.
    fn is_faulty(&self, program: &Tree) -> bool {
        let limits = Limits::with_steps(STEPS_TO_FAIL_IN);
        let options = RunOptions { limits, ..RunOptions::default() };
        self.language.run_text(&program.flat(), &options).status() == Status::Error
    }

    /// The part of a refused program that is refused although none of its own parts is.
    fn culprit<'t>(&mut self, mut refused: &'t Tree) -> Result<&'t Tree, RunError> {
        let mut waiting: Vec<&Tree> = refused.children().iter().rev().collect();
        while let Some(part) = waiting.pop() {
            if is_expression(part) {
                if self.contents.run(part, Effort::Slight)?.was_run() {
                    continue;
                }
                refused = part;
                waiting.clear();
            }
            waiting.extend(part.children().iter().rev());
        }
        Ok(refused)
    }
}

fn is_expression(tree: &Tree) -> bool {
    tree.form().is_some_and(|form| form.sort == "exp")
}

/// A construct with gaps for its names and expressions, which may be those of a hidden case.
fn outline(construct: &Tree) -> Tree {
    let part = |part: &Tree| if is_expression(part) { Tree::text(GAP) } else { outline(part) };
    match construct {
        Tree::Node(form, parts) => Tree::Node(form, parts.iter().map(part).collect()),
        Tree::List(separator, items) => Tree::list(separator, items.iter().map(part)),
        Tree::Name(_) | Tree::Text(_) => Tree::text(GAP),
    }
}

impl<I: Interpreter> Interpreter for Explained<I> {
    fn run(&mut self, program: &Tree, effort: Effort) -> Result<Answer, RunError> {
        let answer = self.contents.run(program, effort)?;
        // A case in an extended language is bare text, of which the parser's message is all we know.
        if answer.was_run() || program.form().is_none() {
            return Ok(answer);
        } else if self.is_faulty(program) {
            return Ok(Answer::Inexpressible);
        }
        let culprit = self.culprit(program)?;
        let mut constructs =
            culprit.descendants().filter_map(Tree::form).map(|form| form.construct);
        let Some(construct) = constructs.find(|name| !name.is_empty()) else { return Ok(answer) };
        let text = abridged(&self.show(&outline(culprit)), 200);
        let example = self.examples.entry(construct).or_insert_with(|| text.clone());
        if text.len() < example.len() {
            *example = text;
        }
        Ok(Answer::Lacks(construct.to_owned()))
    }

    fn show(&self, program: &Tree) -> String {
        self.contents.show(program)
    }

    fn notes(&self) -> Vec<String> {
        let refusal = |(name, text)| format!("Your parser refused a use of `{name}`: `{text}`.");
        let shown = self.examples.iter().filter(|(_, text)| text.as_str() != GAP);
        let refusals = shown.map(refusal);
        self.contents.notes().into_iter().chain(refusals).collect()
    }

    fn printed(&self) -> String {
        self.contents.printed()
    }
}
