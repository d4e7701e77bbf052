//! Marks by topic: what each fault costs, and what the student is told.

use serde_json::json;

use crate::course::bugs::{BACKWARDS, DYNAMIC_SCOPE, NEGATIVE_PRODUCT, UNCHECKED_NOT};
use crate::course::{BY_TOPIC, Course, GRADE, SOLUTION, solution_with, solution_with_all};
use crate::protocol::for_shell;
use crate::support::installed;

/// The marked course of one student, `it`; `None` if OCaml is missing.
fn graded(keys: &str, interpreter: String) -> Option<Course> {
    let course = Course::new(&format!("{BY_TOPIC}{keys}"));
    course.write("class/it.ml", interpreter);
    installed("ocaml").then(|| course.grade()).map(|_| course)
}

fn assert_faults(course: &Course, expected: &[(&str, f64)]) {
    let found = course.faults("it");
    let found: Vec<_> = found.iter().map(|(id, cost)| (id.as_str(), *cost)).collect();
    assert_eq!(found, expected, "{}", course.feedback("it"));
}

#[test]
fn each_fault_is_shown_and_costs_the_same_for_any_seed_and_number_of_programs() {
    let bugs = solution_with_all(&[BACKWARDS, NEGATIVE_PRODUCT, UNCHECKED_NOT, DYNAMIC_SCOPE]);
    for (seed, random) in [(1, 0), (2, 10), (3, 50), (4, 100), (5, 300)] {
        let Some(course) = graded(&format!("seed = {seed}\nrandom = {random}"), bugs.clone())
        else {
            return;
        };
        let faults = [
            ("Diff: simplest use", 3.0),
            ("Prod: wrong result", 1.5),
            ("Not: accepts", 0.2),
            ("dynamic-scope", 22.0),
        ];
        assert_faults(&course, &faults);
        assert_eq!(course.result("it")["score"], 73.3);
        course
            .assert_feedback_has("it", "Fix this first: A body runs in the caller's environment.");
    }
}

#[test]
fn a_missing_operator_costs_only_its_share_and_an_optional_one_nothing() {
    let lacking = || {
        solution_with_all(&[
            ("  | Minus of exp\n", ""),
            ("  | Minus a -> Int (-as_int (eval a r))\n", ""),
        ])
    };
    let Some(course) = graded("", lacking()) else { return };
    assert_faults(&course, &[("Minus: missing", 3.0)]);
    assert_eq!(course.result("it")["score"], 97.0);
    for key in ["optional", "without"] {
        graded(&format!("{key} = ['Minus']"), lacking()).unwrap().assert_full_marks("it");
    }
}

