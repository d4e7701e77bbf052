//! The flags that fix what a program with threads or random numbers does.

use crate::lang::Schedule;

#[derive(clap::Args)]
pub struct ScheduleArgs {
    /// Run the threads in this order, as `denota explore` prints it; @FILE reads it from FILE
    #[arg(long, value_name = "TURNS", value_parser = read)]
    pub schedule: Option<Schedule>,
    /// The seed of the random numbers that the program asks for
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
}

/// The schedule of a program with many threads can be too long for a command line.
fn read(argument: &str) -> Result<Schedule, String> {
    let Some(path) = argument.strip_prefix('@') else { return argument.parse() };
    std::fs::read_to_string(path).map_err(|cause| format!("cannot read {path}: {cause}"))?.parse()
}
