//! Glances and reclaiming save time and memory, and change nothing else.

use super::generated::Generated;
use super::{AnyTree, STEPS, holds, read, run};
use crate::lang::pisa::machine::{Collection, Machine};
use crate::lang::pisa::run::program::Loaded;
use crate::lang::pisa::script::Prints;
use crate::lang::pisa::semantics::context::Context;
use crate::lang::pisa::semantics::recursive::semprog;
use crate::lang::pisa::semantics::state::{State, show};
use crate::lang::pisa::syntax::Syntax;
use crate::lang::{Engine, Outcome, Program, Status};
use crate::limits::{Budget, Limits};
use crate::tree::Tree;

/// Whether each engine, with all its savings, gives what the reference gives rule by rule.
fn savings_change_nothing(tree: &Tree) -> bool {
    let program = read("random.ml", &tree.flat());
    let expected = program.check(&Limits::with_steps(STEPS), None).outcome;
    let said = |outcome: &Outcome| format!("{:?} {:?}", outcome.output, outcome.diagnostics);
    expected.status() == Status::Limit
        || [Engine::Recursive, Engine::Iterative]
            .into_iter()
            .all(|engine| said(&run(&program, engine)) == said(&expected))
}

#[test]
fn savings_change_no_result_and_no_message() {
    holds((|Generated(tree)| savings_change_nothing(&tree)) as fn(_) -> _, 1000);
    holds((|AnyTree(tree)| savings_change_nothing(&tree)) as fn(_) -> _, 1000);
}

/// The locations that the reference leaves in the store, when it may reclaim them.
fn locations_left(text: &str) -> usize {
    let mut syntax = Syntax::default();
    let prog = syntax.program(text).unwrap();
    let mut cx = Context::new(&syntax);
    cx.reclaims = true;
    let State { env, store, heap } = State::default();
    semprog(prog, &env, store, heap, &mut cx).unwrap().1.0.len()
}

#[test]
fn the_reference_reclaims_a_blocks_own_variables() {
    assert_eq!(locations_left("var n = 9; while not iszero(!n) { var m = 1; n := !n - !m }"), 1);
    assert_eq!(locations_left("proc p() { var a = 1; fun f() = !a; var b = 2; } p(); p();"), 0);
}

#[test]
fn a_variable_outlives_its_block_under_another_name_or_in_an_object() {
    let texts = [
        "var n = 1; { const alias = n; alias := 7; } show !n;",
        "class c(v) { const kept = v; } var o = 0; { var n = 7; o := new c(n); } show !(!o).kept;",
    ];
    for text in texts {
        assert_eq!(run(&read("kept.pisa", text), Engine::Recursive).summary(), "Int 7", "{text}");
    }
}

#[test]
fn this_never_denotes_a_location() {
    for use_of_this in ["Val This", r#"Let("x", This, Eint 0)"#] {
        let program = read("this.ml", &format!(r#"Let("this", Newloc(Eint 1), {use_of_this})"#));
        for engine in [Engine::Recursive, Engine::Iterative] {
            assert_eq!(run(&program, engine).summary(), "error: nonexpressible", "{use_of_this}");
        }
    }
}

#[test]
fn a_loop_of_one_glance_still_counts_steps() {
    for engine in [Engine::Recursive, Engine::Iterative] {
        assert_eq!(run(&read("loop.pisa", "while 1 == 1 {}"), engine).status(), Status::Limit);
    }
}

#[test]
fn collecting_at_every_step_changes_no_result() {
    fn property(Generated(tree): Generated) -> bool {
        let program = read("random.ml", &tree.flat());
        let expected = run(&program, Engine::Recursive);
        match collecting_at_every_step(&program) {
            Ok(lines) => lines == expected.output,
            Err(kind) => kind == "limit" || Some(kind) == expected.error().map(|error| error.kind),
        }
    }
    holds(property as fn(_) -> _, 300);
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
    while machine.pay().and_then(|()| machine.step()).map_err(|error| error.kind())?.is_some() {
        machine.collect();
    }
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
    let text = "class c { var v = 0; } var n = 100000; while not iszero(!n) { const o = new c(); n := !n - 1 }";
    let program = read("loop.pisa", text);
    let goal = program.script.statements().next().unwrap().operation.goal().unwrap();
    let mut cx = Context::new(&program.syntax);
    let mut machine = Machine::new(goal, State::default(), Collection::WhenWorthwhile, &mut cx);
    machine.run().unwrap();
    assert!(machine.currentheap.0.len() < 40_000 && machine.stacks.storestack.top.0.len() < 40_000);
}
