//! Collection frees what is unreachable, and nothing else.

use super::{ClassC, Eopl2, Eopl3, Obliq};
use crate::lang::objects::language::Frontend;
use crate::lang::objects::program::{Loaded, Unit};
use crate::lang::{MistakeSet, Program, Rng, RunOptions, Subset, Verdict, Watcher};
use crate::limits::Limits;
use crate::source::Sources;

struct Idle;

impl Watcher for Idle {}

fn unit<F: Frontend>(text: &str) -> Unit<F> {
    let (sources, span) = Sources::single("program", text);
    Unit::read(&sources, None, span, &Limits::default()).unwrap()
}

fn eager<F: Frontend>(unit: &Unit<F>) -> Loaded {
    let mut loaded = unit.load();
    loaded.machine.collect_eagerly();
    loaded
}

/// The journal of `check` keeps much alive, so each program also runs without it: once as it
/// should, and once with some mistakes, which have roots of their own.
fn collecting_at_every_step_changes_nothing<F: Frontend>() {
    for index in 0..200 {
        let rng = &mut Rng::new(7, index);
        let text = F::generate(rng, &Subset::default()).flat();
        let unit = unit::<F>(&text);
        let right = RunOptions { limits: Limits::with_steps(1500), ..RunOptions::default() };
        let verdict = unit.check_loaded(eager(&unit), &right, None).verdict;
        assert!(!matches!(verdict, Verdict::Differ(_)), "{verdict:?}\n{text}");

        let some = (0..3).map(|_| rng.below(F::INFO.mistakes.len()));
        let mistakes = some.fold(MistakeSet::NONE, MistakeSet::with);
        for options in [RunOptions { mistakes, ..right.clone() }, right] {
            // A watched machine frees nothing in so short a run, not even at a return.
            let lazily = unit.run_loaded(&mut unit.load(), &options, Some(&mut Idle)).outcome;
            let eagerly = unit.run_loaded(&mut eager(&unit), &options, None).outcome;
            assert!(lazily.same_result(&eagerly), "{mistakes:?}\n{text}");
        }
    }
}

#[test]
fn in_eopl() {
    collecting_at_every_step_changes_nothing::<Eopl2>();
    collecting_at_every_step_changes_nothing::<Eopl3>();
}

#[test]
fn in_the_class_language() {
    collecting_at_every_step_changes_nothing::<ClassC>();
}

#[test]
fn in_obliq() {
    collecting_at_every_step_changes_nothing::<Obliq>();
}

#[test]
fn cycles_are_reclaimed() {
    let unit = unit::<Obliq>(
        "var count = 0 in begin
           for i = 1 to 30000 do
             let o = object { me => 0 } in begin update o.me := list(o); set count := i end end
           end;
           count
         end end",
    );
    let mut loaded = unit.load();
    let outcome = unit.run_loaded(&mut loaded, &RunOptions::default(), None).outcome;
    assert_eq!(outcome.output, ["30000"]);
    assert!(loaded.machine.extent() < 10_000, "{} blocks", loaded.machine.extent());
}

#[test]
fn what_only_a_list_holds_is_kept() {
    let unit = unit::<Eopl2>(
        "class box extends object field n method initialize () set n = 7 method n () n
         let boxes = list(0, new box()) in send car(cdr(boxes)) n()",
    );
    let outcome = unit.run_loaded(&mut eager(&unit), &RunOptions::default(), None).outcome;
    assert_eq!(outcome.output, ["7"]);
}

#[test]
fn long_chains_are_dropped_without_recursion() {
    for link in ["object { next => o }", "list(o)", "let p = o in proc() p end end"] {
        let text = format!("var o = 0 in for i = 1 to 40000 do set o := {link} end end");
        assert_eq!(unit::<Obliq>(&text).check(&Limits::default(), None).verdict, Verdict::Agree);
    }
}
