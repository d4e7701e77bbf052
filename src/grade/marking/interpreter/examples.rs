//! Choosing the failures to show, and shrinking them against the student's own interpreter.

use std::collections::HashMap;
use std::ops::Range;

use super::suite::{Case, limits_for};
use super::{Diagnosis, Exam, Interpreter, Solution};
use crate::check::shrink;
use crate::grade::answer::Answer;
use crate::grade::marking::marks::{MOST_EXAMPLES, page_name};
use crate::grade::record::Counterexample;
use crate::source::abridged;
use crate::tree::Tree;

/// Shrinking is bounded by counts and not by the clock, so that feedback is the same every time.
const MOST_TRIES: usize = 4_000;
/// A program that brings no answer costs as much as this many that do.
const COST_OF_A_STOP: usize = 400;
const LONGEST_PROGRAM: usize = 8_000;

/// A program on which the interpreter is wrong.
struct Failure {
    expected: Answer,
    actual: Answer,
    /// The mistakes of the diagnosis that lead to `actual`.
    causes: Vec<usize>,
    /// The reference warns of something in it, such as an unbound name.
    is_odd: bool,
}

/// What one group shows.
#[derive(Default)]
pub struct Shown {
    pub counterexamples: Vec<Counterexample>,
    pub notes: Vec<String>,
}

pub struct Examples<'a, 's> {
    exam: &'a Exam<'a>,
    student: &'a mut dyn Interpreter,
    solution: Solution<'s>,
    diagnosis: &'a Diagnosis,
    /// The group under which each program has been shown.
    groups_by_program: HashMap<String, String>,
    pub pages: Vec<(String, String)>,
}

impl<'a, 's> Examples<'a, 's> {
    pub fn new(
        exam: &'a Exam<'a>,
        student: &'a mut dyn Interpreter,
        solution: Solution<'s>,
        diagnosis: &'a Diagnosis,
    ) -> Self {
        Examples {
            exam,
            student,
            solution,
            diagnosis,
            groups_by_program: HashMap::new(),
            pages: Vec::new(),
        }
    }

    /// A counterexample for each cause of a group's failures.
    pub fn of(&mut self, group: &str, cases: Range<usize>, answers: &[Option<Answer>]) -> Shown {
        let (exam, mut shown) = (self.exam, Shown::default());
        let mut failed: Vec<(&Case, &Answer)> = (cases
            .filter(|&index| !exam.passes(index, answers)))
        .filter_map(|index| Some((&exam.cases[index], answers[index].as_ref()?)))
        .filter(|(_, actual)| actual.was_run())
        .collect();
        // A wrong value says more than a missing error, and shrinks more cheaply than a time-out.
        failed.sort_by_cached_key(|(case, actual)| {
            (!actual.is_result(), !case.expected.is_output(), case.tree.nodes())
        });
        let mut covered: Vec<Vec<usize>> = Vec::new();
        for (case, actual) in failed {
            let failure = self.failure(case, &case.tree, actual.clone());
            let Some(failure) = failure.filter(|it| is_new(&it.causes, &covered)) else { continue };
            covered.push(failure.causes.clone());
            self.show(group, &mut shown, case, failure);
            if covered.len() == MOST_EXAMPLES {
                break;
            }
        }
        shown
    }

    fn show(&mut self, group: &str, shown: &mut Shown, case: &Case, failure: Failure) {
        let (tree, failure) = self.shrunk(case, failure);
        let program = self.student.show(&tree);
        if let Some(earlier) = self.groups_by_program.get(&program) {
            let note = format!("A failure here shrinks to a program shown under `{earlier}`.");
            if earlier != group && !shown.notes.contains(&note) {
                shown.notes.push(note);
            }
            return;
        }
        self.groups_by_program.insert(program.clone(), group.to_owned());
        let semantics = &self.exam.assignment.semantics;
        let names = failure.causes.iter().map(|&cause| semantics.mistake_name(cause).to_owned());
        let shrank = tree.nodes() < case.tree.nodes();
        shown.counterexamples.push(Counterexample {
            name: format!("{}{}", if shrank { "Shrunk from " } else { "From " }, case.name),
            program: cut(program.trim_end()),
            expected: failure.expected.to_string(),
            actual: failure.actual.to_string(),
            diagnosis: names.collect(),
            note: self.note(case, &tree, &failure),
            trace: (!case.is_extended()).then(|| self.trace_page(&tree, &failure)),
        });
    }

    fn note(&mut self, case: &Case, tree: &Tree, failure: &Failure) -> Option<String> {
        let unknown =
            failure.causes.is_empty().then(|| "No known mistake gives this answer.".into());
        let rerun = self.student.run(tree, case.effort).ok().map(|_| self.student.printed());
        let printed = rerun.filter(|printed| !printed.is_empty());
        let printed = printed.map(|text| format!("It printed: {}", abridged(&text, 300)));
        [unknown, printed].into_iter().flatten().reduce(|first, second| format!("{first} {second}"))
    }

