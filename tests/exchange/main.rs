//! From a course platform's download to what is uploaded to it.

#![allow(clippy::unwrap_used, reason = "the helpers of tests may panic as tests do")]

mod course;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod gradescope;
mod sheets;
#[path = "../support/mod.rs"]
mod support;
mod updates;
