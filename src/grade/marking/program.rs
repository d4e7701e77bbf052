//! Marking a program in a course language, by joining the teacher's test programs to it.

use std::collections::BTreeSet;
use std::time::Instant;

use crate::grade::adapters::Hints;
use crate::grade::answer::Answer;
use crate::grade::assignment::{Assignment, AssignmentError, Group};
use crate::grade::course::WrittenCase;
use crate::grade::course::semantics::Semantics;
use crate::grade::findings::Findings;
use crate::grade::marking::marks::{
    ERRORS_WITHHELD, MOST_EXAMPLES, Marked, Marker, failures_count, page_name,
};
use crate::grade::marking::schedules::{self, Schedules};
use crate::grade::marking::workspace::{ISOLATION, Workspace};
use crate::grade::record::{self, Counterexample, Doubt, Status};
use crate::grade::sandbox::{Policy, RunError};
use crate::grade::submissions::Contents;
use crate::grade::submissions::sources::{base_name, is_named};
use crate::lang::{Parsed, Program};
use crate::source::{Sources, Span, abridged};

const RULES_WITHHELD: &str = "The required and forbidden constructs earn marks only if at least a fifth of your answers are right.";

pub struct ProgramMarker<'a> {
    assignment: &'a Assignment,
    semantics: &'a Semantics,
    policy: &'a Policy,
    /// The expected answer of each test program of each group; `None` where it is unspecified.
    groups: Vec<(&'a Group, Vec<Option<Answer>>)>,
}

/// The definitions that someone wrote.
struct Definitions<'a> {
    workspace: Workspace<'a>,
    sources: Sources,
    file: Span,
    constructs: BTreeSet<&'static str>,
}

/// One test program's run on a student's definitions.
struct Trial<'a> {
    case: &'a WrittenCase,
    expected: &'a Answer,
    /// `None` if the time ran out first.
    actual: Option<Answer>,
    schedules: Schedules,
}

impl<'a> Definitions<'a> {
    /// Reads the file that was asked for, or else the longest. The outer error is the grader's.
    fn read(
        assignment: &'a Assignment,
        contents: &Contents,
    ) -> Result<Result<Self, String>, RunError> {
        let workspace = Workspace::new(assignment, contents)?;
        let wanted = assignment.file.as_deref();
        let chosen = workspace.texts(contents).and_then(|texts| {
            let best =
                texts.into_iter().max_by_key(|it| (is_named(&it.path, wanted), it.text.len()));
            best.ok_or_else(String::new)
        });
        Ok(chosen.and_then(|chosen| {
            let (mut sources, file) = workspace.source(&chosen.path, &chosen.text);
            let notation = workspace.language.info().notations[0];
            let trees = workspace.parse(&mut sources, file).and_then(|program| {
                Ok([vec![program.tree(notation)?], program.imported_trees()].concat())
            });
            let trees = trees.map_err(|error| error.render(&sources, false))?;
            let constructs = trees.iter().flat_map(|tree| tree.constructs()).collect();
            Ok(Definitions { workspace, sources, file, constructs })
        }))
    }

    fn join(&self, case: &WrittenCase) -> (Parsed, Sources) {
        let mut sources = self.sources.clone();
        let case = sources.add(&case.file_name, &case.text);
        (self.workspace.join(&mut sources, self.file, case), sources)
    }

    /// A sentence for each rule of the group that they break.
    fn breaches(&self, group: &Group) -> Vec<String> {
        let missing = group.required.iter().filter(|it| !self.constructs.contains(*it));
        let present = group.forbidden.iter().filter(|it| self.constructs.contains(*it));
        let missing =
            missing.map(|it| format!("`{it}` is required, and the program does not use it."));
        missing
            .chain(present.map(|it| format!("`{it}` is forbidden, and the program uses it.")))
            .collect()
    }
}

