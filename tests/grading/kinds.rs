//! What the keys of an assignment do to marks and feedback.

use serde_json::json;

use crate::course::{Course, OCAML, SOLUTION, group, solution_with};
use crate::support::installed;

fn lazy_and() -> String {
    solution_with(
        "Bool (both as_bool ( && ) a b r)",
        "Bool (as_bool (eval a r) && as_bool (eval b r))",
    )
}

#[test]
fn a_mistake_can_be_left_open_or_adopted() {
    if !installed("ocaml") {
        return;
    }
    let course = Course::empty();
    course.write("class/lazy.ml", lazy_and());
    course.write("class/strict.ml", SOLUTION);
    let cases = group("all", &["Eint 1", "And(Ebool false, Eint 0)"]);
    for (rule, wanted) in [
        ("", [0.5, 1.0]),
        ("unspecified = ['short-circuit']", [1.0, 1.0]),
        ("adopt = ['short-circuit']", [1.0, 0.5]),
    ] {
        course.write("hw/assignment.toml", format!("{OCAML}{rule}\n{cases}"));
        course.grade();
        assert_eq!(
            ["lazy", "strict"].map(|it| course.result(it)["score"].as_f64().unwrap()),
            wanted,
            "{rule}"
        );
    }
}

#[test]
fn a_group_that_no_program_is_left_in_does_not_stop_the_class() {
    let groups = "[[group]]\nname = 'none'\nweight = 1\nwitnesses = true\n".to_owned()
        + &group("one", &["Eint 1"]);
    let course = Course::new(&format!("{OCAML}constructs = ['Eint']\n{groups}"));
    course.write("class/right.ml", SOLUTION);
    if installed("ocaml") {
        assert!(course.grade().stderr.contains("no program is left in group `none`"));
        course.assert_full_marks("right");
    }
}

#[test]
fn two_mistakes_at_once_are_both_named() {
    if !installed("ocaml") {
        return;
    }
    let groups = "[[group]]\nname = 'all'\nweight = 1\nrandom = 30\nwitnesses = true";
    let course = Course::new(&format!("{OCAML}tier = 'functional'\n{groups}"));
    let careless = solution_with("| _ -> failwith \"wrong number of arguments\"", "| _ -> r");
    course.write(
        "class/two.ml",
        careless.replace("(bindlist (bind home f self) xs vs)", "(bindlist home xs vs)"),
    );
    course.grade();
    let mut named: Vec<String> =
        serde_json::from_value(course.result("two")["diagnosis"].clone()).unwrap();
    named.sort();
    assert_eq!(named, ["rec-not-recursive", "unchecked-arity"]);
}

#[test]
fn hidden_cases_appear_nowhere_that_a_student_sees() {
    if !installed("ocaml") {
        return;
    }
    let hidden =
        group("secret", &["Minus(Eint 271828)"]).replace("weight = 1", "weight = 1\nhidden = true");
    let course =
        Course::new(&format!("{OCAML}seed = 314159\n{}{hidden}", group("open", &["Eint 1"])));
    course.write("class/it.ml", solution_with("Int (-as_int (eval a r))", "eval a r"));
    course.grade();
    course.succeed(&["handout", "hw", "--out", "given"]);
    assert_eq!(course.result("it")["score"], 1.0);
    let tried = course.succeed(&["try", "hw", "class/it.ml"]).stdout;
    let files = ["out/it", "given"].map(|folder| std::fs::read_dir(course.path(folder)).unwrap());
    let texts =
        files.into_iter().flatten().map(|it| std::fs::read_to_string(it.unwrap().path()).unwrap());
    for text in texts.chain([tried]) {
        assert!(
            ["Minus", "271828", "314159"].iter().all(|secret| !text.contains(secret)),
            "{text}"
        );
    }
}

#[test]
fn a_handout_checks_programs_without_the_solution() {
    let course = Course::from_template("pisa-program");
    course.succeed(&["handout", "hw", "--out", "given"]);
    assert!(!course.path("given/solution").exists() && course.path("given/starter").exists());
    for submission in ["hw/solution", "hw/submissions/forgets-the-fee.pisa"] {
        let [theirs, ours] = ["given", "hw"].map(|folder| course.run(&["try", folder, submission]));
        assert_eq!((theirs.code, theirs.stdout), (ours.code, ours.stdout));
    }
}

#[test]
fn a_program_that_never_ends_fails_only_its_own_drivers() {
    let course = Course::from_template("pisa-program");
    let endless = course
        .read("hw/solution/accounts.pisa")
        .replace("amount := !amount + bonus", "this.reward()");
    course.write("class/endless.pisa", endless);
    course
        .write("hw/assignment.toml", course.read("hw/assignment.toml") + "[limits]\nsteps = 5000");
    course.grade();
    assert_eq!(course.result("endless")["score"], 85.0);
    course.assert_feedback_has("endless", "did not finish");
}

#[test]
fn repeated_and_unspecified_tests_earn_nothing() {
    let course = Course::from_template("pisa-tests");
    for copy in ["a", "b", "c"] {
        course.write(
            &format!("class/it/{copy}.ml"),
            format!("(* {copy} *) Eint 1;; (* expect: 1 *)"),
        );
    }
    course.write("class/it/open.ml", "And(Ebool false, Eint 0);; (* expect error *)");
    course.write("class/it/silent.ml", "Eint 2;;");
    course.grade();
    assert_eq!(course.result("it")["groups"][0]["passed"], json!(1));
    for remark in ["2 repeated tests", "depends on `short-circuit`", "no answer is given"] {
        course.assert_feedback_has("it", remark);
    }
}

#[test]
fn feedback_on_a_program_says_where_it_failed() {
    let course = Course::from_template("pisa-program");
    course.write("class/it.pisa", "class account(n) {\n  proc deposit(sum) { sum := 1 }\n}");
    course.grade();
    course.assert_feedback_has("it", "on line 2 of it.pisa.");
    course.assert_feedback_has("it", "constructs earn marks only if at least a fifth");
}

#[test]
fn a_driver_that_fails_on_the_solution_is_doubted_unless_it_says_so() {
    let course = Course::from_template("pisa-program");
    let slip =
        "[[group.case]]\nname = 'slip'\nnotation = 'pisa'\nprogram = 'new account(1).balanse()'\n";
    let assignment = course.read("hw/assignment.toml") + slip;
    for (expect, is_doubted) in [("", true), ("expect = 'error'", false)] {
        course.write("hw/assignment.toml", format!("{assignment}{expect}"));
        let run = course.succeed(&["grade", "hw", "hw/submissions", "--out", "out"]);
        assert_eq!(run.stderr.contains("slip.pisa gives an error"), is_doubted, "{run:?}");
    }
}
