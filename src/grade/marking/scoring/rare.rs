//! Constructs that most of a class lacks. The assignment may never have asked for them, as when
//! the solution has helper operations of its own.

use indexmap::IndexMap;

use super::marks_text;
use crate::grade::assignment::decisions::Decisions;
use crate::grade::findings::{Assessment, Fault};
use crate::source::listed;

/// The constructs that more than half of the marked submissions lack, and on which the teacher has
/// not decided.
pub fn rare_constructs(class: &[Assessment], decisions: &Decisions) -> Vec<String> {
    let marked: Vec<_> = class.iter().filter(|it| it.says_something_of_the_class()).collect();
    let mut counts: IndexMap<&str, usize> = IndexMap::new();
    for fault in marked.iter().flat_map(|assessment| &assessment.faults) {
        if fault.missing.as_ref() == Some(&fault.part) && decisions.of_fault(&fault.id).is_none() {
            *counts.entry(&fault.part).or_default() += usize::from(fault.cost > 0.0);
        }
    }
    counts.retain(|_, count| *count > 1 && *count * 2 > marked.len());
    counts.into_keys().map(String::from).collect()
}

pub fn is_rare(fault: &Fault, rare: &[String]) -> bool {
    fault.missing.as_ref().is_some_and(|construct| rare.contains(construct))
}

/// Tells a student how much of the mark depends on the teacher's answer.
pub fn provisional(faults: &[&Fault], rare: &[String]) -> Option<String> {
    let lacking: Vec<&&Fault> = faults.iter().filter(|fault| is_rare(fault, rare)).collect();
    let cost: f64 = lacking.iter().map(|fault| fault.cost).sum();
    let names: Vec<&String> = lacking.iter().map(|fault| &fault.part).collect();
    (cost > 0.0).then(|| {
        format!(
            "You lose {} because your interpreter does not have {}. Most other students have the \
             same problem, so your teacher will decide whether it counts.",
            marks_text(cost),
            listed(&names),
        )
    })
}
