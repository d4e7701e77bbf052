//! Grading hand-ins against the reference.

pub mod record;
pub mod report;
pub mod submissions;
