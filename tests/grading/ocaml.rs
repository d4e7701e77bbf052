//! OCaml submissions as people really write and save them.

use serde_json::json;

use crate::course::{Course, OCAML, SOLUTION, group, solution_with};
use crate::support::installed;

const PROGRAMS: [&str; 4] = [
    r#"Let("perché", Eint (-2), Sum(Den "perché", Eint 5))"#,
    r#"Let("x", Eint 1, Let("f", Fun(["y"], Den "x"), Let("x", Eint 2, Appl(Den "f", [Eint 0]))))"#,
    r#"let r = emptyenv Unbound;; eval (Eint 4) r;; sem (Fun(["x"], Den "x"), r);;"#,
    r#"Sum(Eint 1, Fun(["x"], Den "x"))"#,
];

fn course_with(settings: &str) -> Option<Course> {
    installed("ocaml")
        .then(|| Course::new(&format!("{OCAML}{settings}\n{}", group("all", &PROGRAMS))))
}

fn all_get_full_marks(course: &Course, submissions: &[(&str, &[u8])]) {
    submissions.iter().for_each(|(path, bytes)| course.write(&format!("class/{path}"), bytes));
    course.grade();
    for (path, _) in submissions {
        course.assert_full_marks(path.split(['/', '.']).next().unwrap());
    }
}

#[test]
fn spellings_and_calling_conventions_come_from_the_types() {
    let Some(course) = course_with("") else { return };
    let renamed = format!(
        "{}\nlet zero (_ : exp) (_ : value env) = Int 0",
        SOLUTION.replace("eval", "calcola")
    );
    let closed = format!("{SOLUTION}\nlet eval e = eval e (emptyenv Unbound)");
    all_get_full_marks(
        &course,
        &[
            ("abstract.ml", include_bytes!("dialects/abstract-environment.ml")),
            ("results.ml", include_bytes!("dialects/errors-as-values.ml")),
            ("module.ml", include_bytes!("dialects/inside-a-module.ml")),
            ("terms.ml", include_bytes!("dialects/values-are-terms.ml")),
            ("renamed.ml", renamed.as_bytes()),
            ("closed.ml", closed.as_bytes()),
        ],
    );
}

#[test]
fn programs_run_on_an_interpreter_without_classes() {
    let program = r#"([], ([("x", Newloc(Eint 1)); ("go", Newloc(Ebool true)); ("k", Eint 7)], [],
        [While(Val(Den "go"), [Assign(Den "go", Ebool false);
           Block([("y", Den "x")], [], [Assign(Den "y", Sum(Val(Den "y"), Den "k"))])])]))"#;
    if installed("ocaml") {
        let course = Course::new(&format!("{OCAML}{}", group("all", &[program])));
        let text = format!("{}\nlet eval e = sem e []", include_str!("dialects/imperative.ml"));
        all_get_full_marks(&course, &[("refs.ml", text.as_bytes())]);
    }
}

#[test]
fn the_way_a_file_is_saved_does_not_matter() {
    let Some(course) = course_with("") else { return };
    let text = format!("(* perch\u{e9} *)\n{SOLUTION}");
    let wide: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n").replace("  ", "\u{a0} "));
    all_get_full_marks(
        &course,
        &[("wide.ML", &wide), ("latin.txt", &latin), ("marked.ml", marked.as_bytes())],
    );
}

#[test]
fn whatever_follows_the_interpreter_does_no_harm() {
    let Some(course) = course_with("[limits]\nload_seconds = 3") else { return };
    let endings = [
        ("raises", ";; failwith \"mine\";; let x : int = true;; eval (Eint 1;; \"open"),
        ("exits", "let () = exit 0;; Stdlib.exit 3;; #quit;;"),
        ("reads", ";; print_string \"> \";; read_line ();;"),
        ("floods", ";; while true do print_string \"again\" done;;"),
        ("hangs", "let rec loop () = loop () let a = loop () let b = loop ();; loop ();;"),
        ("hides", "let eval = eval (Eint 1) (emptyenv Unbound)"),
        ("comments", "(* never closed"),
        ("retypes", "type exp = Other type value = Another"),
        ("redefines", "module List = struct end let ( ^ ) = 1 let fst = 2 let raise = 3"),
    ];
    let files =
        endings.map(|(name, ending)| (format!("{name}.ml"), format!("{SOLUTION}\n{ending}")));
    all_get_full_marks(
        &course,
        &files.each_ref().map(|(path, text)| (path.as_str(), text.as_bytes())),
    );
    course.assert_feedback_has("raises", "Failure \"mine\"");
    course.assert_feedback_has("hangs", "did not finish in time");
}

