//! What `init` tells the teacher about a solution, and writes in the assignment.

use indexmap::IndexSet;

use super::Details;
use super::entries::Candidate;
use crate::grade::adapters::host::Setting;
use crate::grade::adapters::ocaml::finder::CALL_NAME;
use crate::grade::adapters::ocaml::sorts::Sorts;

/// `is_mute` says that a program shows nothing but whether it fails.
pub fn remarks(
    functions: &[&Candidate],
    sorts: &Sorts,
    details: &Details,
    support: &[String],
    is_mute: bool,
) -> Vec<String> {
    let main = functions[0];
    let reached = functions.iter().flat_map(|it| sorts.within(it.sort));
    let left_out = listed(reached.flat_map(|id| &sorts[id].left_out).map(|name| &name.text));
    let (sequence, support) =
        (listed(functions[1..].iter().map(|it| &it.name)), listed(support.iter()));
    let runner = if main.name == CALL_NAME { "call" } else { &main.name };
    let all = [
        (
            true,
            format!("The programs are terms of type {}, and `{runner}` runs them.", main.subject),
        ),
        (!sequence.is_empty(), format!("Sequences of calls test {sequence}.")),
        (details.prints, "What a program prints is part of its answer.".into()),
        (details.reads, "Programs are given numbers to read.".into()),
        (
            details.shows_store,
            "What a program leaves under its names is part of its answer.".into(),
        ),
        (
            is_mute,
            "Programs show nothing but whether they fail. Set `observe` in [ocaml] to a function \
             that turns a result into numbers or strings."
                .into(),
        ),
        (
            !left_out.is_empty(),
            format!("No test writes {left_out}: only an evaluator makes those."),
        ),
        (
            !support.is_empty(),
            format!(
                "Submissions are built with {support}, which the handout holds. Take a file out of \
                 `support` in [ocaml] if students must write it."
            ),
        ),
    ];
    all.into_iter().filter(|(is_due, _)| *is_due).map(|(_, remark)| remark).collect()
}

fn listed<'a>(names: impl Iterator<Item = &'a String>) -> String {
    let names: IndexSet<String> = names.map(|name| format!("`{name}`")).collect();
    Vec::from_iter(names).join(", ")
}

/// `names` are those of the entry points.
pub fn settings(names: &[&str], support: &[String]) -> Vec<Setting> {
    let all: [(bool, &str, toml::Value, &str); 3] = [
        (names[0] != CALL_NAME, "entry", names[0].into(), "The function that runs a program."),
        (
            names.len() > 1,
            "sequence",
            names[1..].to_vec().into(),
            "The functions that hand a state on, which are tested by sequences of calls.",
        ),
        (
            !support.is_empty(),
            "support",
            support.to_vec().into(),
            "Your files that a submission is built with if it lacks them. Students see these.",
        ),
    ];
    let due = all.into_iter().filter(|(is_due, ..)| *is_due);
    due.map(|(_, key, value, comment)| Setting { key: key.into(), value, comment: comment.into() })
        .collect()
}
