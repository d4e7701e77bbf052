//! Courses whose language is defined by a solution in OCaml.

use crate::course::Course;
use crate::support::installed;

const SETS: &str = include_str!("dialects/sets.ml");
const STORE: &str = include_str!("languages/store.ml");

/// A course that is made from these files, and what `init` said.
pub fn course_from(files: &[(&str, &str)], more: &[&str]) -> Option<(Course, String)> {
    installed("ocaml").then(|| {
        let course = Course::empty();
        files.iter().for_each(|(path, text)| course.write(path, text));
        let run = course.succeed(&[&["init", "hw", "--from", "solution"], more].concat());
        (course, run.stdout + &run.stderr)
    })
}

pub fn changed(text: &str, old: &str, new: &str) -> String {
    assert_eq!(text.matches(old).count(), 1, "{old}");
    text.replace(old, new)
}

fn assert_fault_shows(course: &Course, student: &str, construct: &str) {
    let result = course.result(student);
    let groups = result["groups"].as_array().unwrap().iter();
    let mut shown = groups.flat_map(|group| group["counterexamples"].as_array().unwrap());
    assert!(
        result["status"] == "graded"
            && shown.any(|example| example["program"].as_str().unwrap().contains(construct)),
        "{}",
        course.feedback(student)
    );
}

#[test]
fn a_dialect_is_found_by_evidence_and_a_clear_name_wins() {
    let Some((course, _)) = course_from(&[("solution/sets.ml", SETS)], &[]) else { return };
    let italian = include_str!("dialects/sets-in-italian.ml");
    let swapped =
        changed(&changed(italian, "| Minimo s", "| Other s"), "| Massimo s", "| Minimo s");
    course.write("class/italian.ml", italian);
    course.write("class/swapped.ml", swapped.replace("| Other s", "| Massimo s"));
    course.write("class/backwards.ml", changed(SETS, "int a - int b", "int b - int a"));
    course.grade();
    course.assert_full_marks("italian");
    let notes = course.result("italian")["notes"].to_string();
    for reading in ["`Diff` as `Pluto`", "`SetDiff` as `Diff`", "as `Inserisci(b, a)`"] {
        assert!(notes.contains(reading), "{notes}");
    }
    assert_fault_shows(&course, "swapped", "Minimo");
    assert_fault_shows(&course, "backwards", "Diff");
}

#[test]
fn a_language_may_be_behind_a_signature_and_read_and_print() {
    let text = include_str!("languages/signature.ml");
    let Some((course, said)) = course_from(&[("solution/tiny.ml", text)], &[]) else { return };
    assert!(said.contains("`Tiny.run`"), "{said}");
    course.write("class/right.ml", changed(text, "(0, [])", "(100, [])"));
    course.write("class/silent.ml", changed(text, "print_endline", "ignore"));
    course.write("class/deaf.ml", changed(text, "read_int ()", "0"));
    course.grade();
    course.assert_full_marks("right");
    assert_fault_shows(&course, "silent", "WRITE");
    assert_fault_shows(&course, "deaf", "READ");
}

#[test]
fn a_store_is_compared_by_name_whatever_holds_it() {
    let Some((course, _)) = course_from(&[("solution/imp.ml", STORE)], &[]) else { return };
    let listed = STORE
        .replace("int Names.t", "(string * int) list")
        .replace("Names.find", "List.assoc")
        .replace("Names.add x (value s a) s", "(x, value s a) :: s");
    course.write("class/listed.ml", listed);
    course.write("class/forgets.ml", changed(STORE, "Some c -> exec s c", "Some _ -> s"));
    course.grade();
    course.assert_full_marks("listed");
    assert_fault_shows(&course, "forgets", "otherwise = Some");
}

#[test]
fn each_program_starts_from_the_same_global_variables_and_its_own_input() {
    let text = include_str!("languages/globals.ml");
    let Some((course, _)) = course_from(&[("solution/it.ml", text)], &[]) else { return };
    let clears = changed(text, "= List.iter step", "= Hashtbl.reset memory; List.iter step");
    course.write("class/clears.ml", changed(&clears, "Scanf.scanf \" %d\" Fun.id", "read_int ()"));
    course.write("class/adds.ml", changed(text, "compute a * compute b", "compute a + compute b"));
    course.grade();
    course.assert_full_marks("clears");
    assert_fault_shows(&course, "adds", "Prim(\"*\"");
}

