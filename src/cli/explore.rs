//! `denota explore`.

use std::path::PathBuf;

use indicatif::{HumanCount, ProgressBar};
use serde_json::{Value, json};

use super::input::ProgramArgs;
use super::run::outcome_json;
use super::{Done, Exit, page, terminal};
use crate::lang::{Execution, Exploration, Outcome, Progress, RunOptions};
use crate::source::{Sources, counted};
use crate::trace::page_of_executions;
use crate::trace::text::plain;

/// The steps of a whole search, unless `--max-steps` says otherwise.
const USUAL_STEPS: u64 = 100_000_000;

/// List every outcome that a program with threads can have
///
/// Each outcome comes with a schedule: an order of the threads that gives that outcome. To see the
/// outcome again, pass the schedule to `run` or `trace` with --schedule.
#[derive(clap::Args)]
#[command(
    after_help = "The search stops after 100,000,000 steps in total, unless you give --max-steps.
The exit code is 3 if the search stopped early. It is 1 if some outcome is an error or a deadlock,
or never ends. Otherwise the exit code is 0.

Examples:
  denota explore lost-update.oz
  denota explore lost-update.oz --html executions.html
  denota run lost-update.oz --schedule 1:30,2:5,3:9"
)]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// The seed of the random numbers that the program asks for
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write an HTML page that draws the tree of executions; - means standard output
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    /// Print one JSON object with the outcomes, and whether the search was complete
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Done {
        let input = self.program.read()?;
        // A script gets its object whatever happens.
        let exploration = match &input.parsed {
            Err(error) if self.json => Exploration::of_one_run(Outcome::failure(error.clone())),
            _ => {
                let limits = self.program.limits(Some(USUAL_STEPS));
                let options = RunOptions { limits, seed: self.seed, ..RunOptions::default() };
                let (program, spinner) = (input.program()?, ProgressBar::new_spinner());
                let exploration =
                    program.explore(&options, &mut |now| spinner.set_message(so_far(now)));
                spinner.finish_and_clear();
                exploration
            }
        };
        if let Some(out) = &self.html {
            if !page::write(
                &page_of_executions(&exploration, &input.sources),
                out,
                &self.program.file,
            )? {
                return Ok(exit(&exploration));
            }
            terminal::tell(format_args!("wrote {}", out.display()));
        }
        if self.json {
            terminal::print_json(&to_json(&exploration, &input.sources))?;
        } else {
            terminal::print_lines(lines(&exploration, &input.sources))?;
        }
        terminal::report(exploration.limit.as_slice(), &input.sources);
        Ok(exit(&exploration))
    }
}

fn so_far(Progress { steps, states, outcomes }: Progress) -> String {
    let (outcomes, states) = (counted(outcomes, "outcome"), HumanCount(states as u64));
    format!("{outcomes} so far, after {states} states and {} steps", HumanCount(steps))
}

fn lines(exploration: &Exploration, sources: &Sources) -> Vec<String> {
    let mut lines = Vec::new();
    for (execution, number) in exploration.executions.iter().zip(1..) {
        lines.push(format!("outcome {number}, with --schedule {}", execution.schedule));
        lines.extend(execution.outcome.output.iter().map(|line| format!("  {}", plain(line))));
        match execution.ending() {
            Some(ending) => {
                lines.push(format!("  ({}{})", plain(&ending), place(execution, sources)))
            }
            None if execution.outcome.output.is_empty() => lines.push("  (no output)".to_owned()),
            None => {}
        }
    }
    let outcomes = counted(exploration.executions.len(), "outcome");
    lines.push(if exploration.is_complete() {
        format!("{outcomes}; the search is complete")
    } else {
        format!("{outcomes} so far; the search is NOT complete, so there may be more")
    });
    lines
}

/// The line of the error, or of the statement that waits.
fn place(execution: &Execution, sources: &Sources) -> String {
    let outcome = &execution.outcome;
    let span = outcome.error().or(outcome.diagnostics.last()).and_then(|it| it.span);
    span.map_or(String::new(), |span| format!(", on line {}", sources.position(span).line))
}

fn to_json(exploration: &Exploration, sources: &Sources) -> Value {
    let outcomes = exploration.executions.iter().map(|execution| {
        let mut outcome = outcome_json(&execution.outcome, sources);
        outcome["status"] = execution.status().into();
        outcome["schedule"] = execution.schedule.to_string().into();
        outcome
    });
    json!({
        "complete": exploration.is_complete(),
        "outcomes": outcomes.collect::<Vec<_>>(),
        "states": exploration.progress.states,
        "steps": exploration.progress.steps,
    })
}

fn exit(exploration: &Exploration) -> Exit {
    let exits = exploration.executions.iter().map(|execution| match execution.is_endless {
        true => Exit::ProgramFailed,
        false => execution.outcome.status().into(),
    });
    exits.chain(exploration.limit.as_ref().map(|_| Exit::Limit)).max().unwrap_or(Exit::Success)
}