    fn trace_page(&mut self, tree: &Tree, failure: &Failure) -> String {
        let semantics = &self.exam.assignment.semantics;
        let number = self.pages.len() + 1;
        let title = format!("counterexample-{number}.{}", semantics.language.info().extensions[0]);
        let mistake = failure.causes.first().copied();
        let page = crate::trace::page_for_text(
            semantics.language,
            &title,
            &tree.pretty(),
            semantics.adopted,
            mistake,
        );
        let name = page_name(number);
        self.pages.push((name.clone(), page));
        name
    }

    /// A smaller program that fails for the same reasons, and is no odder than the first.
    fn shrunk(&mut self, case: &Case, mut failure: Failure) -> (Tree, Failure) {
        let mut tries_left = MOST_TRIES;
        let language = self.exam.assignment.semantics.language;
        let tree = shrink(language, case.tree.clone(), |candidate| {
            if tries_left == 0 {
                return false;
            }
            let (cost, found) = self.try_candidate(case, candidate, &failure);
            tries_left = tries_left.saturating_sub(cost);
            found.map(|found| failure = found).is_some()
        });
        (tree, failure)
    }

    /// What it cost to try a candidate, and its failure if that will do in place of `like`.
    fn try_candidate(
        &mut self,
        case: &Case,
        tree: &Tree,
        like: &Failure,
    ) -> (usize, Option<Failure>) {
        let Some((expected, is_odd)) = self.right_answer(case, tree) else { return (1, None) };
        if is_odd && !like.is_odd || !expected.is_output() && like.expected.is_output() {
            return (1, None);
        }
        let Ok(actual) = self.student.run(tree, case.effort) else { return (MOST_TRIES, None) };
        let cost = if matches!(actual, Answer::Stopped(_)) { COST_OF_A_STOP } else { 1 };
        let stops_otherwise = matches!(actual, Answer::Stopped(_)) && actual != like.actual;
        if !actual.was_run() || stops_otherwise || self.exam.agrees(&expected, &actual) {
            return (cost, None);
        }
        let same_reasons = |found: &Failure| {
            found.causes.is_empty() == like.causes.is_empty()
                && found.causes.iter().all(|cause| like.causes.contains(cause))
        };
        (cost, self.failure(case, tree, actual).filter(same_reasons))
    }

    /// The right answer to `case` or a smaller form of it, and whether the reference warns.
    fn right_answer(&mut self, case: &Case, tree: &Tree) -> Option<(Answer, bool)> {
        if case.is_extended() {
            let known = std::ptr::eq(tree, &case.tree).then(|| case.expected.clone());
            let answer = known.or_else(|| self.solution.run(tree).ok());
            return answer.filter(Answer::is_result).map(|answer| (answer, false));
        }
        let assignment = self.exam.assignment;
        let program = assignment.semantics.language.parse_text(&tree.flat()).ok()?;
        let limits = limits_for(case.effort, &assignment.run_limits());
        let outcome = assignment.semantics.outcome(&*program, &[], &limits);
        let is_odd = outcome.diagnostics.iter().any(|diagnostic| !diagnostic.is_error());
        Some((Answer::from(outcome), is_odd)).filter(|(answer, _)| answer.is_result())
    }

    /// `None` if the program has no one right answer.
    fn failure(&mut self, case: &Case, tree: &Tree, actual: Answer) -> Option<Failure> {
        let (expected, is_odd) = self.right_answer(case, tree)?;
        if case.is_extended() {
            return Some(Failure { expected, actual, causes: Vec::new(), is_odd });
        }
        let semantics = &self.exam.assignment.semantics;
        let program = semantics.language.parse_text(&tree.flat()).ok()?;
        let limits = limits_for(case.effort, &self.exam.assignment.run_limits());
        let is_original = std::ptr::eq(tree, &case.tree);
        if !is_original && !semantics.is_specified(&*program, &expected, &limits) {
            return None;
        }
        let gives_actual = |model: &[usize]| {
            self.exam.agrees(&semantics.answer(&*program, model, &limits), &actual)
        };
        let causes = self.causes(gives_actual);
        Some(Failure { expected, actual, causes, is_odd })
    }

    /// The named mistakes that give the answer alone or, failing that, all together.
    fn causes(&self, gives_actual: impl Fn(&[usize]) -> bool) -> Vec<usize> {
        let Diagnosis { model, named } = self.diagnosis;
        let alone: Vec<usize> = named.iter().copied().filter(|&it| gives_actual(&[it])).collect();
        if alone.is_empty() && model.len() > 1 && gives_actual(model) {
            named.clone()
        } else {
            alone
        }
    }
}

/// Whether these causes add anything to those that have an example already.
fn is_new(causes: &[usize], covered: &[Vec<usize>]) -> bool {
    match causes {
        [] => !covered.iter().any(Vec::is_empty),
        _ => causes.iter().any(|cause| !covered.iter().flatten().any(|old| old == cause)),
    }
}

fn cut(program: &str) -> String {
    let kept = &program[..program.floor_char_boundary(LONGEST_PROGRAM)];
    format!("{kept}{}", if kept.len() < program.len() { "\n… (cut short)" } else { "" })
}
