//! A loaded submission, and its answers.

use std::collections::BTreeMap;

use super::notation::{Notation, Refused};
use super::runner::Runner;
use super::session::{Contents, Outcome, Reply, Session};
use super::values::{IMPROPER, structures_in};
use super::writing::Refusal;
use crate::grade::adapters::value::Value;
use crate::grade::adapters::{Effort, Interpreter};
use crate::grade::answer::Answer;
use crate::grade::record::Doubt;
use crate::grade::sandbox::RunError;
use crate::source::abridged;
use crate::tree::Tree;

const MOST_DOUBTS: usize = 20;
/// So many parts of a refused text are run, in search of the construct that the parser lacks.
const MOST_PARTS_TRIED: usize = 60;
const NO_SYNTAX: &str = "the syntax of this program";

pub struct Submission<'a> {
    session: Session<'a>,
    pub contents: Contents,
    pub runner: Runner<'a>,
    notes: Vec<String>,
    /// By their reasons.
    doubts: BTreeMap<String, Doubt>,
    printed: String,
}

impl<'a> Submission<'a> {
    pub fn new(session: Session<'a>, contents: Contents, runner: Runner<'a>) -> Self {
        let (notes, doubts, printed) = Default::default();
        Submission { session, contents, runner, notes, doubts, printed }
    }

    pub fn ask(
        &mut self,
        program: &Tree,
        effort: Effort,
    ) -> Result<Result<Reply, Refused>, RunError> {
        self.runner.ask(&mut self.session, &self.contents, program, effort)
    }

    fn refusal(&mut self, program: &Tree, refused: Refused) -> Result<Answer, RunError> {
        // A grammar may rule out what the reference refuses only when it runs, such as `if 5`.
        if matches!(self.runner.course.reference(program), Some(Answer::Failure { .. })) {
            return Ok(Answer::Inexpressible);
        }
        Ok(match refused {
            Refused::Construct(Refusal::Place(_)) => {
                let note = "Your grammar allows some constructs only in certain places. Programs \
that use them elsewhere were not counted.";
                self.note(note.to_owned());
                Answer::Inexpressible
            }
            Refused::Construct(Refusal::Form(name))
                if self.runner.course.has_lax_operands(name) =>
            {
                Answer::Inexpressible
            }
            Refused::Construct(Refusal::Form(name)) => {
                self.note(format!(
                    "Your grammar has `{name}`, but not in every form that the course has."
                ));
                Answer::Lacks(name.to_owned())
            }
            Refused::Construct(Refusal::Absent(name)) => {
                self.note(format!("No rule of your grammar was found for `{name}`."));
                Answer::Lacks(name.to_owned())
            }
            Refused::Constructor(name) => {
                Answer::Lacks(self.runner.course.construct_of(&name, program))
            }
            Refused::Text => Answer::Lacks(self.unparsed(program)?.to_owned()),
        })
    }

