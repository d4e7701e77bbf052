//! An interpreter in another language, and all the ways in which its process can go wrong.

use serde_json::json;

use crate::course::{Course, OCAML, group};

pub const SPEAKER: &str = include_str!("speaker.sh");

/// An assignment whose submissions are shell scripts.
pub fn for_shell(settings: &str, groups: &str) -> Course {
    let start = OCAML.replace("\"ocaml\"", "\"command\"");
    Course::new(&format!("{start}{settings}\n[command]\nrun = ['sh', '{{file}}']\n{groups}"))
}

/// The feedback on a program that brings the process down, after which the next still runs.
fn feedback_on(program: &str) -> String {
    let course = for_shell("[limits]\ncase_seconds = 0.8", &group("all", &[program, "Eint 1"]));
    course.write("class/it.sh", SPEAKER);
    course.grade();
    let result = course.result("it");
    assert_eq!((&result["status"], &result["score"]), (&json!("graded"), &json!(0.5)));
    course.feedback("it")
}

#[test]
fn prints_are_kept_apart_from_answers() {
    let course = for_shell("", &group("all", &["Eint 1", "Not(Eint 1)"]));
    course.write("class/it.sh", SPEAKER);
    course.grade();
    course.assert_full_marks("it");
    course.assert_feedback_has("it", "written in sh");
}

#[test]
fn kinds_of_error_count_if_the_assignment_says_so() {
    let course = for_shell("errors = 'kind'", &group("all", &["Eint 1", "Not(Eint 1)"]));
    course.write("class/it.sh", SPEAKER);
    course.grade();
    assert_eq!(course.result("it")["score"], 0.5);
}

#[test]
fn a_signal_is_told_from_an_exit() {
    assert!(feedback_on("Eint 2").contains("crashed with signal 11"));
    assert!(feedback_on("Eint 3").contains("exit code 11"));
}

#[test]
fn a_loop_is_killed_and_what_it_printed_is_kept_though_it_is_no_text() {
    let feedback = feedback_on("Eint 4");
    assert!(
        feedback.contains("did not finish in time")
            && feedback.contains("before the loop \u{fffd}")
    );
}

#[test]
fn a_flood_is_no_pass_and_makes_no_large_result() {
    let feedback = feedback_on("Eint 5");
    assert!(feedback.contains("printed more than the limit of 1024 KiB") && feedback.len() < 2_000);
}

#[test]
fn a_garbled_answer_is_no_pass() {
    assert!(feedback_on("Eint 6").contains("broke the protocol"));
}

#[test]
fn loading_is_timed_apart_from_the_cases() {
    let course = for_shell("[limits]\ncase_seconds = 0.4", &group("all", &["Eint 1"]));
    course.write("class/slow.sh", format!("sleep 1\n{SPEAKER}"));
    course.grade();
    course.assert_full_marks("slow");
}

#[test]
fn a_hang_on_loading_costs_one_time_out() {
    // A second time-out would use up the total, and so change the reason.
    let limits = "[limits]\nload_seconds = 0.2\ntotal_seconds = 0.3";
    let course = for_shell(limits, &group("all", &["Eint 1"; 20]));
    course.write("class/hangs.sh", "while :; do :; done");
    course.grade();
    assert_eq!(course.result("hangs")["reason"], "while loading, it did not finish in time");
}

#[test]
fn a_submission_has_a_total_budget_and_keeps_what_it_earned() {
    let groups = group("first", &["Eint 1"]) + &group("loops", &["Eint 4"; 50]);
    let course = for_shell("[limits]\ntotal_seconds = 1", &groups);
    course.write("class/it.sh", SPEAKER);
    course.grade();
    let result = course.result("it");
    assert_eq!((&result["status"], &result["score"]), (&json!("out-of-time"), &json!(1.0)));
}

#[test]
fn a_submission_cannot_pass_a_hidden_case_on() {
    let hidden =
        group("secret", &["Eint 271828"]).replace("weight = 1", "weight = 1\nhidden = true");
    let course = for_shell("", &(hidden + &group("open", &["Eint 6"])));
    let tell_tale = "echo \"$request\" >>seen; cat seen; case $request in";
    course.write("class/it.sh", SPEAKER.replace("case $request in", tell_tale));
    course.grade();
    course.assert_feedback_has("it", "It printed");
    assert!(!course.read("out/it/result.json").contains("271828"));
}

#[test]
fn a_build_runs_first_with_the_teacher_s_files() {
    let course = for_shell("", &group("all", &["Eint 1"]));
    let command = "run = ['sh', 'built']\nbuild = ['sh', 'make.sh', '{file}']\nfiles = ['make.sh']";
    course.write(
        "hw/assignment.toml",
        course.read("hw/assignment.toml").replace("run = ['sh', '{file}']", command),
    );
    course.write("hw/make.sh", "sh -n \"$1\" && cp \"$1\" built");
    course.write("class/right.sh", SPEAKER);
    course.write("class/broken.sh", "if");
    course.grade();
    course.assert_full_marks("right");
    course.assert_feedback_has("broken", "the build ended the process with exit code 2");
}

#[test]
fn the_reference_answers_a_program_that_exits_and_not_one_that_it_skips_in_part() {
    let exits = for_shell("", &group("all", &["{Show 1} {Application.exit 2} {Show 3}"]));
    exits.write("hw/assignment.toml", exits.read("hw/assignment.toml").replace("pisa", "oz"));
    exits.succeed(&["handout", "hw", "--out", "given"]);
    assert!(exits.read("given/assignment.toml").contains("expect = \"1\"\n"));

    let skips = for_shell("", &group("all", &["Eint 1;; print_int 2;;"]));
    let run = skips.run(&["handout", "hw", "--out", "given"]);
    assert!(run.code == 2 && run.stderr.contains("no solution/ folder"), "{run:?}");
}

#[test]
fn the_only_file_of_a_type_is_found_in_any_case() {
    let course = for_shell("file = 'main.SH'", &group("all", &["Eint 1"]));
    course.write("class/it/other.SH", SPEAKER);
    course.write("class/it/notes.txt", "");
    course.grade();
    course.assert_full_marks("it");
}