#[test]
fn students_may_submit_one_file_of_a_project() {
    let syntax = "type exp = Num of int | Var of string | Same of exp * exp | Text of string
                  type phrase = Define of string * exp | Show of exp";
    let eval = "open Syntax
        type value = Int of int | Bool of bool | Str of string
        let rec eval_exp env = function
          | Num n -> Int n | Text s -> Str s | Var x -> List.assoc x env
          | Same (a, b) -> (match (eval_exp env a, eval_exp env b) with
              | Str a, Str b -> Bool (a = b) | _ -> failwith \"secret\")
        let eval_phrase env = function
          | Define (x, e) -> ((x, eval_exp env e) :: env, None)
          | Show e -> (env, Some (eval_exp env e))";
    let files = [
        ("solution/lib/syntax.ml", syntax),
        ("solution/lib/eval.ml", eval),
        ("solution/bin/main.ml", "let () = ignore (Lang.Eval.eval_exp [] (Lang.Syntax.Num 1))"),
        ("tests.ml", r#"let t _ = assert_equal (eval_exp [] (Lang.Syntax.Num 31416)) (Int 1)"#),
    ];
    let Some((course, _)) = course_from(&files, &["--examples", "tests.ml"]) else { return };
    assert!(course.read("hw/tests.json").contains("31416"));
    course.write("class/right.ml", eval);
    course.write("class/physical.ml", changed(eval, "a = b", "a == b"));
    course.write("class/forgets.ml", changed(eval, "Show e -> (env,", "Show e -> ([],"));
    course.grade();
    course.assert_full_marks("right");
    assert_fault_shows(&course, "physical", "Same");
    assert_fault_shows(&course, "forgets", "eval_phrase");
    course.succeed(&["handout", "hw", "--out", "given"]);
    assert_eq!(course.run(&["try", "given", "class/right.ml"]).code, 0);
}

#[test]
fn an_observer_sees_through_a_value_whose_layout_is_free() {
    let bag = |empty: &str, add: &str, size: &str| {
        format!(
            "type exp = Nothing | Put of int * exp | Both of exp * exp
             let rec put_all e bag = match e with
               | Nothing -> bag | Put (_, e) -> {add} (put_all e bag)
               | Both (a, b) -> put_all a (put_all b bag)
             let eval e = put_all e {empty} let size = {size}"
        )
    };
    let solution = bag("[]", "List.cons 0", "List.length");
    let Some((course, _)) = course_from(&[("solution/bag.ml", &solution)], &[]) else { return };
    let assignment = course.read("hw/assignment.toml");
    course
        .write("hw/assignment.toml", changed(&assignment, "[ocaml]", "[ocaml]\nobserve = 'size'"));
    course.write("class/counts.ml", bag("0", "succ", "fun n -> n"));
    course.write("class/doubles.ml", bag("0", "( + ) 2", "fun n -> n"));
    course.grade();
    course.assert_full_marks("counts");
    assert_fault_shows(&course, "doubles", "Put");
}

#[test]
fn a_solution_without_an_interpreter_is_told_which_key_to_set() {
    if installed("ocaml") {
        let course = Course::empty();
        course.write("solution.ml", "let double n = 2 * n");
        let run = course.run(&["init", "hw", "--from", "solution.ml"]);
        assert!(run.code != 0 && run.stderr.contains("`entry`"), "{run:?}");
    }
}

#[test]
fn a_machine_may_leave_a_stack_and_print_to_a_buffer_of_the_teacher_s() {
    let log = "let lines = Buffer.create 8 let say n = Buffer.add_string lines (string_of_int n)";
    let machine = "type command = Push of int | Pop | Say
        let step stack command = match (command, stack) with
          | Push n, _ -> n :: stack | Pop, _ :: rest -> rest
          | Say, n :: _ -> Log.say n; stack | _ -> failwith \"empty\"
        let run commands stack = List.fold_left step stack commands";
    let files = [
        ("solution/log.ml", log),
        ("solution/machine.ml", machine),
        ("tests.ml", "let _ = run [Push 1; Push 2; Say; Pop] []"),
    ];
    let Some((course, _)) = course_from(&files, &["--examples", "tests.ml"]) else { return };
    course.write("class/right.ml", machine);
    course.write("class/silent.ml", changed(machine, "Log.say n", "Log.say 0"));
    course.write("class/keeps.ml", changed(machine, "rest -> rest", "_ -> stack"));
    course.grade();
    course.assert_full_marks("right");
    assert_fault_shows(&course, "silent", "Say");
    assert_fault_shows(&course, "keeps", "Pop");
}
