//! `denota bundle`.

use std::path::PathBuf;

use crate::cli::{Done, Exit, Failure, terminal};
use crate::grade::distribute::bundle;
use crate::grade::writing::write_atomically;

/// Pack an assignment and Denota into a zip, so that a platform can grade each submission
///
/// The bundle holds the solution and the hidden cases, so do not give the bundle to students.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  denota bundle homework --for gradescope")]
pub struct Args {
    /// The assignment's folder
    dir: PathBuf,
    /// The platform that will run the bundle
    #[arg(long = "for", value_name = "PLATFORM")]
    platform: Platform,
    /// The file to write
    #[arg(long, value_name = "FILE", default_value = "autograder.zip")]
    out: PathBuf,
    /// The denota binary to pack, built for x86-64 Linux [default: the binary that is running]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    /// Let the bundle run submissions as root even if they could read and change its files
    #[arg(long)]
    allow_weak_isolation: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Platform {
    Gradescope,
}

impl Args {
    pub fn run(self) -> Done {
        let assignment = super::load(&self.dir)?;
        let binary = self.binary.map_or_else(std::env::current_exe, Ok).map_err(Failure::usage)?;
        let packed = match self.platform {
            Platform::Gradescope => {
                bundle::for_gradescope(&assignment, &binary, self.allow_weak_isolation)
            }
        };
        let packed = packed.map_err(Failure::usage)?;
        write_atomically(&self.out, &packed.zip).map_err(Failure::usage)?;
        packed.warnings.iter().for_each(terminal::warn);
        let out = self.out.display();
        let wrote = format!("Wrote {out}; upload it under \"Configure Autograder\"");
        terminal::print_lines(packed.notes.into_iter().chain([wrote]))?;
        Ok(Exit::Success)
    }
}
