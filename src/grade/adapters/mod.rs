//! Running students' interpreters, in each host language.

mod adapter;
pub mod command;
pub mod grammar;
pub mod host;
pub mod ocaml;
mod one_or_more;
mod protocol;
pub mod racket;
pub mod value;

pub use adapter::{Adapter, Effort, Hints, Interpreter, Requirement, Sample, Typing};
