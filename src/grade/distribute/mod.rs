//! Making assignments, and the copies of them that go to students and to platforms.

pub mod bundle;
mod edits;
pub mod from_solution;
pub mod handout;
pub mod templates;