#[test]
fn a_store_that_is_never_reset_does_not_fill_up() {
    let Some(course) = course_with("") else { return };
    let storing =
        solution_with("| Eint n -> Int n", "| Eint n -> incr last; cells.(!last) <- n; Int n");
    let text = format!("let cells = Array.make 4 0 let last = ref (-1)\n{storing}");
    all_get_full_marks(&course, &[("array.ml", text.as_bytes())]);
}

#[test]
fn a_submission_may_be_spread_over_files() {
    let Some(course) = course_with("") else { return };
    let (syntax, rest) = SOLUTION.split_at(SOLUTION.find("type 'v env").unwrap());
    let (used, opened) =
        (format!("#use \"C:\\\\mine\\\\Syntax.ml\";;\n{rest}"), format!("open Syntax\n{rest}"));
    all_get_full_marks(
        &course,
        &[
            ("uses/syntax.ml", syntax.as_bytes()),
            ("uses/main.ml", used.as_bytes()),
            ("uses/tests.ml", b"#use \"gone.ml\";; eval (Eint 1);;"),
            ("opens/syntax.ml", syntax.as_bytes()),
            ("opens/main.ml", opened.as_bytes()),
            ("pastes/z.ml", syntax.as_bytes()),
            ("pastes/a.ml", rest.as_bytes()),
        ],
    );
}

#[test]
fn a_submission_without_an_interpreter_is_told_so() {
    let Some(course) = course_with("") else { return };
    course.write("class/empty.ml", "");
    course.write("class/uses.ml", "#use \"forgotten.ml\";;");
    course.write("class/document.ml", "%PDF-1.7");
    course.write("class/comment.ml", "\n(* 5\" long *)\nlet eval e = e");
    course.grade();
    for (student, reason) in [
        ("empty", "no function `eval`"),
        ("uses", "forgotten.ml"),
        ("document", "PDF"),
        ("comment", "line 2 of comment.ml is never closed"),
    ] {
        let result = course.result(student);
        assert_eq!((&result["status"], &result["score"]), (&json!("not-loaded"), &json!(0.0)));
        course.assert_feedback_has(student, reason);
    }
}

#[test]
fn the_teacher_can_override_what_is_worked_out() {
    let renamed = SOLUTION.replace("Sum", "Piu").replace("emptyenv", "niente");
    let guarded =
        format!("{renamed}\nlet go key e = if key = 7 then eval e (niente Unbound) else Unbound");
    let Some(course) = course_with("[ocaml]\ncall = 'go 7 {program}'\nspellings = { Sum = 'Piu' }")
    else {
        return;
    };
    all_get_full_marks(&course, &[("own.ml", guarded.as_bytes())]);
}

#[test]
fn a_missing_construct_fails_only_the_programs_that_need_it() {
    let Some(course) = course_with("") else { return };
    course.write("class/lacks.ml", SOLUTION.replace("Sum", "Div"));
    course.grade();
    assert_eq!(course.result("lacks")["groups"][0]["passed"], 2);
    course.assert_feedback_has("lacks", "Missing: `Sum`.");
    course.write(
        "hw/assignment.toml",
        format!("{OCAML}optional = ['Sum']\n{}", group("all", &PROGRAMS)),
    );
    course.grade();
    course.assert_full_marks("lacks");
}

#[test]
fn an_overflow_or_a_loop_is_not_the_expected_error() {
    let Some(course) = course_with("") else { return };
    let failing = "| _ -> failwith \"not an integer\"";
    course.write("class/deep.ml", solution_with(failing, "| _ -> let rec f n = 1 + f n in f 0"));
    let swallowing =
        "| _ -> let rec f n = f [ List.length n ] in (try f [] with _ -> failwith \"no\")";
    course.write("class/long.ml", solution_with(failing, swallowing));
    course.write(
        "class/fails.ml",
        solution_with(
            "  match e with\n  | Eint n -> Int n",
            "  match e with\n  | Eint _ -> raise Exit",
        )
        .replace("Closure (xs, body, r)\n  | Rec (f", "raise Exit\n  | Rec (f"),
    );
    course.grade();
    for student in ["deep", "long"] {
        assert_eq!(course.result(student)["groups"][0]["passed"], 3);
        course.assert_feedback_has(student, "no answer: it");
    }
    assert_eq!(course.result("fails")["score"], 0.0);
}