impl<'a> ProgramMarker<'a> {
    pub fn prepare(
        assignment: &'a Assignment,
        groups: &[&'a Group],
        policy: &'a Policy,
        warnings: &mut Vec<String>,
    ) -> Result<Self, AssignmentError> {
        let unreadable = |cause| AssignmentError(format!("the solution cannot be read: {cause}"));
        let solution = assignment.solution.as_ref().map(|files| {
            Definitions::read(assignment, files)
                .map_err(|it| it.to_string())
                .flatten()
                .map_err(unreadable)
        });
        let solution = solution.transpose()?;
        let semantics = assignment.semantics()?;
        let mut marker = ProgramMarker { assignment, semantics, policy, groups: Vec::new() };
        for group in groups {
            let breaches = solution.iter().flat_map(|solution| solution.breaches(group));
            warnings.extend(breaches.map(|breach| format!("in the solution, {breach}")));
            let mut answers = Vec::new();
            for case in &group.cases {
                let answer = marker.right_answer(solution.as_ref(), group, case)?;
                warnings.extend(warning_for(case, answer.as_ref()));
                answers.push(answer);
            }
            marker.groups.push((group, answers));
        }
        Ok(marker)
    }

    fn right_answer(
        &self,
        solution: Option<&Definitions>,
        group: &Group,
        case: &WrittenCase,
    ) -> Result<Option<Answer>, AssignmentError> {
        let name = &case.file_name;
        let Some(solution) = solution else {
            let missing = format!("{name} has no `expect`, and there is no solution/ folder");
            return case.expect.clone().map(Some).ok_or(AssignmentError(missing));
        };
        let (joined, sources) = solution.join(case);
        let program = joined.map_err(|error| AssignmentError::rendered(&error, &sources))?;
        let answer = self.run(&*program, &[]);
        if !answer.is_result() {
            return Err(AssignmentError(format!(
                "{name}, run after the solution, gives: {answer}"
            )));
        }
        case.check_expectation(&answer, "the solution")?;
        let limits = self.assignment.run_limits();
        let fault = match self.schedules(solution, group, case, &answer) {
            Schedules::AllRight => None,
            Schedules::Failing(other) => Some(format!(
                "has another answer on some schedule: {}\n`every_schedule` needs a test program with one answer",
                schedules::answer(&other)
            )),
            Schedules::Undecided => Some(
                "has too many schedules to try; make it smaller, or raise `steps` in [limits]"
                    .to_owned(),
            ),
        };
        if let Some(fault) = fault {
            return Err(AssignmentError(format!("{name}, run after the solution, {fault}")));
        }
        Ok(self.semantics.is_specified(&*program, &[], &answer, &limits).then_some(answer))
    }

    fn run(&self, program: &dyn Program, mistakes: &[usize]) -> Answer {
        self.semantics.answer(program, mistakes, &self.assignment.run_limits())
    }

    fn answer(&self, student: &Definitions, case: &WrittenCase, mistakes: &[usize]) -> Answer {
        match student.join(case).0 {
            Ok(program) => self.run(&*program, mistakes),
            Err(error) => Answer::Lacks(error.message.clone()),
        }
    }

    /// Searches for a schedule with another answer, if the group asks for that.
    fn schedules(
        &self,
        definitions: &Definitions,
        group: &Group,
        case: &WrittenCase,
        expected: &Answer,
    ) -> Schedules {
        let program = group.every_schedule.then(|| definitions.join(case).0.ok()).flatten();
        program.map_or(Schedules::AllRight, |program| {
            Schedules::search(&*program, expected, self.semantics, &self.assignment.run_limits())
        })
    }

    fn passes(&self, trial: &Trial) -> bool {
        let errors = self.semantics.errors;
        trial.actual.as_ref().is_some_and(|actual| trial.expected.is_met_by(actual, errors))
    }

    fn trials(&self, student: &Definitions) -> Result<Vec<Vec<Trial<'_>>>, RunError> {
        let deadline = Instant::now() + self.assignment.limits.total_time();
        let trial = |group, case, expected| {
            self.policy.check_interrupt()?;
            let actual = (Instant::now() < deadline).then(|| self.answer(student, case, &[]));
            let mut trial = Trial { case, expected, actual, schedules: Schedules::default() };
            if self.passes(&trial) {
                trial.schedules = self.schedules(student, group, case, expected);
            }
            if let Schedules::Failing(execution) = &trial.schedules {
                trial.actual = Some(schedules::answer(execution));
            }
            Ok(trial)
        };
        let groups = self.groups.iter().map(|(group, answers)| {
            let cases = group.cases.iter().zip(answers);
            cases.filter_map(|(case, it)| Some(trial(*group, case, it.as_ref()?))).collect()
        });
        groups.collect()
    }

