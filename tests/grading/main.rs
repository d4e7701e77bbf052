//! `denota init`, `grade`, `try` and `handout`, on real interpreters.

#![allow(clippy::unwrap_used, reason = "these are all tests and their helpers")]

mod arithmetic;
mod assignment_file;
mod batch;
#[allow(dead_code, reason = "the stepper's tests use the rest of it")]
#[path = "../stepper/browser.rs"]
mod browser;
mod collections;
mod course;
mod decisions;
mod host_version;
mod isolation;
mod kinds;
mod ocaml;
mod ocaml_own;
mod own;
mod own_search;
mod protocol;
#[cfg(target_os = "linux")]
mod refused_layers;
mod schedules;
#[path = "../support/mod.rs"]
mod support;
mod templates;
mod topics;
mod version_1;
