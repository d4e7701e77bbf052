//! Where a mistaken run leaves the right one.

use super::record::{Entry, Run};

/// The first place in their steps at which two runs differ. It is one past the steps of a run
/// that ends first, or of both if they differ only in how they end.
pub fn first_difference(right: &Run, mistaken: &Run) -> Option<usize> {
    let pairs = right.steps.iter().zip(&mistaken.steps);
    let shared = pairs.take_while(|(a, b)| alike(a, b)).count();
    let same_steps = shared == right.steps.len() && shared == mistaken.steps.len();
    (!same_steps || !right.outcome.same_result(&mistaken.outcome)).then_some(shared)
}

/// From equal states, equal changes lead to equal states.
fn alike(a: &Entry, b: &Entry) -> bool {
    (a.number, a.rule, a.span) == (b.number, b.rule, b.span) && a.changes == b.changes
}
