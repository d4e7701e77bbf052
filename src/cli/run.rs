//! `denota run`.

use serde_json::{Value, json};

use super::input::ProgramArgs;
use super::schedule::ScheduleArgs;
use super::{Done, Failure, terminal};
use crate::lang::{Engine, Language, Outcome, RunOptions};
use crate::source::{Diagnostic, Sources};

/// Run a program
#[derive(clap::Args)]
#[command(after_help = "Examples:
  denota run shapes.pisa
  denota run tests.ml --engine iterative --json
  echo '+(1, 2)' | denota run - --lang eopl")]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// The engine to use [default: compiled for Pisa, iterative for the other languages]
    #[arg(long)]
    engine: Option<Engine>,
    /// Run under this known mistake, such as dynamic-scope; may be repeated
    #[arg(long, value_name = "NAME")]
    mistake: Vec<String>,
    #[command(flatten)]
    order: ScheduleArgs,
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
            schedule: self.order.schedule,
            seed: self.order.seed,
            ends_process: true,
        };
        if let Some(note) = other_engine(input.language, &options)? {
            terminal::report(&[Diagnostic::note(note)], &input.sources);
        }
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

/// What to say if the engine that was asked for is not the one that will run.
fn other_engine(
    language: &dyn Language,
    options: &RunOptions,
) -> Result<Option<&'static str>, Failure> {
    Ok(match options.engine {
        Some(engine) if !language.engines().contains(&engine) => {
            let (language, engine) = (language.info().name, engine.name());
            return Err(Failure::usage(format!("{language} has no {engine} engine")));
        }
        Some(Engine::Recursive | Engine::Compiled) if !options.mistakes.is_empty() => {
            Some("only the iterative engine has mistakes, so this runs on the iterative engine")
        }
        Some(Engine::Compiled) if options.limits.steps.is_some() => {
            Some("the compiled engine counts no steps, so this runs on the recursive engine")
        }
        _ => None,
    })
}

pub fn outcome_json(outcome: &Outcome, sources: &Sources) -> Value {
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