    /// The mistakes under which the student's program would have been right throughout, and
    /// which its author therefore seems to have.
    fn misconceptions(&self, student: &Definitions, trials: &[&Trial]) -> Vec<usize> {
        let (passed, failed): (Vec<&Trial>, Vec<&Trial>) =
            trials.iter().partition(|it| self.passes(it));
        // The usual schedule was right there, so any harmless mistake would seem to be the cause.
        if failed.iter().any(|trial| matches!(trial.schedules, Schedules::Failing(_))) {
            return Vec::new();
        }
        let errors = self.semantics.errors;
        let fixes = |mistake: &usize| {
            let answer = |trial: &Trial| self.answer(student, trial.case, &[*mistake]);
            failed.iter().chain(&passed).all(|it| it.expected.is_met_by(&answer(it), errors))
        };
        self.semantics.mistakes().filter(|it| !failed.is_empty() && fixes(it)).collect()
    }

    fn tally(
        &self,
        group: &Group,
        trials: &[Trial],
        breaches: Vec<String>,
        failures_count: bool,
    ) -> record::Group {
        let passed = trials.iter().filter(|trial| self.passes(trial));
        let earned = passed.clone().filter(|it| failures_count || it.expected.is_output()).count();
        let mut tally = match (breaches.is_empty(), trials.len()) {
            (false, total) => group.tally(0, total.max(1)),
            // A group without test programs has one thing to check, which is its rules.
            (true, 0) => group.tally(usize::from(failures_count), 1),
            (true, total) => group.tally(earned, total),
        };
        if !group.hidden {
            tally.notes = breaches;
            let rules = (!failures_count && trials.is_empty()).then_some(RULES_WITHHELD);
            let errors = (earned < passed.count()).then_some(ERRORS_WITHHELD);
            tally.notes.extend(rules.or(errors).map(String::from));
        }
        tally
    }

    /// Where a case's run fails, which its answer does not say, and any hints.
    fn place_of_error(&self, student: &Definitions, trial: &Trial) -> Option<String> {
        trial.actual.as_ref().filter(|actual| matches!(actual, Answer::Failure { .. }))?;
        let (joined, sources) = student.join(trial.case);
        let limits = self.assignment.run_limits();
        let outcome = match &trial.schedules {
            Schedules::Failing(execution) => execution.outcome.clone(),
            _ => self.semantics.outcome(&*joined.ok()?, &[], &limits),
        };
        let error = outcome.error()?;
        let span = error.span?;
        // The names of included files hold that of the scratch folder.
        let file = base_name(&sources.file(span)?.name);
        let (line, text) = (sources.position(span).line, abridged(sources.text(span), 60));
        let hints: String = error.hints.iter().map(|hint| format!(" Hint: {hint}")).collect();
        Some(format!("The error is at `{text}`, on line {line} of {file}.{hints}"))
    }

