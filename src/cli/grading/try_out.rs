//! `denota try`.

use std::path::PathBuf;

use crate::cli::{Done, Exit, Failure, terminal};
use crate::grade::marking::marks::Scope;
use crate::grade::record::{Group, Status};
use crate::grade::{report, submissions};

/// Check one submission against an assignment's visible tests, and print its feedback
///
/// The exit code is 0 if the submission passes every test, and 1 otherwise.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  denota try homework interpreter.ml")]
pub struct Args {
    /// The folder that your teacher gave you, or the assignment's folder
    dir: PathBuf,
    /// The work to check: a file, folder or zip
    submission: PathBuf,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    isolation: super::isolation::Args,
}

impl Args {
    pub fn run(self) -> Done {
        let assignment = super::load_for_marking(&self.dir)?;
        let submission = submissions::single(&self.submission).map_err(Failure::usage)?;
        let mut policy = super::policy(&[&assignment.folder]);
        // A handout has no solution to protect, and its user runs their own work.
        if assignment.solution.is_some() {
            policy = self.isolation.check(&assignment, policy)?;
        }
        let grader = super::prepare(&assignment, Scope::Visible, &policy)?;
        let marked = grader.examine(&submission, submission.read());
        let findings = marked.ok_or_else(|| Failure::usage("interrupted"))?.findings;
        // Nothing hidden was run, and the student can judge a doubt by what failed.
        let mut record = grader.assess(&submission, &findings).full;
        // No folder is written, so there is no page to point to.
        let examples = record.groups.iter_mut().flat_map(|group| &mut group.counterexamples);
        examples.for_each(|example| example.trace = None);
        if self.json {
            terminal::print_json(&serde_json::to_value(&record).map_err(Failure::usage)?)?;
        } else {
            terminal::print(report::feedback_text(&assignment.title, &record))?;
        }
        let passes_all = record.reason.is_none() && record.groups.iter().all(Group::is_passed);
        Ok(match record.score {
            None if record.status == Status::GraderFault => Exit::Usage,
            Some(_) if passes_all => Exit::Success,
            _ => Exit::ProgramFailed,
        })
    }
}
