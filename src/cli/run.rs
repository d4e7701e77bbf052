//! `denota run`.

use serde_json::{Value, json};

use super::input::ProgramArgs;
use super::{Done, terminal};
use crate::lang::{Engine, Outcome, RunOptions};
use crate::source::Sources;

/// Run a program
#[derive(clap::Args)]
#[command(after_help = "Examples:
  denota run shapes.pisa
  denota run tests.ml --engine iterative --json
  echo '+(1, 2)' | denota run - --lang eopl")]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// The evaluator to use [default: recursive, but iterative for Oz]
    #[arg(long)]
    engine: Option<Engine>,
    /// Run with this mistake in the semantics; may be repeated
    #[arg(long, value_name = "NAME")]
    mistake: Vec<String>,
    /// Print one JSON object with the status, the output and the first error
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Done {
        let input = self.program.read()?;
        let mistakes = input.language.info().mistake_set(&self.mistake)?;
        let options = RunOptions {
            engine: self.engine,
            mistakes,
            limits: self.program.limits(None),
            ends_process: true,
        };
        let outcome = match &input.parsed {
            Ok(program) => program.run(&options, None),
            Err(error) => Outcome::failure(error.clone()),
        };
        if self.json {
            terminal::print_json(&outcome_json(&outcome, &input.sources))?;
        } else {
            terminal::print_lines(&outcome.output)?;
        }
        terminal::report(&outcome.diagnostics, &input.sources);
        Ok(outcome.status().into())
    }
}

fn outcome_json(outcome: &Outcome, sources: &Sources) -> Value {
    let error = outcome.error().map(|error| {
        let position = error.span.map(|span| sources.position(span));
        json!({
            "kind": error.kind,
            "message": error.message,
            "line": position.map(|position| position.line),
            "column": position.map(|position| position.column),
            "rule": error.rule,
        })
    });
    json!({ "status": outcome.status().name(), "output": outcome.output, "error": error })
}