    /// The construct that the parser refuses although it reads all of the construct's parts.
    fn unparsed(&mut self, program: &Tree) -> Result<&'static str, RunError> {
        let sort = program.descendants().filter_map(Tree::form).last().map(|form| form.sort);
        let (mut refused, mut tried) = (program, 0);
        let mut waiting: Vec<&Tree> = program.children().iter().rev().collect();
        while let Some(part) = waiting.pop().filter(|_| tried < MOST_PARTS_TRIED) {
            if part.form().is_some_and(|form| Some(form.sort) == sort) {
                tried += 1;
                if self.ask(part, Effort::Short)?.is_ok() {
                    continue;
                }
                refused = part;
                waiting.clear();
            }
            waiting.extend(part.children().iter().rev());
        }
        let mut names = refused.descendants().map(|tree| self.runner.course.source.construct(tree));
        let Some(name) = names.find(|name| !name.is_empty()) else { return Ok(NO_SYNTAX) };
        self.note(format!("Your parser refused a use of `{name}`."));
        if !matches!(self.runner.notation, Notation::Fixed(Some(_), _)) {
            let reason = "The parser refuses some programs, and Denota could not read from its \
                tables how they should be written.";
            self.doubt(reason.to_owned(), [name], None);
        }
        Ok(name)
    }

    pub fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub fn doubt<'n>(
        &mut self,
        reason: String,
        constructs: impl IntoIterator<Item = &'n str>,
        settled_by: Option<String>,
    ) {
        if self.doubts.len() < MOST_DOUBTS {
            let new = || Doubt { reason: reason.clone(), constructs: Vec::new(), settled_by };
            let doubt = self.doubts.entry(reason.clone()).or_insert_with(new);
            doubt.constructs.extend(constructs.into_iter().map(String::from));
            doubt.constructs.sort();
            doubt.constructs.dedup();
        }
    }

    /// Records what in a reply may be Denota's fault.
    fn examine(&mut self, program: &Tree, reply: &Reply) {
        let course = self.runner.course;
        let source = &course.source;
        let used =
            || program.descendants().map(|it| source.construct(it)).filter(|it| !it.is_empty());
        match &reply.outcome {
            Outcome::Absent(_) if !self.contents.absent.is_empty() => {
                let absent = self.contents.absent.join(", ");
                self.doubt(
                    format!("It needs {absent}, which is not installed or was not submitted."),
                    [],
                    None,
                );
            }
            Outcome::Absent(message) if self.runner.entry.is_observed() => {
                self.doubt(format!("The observer may not fit its values: {message}"), [], None);
            }
            Outcome::Value(result) => {
                if let Some(name) =
                    self.unknown_structure(&self.runner.value(result, &reply.printed), program)
                {
                    let reason = format!(
                        "Its values hold a structure `{name}`, which Denota does not understand."
                    );
                    self.doubt(reason, used().take(1), None);
                }
                let printing = course.details().map(|details| &details.printing);
                let is_stray = !self.runner.reading.1
                    && !reply.printed.trim().is_empty()
                    && self.runner.lines(program, &reply.printed).is_empty();
                if let Some(printing) = printing.filter(|all| is_stray && !all.is_empty()) {
                    let reason =
                        "It prints text of its own, which may be mixed with a program's output.";
                    self.doubt(reason.to_owned(), printing.iter().map(String::as_str), None);
                }
            }
            Outcome::Absent(_) | Outcome::Error(_) | Outcome::Stopped(_) => {}
        }
    }

    fn unknown_structure(&self, value: &Value, program: &Tree) -> Option<String> {
        let known = self.runner.course.details().map(|details| &details.structures);
        let is_unknown = |name: &&str| {
            *name != IMPROPER
                && self.runner.values.is_structure(name)
                && known.is_none_or(|all| !all.contains(*name))
        };
        let name = structures_in(value).into_iter().find(is_unknown)?;
        // Where a procedure or an object is expected, any structure will do.
        let is_plain = |right: Answer| right.is_output() && !right.output().concat().contains("#<");
        self.runner.course.reference(program).is_none_or(is_plain).then(|| name.to_owned())
    }
}

impl Interpreter for Submission<'_> {
    fn run(&mut self, program: &Tree, effort: Effort) -> Result<Answer, RunError> {
        self.printed.clear();
        match self.ask(program, effort)? {
            Ok(reply) => {
                self.printed = abridged(reply.printed.trim(), 1000);
                self.examine(program, &reply);
                Ok(self.runner.answer(program, &reply))
            }
            Err(refused) => self.refusal(program, refused),
        }
    }

    fn show(&self, program: &Tree) -> String {
        let (program, input) = self.runner.course.without_input(program);
        let text = self.runner.notation.show(program, &self.contents);
        let input: Vec<&str> = input.lines().collect();
        if input.is_empty() {
            text
        } else {
            format!("{text}(with the input {})\n", input.join(" "))
        }
    }

    fn notes(&self) -> Vec<String> {
        [self.contents.notes.clone(), self.notes.clone(), self.runner.notation.notes()].concat()
    }

    fn doubts(&self) -> Vec<Doubt> {
        self.doubts.values().cloned().chain(self.runner.notation.doubts()).collect()
    }

    fn printed(&self) -> String {
        self.printed.clone()
    }
}
