//! Searching for programs on which two semantics differ, and making them small.

mod explain;
mod fuzz;
mod shrink;

pub use explain::{Explanation, describes, explain};
pub use fuzz::{Report, Search};
#[cfg(test)]
pub use shrink::smaller;
pub use shrink::{Vocabulary, shrink};
