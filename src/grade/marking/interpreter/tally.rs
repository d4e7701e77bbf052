//! From an interpreter's answers to the mark of each group.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Exam;
use crate::grade::answer::Answer;
use crate::grade::assignment::Group;
use crate::grade::marking::marks::{ERRORS_WITHHELD, failures_count};
use crate::grade::record;
use crate::source::counted;

const MOST_MISSING_CONSTRUCTS: usize = 10;

pub fn groups(exam: &Exam, answers: &[Option<Answer>]) -> Vec<record::Group> {
    let has_value = |index: &usize| exam.cases[*index].expected.is_output();
    let was_run = |index: &usize| answers[*index].as_ref().is_some_and(Answer::was_run);
    let valued = (0..exam.probes().start).filter(has_value).filter(was_run);
    let failures_count = failures_count(valued.map(|index| exam.passes(index, answers)));
    let tally = |(group, range): &(&Group, Range<usize>)| {
        let counted = range.clone().filter(|&index| !is_excused(exam, answers[index].as_ref()));
        let passed = counted.clone().filter(|&index| exam.passes(index, answers));
        let earned = passed.clone().filter(|index| failures_count || has_value(index)).count();
        let mut tally = group.tally(earned, counted.count());
        if tally.total == 0 && failures_count {
            tally.score = tally.max_score;
        }
        if !group.hidden {
            tally.notes = notes(exam, &answers[range.clone()]);
            tally.notes.extend((earned < passed.count()).then(|| ERRORS_WITHHELD.to_owned()));
        }
        tally
    };
    exam.groups.iter().map(tally).collect()
}

/// Whether a case is left out of this submission's total.
fn is_excused(exam: &Exam, answer: Option<&Answer>) -> bool {
    match answer {
        Some(Answer::Lacks(construct)) => exam.assignment.optional.contains(&construct.as_str()),
        Some(Answer::Inexpressible) => true,
        _ => false,
    }
}

fn notes(exam: &Exam, answers: &[Option<Answer>]) -> Vec<String> {
    let mut lacking: BTreeMap<&str, usize> = BTreeMap::new();
    for answer in answers.iter().filter(|answer| !is_excused(exam, answer.as_ref())) {
        if let Some(Answer::Lacks(construct)) = answer {
            *lacking.entry(construct).or_default() += 1;
        }
    }
    let lacks = lacking.iter().take(MOST_MISSING_CONSTRUCTS).map(|(construct, &count)| {
        format!("{} could not be run. Missing: {construct}.", counted(count, "program"))
    });
    let unreached = answers.iter().filter(|answer| answer.is_none()).count();
    let gave_up = (unreached > 0).then(|| {
        format!("Not tried, after too many brought no answer: {}.", counted(unreached, "program"))
    });
    lacks.chain(gave_up).collect()
}
