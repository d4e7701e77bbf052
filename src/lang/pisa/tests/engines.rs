//! The three engines give the same results, whatever they reclaim.

use super::generated::Generated;
use super::{AnyTree, ENGINES, STEPS, holds, read, run};
use crate::lang::pisa::generate;
use crate::lang::pisa::language::Pisa;
use crate::lang::pisa::machine::{Collection, Machine, Observer};
use crate::lang::pisa::run::program::Loaded;
use crate::lang::pisa::script::Prints;
use crate::lang::pisa::semantics::context::Context;
use crate::lang::pisa::semantics::error::Error;
use crate::lang::pisa::semantics::snapshot::show;
use crate::lang::pisa::semantics::state::State;
use crate::lang::pisa::syntax::Rule;
use crate::lang::{
    Engine, Language, MistakeSet, Program, Rng, RunOptions, Status, Subset, Verdict,
};
use crate::limits::{Budget, Limits};
use crate::tree::Tree;

fn the_engines_agree_on(tree: &Tree) -> bool {
    // A smaller candidate may not parse, and then it shows nothing.
    let Ok(program) = (&Pisa as &dyn Language).parse_text(&tree.flat()) else { return true };
    !matches!(program.check(&Limits::with_steps(STEPS), None).verdict, Verdict::Differ(_))
}

#[test]
fn the_engines_agree_on_results_messages_and_states() {
    holds((|Generated(tree)| the_engines_agree_on(&tree)) as fn(_) -> _, 1000);
}

#[test]
fn the_engines_agree_on_nonsense_too() {
    holds((|AnyTree(tree)| the_engines_agree_on(&tree)) as fn(_) -> _, 1000);
}

#[test]
fn some_random_programs_are_tall_or_wide_or_have_several_phrases() {
    let texts: Vec<String> = (0..600)
        .map(|index| generate::varied(&mut Rng::new(1, index), &Subset::default()).flat())
        .collect();
    for mark in [r#"Class("c4""#, r#"("v11", "#, "semclasslist", "(s0, h0)"] {
        assert!(texts.iter().any(|text| text.contains(mark)), "{mark}");
    }
}

fn assert_agreement(name: &str, text: &str, expected: &str) {
    let comparison = read(name, text).check(&Limits::default(), None);
    assert_eq!(
        (comparison.verdict, &*comparison.outcome.summary()),
        (Verdict::Agree, expected),
        "{text}"
    );
}

#[test]
fn a_variable_outlives_its_block_under_another_name_or_in_an_object() {
    let garbage = "var i = 300; while not iszero(!i) { var j = 1; i := !i - !j }";
    for text in [
        "var n = 1; { const alias = n; GARBAGE alias := 7; } show !n;",
        "class c(v) { const kept = v; } var o = 0; { var n = 7; o := new c(n); } GARBAGE show !(!o).kept;",
        "const f = let n = newloc(7) in fun() => !n; GARBAGE show f();",
    ] {
        assert_agreement("kept.pisa", &text.replace("GARBAGE", garbage), "Int 7");
    }
}

#[test]
fn objects_keep_their_numbers_when_others_are_reclaimed() {
    let text = "class c {} var o = new c(); var i = 500; while not iszero(!i) { o := new c(); i := !i - 1 }";
    assert_agreement("numbers.pisa", text, "o = Object 500; i = Int 0");
}

