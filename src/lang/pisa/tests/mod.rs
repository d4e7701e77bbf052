//! Properties of the whole language, on random programs.

mod any_tree;
mod engines;
mod generated;
mod scripts;

use quickcheck::{Gen, QuickCheck, Testable};
use sha2::{Digest, Sha256};

use super::language::Pisa;
use super::run::program::Loaded;
use crate::lang::{Engine, Language, Outcome, Program, Rng, RunOptions, Subset};
use crate::limits::Limits;
use crate::source::Sources;
use any_tree::AnyTree;

const STEPS: u64 = 50_000;
const ENGINES: [Engine; 3] = [Engine::Recursive, Engine::Iterative, Engine::Compiled];

fn holds(property: impl Testable, tests: u64) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(5, 1))
        .tests(tests)
        .max_tests(tests)
        .quickcheck(property);
}

fn read(name: &str, text: &str) -> Loaded {
    let (sources, file) = Sources::single(name, text);
    Loaded::read(&sources, file, &Limits::default())
        .unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

fn run(program: &dyn Program, engine: Engine) -> Outcome {
    program.run(
        &RunOptions {
            engine: Some(engine),
            limits: Limits {
                steps: (engine != Engine::Compiled).then_some(STEPS),
                ..Limits::default()
            },
            ..RunOptions::default()
        },
        None,
    )
}

#[test]
fn printing_then_parsing_is_the_identity_in_both_notations() {
    fn property(AnyTree(tree): AnyTree) -> bool {
        let from_ml = read("tree.ml", &tree.pretty());
        let readable = from_ml.tree("pisa").unwrap();
        let back = |text: String| read("tree.pisa", &text).tree("ml").unwrap();
        from_ml.tree("ml").unwrap() == tree
            && back(readable.pretty()) == tree
            && back(readable.flat()) == tree
    }
    holds(property as fn(_) -> _, 400);
}

/// Stored handouts take their random programs from these, so they may never change.
#[test]
fn a_seed_gives_the_programs_that_it_always_gave() {
    let programs = (0..500).map(|index| Pisa.generate(&mut Rng::new(1, index), &Subset::default()));
    let digest = Sha256::digest(programs.map(|tree| tree.pretty()).collect::<String>());
    assert_eq!(
        format!("{digest:x}"),
        "265bdd9a427bded1fbd9164bb2c032478c049b06b28703b40d28035d12b09c74"
    );
}

#[test]
fn a_tier_keeps_to_its_constructs() {
    let info = Pisa.info();
    for (tier, _) in info.tiers {
        let subset = info.subset(Some(tier), &[]).unwrap();
        let used =
            (0..300).flat_map(|index| Pisa.generate(&mut Rng::new(1, index), &subset).constructs());
        let outside: Vec<_> = used.filter(|construct| !subset.allows(construct)).collect();
        assert_eq!(outside, [""; 0], "{tier}");
    }
}

#[test]
fn leaving_out_any_one_construct_leaves_it_out() {
    let info = Pisa.info();
    for left_out in info.constructs.iter().filter(|name| !["Eint", "Den"].contains(name)) {
        let others: Vec<String> = info
            .constructs
            .iter()
            .filter(|name| *name != left_out)
            .map(|name| (*name).to_owned())
            .collect();
        let subset = info.subset(None, &others).unwrap();
        let uses =
            |index| Pisa.generate(&mut Rng::new(1, index), &subset).constructs().contains(left_out);
        assert!(!(0..150).any(uses), "{left_out}");
    }
}

#[test]
fn an_error_names_what_was_not_found() {
    let outcome =
        run(&read("absent.pisa", "class c {} const o = new c(); o.inc(1);"), Engine::Recursive);
    assert!(outcome.error().unwrap().message.ends_with("the object has no member `inc`"));
}

#[test]
fn dynamic_scope_finds_the_newest_binding_however_deep_the_calls() {
    let text = "fun peek() = outer + n;
        fun down(n) = if iszero(n) then peek() else down(n - 1) + n;
        show let outer = 1000000 in down(300);";
    let mistakes = Pisa.info().mistake_set(&["dynamic-scope".to_owned()]).unwrap();
    let outcome =
        read("deep.pisa", text).run(&RunOptions { mistakes, ..RunOptions::default() }, None);
    assert_eq!(outcome.summary(), "Int 1045150");
}

#[test]
fn brackets_far_past_the_limit_are_refused_as_they_open() {
    let (sources, file) = Sources::single("open.ml", &"Minus(".repeat(200));
    let limits = Limits { nesting: 10, ..Limits::default() };
    assert_eq!(Loaded::read(&sources, file, &limits).err().unwrap().kind, "limit");
}
