//! What came of running a program under every schedule.

use super::{Outcome, Schedule, Status};
use crate::source::{Diagnostic, Sources, Span, abridged};

#[derive(Clone, Debug, Default)]
pub struct Exploration {
    /// The distinct outcomes, each with a schedule that leads to it.
    pub executions: Vec<Execution>,
    /// Why the search stopped before it had covered every schedule.
    pub limit: Option<Diagnostic>,
    /// How the search starts, and the first of the states at which it branched.
    pub start: Target,
    pub branchings: Vec<Vec<Branch>>,
    pub progress: Progress,
}

#[derive(Clone, Debug)]
pub struct Execution {
    pub outcome: Outcome,
    /// After the schedule, the program runs for ever. The outcome has the output until then.
    pub is_endless: bool,
    pub schedule: Schedule,
    /// The first racing steps of an execution that has this outcome.
    pub steps: Vec<RacingStep>,
}

/// A step whose order among the steps of other threads matters.
#[derive(Clone, Debug, Default)]
pub struct RacingStep {
    /// `None` if time passes instead.
    pub thread: Option<u64>,
    pub span: Option<Span>,
    /// What the step does to the state that threads share, as "reads 0".
    pub effect: Option<String>,
}

/// One way to go on from a state.
#[derive(Clone, Debug, Default)]
pub struct Branch {
    pub step: RacingStep,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Target {
    /// An index into the branchings, which may be past those that were kept.
    State(usize),
    /// An index into the executions.
    Outcome(usize),
    #[default]
    Unexplored,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub steps: u64,
    pub states: usize,
    pub outcomes: usize,
}

impl Exploration {
    /// For a program that has only one schedule.
    pub fn of_one_run(outcome: Outcome) -> Self {
        let is_cut = outcome.status() == Status::Limit;
        Exploration {
            limit: outcome.errors().last().filter(|_| is_cut).cloned(),
            executions: vec![Execution {
                outcome,
                is_endless: false,
                schedule: Schedule::default(),
                steps: Vec::new(),
            }],
            start: Target::Outcome(0),
            branchings: Vec::new(),
            progress: Progress { steps: 0, states: 0, outcomes: 1 },
        }
    }

    pub fn is_complete(&self) -> bool {
        self.limit.is_none()
    }
}

impl RacingStep {
    /// As "thread 2, line 4: `@C` reads 0".
    pub fn describe(&self, sources: &Sources) -> String {
        let effect = self.effect.as_ref().map_or(String::new(), |effect| format!(" {effect}"));
        let (Some(thread), Some(span)) = (self.thread, self.span) else {
            return effect.trim().to_owned();
        };
        let (line, text) = (sources.position(span).line, abridged(sources.text(span), 40));
        format!("thread {thread}, line {line}: `{text}`{effect}")
    }
}

impl Execution {
    /// As `run --json` has it, or `endless`.
    pub fn status(&self) -> &'static str {
        if self.is_endless { "endless" } else { self.outcome.status().name() }
    }

    /// How the run ends, in words, unless it ends well.
    pub fn ending(&self) -> Option<String> {
        match self.outcome.error() {
            _ if self.is_endless => Some("runs for ever".to_owned()),
            Some(error) => Some(format!("error: {}", error.message)),
            None => {
                self.outcome.suspended.then(|| "deadlock: a main thread waits for ever".to_owned())
            }
        }
    }
}
