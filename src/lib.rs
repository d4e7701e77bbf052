//! An executable reference for the languages of programming-languages courses.
//!
//! The library is the [`pisa`] reference. The stepper, the grader and the other languages are used
//! through the `denota` command.

mod check;
mod cli;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod grade;
mod lang;
mod limits;
mod ocaml;
mod source;
mod trace;
mod tree;

pub use lang::pisa;

#[doc(hidden)]
pub use cli::main as command_line;