#[test]
fn the_solution_is_the_reference_for_a_course_s_own_constructs() {
    let extended = |constructor: &str, size: &str| {
        solution_with("  | Rec of ide * exp", "  | Rec of ide * exp | Set of exp list | Size of exp")
            .replace("  | Unbound\n", &format!("  | Unbound | {constructor} of value list\n"))
            .replace(
                "  | Eint n -> Int n",
                &format!(
                    "| Eint n -> Int n | Set es -> {constructor} (List.map (fun e -> eval e r) es)
                     | Size e -> (match eval e r with {constructor} vs -> Int ({size}) | _ -> raise Exit)"
                ),
            )
    };
    let cases = [
        "let s = Eint 1;; Set [s];;",
        "Sum(Eint 9, Size(Set [Eint 3; Sum(Eint 1, Eint 2); Eint 4]))",
    ];
    if !installed("ocaml") {
        return;
    }
    let course = Course::new(&format!("{OCAML}{}", group("sets", &cases)));
    course
        .write("hw/solution/it.ml", extended("SetVal", "List.length (List.sort_uniq compare vs)"));
    course.write("class/right.ml", extended("Insieme", "List.length (List.sort_uniq compare vs)"));
    course.write("class/repeats.ml", extended("SetVal", "List.length vs"));
    course.write("class/plain.ml", SOLUTION);
    course.grade();
    course.assert_full_marks("right");
    course.assert_feedback_has(
        "repeats",
        "eval (Size(Set [Eint 3; Sum(Eint 1, Eint 2)])) (emptyenv Unbound);;",
    );
    course.assert_feedback_has("plain", "Missing: `Set`.");
    course.succeed(&["handout", "hw", "--out", "given"]);
    assert_eq!(course.run(&["try", "given", "class/right.ml"]).code, 0);
    assert_eq!(course.run(&["try", "given", "class/repeats.ml"]).code, 1);
}

#[test]
fn a_counterexample_can_be_pasted_after_the_submission() {
    if !installed("ocaml") {
        return;
    }
    let course = Course::from_template("pisa-ocaml-objects");
    let groups = "[[group]]\nname = 'one'\nweight = 1\nwitnesses = ['parameters-leak']";
    course.write("hw/assignment.toml", format!("{OCAML}{groups}"));
    let submission = "hw/submissions/parameters-leak.ml";
    let example =
        &course.run(&["try", "hw", submission, "--json"]).json()["groups"][0]["counterexamples"][0];
    course.write(
        "pasted.ml",
        format!("{};;\n{}\n", course.read(submission), example["program"].as_str().unwrap()),
    );
    let input = std::fs::File::open(course.path("pasted.ml")).unwrap();
    let output = std::process::Command::new("ocaml").stdin(input).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(example["actual"].as_str().unwrap().ends_with("= Int 0"), "{example}");
    assert!(printed.contains("(Dint 0,") && !printed.contains("Error"), "{printed}");
}

fn status(course: &Course, student: &str) -> String {
    course.result(student)["status"].as_str().unwrap().to_owned()
}

