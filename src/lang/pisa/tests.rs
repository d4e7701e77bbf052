//! Properties of the whole language, on random programs.

use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

use super::context::Context;
use super::engine::State;
use super::generate::Generated;
use super::language::Pisa;
use super::machine::{Collection, Machine};
use super::ml::forms::{self, *};
use super::program::Loaded;
use super::script::Prints;
use super::state::show;
use crate::lang::{Engine, Language, Outcome, ParseOptions, Program, Rng, RunOptions, Verdict};
use crate::limits::{Budget, Limits};
use crate::source::Sources;
use crate::tree::{Form, Tree};

const STEPS: u64 = 20_000;

fn holds(property: impl Testable, tests: u64) {
    QuickCheck::new().rng(Gen::from_size_and_seed(5, 1)).tests(tests).quickcheck(property);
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
            limits: Limits::with_steps(STEPS),
            ..RunOptions::default()
        },
        None,
    )
}

/// Any tree that the abstract syntax has, whether or not it means anything.
#[derive(Clone, Debug)]
struct AnyTree(Tree);

impl Arbitrary for AnyTree {
    fn arbitrary(g: &mut Gen) -> Self {
        let sort = if bool::arbitrary(g) { 'e' } else { 'p' };
        AnyTree(PHRASE.of([any(sort, g.size(), g)]))
    }
}

/// Each form with the sorts of its children; a capital stands for a list.
static SIGNATURES: &[(char, &Form, &str)] = &[
    ('e', &DEN, "n"),
    ('e', &THIS, ""),
    ('e', &SUM, "ee"),
    ('e', &DIFF, "ee"),
    ('e', &PROD, "ee"),
    ('e', &MINUS, "e"),
    ('e', &EQ, "ee"),
    ('e', &ISZERO, "e"),
    ('e', &AND, "ee"),
    ('e', &OR, "ee"),
    ('e', &NOT, "e"),
    ('e', &IFTHENELSE, "eee"),
    ('e', &LET, "nee"),
    ('e', &VAL, "e"),
    ('e', &NEWLOC, "e"),
    ('e', &FUN, "Ne"),
    ('e', &APPL, "eE"),
    ('e', &REC, "ne"),
    ('e', &PROC, "Nb"),
    ('e', &FIELD, "en"),
    ('e', &NEW, "nE"),
    ('c', &ASSIGN, "ee"),
    ('c', &CIFTHENELSE, "eCC"),
    ('c', &WHILE, "eC"),
    ('c', &BLOCK, "b"),
    ('c', &CALL, "eE"),
    ('d', &DECL, "ne"),
    ('b', &BODY, "DDC"),
    ('k', &CLASS, "nNnNb"),
    ('p', &PROG, "Kb"),
];

fn any(sort: char, depth: usize, g: &mut Gen) -> Tree {
    let below = |count: usize, g: &mut Gen| *g.choose(&(0..count).collect::<Vec<_>>()).unwrap();
    match sort {
        'n' if below(8, g) == 0 => forms::name(&String::arbitrary(g)),
        'n' => forms::name(
            g.choose(&["x", "y", "x'", "this", "Object", "if", "a b", "", "3", "(*"]).unwrap(),
        ),
        'e' if depth == 0 || below(5, g) == 0 => match below(3, g) {
            0 => bool(below(2, g) == 0),
            1 => int(below(5, g) as i64 - 2),
            _ => int(i64::arbitrary(g) >> 1),
        },
        'A'..='Z' => {
            list((0..below(depth.min(2) + 1, g)).map(|_| any(sort.to_ascii_lowercase(), depth, g)))
        }
        _ => {
            let fitting: Vec<_> = SIGNATURES.iter().filter(|(of, ..)| *of == sort).collect();
            let (_, form, children) = g.choose(&fitting).unwrap();
            let depth = if matches!(sort, 'e' | 'c') { depth - 1 } else { depth };
            form.of(children.chars().map(|child| any(child, depth, g)).collect::<Vec<_>>())
        }
    }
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

#[test]
fn the_engines_agree_on_nonsense_too() {
    fn property(AnyTree(tree): AnyTree) -> bool {
        !matches!(
            read("tree.ml", &tree.flat()).check(&Limits::with_steps(STEPS), None).verdict,
            Verdict::Differ(_)
        )
    }
    holds(property as fn(_) -> _, 400);
}

#[test]
fn an_unwatched_machine_gives_the_references_results() {
    fn property(Generated(tree): Generated) -> bool {
        let program = read("random.ml", &tree.flat());
        run(&program, Engine::Iterative).same_result(&run(&program, Engine::Recursive))
    }
    holds(property as fn(_) -> _, 500);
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
fn a_script_means_the_same_in_the_other_notation() {
    let scripts = [
        ("a.pisa", "fun f() = 1; const y = f(); fun g() = y; skip; fun f() = g(); var z = f();"),
        (
            "b.pisa",
            "class c { var v = 1; } const o = new c(); show !o.v; o.v := 2; denote o.v; --- 1 + 2",
        ),
        (
            "c.ml",
            "let r = bind(emptyenv Unbound, \"x\", Dint (-3));; eval (Den \"x\") r;; eval (Minus(Den \"x\")) r",
        ),
    ];
    for (name, text) in scripts {
        let original = read(name, text);
        for notation in ["ml", "pisa"] {
            let printed =
                read(&format!("printed.{notation}"), &original.tree(notation).unwrap().pretty());
            assert_eq!(
                run(&printed, Engine::Recursive).summary(),
                run(&original, Engine::Recursive).summary(),
                "{name}"
            );
        }
    }
}

#[test]
fn definitions_join_a_driver_in_either_notation() {
    let definitions = [
        ("d.pisa", "class c { const k = 7; } const own = new c(); show own.k;"),
        (
            "d.ml",
            r#"let cs = [Class("c", [], ("Object", []), ([("k", Eint 7)], [], []))];; Eint 1;;"#,
        ),
    ];
    for definitions in definitions {
        for driver in [("t.pisa", "new c().k"), ("t.ml", r#"Field(New("c", []), "k");;"#)] {
            let mut sources = Sources::default();
            let [first, second] = [definitions, driver].map(|(name, text)| sources.add(name, text));
            let joined = Pisa.join(&mut sources, first, second, &ParseOptions::default()).unwrap();
            assert_eq!(
                run(&*joined, Engine::Recursive).summary(),
                "Int 7",
                "{} {}",
                definitions.0,
                driver.0
            );
        }
    }
}
