//! What stands for a process on a system where Denota cannot confine one: none is ever started.

use std::convert::Infallible;
use std::time::Duration;

use super::{Loss, Sandbox, Trouble};

pub struct Process<'a>(&'a Infallible);

impl<'a> Process<'a> {
    pub fn start(_sandbox: &'a Sandbox, _argv: &[String]) -> Result<Self, Trouble> {
        Err(Trouble::Fault("interpreters are graded only on Unix; on Windows, use WSL".to_owned()))
    }

    pub fn ask(&mut self, _: &[u8], _: Duration) -> Result<Result<String, Loss>, Trouble> {
        match *self.0 {}
    }

    pub fn printed(&self) -> String {
        match *self.0 {}
    }
}
