//! `denota init`, `grade`, `try` and `handout`, on real interpreters.

#![allow(clippy::unwrap_used, reason = "these are all tests and their helpers")]

mod assignment_file;
mod batch;
mod course;
mod isolation;
mod kinds;
mod ocaml;
mod protocol;
#[path = "../support/mod.rs"]
mod support;
mod templates;
