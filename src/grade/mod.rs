//! Grading hand-ins against the reference.