    fn example(
        &self,
        student: &Definitions,
        trial: &Trial,
        causes: &[usize],
        pages: &mut Vec<(String, String)>,
    ) -> Option<Counterexample> {
        let names = causes.iter().map(|&cause| self.semantics.mistake_name(cause));
        let remark = "Your program would be right if the language had this mistaken rule.";
        let (mut remark, mut trace) = ((!causes.is_empty()).then(|| remark.to_owned()), None);
        if let Schedules::Failing(execution) = &trial.schedules {
            let (program, sources) = student.join(trial.case);
            let page = schedules::page(execution, self.semantics, &program, &sources);
            remark = Some(schedules::explanation(execution, &sources));
            trace = Some(pages.push_mut((page_name(pages.len() + 1), page)).0.clone());
        }
        let notes = remark.into_iter().chain(self.place_of_error(student, trial));
        Some(Counterexample {
            name: format!("Test program {}, run after your definitions", trial.case.name),
            program: trial.case.text.trim().to_owned(),
            expected: trial.expected.to_string(),
            actual: trial.actual.as_ref()?.to_string(),
            diagnosis: names.map(String::from).collect(),
            note: notes.reduce(|first, second| format!("{first} {second}")),
            trace,
            ..Counterexample::default()
        })
    }
}

/// A test program with a mistake in it fails after any definitions, and so is a free mark.
fn warning_for(case: &WrittenCase, answer: Option<&Answer>) -> Option<String> {
    let name = &case.file_name;
    match answer {
        None => Some(format!("{name} is left out: its result is unspecified")),
        Some(failure) if !failure.is_output() && case.expect.is_none() => Some(format!(
            "after the solution, {name} gives {failure}\n\
             If it is meant to fail, write it as a [[group.case]] with an `expect`."
        )),
        Some(_) => None,
    }
}

impl Marker for ProgramMarker<'_> {
    fn groups(&self) -> Vec<record::Group> {
        self.groups.iter().map(|(group, _)| group.tally(0, 0)).collect()
    }

    fn mark(&self, contents: &Contents, _: &Hints) -> Result<Marked, RunError> {
        let student = match Definitions::read(self.assignment, contents)? {
            Ok(student) => student,
            Err(reason) => {
                return Ok(Findings::none(self.groups(), Status::NotLoaded, reason).into());
            }
        };
        let trials = self.trials(&student)?;
        let all: Vec<&Trial> = trials.iter().flatten().collect();
        let finished = all.iter().all(|trial| trial.actual.is_some());
        let diagnosis = if finished { self.misconceptions(&student, &all) } else { Vec::new() };
        let valued = all.iter().filter(|trial| trial.expected.is_output());
        let failures_count = failures_count(valued.map(|trial| self.passes(trial)));
        let mut pages = Vec::new();
        let tallies = self.groups.iter().zip(&trials).map(|((group, _), trials)| {
            let mut tally = self.tally(group, trials, student.breaches(group), failures_count);
            let failed = trials.iter().filter(|trial| !group.hidden && !self.passes(trial));
            let examples =
                failed.filter_map(|trial| self.example(&student, trial, &diagnosis, &mut pages));
            tally.counterexamples = examples.take(MOST_EXAMPLES).collect();
            tally
        });
        let mut findings = Findings::graded(tallies.collect());
        if !finished {
            findings.out_of_time(self.assignment.limits.total_seconds);
        }
        findings.diagnose(self.semantics.language.info().mistakes, diagnosis);
        // Students see the reason, so it does not name a test program, which may be hidden.
        if finished && all.iter().any(|trial| matches!(trial.schedules, Schedules::Undecided)) {
            findings.status = Status::NeedsReview;
            let reason = "A test program has too many schedules to try. Every schedule that was tried gives the right answer.";
            findings.doubts.push(Doubt { reason: reason.to_owned(), ..Doubt::default() });
        }
        findings.isolation = ISOLATION.map(String::from).into();
        Ok(Marked { findings, pages })
    }

    fn expected(&self, case: &WrittenCase) -> Option<&Answer> {
        let mut all =
            self.groups.iter().flat_map(|(group, answers)| group.cases.iter().zip(answers));
        all.find(|(known, _)| known.key() == case.key())?.1.as_ref()
    }
}
