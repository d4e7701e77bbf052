//! Running a script on an engine, and telling the user what came of it.

mod compare;
mod engine;
mod picture;
pub mod program;
mod report;
pub mod session;
mod toplevel;
