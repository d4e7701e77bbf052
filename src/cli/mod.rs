//! The command line: the only part of Denota that knows the terminal.

mod check;
mod completions;
mod exit;
mod explain;
mod explore;
mod fmt;
mod fuzz;
mod grading;
mod input;
mod mistakes;
mod page;
mod run;
mod schedule;
mod stepping;
mod terminal;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use exit::{Done, Exit, Failure};

const EXAMPLES: &str = "\
Examples:
  denota run examples/pisa/shapes.pisa
  denota trace examples/pisa/shapes.pisa --html shapes.html
  denota explore examples/oz/lost-update.oz
  denota fuzz --lang pisa --mistake dynamic-scope
  denota init homework --template pisa-ocaml-functional
  denota grade homework homework/submissions --out marks
  denota try homework interpreter.ml

Exit codes:
  0  success
  1  the program failed; for `try`, the submission has a fault
  2  wrong usage, or a file cannot be read or written
  3  a limit was reached
  4  two runs that were compared gave different results";

/// An executable reference, stepper and grader for programming-languages courses.
#[derive(Parser)]
#[command(name = "denota", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Check(check::Args),
    Explore(explore::Args),
    Fmt(fmt::Args),
    Fuzz(fuzz::Args),
    Mistakes(mistakes::Args),
    Explain(explain::Args),
    #[command(flatten)]
    Stepping(stepping::Command),
    #[command(flatten)]
    Grading(grading::Command),
    Completions(completions::Args),
}

/// Runs the command that the process's arguments ask for.
pub fn main() -> ExitCode {
    let done = match Cli::parse().command {
        Command::Run(args) => args.run(),
        Command::Check(args) => args.run(),
        Command::Explore(args) => args.run(),
        Command::Fmt(args) => args.run(),
        Command::Fuzz(args) => args.run(),
        Command::Mistakes(args) => args.run(),
        Command::Explain(args) => args.run(),
        Command::Stepping(command) => command.run(),
        Command::Grading(command) => command.run(),
        Command::Completions(args) => args.run(),
    };
    ExitCode::from(done.unwrap_or_else(Failure::report) as u8)
}
