//! Making tests from what the study of a solution found.

mod collection;
mod constructs;
mod effects;
mod examples;
mod function_operands;
mod operations;
mod repeated;
mod scope;
mod searched;
mod selection;

pub use examples::Example;
pub use selection::{Selection, select};

use super::study::{Search, Study};
use super::terms::Template;
use crate::lang::Rng;

/// Drafts the tests that need nothing but the solution.
pub fn draft_systematic(study: &mut Study) {
    study.note_accidents();
    study.draft_constructs();
    study.draft_equal_operands();
    study.draft_effects();
    study.draft_scope();
    study.draft_interruptions();
    study.draft_sharing();
    study.draft_other_indices();
}

/// Drafts the other tests. Only the `random` programs depend on `seed`.
pub fn draft_further(
    study: &mut Study,
    examples: &[Example],
    frames: &[Template],
    (seed, random): (u64, usize),
) {
    study.draft_frames(frames);
    let mut search = Search::new(study, study.corpus(examples));
    search.deepen(study.search_runs);
    search.reach(&study.missing_constructs(), study.search_runs / 2);
    study.draft_missing_constructs(&search);
    study.draft_found(&search);
    study.draft_longer_lists(&search.programs);
    study.draft_random(&search, random, &mut Rng::new(seed, 1));
    let declaring = search.declaring_constructs();
    study.accidents.references = search.references();
    // A procedure that is no value by itself still may not have the same parameter twice.
    study.accidents.users.retain(|construct| !declaring.contains(construct.as_str()));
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
