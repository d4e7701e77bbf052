//! The faults that the search found, as the student and the teacher are told of them.

use super::fault::{Cause, Failure, Found};
use super::search::{Search, Tried};
use crate::grade::answer::Answer;
use crate::grade::course::Origin;
use crate::grade::findings::Fault;
use crate::grade::marking::marks::page_name;
use crate::grade::record::Counterexample;
use crate::source::abridged;

const LONGEST_PROGRAM: usize = 8_000;

/// The part of a construct's or an idea's share that a fault costs.
const ALL: f64 = 1.0;
const MUCH: f64 = 0.5;
const LITTLE: f64 = 0.1;

const TYPE_CHECK: &str = "The interpreter checks types before it runs a program, so it refuses \
                          some programs that are correct in this course.";

impl Search<'_> {
    /// The faults from this index on, each with its counterexample and no group yet. A cost is a
    /// part of the share of the fault's construct or idea.
    pub fn described(&mut self, from: usize, pages: &mut Vec<(String, String)>) -> Vec<Fault> {
        let indices = from..self.faults.len();
        let describe = |index| {
            let mut fault = self.description(index);
            let mut example = self.counterexample(index, pages);
            (example.name, example.fault) = (fault.summary.clone(), Some(fault.id.clone()));
            example.diagnosis.extend(fault.mistake.clone());
            fault.example = Some(example);
            fault
        };
        indices.map(describe).collect()
    }

    pub fn description(&self, index: usize) -> Fault {
        let found = &self.faults[index];
        let part = self.part(found);
        let symptom = found.example.symptom;
        let catalogue = self.suite.course.mistakes().map_or(&[][..], |known| known.catalogue());
        let subject = match found.construct() {
            Some(construct) => format!("`{construct}`"),
            None if self.suite.topic_of(part).is_some() => {
                format!("In a test of {part}, the interpreter")
            }
            None => format!("In {part}, the interpreter"),
        };
        let missing = match (&found.cause, &found.example.actual) {
            (Cause::Broken(_), _) if !symptom.was_run() => Some(part),
            (Cause::Unknown, Answer::Lacks(name)) => Some(name.as_str()),
            _ => None,
        };
        let (id, summary, cost) = match found.cause {
            Cause::Mistake(mistake) => {
                (catalogue[mistake].name.to_owned(), sentence(catalogue[mistake].summary), MUCH)
            }
            Cause::TypeCheck(_) => ("checks-types-first".to_owned(), TYPE_CHECK.to_owned(), MUCH),
            _ if let Some(name) = missing => {
                let is_whole = found.construct().is_some() || self.spoils_simplest_use(index, part);
                let cost = if is_whole { ALL } else { MUCH };
                (format!("{name}: missing"), format!("Missing: `{name}`."), cost)
            }
            _ if self.spoils_simplest_use(index, part) => (
                format!("{part}: simplest use"),
                format!("{subject} {}, even in its simplest use.", symptom.phrase()),
                ALL,
            ),
            _ => (
                format!("{part}: {}", symptom.name()),
                format!("{subject} {}{}.", symptom.phrase(), self.situation(found)),
                if symptom.concerns_errors() || !symptom.was_run() { LITTLE } else { MUCH },
            ),
        };
        let constructs = self.suite.in_order(&self.suite.course.constructs(&found.example.program));
        Fault {
            mistake: found.mistake().map(|_| id.clone()),
            missing: missing.map(String::from),
            part: part.to_owned(),
            constructs: constructs.into_iter().map(String::from).collect(),
            failures: found.cases.len(),
            hidden: found.hidden,
            id,
            summary,
            cost,
            ..Fault::default()
        }
    }

    /// The construct or idea that a fault is charged to, if no topic lists it as a known mistake.
    fn part<'f>(&'f self, found: &'f Found) -> &'f str {
        let origin = self.case(found.origin);
        match &found.cause {
            Cause::Construct { name, .. } | Cause::Broken(name) | Cause::TypeCheck(name) => name,
            Cause::Idea { name, .. } => name,
            Cause::Mistake(_) | Cause::Unknown => {
                let constructs = self.suite.course.constructs(&found.example.program);
                let last = self.suite.in_order(&constructs).pop();
                self.idea_of(origin).or(last).unwrap_or(&origin.test.name)
            }
        }
    }

    /// Whether this fault makes at least half of the part's simplest uses fail.
    fn spoils_simplest_use(&self, index: usize, part: &str) -> bool {
        let (mut failed, mut passed) = (0, 0);
        let is_of_part = |fault: usize| self.part(&self.faults[fault]) == part;
        for (_, _, tried) in self.cases().filter(|(_, case, _)| case.basic_part() == Some(part)) {
            match tried {
                Tried::Passed(_) => passed += 1,
                Tried::SetAside(_, fault) if is_of_part(*fault) => failed += 1,
                _ => {}
            }
        }
        let found = &self.faults[index];
        let fails_one = found.cases.iter().any(|&it| self.case(it).basic_part() == Some(part));
        let is_refused_in_part = !found.example.symptom.was_run() && passed > 0;
        fails_one && failed >= passed && !is_refused_in_part
    }

    /// The situation that the failing test was made for, if the example shows it too.
    fn situation(&self, found: &Found) -> String {
        let test = &self.case(found.origin).test;
        let is_still_true = match &found.cause {
            Cause::Construct { features, .. } => {
                features[0].has_position() || test.program == found.example.program
            }
            _ => false,
        };
        match &test.origin {
            Origin::Varied { construct, situation }
                if is_still_true && Some(&**construct) == found.construct() =>
            {
                format!(", for example {situation}")
            }
            _ => String::new(),
        }
    }

    /// A hidden fault has no stepper page, since pages lie in the student's folder.
    fn counterexample(
        &mut self,
        index: usize,
        pages: &mut Vec<(String, String)>,
    ) -> Counterexample {
        let found = &self.faults[index];
        let Failure { program, expected, actual, effort, symptom } = &found.example;
        let title = format!("counterexample-{}", pages.len() + 1);
        let known = self.suite.course.mistakes();
        let known = known.filter(|_| !found.hidden && symptom.was_run());
        let page = known.and_then(|known| known.stepper_page(program, &title, found.mistake()));
        let trace = page.map(|page| {
            pages.push((page_name(pages.len() + 1), page));
            page_name(pages.len())
        });
        let ran = actual.was_run() && self.student.run(program, *effort).is_ok();
        let printed = ran.then(|| self.student.printed()).filter(|printed| !printed.is_empty());
        Counterexample {
            program: cut(self.student.show(program).trim_end()),
            expected: expected.to_string(),
            actual: match actual {
                Answer::Lacks(name) if self.suite.is_construct(name) => match found.cause {
                    Cause::Broken(_) => format!("not run: your syntax has no `{name}`"),
                    _ => format!("not run: your syntax does not allow this use of `{name}`"),
                },
                _ => actual.to_string(),
            },
            note: printed.map(|text| format!("It printed: {}", abridged(&text, 300))),
            trace,
            ..Counterexample::default()
        }
    }
}

fn sentence(phrase: &str) -> String {
    let mut letters = phrase.trim_end_matches('.').chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).chain(['.']).collect()
}

fn cut(program: &str) -> String {
    let kept = &program[..program.floor_char_boundary(LONGEST_PROGRAM)];
    format!("{kept}{}", if kept.len() < program.len() { "\n… (cut short)" } else { "" })
}
