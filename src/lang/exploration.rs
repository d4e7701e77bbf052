//! What came of running a program under every schedule.

use super::{Outcome, Schedule, Status};
use crate::source::{Diagnostic, Span};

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
}

/// One way to go on from a state.
#[derive(Clone, Debug, Default)]
pub struct Branch {
    /// The thread that takes the next step, or `None` if time passes.
    pub thread: Option<u64>,
    pub span: Option<Span>,
    /// What the step does to the state that threads share, as "reads 0".
    pub effect: Option<String>,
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
