//! What stands for Linux's layers of isolation on other systems: none of them is in force.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use super::Sandbox;

pub struct Rules;

impl Rules {
    pub fn new(_sandbox: &Sandbox, _installation: &[PathBuf]) -> io::Result<Self> {
        Ok(Rules)
    }

    pub fn layers(&self) -> impl Iterator<Item = String> {
        std::iter::empty()
    }

    pub fn enforce(&self) -> io::Result<()> {
        Ok(())
    }
}

pub fn processor_time(_process: u32) -> Option<Duration> {
    None
}
