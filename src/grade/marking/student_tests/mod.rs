//! Marking students' tests: are their answers right, and which mistakes do they expose?

mod notation;

use std::collections::{BTreeSet, HashSet};
use std::time::Instant;

use notation::Test;

use crate::check::describes;
use crate::grade::adapters::Hints;
use crate::grade::answer::Answer;
use crate::grade::assignment::{Assignment, AssignmentError, Group, Measure};
use crate::grade::course::semantics::Semantics;
use crate::grade::course::{WrittenCase, examples_of_mistakes};
use crate::grade::findings::Findings;
use crate::grade::marking::marks::{MOST_EXAMPLES, Marked, Marker};
use crate::grade::marking::workspace::{ISOLATION, Workspace};
use crate::grade::record::{self, Counterexample, Status};
use crate::grade::sandbox::{Policy, RunError};
use crate::grade::submissions::Contents;
use crate::lang::{Outcome, Program};
use crate::source::counted;

const MOST_TESTS: usize = 300;
const ROOM_FOR_A_MISTAKE: u64 = 2;
const LONGEST_PROGRAM: usize = 4_000;

pub struct TestsMarker<'a> {
    assignment: &'a Assignment,
    semantics: &'a Semantics,
    policy: &'a Policy,
    /// Each with the mistakes that it asks students to expose.
    groups: Vec<(&'a Group, Vec<usize>)>,
}

/// What one student's tests come to.
#[derive(Default)]
struct Results {
    right: usize,
    wrong: Vec<Counterexample>,
    exposed: BTreeSet<usize>,
    /// Mistakes that alone give one of the student's wrong answers.
    suspected: BTreeSet<usize>,
    programs: HashSet<String>,
    repeats: usize,
}

impl<'a> TestsMarker<'a> {
    pub fn prepare(
        assignment: &'a Assignment,
        groups: &[&'a Group],
        policy: &'a Policy,
    ) -> Result<Self, AssignmentError> {
        let semantics = assignment.semantics()?;
        let resolved = groups.iter().map(|&group| {
            let is_open = |&mistake: &usize| semantics.mistakes().any(|it| it == mistake);
            if let Some(&settled) = group.mistakes.iter().find(|mistake| !is_open(mistake)) {
                let name = semantics.mistake_name(settled);
                return Err(AssignmentError(format!(
                    "group `{}` asks for a test of `{name}`, which is adopted or unspecified",
                    group.name
                )));
            }
            let examples = examples_of_mistakes(semantics, &group.subset);
            let within_reach = |it: &usize| group.mistakes_listed || examples.contains_key(it);
            Ok((group, group.mistakes.iter().copied().filter(within_reach).collect()))
        });
        Ok(TestsMarker {
            assignment,
            semantics,
            policy,
            groups: resolved.collect::<Result<_, _>>()?,
        })
    }

    fn outcome(&self, program: &dyn Program, mistakes: &[usize]) -> Outcome {
        // Only a run that a mistake makes endless counts as changed, not one that it makes longer.
        let mut limits = self.assignment.run_limits();
        if !mistakes.is_empty() {
            limits.steps = limits.steps.map(|steps| steps.saturating_mul(ROOM_FOR_A_MISTAKE));
        }
        self.semantics.outcome(program, mistakes, &limits)
    }

    /// Whether the test passes on an interpreter that gives this outcome.
    fn accepts(&self, test: &Test, outcome: Outcome) -> bool {
        let loosely = !test.expected.is_empty() && describes(&test.expected.join("\n"), &outcome);
        let (written, answer) = (Answer::written(test.expected.clone()), Answer::from(outcome));
        let exactly =
            !test.expected.is_empty() && written.is_met_by(&answer, self.semantics.errors);
        answer.is_result() && (loosely || exactly)
    }

    fn judge(&self, workspace: &Workspace, test: &Test, results: &mut Results) {
        let semantics = self.semantics;
        let (mut sources, file) = workspace.source(&test.path, &test.text);
        let read = workspace.parse(&mut sources, file).and_then(|program| {
            Ok((program.tree(semantics.language.info().notations[0])?.flat(), program))
        });
        let (flat, program) = match read {
            Ok(read) => read,
            Err(error) => {
                let note = Some(error.render(&sources, false));
                return results.wrong.push(wrong(test, "a program that can be read".into(), note));
            }
        };
        if !results.programs.insert(flat) {
            results.repeats += 1;
            return;
        }
        let passes_under =
            |mistakes: &[usize]| self.accepts(test, self.outcome(&*program, mistakes));
        let right = Answer::from(self.outcome(&*program, &[]));
        if !passes_under(&[]) {
            let causes =
                semantics.mistakes().filter(|&it| right.is_result() && passes_under(&[it]));
            return self.record_wrong(test, &right, &causes.collect::<Vec<_>>(), results);
        }
        if let Some(&point) = semantics.unspecified.iter().find(|&&point| !passes_under(&[point])) {
            let name = semantics.mistake_name(point);
            let note = format!(
                "The result of this test depends on `{name}`, which this course leaves unspecified."
            );
            return results.wrong.push(wrong(test, "no one answer".into(), Some(note)));
        }
        results.right += 1;
        for &mistake in self.groups.iter().flat_map(|(_, mistakes)| mistakes) {
            if !results.exposed.contains(&mistake) && !passes_under(&[mistake]) {
                results.exposed.insert(mistake);
            }
        }
    }

    fn record_wrong(&self, test: &Test, right: &Answer, causes: &[usize], results: &mut Results) {
        if let [only] = causes {
            results.suspected.insert(*only);
        }
        let note = if test.expected.is_empty() {
            Some("Say what you expect in a comment, as `expect: ANSWER` or `expect: error`.")
        } else {
            (causes.is_empty() && right.is_result())
                .then_some("No known mistake gives this answer.")
        };
        let names = causes.iter().map(|&cause| self.semantics.mistake_name(cause));
        let diagnosis = names.map(String::from).collect();
        let example = wrong(test, right.to_string(), note.map(String::from));
        results.wrong.push(Counterexample { diagnosis, ..example });
    }

    fn tally(&self, group: &Group, mistakes: &[usize], results: &Results) -> record::Group {
        let written = results.right + results.wrong.len();
        let missed: Vec<_> = mistakes.iter().filter(|it| !results.exposed.contains(it)).collect();
        let (mut tally, notes, examples) = if group.measure == Some(Measure::Mistakes) {
            let known = self.semantics.language.info().mistakes;
            let notes = missed.iter().map(|&&it| {
                format!(
                    "No test with a right answer exposes {}: {}",
                    known[it].name, known[it].summary
                )
            });
            (group.tally(mistakes.len() - missed.len(), mistakes.len()), notes.collect(), &[][..])
        } else {
            let asked = counted(group.at_least, "different test");
            let few =
                (written < group.at_least).then(|| format!("The assignment asks for {asked}."));
            let tally = group.tally(results.right, written.max(group.at_least));
            (tally, Vec::from_iter(few), &results.wrong[..])
        };
        if !group.hidden {
            tally.notes = notes;
            tally.counterexamples = examples.iter().take(4 * MOST_EXAMPLES).cloned().collect();
        }
        tally
    }
}

fn wrong(test: &Test, expected: String, note: Option<String>) -> Counterexample {
    let program = test.text.trim();
    Counterexample {
        name: format!("Your test {}", test.name),
        program: program[..program.floor_char_boundary(LONGEST_PROGRAM)].to_owned(),
        expected,
        actual: match &test.expected[..] {
            [] => "no answer is given".to_owned(),
            lines => Answer::Output(lines.to_vec()).to_string(),
        },
        note,
        ..Default::default()
    }
}

impl Marker for TestsMarker<'_> {
    fn groups(&self) -> Vec<record::Group> {
        self.groups.iter().map(|(group, _)| group.tally(0, 0)).collect()
    }

