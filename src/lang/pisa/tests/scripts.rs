//! Files of several phrases.

use super::{ENGINES, read, run};
use crate::lang::pisa::language::Pisa;
use crate::lang::{Engine, Language, ParseOptions, Program, RunOptions, Status};
use crate::limits::Limits;
use crate::source::Sources;

/// Phrases that each add a variable to the store that the phrase before left.
fn growing_script(phrases: usize) -> String {
    let start = "let (r, s) = (emptyenv Unbound, emptystore Undefined);;";
    let phrase = r#"let (r, s) = semdv([("x", Newloc(Eint 7))], r, s);;"#;
    format!(r#"{start} {} sem(Val(Den "x"), r, s);;"#, phrase.repeat(phrases))
}

#[test]
fn the_stores_that_check_keeps_count_as_memory() {
    let limits = Limits { memory_bytes: 0, ..Limits::default() };
    let comparison = read("grow.ml", &growing_script(1500)).check(&limits, None);
    assert_eq!(comparison.outcome.status(), Status::Limit);
}

#[test]
fn a_name_keeps_its_store_when_the_phrase_that_binds_it_again_fails() {
    let failing = r#"let s = semcl([Assign(Den "x", Eint 1); Assign(Eint 0, Eint 0)], r, s);;"#;
    let text = format!(r#"{} {failing} sem(Val(Den "x"), r, s);;"#, growing_script(2));
    for engine in ENGINES {
        let outcome = run(&read("again.ml", &text), engine);
        assert_eq!(outcome.output, ["Int 7", "Int 7"]);
        assert_eq!(outcome.diagnostics.len(), 1);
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
fn definitions_join_a_test_program_in_either_notation() {
    let definitions = [
        ("d.pisa", "class c { const k = 7; } const own = new c(); show own.k;"),
        (
            "d.ml",
            r#"let cs = [Class("c", [], ("Object", []), ([("k", Eint 7)], [], []))];; Eint 1;;"#,
        ),
    ];
    for definitions in definitions {
        for test_program in [("t.pisa", "new c().k"), ("t.ml", r#"Field(New("c", []), "k");;"#)] {
            let mut sources = Sources::default();
            let [first, second] =
                [definitions, test_program].map(|(name, text)| sources.add(name, text));
            let joined = Pisa.join(&mut sources, first, second, &ParseOptions::default()).unwrap();
            assert_eq!(
                run(&*joined, Engine::Recursive).summary(),
                "Int 7",
                "{} {}",
                definitions.0,
                test_program.0
            );
        }
    }
}

#[test]
fn a_long_script_finds_its_oldest_and_its_newest_names() {
    let phrases = "const k = 1; fun f() = k; n := !n + f();".repeat(500);
    let program = read("long.pisa", &format!("var n = 0; {phrases} show !n + k + f();"));
    for engine in ENGINES {
        assert_eq!(run(&program, engine).summary(), "Int 502");
    }
}

#[test]
fn a_script_is_single_threaded_unless_it_goes_back_to_a_store() {
    let start = r#"let (r, s) = semdv([("x", Newloc(Eint 1))], emptyenv Unbound, emptystore Undefined);;
        let s1 = semc(Assign(Den "x", Eint 2), r, s);;"#;
    let follows = |rest: &str| read("s.ml", &format!("{start} {rest}")).script.is_single_threaded();
    assert!(follows(r#"sem(Val(Den "x"), r, s1);; Eint 1;; sem(Val(Den "x"), r, s1);;"#));
    assert!(!follows(r#"sem(Val(Den "x"), r, s1);; sem(Val(Den "x"), r, s);;"#));
    let again = |name| format!(r#"let {name} = semcl([], r, s1);; sem(Eint 1, r, {name});;"#);
    assert!(follows(&again("s1")));
    assert!(!follows(&again("s")), "if the phrase fails, `s` is an older store");
    assert!(!follows("applystore(s1, 0);;"));
    let other =
        r#"let (q, t) = semdv([], emptyenv Unbound, emptystore Undefined);; sem(Eint 1, r, t);;"#;
    assert!(!follows(other));
    assert!(
        read("s.pisa", "var n = 1; show !n; --- var m = 2; show !m;").script.is_single_threaded()
    );
}

#[test]
fn collection_spares_what_only_another_phrase_leads_to() {
    let text = r#"let (r, s) = semdv([("x", Newloc(Eint 7))], emptyenv Unbound, emptystore Undefined);;
        let s1 = semc(Block([("i", Newloc(Eint 140000))], [], [While(Not(Iszero(Val(Den "i"))),
            [Block([("j", Newloc(Eint 1))], [], [Assign(Den "i", Diff(Val(Den "i"), Val(Den "j")))])])]),
            emptyenv Unbound, s);;
        sem(Val(Den "x"), r, s1);;"#;
    let program = read("apart.ml", text);
    assert!(program.script.is_single_threaded());
    for engine in ENGINES {
        let options = RunOptions { engine: Some(engine), ..RunOptions::default() };
        assert_eq!(program.run(&options, None).summary(), "Int 7");
    }
}
