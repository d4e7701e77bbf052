//! What stands for a process on a system where Denota cannot confine one: none is ever started.

use std::convert::Infallible;
use std::time::Duration;

use super::{NoReply, Policy, RunError, Sandbox};

const ONLY_UNIX: &str = "interpreters are graded only on Unix; on Windows, use WSL";

pub fn check_isolation(_program: &str, _policy: &Policy) -> Result<Vec<String>, String> {
    Err(ONLY_UNIX.to_owned())
}

pub struct Process<'a>(&'a Infallible);

impl<'a> Process<'a> {
    pub fn start(_sandbox: &'a Sandbox, _argv: &[String]) -> Result<Self, RunError> {
        Err(RunError::Fault(ONLY_UNIX.to_owned()))
    }

    pub fn ask(&mut self, _: &[u8], _: Duration) -> Result<Result<String, NoReply>, RunError> {
        match *self.0 {}
    }

    pub fn printed(&self) -> String {
        match *self.0 {}
    }
}
