//! From a submission to its mark, for each kind of assignment.

pub mod grader;
mod host_version;
mod interpreter;
pub mod marks;
mod program;
mod schedules;
mod scoring;
mod student_tests;
mod workspace;

pub use scoring::rare_constructs;
