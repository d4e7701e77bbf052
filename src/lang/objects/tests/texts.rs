//! Joining texts, and generating them within a subset.

use std::collections::BTreeSet;

use super::{ClassC, language};
use crate::lang::objects::LANGUAGES;
use crate::lang::objects::program::Unit;
use crate::lang::{Engine, ParseOptions, Rng, RunOptions};
use crate::limits::Limits;
use crate::source::Sources;

#[test]
fn a_test_program_uses_the_definitions_of_a_submission() {
    for (name, submission, test_program) in [
        (
            "eopl",
            "class a extends object method initialize () 0 method m () 7 missing",
            "send new a() m()",
        ),
        ("classc", "(define seven (num 7)) (var 'missing)", "seven"),
        ("obliq", "object { n => 7 }", "get program.n"),
    ] {
        let (mut sources, submission) = Sources::single("submission", submission);
        let test_program = sources.add("test_program", test_program);
        let joined = language(name)
            .join(&mut sources, submission, test_program, &ParseOptions::default())
            .unwrap();
        for engine in [Engine::Recursive, Engine::Iterative] {
            let options = RunOptions { engine: Some(engine), ..RunOptions::default() };
            assert_eq!(joined.run(&options, None).result_lines(), ["7"], "{name}");
        }
    }
}

/// A course may leave out any construct but the literal number, and `errors` leaves out failure.
#[test]
fn a_program_keeps_to_its_subset() {
    for language in LANGUAGES {
        let info = language.info();
        for index in 0..400 {
            let rng = &mut Rng::new(5, index);
            let optional = info.constructs[1..]
                .iter()
                .filter(|name| !["errors", "unset-fields"].contains(name));
            let kept = optional.filter(|_| rng.percent(85)).chain(&info.constructs[..1]);
            let kept: Vec<String> = kept.map(|name| name.to_string()).collect();
            let subset = info.subset(None, &kept).unwrap();
            let tree = language.generate(rng, &subset);
            let (text, used) = (tree.flat(), tree.constructs());
            let strays: Vec<_> = used.iter().filter(|name| !subset.allows(name)).collect();
            assert!(strays.is_empty(), "{strays:?} in {text}");
            let outcome = language.run_text(&text, &RunOptions::default());
            assert!(
                outcome.error().is_none() && !outcome.summary().contains("#<"),
                "{}: {text}",
                outcome.summary()
            );
        }
    }
}

#[test]
fn generated_programs_end_in_every_kind_of_error() {
    for (name, kinds) in [
        ("eopl", "arity no-class no-method type unbound"),
        ("eopl3", "arity no-class no-method type unbound uninitialized"),
        ("classc", "arity division-by-zero no-field no-method type unbound uninitialized"),
        ("obliq", "arity division-by-zero immutable no-field no-method type unbound"),
    ] {
        let language = language(name);
        let mut unseen: BTreeSet<&str> = kinds.split(' ').collect();
        let is_done = (0..3000).any(|index| {
            let text = language.generate(&mut Rng::new(1, index), &Default::default()).flat();
            let outcome = language.run_text(&text, &RunOptions::default());
            unseen.retain(|kind| outcome.error().is_none_or(|error| error.kind != *kind));
            unseen.is_empty()
        });
        assert!(is_done, "{name} never gives {unseen:?}");
    }
}

#[test]
fn a_term_that_doubles_inside_a_branch_gets_a_limit_on_steps() {
    let steps = |doublings: usize| {
        let double = "(define t (if-e (bool #t) (seq t t) (nul)))".repeat(doublings);
        let (sources, text) = Sources::single("program", &format!("(define t (nul)) {double} t"));
        let unit = Unit::<ClassC>::read(&sources, None, text, &Limits::default()).unwrap();
        unit.limits(&Limits::default()).steps
    };
    assert_eq!((steps(20), steps(60)), (None, Some(1 << 28)));
}
