//! Tests that need more than the command line gives.

use std::path::Path;

use super::machine::{self, Settings, State};
use super::translate::{Compiler, Purpose};
use super::{Oz, library};
use crate::lang::{
    Engine, Language, Outcome, ParseOptions, Picture, Rng, RunOptions, Session, Status, Step,
    Subset, Verdict, Watcher,
};
use crate::limits::Limits;
use crate::source::Sources;

const OZ: &dyn Language = &Oz;

fn on_machine(text: &str, settings: Settings) -> (Outcome, State) {
    let (mut sources, file) = Sources::single("test.oz", text);
    let mut compiler = Compiler::default();
    compiler.add(&mut sources, file, Purpose::Program, &ParseOptions::default()).unwrap();
    machine::run(&compiler.kernel, State::new(&Limits::with_steps(5_000_000)), settings, None)
}

fn verdict(text: &str) -> Verdict {
    OZ.parse_text(text).unwrap().check(&Limits::default(), None).verdict
}

#[test]
fn every_library_entry_translates() {
    let uses: Vec<_> = library::names().map(|name| format!("_ = `{name}`")).collect();
    assert_eq!(OZ.run_text(&uses.join("\n"), &RunOptions::default()).summary(), "no output");
}

#[test]
fn collecting_at_every_step_changes_no_result() {
    let generated = (0..400)
        .map(|index| OZ.generate_varied(&mut Rng::new(6, index), &Subset::default()).flat());
    let written = [
        "declare fun lazy {From N} N|{From N + 1} end Xs = {From 1} {Browse Xs} {Show {Nth Xs 4} + 0}",
        "local X Y in thread {Show X == Y} end thread {Wait Y} {Show Y} end {Delay 1} X = Y X = 1 end",
        "declare R = {AdjoinAt r(a:{Pow 3 99}) {NewName} 1} {Show {AdjoinAt R b R}} {Show {Arity R}}",
        "declare X Y V = !!X W = !!V thread W = 1 {Show ok} end {Delay 1} X = Y {Show {IsFuture W}} Y = 1",
    ];
    for text in generated.chain(written.map(String::from)) {
        let usual = on_machine(&text, Settings::default()).0;
        let collected =
            on_machine(&text, Settings { collects_always: true, ..Settings::default() }).0;
        assert_eq!(collected.result_lines(), usual.result_lines(), "{text}");
    }
}

#[test]
fn what_a_loop_leaves_behind_is_reclaimed() {
    let loops = [
        "declare C = {NewCell nil} for I in 1..60000 do C := f(I I I I) end",
        "declare fun lazy {From N} N|{From N + 1} end {Wait {Nth {From 1} 40000}}",
        "declare fun lazy {Unwanted} 1 end for I in 1..40000 do _ = {Unwanted} end",
        "declare S P = {NewPort S} thread for _ in S do skip end end for I in 1..60000 do {Send P f(I I)} end",
    ];
    for text in loops {
        let (outcome, state) = on_machine(text, Settings::default());
        assert_eq!(outcome.status(), Status::Ok, "{text}");
        assert!(
            state.world.store.weight() < 70_000,
            "{} places after {text}",
            state.world.store.weight()
        );
    }
}

#[test]
fn long_and_deep_values_need_no_host_stack() {
    let text = "declare
        fun {Nest N X} if N == 0 then X else {Nest N - 1 f(X)} end end
        A = {Nest 50000 a}  B = {Nest 50000 _}  A = B  {Show A == B}  {Show B}";
    let output = on_machine(text, Settings::default()).0.output;
    assert_eq!(
        output,
        ["true".to_owned(), format!("{}a{}", "f(".repeat(50_000), ")".repeat(50_000))]
    );
}

#[test]
fn nesting_is_limited_but_length_is_not() {
    let status = |text: String| OZ.run_text(&text, &RunOptions::default()).status();
    let nested = |levels| format!("_ = {}1{}", "[".repeat(levels), "]".repeat(levels));
    assert_eq!((status(nested(10_000)), status(nested(10_001))), (Status::Ok, Status::Limit));
    for link in [" + 1", "|1", "#1", " _ = 1"] {
        assert_eq!(status(format!("_ = 1{}", link.repeat(12_000))), Status::Ok, "{link}");
    }
}

