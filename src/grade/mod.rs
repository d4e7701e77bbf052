//! Grading hand-ins against the reference.

mod answer;
pub mod assignment;
pub mod batch;
pub mod bundle;
mod edits;
pub mod grader;
pub mod handout;
mod interpreter;
mod marks;
mod ocaml;
mod one_or_more;
mod program;
mod racket;
pub mod record;
pub mod report;
pub mod sandbox;
mod semantics;
mod sources;
mod student_tests;
pub mod submissions;
pub mod templates;
mod workspace;
pub mod writing;
