//! `denota explain`.

use serde_json::json;

use super::input::ProgramArgs;
use super::{Done, Exit, terminal};
use crate::check::{Explanation, explain};
use crate::lang::Status;
use crate::source::SYNTAX;

/// The program runs once for each mistake, and some mistakes make it run for ever.
const STEPS: u64 = 5_000_000;

/// Find the known mistakes that give a student's wrong answer, and explain them
#[derive(clap::Args)]
#[command(after_help = "Examples:
  denota explain scope.ml --answer 'Int 2'
  denota explain swap.pisa --answer 'a = 1, b = 2'
  denota explain counter.eopl --answer error")]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// The student's answer: the output of the program, or `error`
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    answer: String,
    /// Print the right answer and the mistakes as one JSON object
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Done {
        let input = self.program.read()?;
        let limits = self.program.limits(Some(STEPS));
        let explanation = explain(input.language.info(), input.program()?, &self.answer, &limits);
        let right = &explanation.right;
        if right.status() == Status::Limit || right.errors().any(|error| error.kind == SYNTAX) {
            terminal::report(&right.diagnostics, &input.sources);
            return Ok(right.status().into());
        }
        if self.json {
            terminal::print_json(&explanation_json(&explanation))?;
        } else {
            terminal::print_lines(paragraphs(&explanation))?;
            terminal::report(&right.diagnostics, &input.sources);
        }
        Ok(Exit::Success)
    }
}

fn explanation_json(explanation: &Explanation) -> serde_json::Value {
    let names =
        |cause: &Vec<&crate::lang::Mistake>| cause.iter().map(|mistake| mistake.name).collect();
    let causes: Vec<Vec<&str>> = explanation.causes.iter().map(names).collect();
    json!({ "right": explanation.right.result_lines(), "correct": explanation.answer_is_right, "causes": causes })
}

fn paragraphs(explanation: &Explanation) -> Vec<String> {
    let right = explanation.right.summary();
    if explanation.answer_is_right {
        return vec![format!("That answer is right: {right}")];
    }
    let mut lines = vec![format!("The right answer is: {right}")];
    lines.push(match explanation.causes.len() {
        0 => "No known mistake gives the answer that you wrote; `denota trace` shows each step."
            .to_owned(),
        1 => "This gives the answer that you wrote:".to_owned(),
        _ => "Each of these gives the answer that you wrote:".to_owned(),
    });
    for cause in &explanation.causes {
        let described =
            cause.iter().map(|m| format!("{}: {}\n  {}", m.name, m.summary, m.explanation));
        lines.push(format!("\n{}", described.collect::<Vec<_>>().join("\ntogether with ")));
    }
    lines
}