#[test]
fn a_translation_grows_in_proportion_to_the_clauses() {
    let length = |clauses| {
        let text =
            format!("case x of {} else skip end", vec!["f(a b c) then skip"; clauses].join(" [] "));
        OZ.parse_text(&text).unwrap().tree("kernel").unwrap().nodes()
    };
    assert!(length(100) < 11 * length(10));
}

#[test]
fn a_translation_has_only_the_kernels_constructs() {
    let sugar =
        ["fun", "lazy", "for", "functor", "class", "lock", "short-circuit", "nesting-marker"];
    for index in 0..100 {
        let text = OZ.generate_varied(&mut Rng::new(7, index), &Subset::default()).flat();
        let kernel = OZ.parse_text(&text).unwrap().tree("kernel").unwrap();
        assert!(sugar.iter().all(|construct| !kernel.constructs().contains(construct)), "{text}");
        let again = OZ.parse_text(&kernel.pretty()).unwrap().tree("kernel").unwrap();
        assert_eq!(again.pretty(), kernel.pretty(), "translating twice changes {text}");
    }
}

#[test]
fn formatting_keeps_what_a_program_does() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = ["lexical", "printing", "translation", "library", "exceptions", "objects"]
        .iter()
        .flat_map(|folder| std::fs::read_dir(root.join("tests/programs/oz").join(folder)).unwrap());
    for path in files.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()) {
        let mut sources = Sources::default();
        let file = sources.load(&path, &Limits::default()).unwrap();
        let program = OZ.parse(&mut sources, file, &ParseOptions::default()).unwrap();
        let text = program.tree("oz").unwrap().pretty();
        let formatted = OZ.parse_text(&text).unwrap();
        assert_eq!(formatted.tree("oz").unwrap().pretty(), text);
        let kernels = [program, formatted].map(|each| each.tree("kernel").unwrap().pretty());
        assert_eq!(kernels[0], kernels[1], "{}", path.display());
    }
}

#[test]
fn check_reports_a_race_and_only_a_race() {
    let race =
        "local C = {NewCell 0} in thread C := 1 end thread C := 2 end {Delay 10} {Show @C} end";
    assert!(
        matches!(verdict(race), Verdict::Differ(why) if why.contains("depends on the schedule"))
    );
    assert!(matches!(
        verdict("local X Y in thread X = Y + 1 end thread Y = 1 end {Browse X} end"),
        Verdict::Incomplete(_)
    ));
}

#[test]
fn check_does_not_vouch_for_a_skipped_unit() {
    let verdict = |last: &str| {
        let (mut sources, file) = Sources::single("test.oz", &format!("{{Show 1}} declare {last}"));
        let options = ParseOptions { keep_going: true, ..ParseOptions::default() };
        OZ.parse(&mut sources, file, &options).unwrap().check(&Limits::default(), None).verdict
    };
    for skipped in ["X :: 1#2", "X = Missing", "X = ("] {
        assert_eq!(verdict(skipped), Verdict::Partial, "{skipped}");
    }
    assert_eq!(verdict("X = 1 div 0"), Verdict::Agree);
}

fn joined(definitions: &str, test: &str) -> [Vec<String>; 2] {
    let (mut sources, definitions) = Sources::single("submission.oz", definitions);
    let test = sources.add("test.oz", test);
    let options = ParseOptions { keep_going: true, ..ParseOptions::default() };
    let program = OZ.join(&mut sources, definitions, test, &options).unwrap();
    [Engine::Recursive, Engine::Iterative].map(|engine| {
        program
            .run(&RunOptions { engine: Some(engine), ..RunOptions::default() }, None)
            .result_lines()
    })
}

