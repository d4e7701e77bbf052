//! What stands for Linux's layers of isolation on other systems: none of them is in force.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::confine::Step;

const ONLY_LINUX: &str = "only Linux has it";

pub fn landlock(_: &[PathBuf], _: &[PathBuf], _: &[&Path]) -> io::Result<Step> {
    Err(io::Error::other(ONLY_LINUX))
}

pub fn call_filter() -> io::Result<Step> {
    Err(io::Error::other(ONLY_LINUX))
}

pub fn end_with_parent() {}

pub fn processor_time(_process: u32) -> Option<Duration> {
    None
}
