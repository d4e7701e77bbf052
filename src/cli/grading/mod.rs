//! The grading commands.

mod bundle;
mod export;
mod grade;
mod handout;
mod init;
mod isolation;
mod try_out;
mod upgrade;

use std::path::Path;
use std::sync::atomic::Ordering;

use super::{Done, Failure, terminal};
use crate::grade::assignment::Assignment;
use crate::grade::marking::grader::Grader;
use crate::grade::marking::marks::Scope;
use crate::grade::sandbox::Policy;

#[derive(clap::Subcommand)]
pub enum Command {
    Init(init::Args),
    Grade(grade::Args),
    Handout(handout::Args),
    Try(try_out::Args),
    Export(export::Args),
    Bundle(bundle::Args),
    Upgrade(upgrade::Args),
}

impl Command {
    pub fn run(self) -> Done {
        match self {
            Command::Init(args) => args.run(),
            Command::Grade(args) => args.run(),
            Command::Handout(args) => args.run(),
            Command::Try(args) => args.run(),
            Command::Export(args) => args.run(),
            Command::Bundle(args) => args.run(),
            Command::Upgrade(args) => args.run(),
        }
    }
}

fn load(path: &Path) -> Result<Assignment, Failure> {
    let assignment = Assignment::load(path).map_err(Failure::usage)?;
    assignment.warning.iter().for_each(terminal::warn);
    Ok(assignment)
}

/// An assignment whose submissions can be run on this machine.
fn load_for_marking(path: &Path) -> Result<Assignment, Failure> {
    let assignment = load(path)?;
    assignment
        .requirement()
        .iter()
        .try_for_each(|needed| needed.check())
        .map_err(Failure::Usage)?;
    Ok(assignment)
}

/// Keeps these paths from submissions, and lets Ctrl-C end their processes and remove their folders.
fn policy(protected: &[&Path]) -> Policy {
    let protected = protected.iter().map(|path| path.to_path_buf()).collect();
    let policy = Policy { protected, ..Policy::default() };
    let interrupt = policy.interrupt.clone();
    // Without a handler Ctrl-C still stops the command, only less tidily.
    let _ = ctrlc::set_handler(move || interrupt.store(true, Ordering::Relaxed));
    policy
}

fn prepare<'a>(
    assignment: &'a Assignment,
    scope: Scope,
    policy: &'a Policy,
) -> Result<Grader<'a>, Failure> {
    let grader = Grader::prepare(assignment, scope, policy).map_err(Failure::usage)?;
    grader.warnings.iter().for_each(terminal::warn);
    Ok(grader)
}
