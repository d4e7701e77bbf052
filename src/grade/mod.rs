//! Grading hand-ins against the reference.

pub mod record;
