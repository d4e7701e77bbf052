//! A course's own language: from a solution to tests, marks and a handout.

use serde_json::Value;

use crate::course::Course;
use crate::support::installed;

const STORE: &str = include_str!("../../templates/own-ocaml-store/solution/interpreter.ml");
const PART_OF_PISA: &str = include_str!("solutions/part-of-pisa.ml");
const DYNAMIC_SCOPE: (&str, &str) =
    ("eval body ((x, arg) :: home)", "ignore home; eval body ((x, arg) :: _caller)");

/// The operands of `Add` are evaluated in OCaml's own order, and `Twice` has no case.
const COUNTER: &str = "type exp = Num of int | Add of exp * exp | Print of exp
  | Seq of exp * exp | Twice of exp
let rec eval = function
  | Num n -> n
  | Add (a, b) -> eval a + eval b
  | Print a -> let n = eval a in print_endline (string_of_int n); n
  | Seq (a, b) -> ignore (eval a); eval b
";

pub fn changed(text: &str, (old, new): (&str, &str)) -> String {
    assert_eq!(text.matches(old).count(), 1, "{old}");
    text.replace(old, new)
}

/// The course that `init` makes, and all that `init` printed; `None` if OCaml is missing.
pub fn from(solution: &str) -> Option<(Course, String)> {
    let course = Course::empty();
    course.write("solution.ml", solution);
    let run =
        installed("ocaml").then(|| course.succeed(&["init", "hw", "--from", "solution.ml"]))?;
    Some((course, run.stdout + &run.stderr))
}

fn edit(course: &Course, change: (&str, &str)) {
    course.write("hw/assignment.toml", changed(&course.read("hw/assignment.toml"), change));
}

fn stored_tests(course: &Course, folder: &str) -> Vec<Value> {
    let suite: Value = serde_json::from_str(&course.read(&format!("{folder}/tests.json"))).unwrap();
    suite["tests"].as_array().unwrap().clone()
}

