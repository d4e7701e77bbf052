//! Holding a program with threads to one answer on every schedule.

use crate::grade::answer::Answer;
use crate::grade::course::semantics::Semantics;
use crate::lang::{Execution, Parsed, Program, RunOptions, Status};
use crate::limits::Limits;
use crate::source::Sources;
use crate::trace::{Request, USUAL_STEPS};

/// A search may take this many times the steps of one run.
const RUNS_PER_SEARCH: u64 = 20;
const MOST_LISTED_STEPS: usize = 16;

#[derive(Default)]
pub enum Schedules {
    /// Also where the assignment asks for no search.
    #[default]
    AllRight,
    Failing(Box<Execution>),
    /// The search reached a limit, and had found nothing wrong.
    Undecided,
}

impl Schedules {
    /// `limits` are those of one run.
    pub fn search(
        program: &dyn Program,
        expected: &Answer,
        semantics: &Semantics,
        limits: &Limits,
    ) -> Self {
        let steps = limits.steps.map(|steps| steps.saturating_mul(RUNS_PER_SEARCH));
        let limits = Limits { steps, ..limits.clone() };
        let options = RunOptions { limits, ..RunOptions::default() };
        let exploration = program.explore(&options, &mut |_| {});
        let is_complete = exploration.is_complete();
        // A limit may be the search's doing, since the search needs more memory than a run.
        let finished =
            exploration.executions.into_iter().filter(|it| it.outcome.status() != Status::Limit);
        let wrong = finished.filter(|it| !expected.is_met_by(&answer(it), semantics.errors));
        match wrong.min_by_key(|it| it.schedule.0.len()) {
            Some(execution) => Schedules::Failing(Box::new(execution)),
            None if is_complete => Schedules::AllRight,
            None => Schedules::Undecided,
        }
    }
}

pub fn answer(execution: &Execution) -> Answer {
    if execution.is_endless {
        Answer::Stopped("never ends".to_owned())
    } else {
        execution.outcome.clone().into()
    }
}

/// For a student: the order of steps that gives the wrong answer.
pub fn explanation(execution: &Execution, sources: &Sources) -> String {
    let described =
        execution.steps.iter().take(MOST_LISTED_STEPS).map(|step| step.describe(sources));
    let rest = (execution.steps.len() > MOST_LISTED_STEPS).then(|| "and so on".to_owned());
    format!(
        "The usual schedule gives the right answer, but the answer must be right on every schedule. \
         It is wrong when the threads go in this order: {}.",
        described.chain(rest).collect::<Vec<_>>().join("; ")
    )
}

/// The stepper's page for the execution.
pub fn page(
    execution: &Execution,
    semantics: &Semantics,
    program: &Parsed,
    sources: &Sources,
) -> String {
    let request = Request {
        limits: Limits::with_steps(USUAL_STEPS),
        schedule: Some(execution.schedule.clone()),
        ..Request::default()
    };
    let mut trace = request.trace(semantics.language.info(), program, sources);
    // The names of included files hold that of the scratch folder.
    for file in &mut trace.files {
        file.name = crate::grade::submissions::sources::base_name(&file.name).to_owned();
    }
    trace.page()
}