#[test]
fn the_student_s_work_wins_over_a_draft_a_test_and_the_starter() {
    let Some(course) = course_with("file = 'interpreter.ml'") else { return };
    let unfinished = solution_with("| Eint n -> Int n", "| Eint _ -> Int 0");
    let broken = solution_with("| Eint n -> Int n", "| Eint n -> Int true");
    course.write("hw/starter/interpreter.ml", &unfinished);
    for (path, text) in [
        ("copy/interpreter.ml", unfinished.as_str()),
        ("copy/interpreter (1).ml", SOLUTION),
        ("tested/work.ml", SOLUTION),
        ("tested/tests/interpreter.ml", &format!("{unfinished}\nlet longer = ()")),
        ("untouched/interpreter.ml", &unfinished),
        ("untouched/work.ml", &broken),
        ("unsure/draft.ml", SOLUTION),
        ("unsure/final.ml", &broken),
    ] {
        course.write(&format!("class/{path}"), text);
    }
    course.grade();
    course.assert_full_marks("copy");
    course.assert_feedback_has("copy", "interpreter (1).ml was graded");
    course.assert_full_marks("tested");
    assert_eq!(
        [status(&course, "untouched"), status(&course, "unsure")],
        ["not-loaded", "needs-review"]
    );
    course.write("hw/decisions.toml", "version = 1\n[student.unsure]\nfile = 'draft.ml'");
    course.grade();
    course.assert_full_marks("unsure");
}

#[test]
fn files_are_found_as_ocaml_would_find_them() {
    let Some(course) = course_with("") else { return };
    let (syntax, rest) = SOLUTION.split_at(SOLUTION.find("type 'v env").unwrap());
    let latin: Vec<u8> =
        SOLUTION.replace("guard", "verit\u{e0}").chars().map(|it| it as u8).collect();
    let opened = format!("open Syntax\n{rest}");
    all_get_full_marks(
        &course,
        &[
            ("beside/a/syntax.ml", b"type exp = Old"),
            ("beside/b/syntax.ml", syntax.as_bytes()),
            ("beside/b/main.ml", format!("#use \"syntax.ml\";;\n{rest}").as_bytes()),
            ("interface/syntax.mli", format!("{syntax}\nval show : exp -> string").as_bytes()),
            ("interface/main.ml", opened.as_bytes()),
            ("helper/syntax.ml", format!("let unused = Lexer.token\n{syntax}").as_bytes()),
            ("helper/main.ml", opened.as_bytes()),
            ("accent.ml", &latin),
        ],
    );
}

#[test]
fn code_for_another_version_of_ocaml_goes_to_review_only_if_the_tests_need_it() {
    let Some(course) = course_with("") else { return };
    let helper = "let first c (s : string) = s.[0] <- c; s\n";
    let using = |case| format!("{helper}{}", solution_with("| Eint n -> Int n", case));
    course.write(
        "class/idle.ml",
        using("| Eint 99 -> Int (String.length (first 'a' \"b\")) | Eint n -> Int n"),
    );
    course.write("class/needed.ml", using("| Eint n -> ignore (first 'a' \"b\"); Int n"));
    course.write(
        "class/inside.ml",
        solution_with("| Eint n -> Int n", "| Eint n -> ignore Sort.list; Int n"),
    );
    course.write(
        "class/wrong.ml",
        solution_with("| Eint n -> Int n", "| Eint n -> ignore List.sortt; Int n"),
    );
    course.grade();
    course.assert_full_marks("idle");
    let statuses = ["needed", "inside", "wrong"].map(|student| status(&course, student));
    assert_eq!(statuses, ["needs-review", "needs-review", "not-loaded"]);
    course.assert_feedback_has("inside", "`Sort`");
}

#[test]
fn a_constructor_that_is_not_understood_is_not_called_missing() {
    let Some(course) = course_with("") else { return };
    let odd = SOLUTION.replace("| Sum of exp * exp", "| Sum of float * exp * exp");
    course.write("class/odd.ml", odd.replace("| Sum (", "| Sum (_, "));
    course.write("class/renamed.ml", SOLUTION.replace("Sum", "Div"));
    course.grade();
    assert_eq!([status(&course, "odd"), status(&course, "renamed")], ["needs-review", "graded"]);
    course
        .write("hw/decisions.toml", "version = 1\n[student.renamed]\nspellings = { Sum = 'Div' }");
    course.grade();
    course.assert_full_marks("renamed");
}

#[test]
fn a_loop_that_allocates_nothing_is_stopped() {
    let Some(course) = course_with("[limits]\ncase_seconds = 0.1") else { return };
    course.write(
        "class/spins.ml",
        solution_with("| _ -> failwith \"not an integer\"", "| _ -> while true do () done; 0"),
    );
    course.grade();
    course.assert_feedback_has("spins", "no answer: it did not finish");
    assert!(!course.feedback("spins").contains("finish in time"), "the process was replaced");
}
