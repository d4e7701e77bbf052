//! What `grade` and `try` do about the layers of isolation that this system refuses.

use crate::cli::{Failure, terminal};
use crate::grade::assignment::Assignment;
use crate::grade::sandbox::{Policy, check_isolation};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Run submissions as root even if Denota cannot stop them from reading and changing your files
    #[arg(long)]
    allow_weak_isolation: bool,
}

impl Args {
    /// Warns of each missing layer, and refuses to go on if submissions would be free to do harm.
    pub fn check(&self, assignment: &Assignment, policy: Policy) -> Result<Policy, Failure> {
        let policy = Policy { refuses_weak_isolation: !self.allow_weak_isolation, ..policy };
        if let Some(needed) = assignment.requirement() {
            let mut with_libraries = policy.clone();
            let libraries = assignment.adapter.iter().flat_map(|adapter| adapter.readable());
            with_libraries.readable.extend(libraries.cloned());
            let warnings =
                check_isolation(&needed.program, &with_libraries).map_err(Failure::Usage)?;
            warnings.iter().for_each(terminal::warn);
        }
        Ok(policy)
    }
}
