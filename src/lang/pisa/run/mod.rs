//! Running a script on an engine, and telling the user what came of it.

mod compare;
mod compiling;
mod engines;
mod interpreter;
mod picture;
pub mod program;
mod report;
pub mod session;
mod toplevel;