#[test]
fn this_never_denotes_a_location() {
    for use_of_this in ["Val This", r#"Let("x", This, Eint 0)"#] {
        let text = format!(r#"Let("this", Newloc(Eint 1), {use_of_this})"#);
        assert_agreement("this.ml", &text, "error: nonexpressible");
    }
}

#[test]
fn a_member_that_denotes_nothing_is_absent() {
    let text = "class a { const m = 1; } class b extends a { const m = none; }
        class c extends b { fun f() = (fun() => m)(); } show new c().f(); show new c().m;";
    assert_agreement("absent.pisa", text, "Novalue; Novalue");
}

#[test]
fn a_tall_hierarchy_keeps_the_rules_for_members() {
    let class = |n: usize| {
        let parameter = if n == 40 { "(hidden)" } else { "(p)" };
        format!(
            "class c{}{parameter} extends c{n}{parameter} {{ const sum = sum + first; }}",
            n + 1
        )
    };
    let classes: String = (0..100).map(class).collect();
    let root = "class c0(p) { const first = 1; const hidden = 2; const sum = 0; }";
    let text = format!("{root} {classes} const o = new c100(0); show o.sum; show o.hidden;");
    assert_agreement("tall.pisa", &text, "Int 100; Novalue");
}

#[test]
fn a_class_that_is_declared_over_itself_is_cyclic() {
    let text = r#"let sub = Class("c", [], ("base", []), ([], [], []));;
        let r = semclasslist([sub; Class("base", [], ("Object", []), ([], [], []))], emptyenv Unbound);;
        let r = semclasslist([sub], semdv([("base", Den "c")], r));;
        sem(New("c", []), r);;"#;
    assert_agreement("again.ml", text, "error: cyclic-inheritance");
}

#[test]
fn the_limit_on_depth_stops_each_engine_at_the_same_call() {
    let text = "class a(n) { const m = if iszero(n) then 0 else new b(n - 1).m; }
        class b(n) extends a(n) {} class odd extends missing {} class odder extends odd {}
        show new b(3).m; show new odder();";
    for depth in 0..10 {
        let limits = Limits { depth: Some(depth), ..Limits::default() };
        let [recursive, others @ ..] = ENGINES.map(|engine| {
            let options = RunOptions {
                engine: Some(engine),
                limits: limits.clone(),
                ..RunOptions::default()
            };
            read("deep.pisa", text).run(&options, None)
        });
        assert_eq!(recursive.status() == Status::Limit, depth < 8);
        assert!(others.iter().all(|other| other.diagnostics == recursive.diagnostics), "{depth}");
    }
}

#[test]
fn a_term_that_unfolds_too_far_is_left_to_the_machine() {
    let doubled = "let e = Let(\"x\", e, e);;".repeat(21);
    let text = format!("let e = Eint 1;; {doubled} Ifthenelse(Ebool true, Eint 7, e);;");
    let outcome = run(&read("shared.ml", &text), Engine::Compiled);
    assert_eq!(outcome.summary(), "Int 7");
    assert!(outcome.diagnostics[0].message.contains("ran on the iterative engine"));
}

#[test]
fn a_step_is_one_rule_with_a_mistake_and_without() {
    let program = read("loop.pisa", "var i = 9; while not iszero(!i) { i := !i - 1 }");
    let least_steps = |mistakes| {
        let options = |steps| RunOptions {
            engine: Some(Engine::Iterative),
            mistakes,
            limits: Limits::with_steps(steps),
            ..RunOptions::default()
        };
        (0..1000).find(|&steps| program.run(&options(steps), None).status() == Status::Ok).unwrap()
    };
    let harmless = Pisa.info().mistake_set(&["dynamic-scope".to_owned()]).unwrap();
    assert_eq!(least_steps(MistakeSet::NONE), least_steps(harmless));
}

#[test]
fn collecting_at_every_step_changes_no_result() {
    for index in 0..300 {
        let text = Pisa.generate(&mut Rng::new(4, index), &Subset::default()).flat();
        let program = read("random.ml", &text);
        let expected = run(&program, Engine::Recursive);
        match collecting_at_every_step(&program) {
            Ok(lines) => assert_eq!(lines, expected.output, "{text}"),
            Err("limit") => {}
            Err(kind) => assert_eq!(Some(kind), expected.error().map(|error| error.kind), "{text}"),
        }
    }
}

struct AlwaysCollects;

impl Observer for AlwaysCollects {
    fn before(&mut self, _: &mut Machine) -> Result<Option<Rule>, Error> {
        Ok(None)
    }

    fn after(&mut self, machine: &mut Machine, _: Rule) {
        machine.collect();
    }
}

fn collecting_at_every_step(program: &Loaded) -> Result<Vec<String>, &'static str> {
    let (syntax, statement) = (&program.syntax, program.script.statements().next().unwrap());
    let mut cx = Context::with(syntax, Budget::iterative(&Limits::with_steps(2000)), None);
    let mut machine = Machine::new(
        statement.operation.goal().unwrap(),
        State::default(),
        Collection::Never,
        &mut cx,
    );
    machine.run(Some(&mut AlwaysCollects)).map_err(|error| error.kind())?;
    let (_, State { env, store, heap }) = machine.finish();
    let Prints::Names(names) = statement.prints else { panic!("a generated program prints names") };
    Ok(syntax[names]
        .iter()
        .map(|&name| {
            format!("{} = {}", syntax.name(name), show(&env.applyenv(name), &store, &heap))
        })
        .collect())
}

#[test]
fn the_machine_reclaims_what_a_loop_leaves_behind() {
    let text = "class c(last) { var v = 0; } var n = 100000; var o = 0; while not iszero(!n) { o := new c(!o); n := !n - 1 }";
    let program = read("loop.pisa", text);
    let goal = program.script.statements().next().unwrap().operation.goal().unwrap();
    let mut cx = Context::new(&program.syntax);
    let mut machine = Machine::new(goal, State::default(), Collection::WhenWorthwhile, &mut cx);
    machine.run(None).unwrap();
    assert!(machine.currentheap.0.len() < 40_000 && machine.stacks.topstore().0.len() < 40_000);
}

#[test]
fn collection_spares_an_object_that_is_older_than_the_machine() {
    let program = read("older.pisa", "class c {} const o = new c();");
    let goal = program.script.statements().next().unwrap().operation.goal().unwrap();
    let (mut cx, mut state) = (Context::new(&program.syntax), State::default());
    for objects in 1..=2 {
        // No name of the second run leads to the first run's object.
        let start = State { env: Default::default(), ..state };
        let mut machine = Machine::new(goal, start, Collection::Never, &mut cx);
        machine.run(Some(&mut AlwaysCollects)).unwrap();
        state = machine.finish().1;
        assert_eq!(state.heap.0.len(), objects);
    }
}
