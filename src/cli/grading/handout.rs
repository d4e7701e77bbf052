//! `denota handout`.

use std::path::PathBuf;

use crate::cli::{Done, Exit, Failure, terminal};
use crate::grade::marking::marks::Scope;
use crate::grade::{distribute::handout, writing};

/// Make the copy of an assignment for students, without the solution and the hidden tests
#[derive(clap::Args)]
#[command(after_help = "Example:\n  denota handout homework --out for-students")]
pub struct Args {
    /// The assignment's folder
    dir: PathBuf,
    /// The folder to make
    #[arg(long, value_name = "OUT")]
    out: PathBuf,
}

impl Args {
    pub fn run(self) -> Done {
        let assignment = super::load(&self.dir)?;
        let policy = super::policy(&[&assignment.folder]);
        let grader = super::prepare(&assignment, Scope::Visible, &policy)?;
        let files = handout::files(&grader).map_err(Failure::usage)?;
        writing::write_new(&self.out, &files).map_err(Failure::usage)?;
        let out = self.out.display();
        terminal::print_lines([format!("made {out}; students run: denota try {out} THEIR-FILE")])?;
        Ok(Exit::Success)
    }
}