pub fn topics_that_lost(course: &Course, student: &str) -> Vec<String> {
    let result = course.result(student);
    let groups = result["groups"].as_array().unwrap().iter();
    let short = groups.filter(|group| group["score"] != group["max_score"]);
    short.map(|group| group["name"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_ocaml_templates_bugs_are_charged_to_their_topics() {
    if !installed("ocaml") {
        return;
    }
    let course = Course::from_template("own-ocaml-store");
    course.succeed(&["grade", "hw", "hw/submissions", "--out", "out"]);
    course.assert_full_marks("right-with-other-locations");
    assert_eq!(topics_that_lost(&course, "stale-store"), ["Choose"]);
    assert!(topics_that_lost(&course, "dynamic-scope").contains(&"static scope".to_owned()));
}

#[test]
fn the_racket_templates_bugs_are_charged_to_their_topics() {
    if !installed("racket") {
        return;
    }
    let course = Course::from_template("own-racket-store");
    course.succeed(&["grade", "hw", "hw/submissions", "--out", "out"]);
    course.assert_full_marks("right-with-another-order");
    assert_eq!(topics_that_lost(&course, "loop-runs-once"), ["while"]);
    assert!(!topics_that_lost(&course, "outer-name-wins").is_empty());
}

#[test]
fn no_mark_depends_on_an_accident_of_the_solution() {
    let Some((course, printed)) = from(COUNTER) else { return };
    assert!(printed.contains("no program that gets a value from `Twice`"), "{printed}");
    assert!(printed.contains("the operands of `Add` from right to left"), "{printed}");
    let in_order = changed(COUNTER, ("eval a + eval b", "let x = eval a in x + eval b"));
    course.write("class/right.ml", in_order + "  | Twice a -> 2 * eval a\n");
    course.write("class/skips.ml", changed(COUNTER, ("ignore (eval a);", "ignore a;")));
    course.grade();
    course.assert_full_marks("right");
    assert_eq!(topics_that_lost(&course, "skips"), ["Seq"]);
}

#[test]
fn printing_is_tested_whatever_value_it_gives() {
    for value in ["Nothing", "Int 0"] {
        let solution = format!(
            "type exp = Num of int | Say of exp | Then of exp * exp
type value = Int of int | Nothing
let rec eval = function
  | Num n -> Int n
  | Then (a, b) -> ignore (eval a); eval b
  | Say a -> (match eval a with Int n -> print_int n; print_newline (); {value} | _ -> exit 1)
"
        );
        let Some((course, _)) = from(&solution) else { return };
        course.write("class/silent.ml", changed(&solution, ("print_int n; print_newline ();", "")));
        course.grade();
        assert!(topics_that_lost(&course, "silent").contains(&"Say".to_owned()), "{value}");
    }
}

#[test]
fn a_wrong_answer_to_the_only_smallest_program_is_a_fault() {
    let closed = "type term = Name of string | Bind of string * term | Both of term * term
let rec within bound = function
  | Name x -> List.mem x bound
  | Bind (x, a) -> within (x :: bound) a
  | Both (a, b) -> within bound a && within bound b
let eval term = within [] term
";
    let Some((course, _)) = from(closed) else { return };
    course.write("class/always.ml", changed(closed, ("List.mem x bound", "true")));
    course.grade();
    assert_eq!(course.result("always")["status"], "graded");
    assert!(!topics_that_lost(&course, "always").is_empty());
}

#[test]
fn only_the_random_tests_depend_on_the_seed() {
    let Some((course, _)) = from(COUNTER) else { return };
    let check = || course.succeed(&["try", "hw", "solution.ml"]);
    let parts = || stored_tests(&course, "hw").into_iter().partition(|it| it["source"] == "random");
    let (random, fixed): (Vec<Value>, Vec<Value>) = parts();
    std::fs::remove_file(course.path("hw/tests.json")).unwrap();
    check();
    assert!(parts() == (random.clone(), fixed.clone()));
    edit(&course, ("seed = 1", "seed = 2"));
    check();
    assert!(parts().0 != random && parts().1 == fixed);
}

#[test]
fn the_tests_follow_the_solution_and_leave_out_what_the_teacher_says() {
    let Some((course, _)) = from(COUNTER) else { return };
    let silent = changed(COUNTER, ("print_endline (string_of_int n); n", "n"));
    course.write("silent.ml", silent);
    assert_eq!(course.run(&["try", "hw", "silent.ml"]).code, 1);
    edit(&course, ("without = []", "without = [\"Print\"]"));
    course.succeed(&["try", "hw", "silent.ml"]);
    course.write("hw/solution/solution.ml", changed(COUNTER, ("a + eval", "a * eval")));
    assert_eq!(course.run(&["try", "hw", "silent.ml"]).code, 1);
    edit(&course, ("[\"Print\"]", "[\"Prin\"]"));
    assert!(course.run(&["try", "hw", "silent.ml"]).stderr.contains("did you mean `Print`?"));
}

#[test]
fn a_frame_shows_a_bug_that_needs_a_certain_value() {
    let Some((course, _)) = from(COUNTER) else { return };
    let bug = ("| Num n -> n", "| Seq (Num 777, _) -> 0\n  | Num n -> n");
    course.write("odd.ml", changed(COUNTER, bug));
    course.succeed(&["try", "hw", "odd.ml"]);
    edit(&course, ("without = []", "frames = ['Seq(Num 777, {hole})']"));
    assert_eq!(course.run(&["try", "hw", "odd.ml"]).code, 1);
}

#[test]
fn a_handout_checks_work_without_the_solution() {
    let Some((course, _)) = from(STORE) else { return };
    course.succeed(&["handout", "hw", "--out", "given"]);
    assert!(!course.all_text("given").contains("a function is needed"));
    assert!(stored_tests(&course, "given").iter().all(|test| test["source"] != "random"));
    course.succeed(&["try", "given", "solution.ml"]);
    course.write("wrong.ml", changed(STORE, ("integer x - integer y", "integer y - integer x")));
    let run = course.run(&["try", "given", "wrong.ml"]);
    assert!(run.code == 1 && run.stdout.contains("Take(Number"), "{run:?}");
}

#[test]
fn a_known_mistake_keeps_its_name_and_its_stepper_page() {
    let Some((course, _)) = from(PART_OF_PISA) else { return };
    course.write("class/it.ml", changed(PART_OF_PISA, DYNAMIC_SCOPE));
    course.grade();
    assert_eq!(course.result("it")["mistakes"][0]["name"], "dynamic-scope");
    assert!(course.path("out/it/trace-1.html").is_file());
}

#[test]
fn init_tells_the_teacher_of_a_known_mistake_in_the_solution() {
    let both = "let x = eval a scope and y = eval b scope in if truth (eval g scope) then x else y";
    let bug = ("eval (if truth (eval g scope) then a else b) scope", both);
    let Some((course, printed)) = from(&changed(PART_OF_PISA, bug)) else { return };
    assert!(printed.contains("the solution has the known mistake `both-branches`"), "{printed}");
    edit(&course, ("without = []", "adopt = [\"both-branches\"]"));
    assert!(!course.succeed(&["try", "hw", "solution.ml"]).stderr.contains("both-branches"));
}