#[test]
fn an_optional_construct_is_not_charged_because_another_is_missing() {
    let one_parameter = "type exp = Eint of int | Den of string | Let of string * exp * exp
          | Fun of string * exp | Appl of exp * exp
        type value = Int of int | Closure of string * exp * (string * value) list
        let rec eval e r = match e with
          | Eint n -> Int n
          | Den x -> List.assoc x r
          | Let (x, a, b) -> eval b ((x, eval a r) :: r)
          | Fun (x, b) -> Closure (x, b, r)
          | Appl (f, a) -> (match eval f r with
            | Closure (x, b, home) -> eval b ((x, eval a r) :: home) | _ -> failwith \"no function\")";
    let keys = "optional = ['several-parameters']
        without = ['Ebool', 'Sum', 'Diff', 'Prod', 'Minus', 'Eq', 'Iszero', 'And', 'Or', 'Not']";
    let Some(course) = graded(keys, one_parameter.to_owned()) else { return };
    let result = course.result("it");
    let functions =
        result["groups"].as_array().unwrap().iter().find(|it| it["name"] == "functions");
    assert_eq!(functions.unwrap()["score"], functions.unwrap()["max_score"], "{result}");
}

#[test]
fn a_submission_of_which_little_can_be_tested_gets_no_mark() {
    let literals = "type exp = Eint of int | Den of string | Sum of exp * exp
        type value = Int of int
        let rec eval e r = match e with
          | Eint n -> Int n | Den x -> List.assoc x r
          | Sum (a, b) -> let Int m = eval a r and Int n = eval b r in Int (m + n)";
    let Some(course) = graded("", literals.to_owned()) else { return };
    assert_eq!(course.result("it")["status"], "needs-review", "{}", course.feedback("it"));
}

#[test]
fn a_topic_that_cannot_be_tested_says_what_it_needs() {
    let broken = solution_with(
        "if as_bool (eval guard r) then eval a r else eval b r",
        "ignore (guard, a, b); failwith \"to do\"",
    );
    let Some(course) = graded("", broken) else { return };
    assert_faults(&course, &[("Ifthenelse: simplest use", 10.0)]);
    assert_eq!(course.result("it")["score"], 74.0);
    course.assert_feedback_has(
        "it",
        "`Rec` could not be tested. First fix `Ifthenelse`. This costs 16 marks.",
    );
}

#[test]
fn a_bug_that_needs_other_constructs_to_show_is_charged_to_its_own() {
    let picky = solution_with(
        "  | Ifthenelse (guard,",
        "  | Ifthenelse (_, Den _, _) | Ifthenelse (_, _, Den _) -> failwith \"a name\"\n  | Ifthenelse (guard,",
    );
    let Some(course) = graded("", picky) else { return };
    assert_faults(&course, &[("Ifthenelse: fails", 5.0)]);
    course.assert_feedback_has("it", "Let(");
    let mistyped = solution_with(
        "let as_bool =",
        "let is_test = function Iszero _ -> failwith \"an integer\" | e -> e\nlet as_bool =",
    )
    .replace("eval guard r", "eval (is_test guard) r")
    .replace("eval a r", "eval (is_test a) r");
    assert_faults(&graded("", mistyped).unwrap(), &[("Iszero: fails", 1.5)]);
}

#[test]
fn refusing_ill_typed_programs_before_they_run_is_one_fault() {
    let checker = "let rec check = function
          | Not (Eint _) | Sum (Ebool _, _) | Appl (Eint _, _) -> failwith \"ill-typed\"
          | Ifthenelse (_, Eint _, Ebool _) | Ifthenelse (_, Ebool _, Eint _) -> failwith \"ill-typed\"
          | Ifthenelse (a, b, c) -> List.iter check [a; b; c]
          | Let (_, a, b) -> check a; check b
          | Fun (_, a) -> check a
          | _ -> ()
        let eval e r = check e; eval e r";
    let Some(course) = graded("", format!("{SOLUTION}\n{checker}")) else { return };
    assert_faults(&course, &[("checks-types-first", 2.34)]);
}

#[test]
fn a_mistake_is_not_named_for_a_failure_that_only_resembles_it() {
    let crashes = solution_with(
        "RecClosure (f, xs, body, r)\n",
        "ignore (RecClosure (f, xs, body, r)); failwith \"to do\"\n",
    );
    let Some(course) = graded("", crashes) else { return };
    assert_faults(&course, &[("Rec: simplest use", 16.0)]);
    assert_eq!(course.result("it")["diagnosis"], json!([]));
}

#[test]
fn weights_and_the_total_are_the_assignment_s() {
    let keys = "total = 30\n[topics]\n'static scope' = 78\n";
    let Some(course) = graded(keys, solution_with_all(&[DYNAMIC_SCOPE])) else { return };
    let result = course.result("it");
    assert_eq!((&result["score"], &result["max_score"]), (&json!(15.0), &json!(30.0)));
    course.write("hw/assignment.toml", format!("{BY_TOPIC}[topics]\n'static scop' = 1"));
    let run = course.run(&GRADE);
    assert!(run.code == 2 && run.stderr.contains("did you mean `static scope`?"), "{run:?}");
}

#[test]
fn what_is_hidden_stays_hidden_until_it_is_published() {
    let keys = "[[case]]\nname = 'secret'\nhidden = true\nprogram = 'Minus(Eint 271828)'\n[topics]\n'static scope' = { hidden = true }";
    let rare = (
        "Int (-as_int (eval a r))",
        "(match as_int (eval a r) with 271828 -> Int 0 | n -> Int (-n))",
    );
    let Some(course) = graded(keys, solution_with_all(&[DYNAMIC_SCOPE, rare])) else { return };
    course.succeed(&["handout", "hw", "--out", "given"]);
    let tried = course.succeed(&["try", "given", "class/it.ml"]).stdout;
    let seen = course.all_text("out/it") + &course.all_text("given") + &tried;
    assert!(["dynamic", "caller", "271828", "Minus"].iter().all(|it| !seen.contains(it)), "{seen}");
    assert_eq!(course.result("it")["score"], 76.5);
    assert!(course.read("out/index.html").contains("271828"));
    course.write("hw/decisions.toml", "publish = true");
    assert!(course.grade().stdout.contains("(1 kept"));
    assert_faults(&course, &[("Minus: wrong result", 1.5), ("dynamic-scope", 22.0)]);
}

#[test]
fn a_topic_of_the_teacher_s_own_is_judged_by_its_cases() {
    let extended = |rule: &str| {
        solution_with_all(&[
            ("  | Minus of exp\n", "  | Minus of exp\n  | Twice of exp\n"),
            (
                "  | Den x ->",
                &format!("  | Twice a -> Int ({rule} as_int (eval a r))\n  | Den x ->"),
            ),
        ])
    };
    let course = Course::new(&format!(
        "{BY_TOPIC}[topics]\ndoubling = {{ weight = 25, cases = ['twice.ml'] }}"
    ));
    course.write("hw/twice.ml", "Twice(Eint 5)");
    course.write("hw/solution/it.ml", extended("2 *"));
    course.write("class/right.ml", extended("2 *"));
    course.write("class/wrong.ml", extended("2 +"));
    course.write("class/plain.ml", SOLUTION);
    if installed("ocaml") {
        course.grade();
        let scores = ["right", "wrong", "plain"].map(|it| course.result(it)["score"].as_f64());
        assert_eq!(scores, [Some(100.0), Some(80.0), Some(80.0)]);
    }
}

#[test]
fn a_submission_that_may_have_been_misread_or_was_cut_short_gets_no_mark() {
    let course = for_shell("", "");
    let keys = course
        .read("hw/assignment.toml")
        .replace("version = 1", "version = 2\ntier = 'functional'");
    course.write("hw/assignment.toml", keys + "[limits]\ntotal_seconds = 1\ncase_seconds = 0.8");
    let speaker = |answer: &str| {
        format!(
            r#"echo '{{"protocol": 1, "ready": true}}' >&4
            while read -r request <&3; do id=${{request#*:}}; {answer} >&4; done"#
        )
    };
    course.write("class/unread.sh", speaker(r#"echo "{\"id\": ${id%%,*}, \"lacks\": \"that\"}""#));
    course.write("class/slow.sh", speaker("while :; do :; done"));
    assert!(course.grade().stdout.contains("2 needs-review"));
    for student in ["unread", "slow"] {
        let result = course.result(student);
        assert_eq!((&result["score"], &result["groups"]), (&json!(null), &json!([])));
        assert!(course.read("out/grades.csv").contains(&format!("{student},,100,needs-review")));
    }
    course.write("hw/decisions.toml", "[student.unread]\nreviewed = true");
    course.grade();
    assert_eq!(
        (&course.result("unread")["score"], &course.result("slow")["score"]),
        (&json!(0.0), &json!(null))
    );
}
