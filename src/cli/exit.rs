//! How a command ends.

use super::terminal;
use crate::lang::{Status, UnknownName};

/// The exit codes. Of several, the greatest is the one to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success = 0,
    ProgramFailed = 1,
    Usage = 2,
    Limit = 3,
    Disagreement = 4,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Ok => Exit::Success,
            Status::Error | Status::Suspended => Exit::ProgramFailed,
            Status::Limit => Exit::Limit,
        }
    }
}

pub type Done = Result<Exit, Failure>;

/// Why a command stopped short.
#[derive(Debug)]
pub enum Failure {
    /// Wrong usage, or a file that cannot be read or written.
    Usage(String),
    /// All has been said that needs saying.
    Quiet(Exit),
}

impl Failure {
    pub fn usage(cause: impl std::fmt::Display) -> Self {
        Failure::Usage(cause.to_string())
    }

    pub fn report(self) -> Exit {
        match self {
            Failure::Usage(message) => {
                terminal::tell(format_args!("error: {message}"));
                Exit::Usage
            }
            Failure::Quiet(exit) => exit,
        }
    }
}

impl From<UnknownName> for Failure {
    fn from(error: UnknownName) -> Self {
        Failure::usage(error)
    }
}
