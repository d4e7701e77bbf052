//! Every language's `topics.toml` is held to the same rules.

use std::collections::BTreeSet;

use super::*;
use crate::grade::answer::Errors;
use crate::lang::{self, Language, MistakeSet};

fn for_each_language(check: impl Fn(&'static dyn Language, &Syllabus, &Stage)) {
    for language in lang::all().filter(|language| !language.info().topics.is_empty()) {
        let semantics = Semantics {
            language,
            adopted: MistakeSet::NONE,
            unspecified: Vec::new(),
            unspecified_errors: Vec::new(),
            errors: Errors::Whether,
        };
        let syllabus = Syllabus::of(language.info()).unwrap();
        check(language, &syllabus, &Stage::new(&semantics, Subset::default(), &syllabus));
    }
}

#[test]
fn every_program_parses_and_every_name_is_known() {
    for_each_language(|language, syllabus, stage| {
        let info = language.info();
        for text in syllabus.texts() {
            assert!(stage.tree(text).is_some(), "{}: {text}", info.name);
        }
        let mut charged = BTreeSet::new();
        for topic in &syllabus.topics {
            topic
                .constructs
                .keys()
                .for_each(|name| assert!(info.construct(name).is_ok(), "{name}"));
            for (name, cost) in &topic.mistakes {
                assert!(charged.insert(info.mistake(name).unwrap()), "{name} has two topics");
                assert!((0.0..=1.0).contains(cost), "{name}");
            }
        }
        let uncharged = (0..info.mistakes.len()).filter(|it| !charged.contains(it));
        let uncharged: Vec<_> = uncharged.map(|it| info.mistakes[it].name).collect();
        assert!(uncharged.is_empty(), "{}: no topic has {uncharged:?}", info.name);
        syllabus.probes.keys().for_each(|name| assert!(info.mistake(name).is_ok(), "{name}"));
    });
}

#[test]
fn each_basic_test_uses_its_construct_and_gives_a_value() {
    for_each_language(|language, syllabus, stage| {
        let tests = fixed::basic_tests(syllabus, stage);
        let topics = syllabus.topics.iter();
        let written = topics.map(|it| it.constructs.values().flatten().count() + it.basic.len());
        assert_eq!(tests.len(), written.sum::<usize>(), "{}", language.info().name);
        for test in tests {
            let Origin::Basic(part) = &test.origin else { panic!("{test:?}") };
            let is_idea = syllabus.topics.iter().any(|it| it.name == *part && !it.basic.is_empty());
            let text = test.program.flat();
            assert!(is_idea || language.constructs(&test.program).contains(&**part), "{text}");
            assert!(test.expected.is_output(), "{text} gives {}", test.expected);
        }
    });
}

#[test]
fn each_probe_shows_its_mistake() {
    for_each_language(|language, syllabus, stage| {
        for (name, texts) in &syllabus.probes {
            let mistake = language.info().mistake(name).unwrap();
            for text in texts {
                let program = language.parse_text(text).unwrap();
                let limits = limits_for(Effort::Short, &Limits::default());
                let [right, wrong] = [&[][..], &[mistake]]
                    .map(|mistakes| stage.semantics.answer(&*program, mistakes, &limits));
                assert!(!right.is_met_by(&wrong, Errors::Whether), "{name}: {text}");
            }
        }
    });
}

#[test]
fn operators_are_tried_with_operands_of_the_wrong_class() {
    for_each_language(|language, syllabus, stage| {
        let tests = fixed::further_tests(syllabus, stage, &fixed::basic_tests(syllabus, stage));
        let varied = tests.iter().filter(|test| matches!(test.origin, Origin::Varied { .. }));
        let (values, failures): (Vec<_>, Vec<_>) = varied.partition(|it| it.expected.is_output());
        assert!(values.len() > 20 && failures.len() > 20, "{}", language.info().name);
    });
}