#[test]
fn a_test_program_sees_the_definitions_and_none_of_their_output() {
    let worksheet =
        "declare fun {F} 1 end {Browse {F}} {Show 1 div 0} declare oops( declare {Wait _}";
    let functor =
        "functor import Application define fun {F} 1 end {Show x} {Application.exit 0} end";
    for definitions in [worksheet, functor] {
        assert_eq!(joined(definitions, "{Show {F} + 1}"), [["2"], ["2"]], "{definitions}");
    }
    let server = "declare S P = {NewPort S} thread {Delay 5} {Show own} {ForAll S Show} end";
    assert_eq!(joined(server, "{Send P asked}")[1], ["asked"]);
}

#[test]
fn insert_stays_inside_a_submission() {
    let root = tempfile::tempdir().unwrap();
    let (inside, outside) = (root.path().join("submission"), root.path().join("solution.oz"));
    std::fs::create_dir(&inside).unwrap();
    std::fs::write(&outside, "{Show secret}").unwrap();
    std::fs::write(inside.join("own.oz"), "{Show own}").unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink(&outside, inside.join("link.oz")).unwrap();
    let parses = |name: &str, root_folder: Option<&Path>| {
        let (mut sources, file) = Sources::single("main.oz", &format!("\\insert '{name}'"));
        let options =
            ParseOptions { confine_to: root_folder.map(Path::to_owned), ..ParseOptions::default() };
        OZ.parse(&mut sources, file, &options).is_ok()
    };
    let absolute = outside.to_str().unwrap();
    assert!(parses("own", Some(&inside)) && parses(absolute, None));
    for name in ["../solution.oz", absolute, "link.oz"] {
        assert!(!parses(name, Some(&inside)), "{name}");
    }
}

#[derive(Default)]
struct Notations(Vec<String>);

impl Watcher for Notations {
    fn start(&mut self, picture: &dyn Fn() -> Picture) {
        self.0.extend(picture().notation);
    }

    fn step(&mut self, _: Step, picture: &dyn Fn() -> Picture) {
        self.0.extend(picture().notation);
    }
}

fn states(text: &str) -> Vec<String> {
    let mut notations = Notations::default();
    OZ.parse_text(text).unwrap().run(&RunOptions::default(), Some(&mut notations));
    notations.0.iter().map(|lines| crate::source::abridged(lines, usize::MAX)).collect()
}

#[test]
fn states_are_written_as_in_the_lecture() {
    assert_eq!(
        states("local A in local A in A = 7 end {Show A} end"),
        [
            "([(local A in local A in A = 7 end {Show A} end, ∅)], ∅)",
            "([(local A in A = 7 end {Show A}, {A → a})], {a})",
            "([(local A in A = 7 end, {A → a}), ({Show A}, {A → a})], {a})",
            "([(A = 7, {A → a'}), ({Show A}, {A → a})], {a, a'})",
            "([({Show A}, {A → a})], {a, a' = 7})",
            "([], {a, a' = 7})",
        ]
    );
}

#[test]
fn a_closure_holds_only_its_free_identifiers() {
    let last = states("local Used Unused P in P = proc {$} {Show Used} end end").pop().unwrap();
    assert_eq!(last, "([], {used, unused, p = (proc {$} {Show Used} end, {Used → used})})");
}

fn enter(session: &mut dyn Session, sources: &mut Sources, text: &str) -> String {
    let phrase = sources.add("prompt", text);
    session.enter(sources, phrase, &RunOptions::default(), None).summary()
}

#[test]
fn a_session_keeps_waiting_threads_and_forgets_failed_phrases() {
    let (mut session, mut sources) = (OZ.session(), Sources::default());
    let dialogue = [
        ("declare X Y R = {AdjoinAt r {StringToAtom \"made\"} 1}", "no output"),
        ("{Show X + 1}", "suspended"),
        ("Y = 1 Y = 2", "error: unification"),
        ("Y", "_"),
        ("{Max 1 2}", "2"),
        ("{Max 1}", "error: arity"),
        ("X = 41", "42"),
        ("R.made + {Length [X]}", "2"),
    ];
    for (phrase, answer) in dialogue {
        assert_eq!(enter(session.as_mut(), &mut sources, phrase), answer, "{phrase}");
    }
    let notation = session.picture().notation.unwrap();
    assert_eq!(notation, "([],\n {x = 41, y, r = r(made:1)})");
}
