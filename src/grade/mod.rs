//! Grading hand-ins against the reference.

pub mod edits;
pub mod record;
pub mod report;
pub mod submissions;
