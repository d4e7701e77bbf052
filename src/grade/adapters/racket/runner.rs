//! Running a program through one function of a submission, and reading its reply as an answer.

use super::code::{Datum, read};
use super::course::{Course, Origin};
use super::entry::Entry;
use super::notation::{Notation, Refused};
use super::session::{Contents, Outcome, Reply, Session};
use super::values::{Packing, Values, as_built_in};
use crate::grade::adapters::Effort;
use crate::grade::adapters::host::NO_CASE;
use crate::grade::adapters::value::Value;
use crate::grade::answer::Answer;
use crate::grade::sandbox::RunError;
use crate::limits::deep;
use crate::tree::Tree;

/// How a result holds its value, and whether the value is printed in place of being given.
pub type Reading = (Packing, bool);

pub const READINGS: [Reading; 4] = [
    (Packing::Plain, false),
    (Packing::Tagged, false),
    (Packing::First, false),
    (Packing::Plain, true),
];

pub struct Runner<'a> {
    pub course: &'a Course,
    pub notation: Notation<'a>,
    pub entry: Entry,
    pub reading: Reading,
    pub values: Values,
    opaque: Datum,
}

impl<'a> Runner<'a> {
    pub fn new(
        course: &'a Course,
        contents: &Contents,
        notation: Notation<'a>,
        entry: Entry,
    ) -> Self {
        // A built-in language's values are read by what they mean, whatever their constructors.
        let syntax = course.details().and(course.constructors()).unwrap_or_default();
        let values = Values::new(&contents.code, &syntax);
        Runner { course, notation, entry, reading: READINGS[0], opaque: values.opaque(), values }
    }

    pub fn ask(
        &self,
        session: &mut Session,
        contents: &Contents,
        program: &Tree,
        effort: Effort,
    ) -> Result<Result<Reply, Refused>, RunError> {
        let (program, input) = self.course.without_input(program);
        let reply = match self.notation.call(program, &self.entry, contents) {
            Ok(call) => session.ask(&call, &input, &self.opaque, effort)?,
            Err(refused) => return Ok(Err(refused)),
        };
        let is_of_parser =
            |text: &str| text.starts_with("parsing:") || text.starts_with("scanning:");
        let is_refused = matches!(&reply.outcome, Outcome::Error(text) if is_of_parser(text));
        Ok(if is_refused { Err(Refused::Text) } else { Ok(reply) })
    }

    pub fn value(&self, result: &Datum, printed: &str) -> Value {
        if !self.reading.1 {
            return self.values.read(result, self.reading.0);
        }
        let last = read(printed.trim_end().lines().last().unwrap_or_default()).pop();
        last.map_or(Value::Unit, |datum| self.values.read(&as_result(datum), Packing::Plain))
    }

    /// Debugging output and tracing are no part of an answer.
    pub fn lines(&self, program: &Tree, printed: &str) -> Vec<String> {
        let prints = |tree: &Tree| {
            let printing = self.course.details().map(|details| &details.printing);
            printing.is_some_and(|all| all.contains(self.course.source.construct(tree)))
        };
        if printed.is_empty() || !program.descendants().any(prints) {
            return Vec::new();
        }
        let lines = printed.lines().map(str::trim_end).filter(|line| !line.is_empty());
        lines.map(String::from).collect()
    }

    pub fn answer(&self, program: &Tree, Reply { outcome, printed }: &Reply) -> Answer {
        let mut output = self.lines(program, printed);
        match outcome {
            Outcome::Value(result) => {
                let value = self.value(result, printed);
                output.truncate(output.len().saturating_sub(self.reading.1.into()));
                output.push(match self.course.origin {
                    Origin::BuiltIn(_, words) => as_built_in(&value, words),
                    Origin::Solution(..) => value.line(),
                });
                Answer::Output(output)
            }
            Outcome::Error(message) | Outcome::Absent(message) => {
                let is_no_case = ["no variant case matched", "no matching clause"]
                    .iter()
                    .any(|it| message.contains(it));
                let kind =
                    (is_no_case && self.course.details().is_some()).then(|| NO_CASE.to_owned());
                Answer::Failure { output, kind, message: message.clone() }
            }
            Outcome::Stopped(how) => Answer::Stopped(how.clone()),
        }
    }
}

/// A printed datum, as the driver would have written it as a value.
fn as_result(printed: Datum) -> Datum {
    match printed {
        Datum::List(items) => {
            Datum::call("list", items.into_iter().map(|it| deep(|| as_result(it))))
        }
        atom => atom,
    }
}