    fn mark(&self, contents: &Contents, _: &Hints) -> Result<Marked, RunError> {
        let workspace = Workspace::new(self.assignment, contents)?;
        let files = match workspace.texts(contents) {
            Ok(files) => files,
            Err(reason) => {
                return Ok(Findings::none(self.groups(), Status::NotLoaded, reason).into());
            }
        };
        let mut tests = files.iter().flat_map(|file| notation::tests_in(file, MOST_TESTS));
        let deadline = Instant::now() + self.assignment.limits.total_time();
        let (mut results, mut unreached) = (Results::default(), 0);
        for test in tests.by_ref().take(MOST_TESTS) {
            self.policy.check_interrupt()?;
            if Instant::now() < deadline {
                self.judge(&workspace, &test, &mut results);
            } else {
                unreached += 1;
                results.wrong.push(wrong(&test, "unknown: the time ran out".into(), None));
            }
        }
        let tallies = self.groups.iter().map(|(group, wanted)| self.tally(group, wanted, &results));
        let mut findings = Findings::graded(tallies.collect());
        if unreached > 0 {
            findings.out_of_time(self.assignment.limits.total_seconds);
        }
        let repeats = counted(results.repeats, "repeated test");
        findings.notes.extend((results.repeats > 0).then(|| format!("Left out: {repeats}.")));
        findings
            .notes
            .extend(tests.next().map(|_| format!("Only the first {MOST_TESTS} tests count.")));
        let diagnosis = results.suspected;
        findings.diagnose(self.semantics.language.info().mistakes, diagnosis);
        Ok(Findings { isolation: ISOLATION.map(String::from).into(), ..findings }.into())
    }

    fn expected(&self, _case: &WrittenCase) -> Option<&Answer> {
        None
    }
}
