//! Making tests from what the study of a solution found.

mod collection;
mod constructs;
mod effects;
mod examples;
mod function_operands;
mod mutation;
mod operations;
mod scope;
mod selection;

pub use examples::Example;
pub use selection::{Selection, select};

use super::study::Study;
use super::suite::Source;
use super::terms::Template;
use crate::lang::Rng;

const FIXED_PROGRAMS: usize = 250;
/// Not a seed that a teacher would choose, so that the two sets of programs differ.
const FIXED_SEED: u64 = u64::MAX;

/// Drafts the tests that need nothing but the solution.
pub fn draft_systematic(study: &mut Study) {
    study.note_accidents();
    study.draft_constructs();
    study.draft_effects();
    study.draft_scope();
    study.draft_interruptions();
    study.draft_sharing();
}

/// Drafts the other tests. Only the `random` programs depend on `seed`.
pub fn draft_further(
    study: &mut Study,
    examples: &[Example],
    frames: &[Template],
    (seed, random): (u64, usize),
) {
    study.draft_frames(frames);
    let mut corpus = study.corpus(examples);
    study.draft_missing_constructs(&mut corpus);
    study.draft_mutants(&corpus, FIXED_PROGRAMS, &Source::Fixed, &mut Rng::new(FIXED_SEED, 0));
    study.draft_mutants(&corpus, random, &Source::Random, &mut Rng::new(seed, 1));
}

/// At most `most` of the items, spread evenly, and always the first.
fn spread<T>(items: Vec<T>, most: usize) -> impl Iterator<Item = T> {
    let count = items.len().max(1);
    let is_kept = move |index: usize| index * most % count < most;
    items.into_iter().enumerate().filter(move |(index, _)| is_kept(*index)).map(|(_, item)| item)
}

fn ordinal(slot: usize, slots: usize) -> String {
    match ["first", "second", "third", "fourth"].get(slot) {
        _ if slots == 1 => "its operand".to_owned(),
        Some(word) => format!("its {word} operand"),
        None => "a later operand".to_owned(),
    }
}
