//! What must hold of every language.

use std::path::Path;

use rayon::prelude::*;

use super::{Language, MistakeSet, Outcome, Rng, RunOptions, Subset, all};
use crate::check::Search;
use crate::limits::Limits;
use crate::source::{SYNTAX, decode};

fn for_each_language(test: impl Fn(&'static dyn Language, &str) + Sync) {
    all()
        .collect::<Vec<_>>()
        .into_par_iter()
        .for_each(|language| test(language, language.info().name));
}

fn search(language: &dyn Language, count: u64, mistakes: MistakeSet) -> Search<'_> {
    Search {
        language,
        seed: 1,
        count,
        subset: Subset::default(),
        mistakes,
        limits: Limits::with_steps(Search::STEPS),
    }
}

fn run(language: &dyn Language, text: &str, mistakes: MistakeSet) -> Outcome {
    language.run_text(
        text,
        &RunOptions {
            mistakes,
            limits: Limits::with_steps(Search::STEPS),
            ..RunOptions::default()
        },
    )
}

#[test]
fn the_spec_names_every_rule_and_mistake() {
    for_each_language(|language, name| {
        let page = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join(format!("spec/{}.md", name.trim_end_matches('3')));
        let (spec, info) = (std::fs::read_to_string(page).unwrap(), language.info());
        let names = info
            .rules
            .iter()
            .map(|rule| rule.name)
            .chain(info.mistakes.iter().map(|mistake| mistake.name));
        let missing: Vec<_> = names.filter(|name| !spec.contains(&format!("`{name}`"))).collect();
        assert_eq!(missing, [""; 0], "{name}");
    });
}

#[test]
fn each_example_shows_its_mistake() {
    for_each_language(|language, name| {
        for (index, mistake) in language.info().mistakes.iter().enumerate() {
            let [right, wrong] = [MistakeSet::NONE, MistakeSet::only(index)]
                .map(|set| run(language, mistake.example, set));
            assert!(right.errors().all(|error| error.kind != SYNTAX), "{name} {}", mistake.name);
            assert!(!right.same_result(&wrong), "{name} {}: {}", mistake.name, right.summary());
        }
    });
}

#[test]
fn some_example_tells_every_two_mistakes_apart() {
    for_each_language(|language, name| {
        let mistakes = language.info().mistakes;
        let answers = |index| {
            mistakes
                .iter()
                .map(|other| run(language, other.example, MistakeSet::only(index)).summary())
                .collect::<Vec<_>>()
        };
        let all: Vec<_> = (0..mistakes.len()).map(answers).collect();
        for (second, answers) in all.iter().enumerate() {
            let first = all.iter().position(|other| other == answers).unwrap();
            assert_eq!(mistakes[first].name, mistakes[second].name, "{name}");
        }
    });
}

#[test]
fn the_engines_agree_on_random_programs() {
    for_each_language(|language, name| {
        let report = search(language, 1500, MistakeSet::NONE).run(|_| {});
        if let Some(found) = report.counterexample {
            panic!("{name}: {}\n{}", found.difference, found.tree.pretty());
        }
        assert!((75..=450).contains(&report.errors()), "{name}: {} errors", report.errors());
        assert!(report.inconclusive < 30, "{name}: {} limits", report.inconclusive);
    });
}

/// No random program has the forms that show these mistakes, and the generators cannot get them
/// without changing the marks of stored assignments. The fixed tests of the topics show them.
fn needs_a_written_program(language: &str, mistake: &str) -> bool {
    let mistakes: &[&str] = match language {
        "eopl" | "eopl3" => &[
            "unchecked-operand",
            "letrec-set-ignored",
            "object-in-list-refused",
            "parent-not-checked",
        ],
        "obliq" => &[
            "unchecked-operand",
            "operands-before-operator",
            "clone-allows-shared-field",
            "for-bound-reevaluated",
        ],
        "classc" => &["unchecked-guard", "operands-before-operator", "self-needs-object"],
        _ => &[],
    };
    mistakes.contains(&mistake)
}

#[test]
fn every_mistake_is_found_from_scratch() {
    for_each_language(|language, name| {
        for (index, mistake) in language.info().mistakes.iter().enumerate() {
            let shows = |number| {
                let text = search(language, 0, MistakeSet::only(index)).program(number).flat();
                !run(language, &text, MistakeSet::NONE).same_result(&run(
                    language,
                    &text,
                    MistakeSet::only(index),
                ))
            };
            let is_exempt = needs_a_written_program(name, mistake.name);
            assert!(is_exempt || (0..5000).any(shows), "{name} {}", mistake.name);
        }
    });
}

#[test]
fn any_mistakes_can_be_made_together() {
    for_each_language(|language, name| {
        for number in 0..300 {
            let mut rng = Rng::new(2, number);
            let chosen = (0..language.info().mistakes.len()).filter(|_| rng.percent(30));
            let mistakes = chosen.fold(MistakeSet::NONE, MistakeSet::with);
            let outcome =
                run(language, &language.generate(&mut rng, &Subset::default()).flat(), mistakes);
            assert!(outcome.errors().all(|error| error.kind != SYNTAX), "{name} {number}");
        }
    });
}

/// A program with some stretches cut, repeated or overwritten by random bytes.
fn damaged(text: &str, rng: &mut Rng) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..rng.between(1, 4) {
        let start = rng.below(bytes.len());
        let stretch = start..bytes.len().min(start + rng.one_of([1, 3, 20, 2000]));
        let new = match rng.below(3) {
            0 => Vec::new(),
            1 => bytes[stretch.clone()].repeat(2),
            _ => stretch
                .clone()
                .map(|_| {
                    let bound = rng.one_of([128, 128, 256]);
                    rng.below(bound) as u8
                })
                .collect(),
        };
        bytes.splice(stretch, new);
    }
    bytes
}

#[test]
fn no_bytes_make_a_parser_panic() {
    for_each_language(|language, name| {
        let info = language.info();
        let mut refused = 0;
        for number in 0..600 {
            let mut rng = Rng::new(3, number);
            let program = language
                .parse_text(&language.generate(&mut rng, &Subset::default()).flat())
                .unwrap();
            let at = rng.below(info.extensions.len());
            let Ok(text) =
                decode(&damaged(&program.tree(info.notations[at]).unwrap().pretty(), &mut rng))
            else {
                continue;
            };
            let (mut sources, file) =
                crate::source::Sources::single(&format!("damaged.{}", info.extensions[at]), &text);
            let options = RunOptions { limits: Limits::with_steps(2000), ..RunOptions::default() };
            let outcome = language
                .parse(&mut sources, file, &Default::default())
                .map_or_else(Outcome::failure, |program| program.run(&options, None));
            refused += usize::from(outcome.errors().any(|error| error.kind == SYNTAX));
        }
        assert!(refused > 200, "{name}: only {refused} damaged programs were refused");
    });
}
