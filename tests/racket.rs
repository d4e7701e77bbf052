//! Grading Racket interpreters with the real `racket`, written as students write them.

#![allow(clippy::unwrap_used, reason = "the helpers of tests may panic as tests do")]

mod support;

use std::fs;
use std::path::Path;

use serde_json::Value;
use support::{denota, installed};

const TABLES: &str = include_str!("racket/tables.scm");
const EVALUATOR: &str = include_str!("racket/evaluator.scm");
const DIALOGUE: &str = include_str!("racket/dialogue.rkt");
const PARSER: &str = "(define scan&parse (sllgen:make-string-parser words rules))\n";

/// Every program assigns to the initial `x`, so each fails if anything ran before it.
const ASSIGNMENT: &str = r#"
version = 1
title = "Sums"
language = "eopl3"
kind = "interpreter"
adapter = "racket"
optional = ["let"]
limits = { load_seconds = 60 }
racket = { run = "calcola" }
[[group]]
name = "sums"
weight = 3
case = [
    { name = "once", program = "begin set x = +(x, 1); x end" },
    { name = "again", program = "begin set x = +(x, 2); x end" },
    { name = "third", program = "begin set x = +(x, 3); x end" },
    { name = "optional", program = "+(4, let y = 2 in y)" },
    { name = "faulty, and refused by the grammar", program = "if 4 then 5 else 6" },
]
"#;

type Submission = Vec<(&'static str, Vec<u8>)>;

fn one_file(text: String) -> Submission {
    vec![("a.rkt", text.into())]
}

fn with_tests_and_prompts() -> Submission {
    let tests = r#"
        (require rackunit/gui "missing-tests.rkt")
        (define spoiled (eval-program (scan&parse "set x = 0")))
        (define sample (scan&parse "no such syntax"))
        (define (test-sample) (eval-program sample))
        (define prompt (let loop () (read) (loop)))
        (define (show-prompt) prompt)
        (eval-program (scan&parse "set x = 0"))
        (check-equal? (never-defined) 1)
        (let forever () (forever))
        ((sllgen:make-rep-loop "--> " eval-program (sllgen:make-stream-parser words rules)))"#;
    one_file(format!("#lang eopl\n{TABLES}{PARSER}{EVALUATOR}{tests}"))
}

/// It has no parser, its evaluator has no usual name, and an expression fills its environment.
fn unusual_and_saved_on_windows() -> Submission {
    let globals = "(list (cons 'x (vector 10)))";
    let evaluator = EVALUATOR.replace("eval-program", "valuta").replace(globals, "'()");
    let text = format!("\u{feff}; perché\n#lang eopl\n{TABLES}{evaluator}(set! globals {globals})");
    vec![("a.RKT", text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect())]
}

fn with_the_assignments_name() -> Submission {
    let run = "(define (calcola text)
                 (cases program ((sllgen:make-string-parser words rules) text)
                   (a-program (body) (display text) (value body))))";
    let evaluator = EVALUATOR.replace("(value body)", "0");
    vec![(
        "a.scm",
        format!("(module a (lib \"eopl.ss\" \"eopl\")\n{TABLES}{evaluator}{run})").into(),
    )]
}

fn with_a_header_and_a_name_defined_twice() -> Submission {
    let header = ";; The first three lines of this file were inserted by DrRacket.\n\
        #reader(lib \"htdp-advanced-reader.ss\" \"lang\")((modname a) (read-case-sensitive #t))\n";
    one_file(format!("{header}(define (cell name) 0)\n{TABLES}{EVALUATOR}"))
}

fn in_the_editors_format() -> Submission {
    let text = format!("#lang eopl\n{TABLES}{EVALUATOR}");
    let snip = |line: &str| format!("0 0 0 {} #{line:?}\n0\n", line.len());
    let snips: Vec<String> = text.split_inclusive('\n').map(snip).collect();
    let header = "#reader(lib\"read.ss\"\"wxme\")WXME0108 ## \n1 7 #\"wxtext\\0\"\n3 1 0 0 0 1 0";
    one_file(format!("{header} {}\n{}0\n", snips.len(), snips.concat()))
}

fn in_several_files() -> Submission {
    let grammar = format!("#lang eopl\n(provide (all-defined-out))\n{TABLES}(car '())");
    let five = "(module five mzscheme (provide five) (define five (+ 2 3)))";
    let ten = "#lang eopl (require \"five.scm\") (provide ten) (define (ten) (* 2 five))";
    let requires = r#"(require "src/Grammar.rkt" "five.scm" (only-in "ten.rkt" ten))"#;
    let main = format!("#lang eopl\n{requires}\n{}", EVALUATOR.replace("10", "(ten)"));
    vec![
        ("grammar.rkt", grammar.into()),
        ("five.scm", five.into()),
        ("ten.rkt", ten.into()),
        ("intérprete final.rkt", main.into()),
        ("tests.rkt", "#lang racket\n(require \"main.rkt\" rackunit)\n(exit)".into()),
    ]
}

fn loading_its_tables_and_printing_its_value() -> Submission {
    let evaluator =
        EVALUATOR.replace("(value body)", r#"(eopl:printf "Value: ~a~%" (value body))"#);
    vec![("a.scm", format!("(load \"b.scm\")\n{evaluator}").into()), ("b.scm", TABLES.into())]
}

fn requiring_lazily_in_a_circle() -> Submission {
    let lazily =
        r#"(require racket/lazy-require) (lazy-require ["sum.rkt" (sum)]) (provide value)"#;
    let evaluator = EVALUATOR.replace("(+ (value a) (value b))", "(sum a b)");
    let sum = r#"(require "a.rkt") (provide sum) (define (sum a b) (+ (value a) (value b)))"#;
    vec![
        ("a.rkt", format!("#lang eopl\n{lazily}{TABLES}{evaluator}").into()),
        ("sum.rkt", format!("#lang racket/base\n{sum}").into()),
    ]
}

fn completed_by_a_second_script() -> Submission {
    let first = EVALUATOR.replace("(assq name globals)", "(unfinished)");
    let first = format!("{TABLES}{first}(define (run-all) (absent-test-kit))");
    vec![("a.scm", first.into()), ("b.scm", "(define (cell name) (cdar globals))".into())]
}

fn beside_a_larger_file_that_is_wrong() -> Submission {
    let wrong = EVALUATOR.replace("(+ (value a)", "(* 1 1 (value a)");
    let file = |evaluator: &str| format!("#lang eopl\n{TABLES}{evaluator}").into();
    vec![("a.rkt", file(&wrong)), ("a (1).rkt", file(EVALUATOR))]
}

fn flooding_on_one_and_exiting_on_two() -> Submission {
    let faults = "(case n ((1) (let flood () (display n) (flood))) ((2) (exit)) (else n))";
    let evaluator = EVALUATOR.replace("(lit-exp (n) n)", &format!("(lit-exp (n) {faults})"));
    one_file(format!("#lang racket\n(require eopl)\n{TABLES}{evaluator}"))
}

fn record(folder: &Path) -> Value {
    serde_json::from_slice(&fs::read(folder.join("result.json")).unwrap()).unwrap()
}

#[test]
fn submissions_of_every_shape_are_graded() {
    if !installed("racket") {
        return;
    }
    let misspelt = EVALUATOR.replace("(value body)", "(valve body)");
    let class = [
        (with_tests_and_prompts(), 3.0, ""),
        (unusual_and_saved_on_windows(), 3.0, ""),
        (with_the_assignments_name(), 3.0, ""),
        (with_a_header_and_a_name_defined_twice(), 3.0, ""),
        (in_the_editors_format(), 3.0, ""),
        (in_several_files(), 3.0, ""),
        (loading_its_tables_and_printing_its_value(), 3.0, ""),
        (requiring_lazily_in_a_circle(), 3.0, ""),
        (completed_by_a_second_script(), 3.0, ""),
        (beside_a_larger_file_that_is_wrong(), 3.0, ""),
        (flooding_on_one_and_exiting_on_two(), 1.0, ""),
        (one_file(format!("#lang eopl\n{TABLES}{misspelt}")), 0.0, "a.rkt:23:23: valve: unbound"),
        (one_file(format!("#lang eopl\n{TABLES}")), 0.0, "a.rkt has no function that evaluates"),
    ];
    let root = tempfile::tempdir().unwrap();
    let at = |path: &str| root.path().join(path).display().to_string();
    fs::write(at("assignment.toml"), ASSIGNMENT).unwrap();
    for (number, (files, ..)) in class.iter().enumerate() {
        fs::create_dir_all(at(&format!("class/{number}"))).unwrap();
        for (name, contents) in files {
            fs::write(at(&format!("class/{number}/{name}")), contents).unwrap();
        }
    }
    let run = denota(&["grade", &at(""), &at("class"), "--out", &at("out")]);
    assert_eq!(run.code, 0, "{run:?}");
    for (number, (_, score, reason)) in class.into_iter().enumerate() {
        let record = record(&root.path().join(format!("out/{number}")));
        assert_eq!(record["score"], score, "{record:#}");
        let refusal = "No rule of your grammar was found for `let`.".into();
        assert_eq!(
            record["notes"].as_array().unwrap().contains(&refusal),
            score > 0.0,
            "{record:#}"
        );
        assert!(record["reason"].as_str().unwrap_or_default().starts_with(reason), "{record:#}");
    }
}

#[test]
fn a_solutions_output_and_input_count_and_an_observer_reads_other_values() {
    if !installed("racket") {
        return;
    }
    let root = tempfile::tempdir().unwrap();
    let at = |path: &str| root.path().join(path).display().to_string();
    fs::write(at("solution.rkt"), DIALOGUE).unwrap();
    let run = denota(&["init", &at("a"), "--from", &at("solution.rkt")]);
    assert_eq!(run.code, 0, "{run:?}");
    let settings = fs::read_to_string(at("a/assignment.toml")).unwrap();
    let observer = "\n[racket]\nobserver = '(lambda (v) (if (string? v) (string->number v) v))'\n";
    fs::write(at("a/assignment.toml"), settings.replace("\n[racket]\n", observer)).unwrap();
    let as_text = DIALOGUE.replace("(calc ", "(inner ") + "(define (calc t) (~a (inner t)))";
    let class = [
        ("gives-text", as_text, true),
        ("silent", DIALOGUE.replace("(displayln n)", ""), false),
        ("reads-nothing", DIALOGUE.replace("(read)", "0"), false),
    ];
    fs::create_dir(at("class")).unwrap();
    for (name, text, _) in &class {
        fs::write(at(&format!("class/{name}.rkt")), text).unwrap();
    }
    let run = denota(&["grade", &at("a"), &at("class"), "--out", &at("out")]);
    assert_eq!(run.code, 0, "{run:?}");
    for (name, _, is_right) in class {
        let record = record(&root.path().join("out").join(name));
        assert_eq!(record["status"], "graded", "{record:#}");
        assert_eq!(record["score"] == record["max_score"], is_right, "{record:#}");
    }
}

/// Checks that a template's solution is right and its samples are what their names say, and that each has its diagnosis.
fn assert_samples(template: &str, diagnoses: &[(&str, &str)]) {
    let root = tempfile::tempdir().unwrap();
    let at = |path: &str| root.path().join(path).display().to_string();
    assert_eq!(denota(&["init", &at("a"), "--template", template]).code, 0);
    fs::create_dir(at("a/submissions/right")).unwrap();
    for file in fs::read_dir(at("a/solution")).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), root.path().join("a/submissions/right").join(file.file_name()))
            .unwrap();
    }
    // The mistakes' own examples do the naming, so few random programs are needed.
    let settings = fs::read_to_string(at("a/assignment.toml")).unwrap();
    fs::write(at("a/assignment.toml"), settings.replace("\nrandom = ", "\nrandom = 5 # ")).unwrap();
    let run = denota(&["grade", &at("a"), &at("a/submissions"), "--out", &at("out")]);
    assert_eq!(run.code, 0, "{run:?}");
    let samples = fs::read_dir(at("a/submissions")).unwrap().map(|entry| entry.unwrap().path());
    for sample in samples {
        let name = sample.file_stem().unwrap().to_str().unwrap();
        let record = record(&root.path().join("out").join(name));
        let expected = match name.split('-').next() {
            Some("right") => ("graded", true),
            Some("wrong") => ("graded", false),
            _ => ("not-loaded", false),
        };
        let is_full = record["score"] == record["max_score"];
        assert_eq!((record["status"].as_str().unwrap(), is_full), expected, "{record:#}");
        let planted = diagnoses.iter().filter(|(sample, _)| *sample == name).map(|pair| pair.1);
        assert_eq!(record["diagnosis"], planted.collect::<Value>(), "{record:#}");
    }
}

#[test]
fn the_eopl_templates_bugs_are_named() {
    if installed("racket") {
        let diagnoses = [
            ("wrong-let", "sequential-let"),
            ("wrong-shadowed-field", "shadowed-field-in-parent"),
            ("wrong-super", "super-from-object-class"),
        ];
        assert_samples("eopl-racket", &diagnoses);
    }
}

#[test]
fn the_eopl3_templates_bugs_are_named() {
    if installed("racket") {
        let diagnoses = [
            ("wrong-condition", "unchecked-guard"),
            ("wrong-fields", "subclass-field-in-parent"),
            ("wrong-super", "super-from-object-class"),
        ];
        assert_samples("eopl3-racket", &diagnoses);
    }
}

#[test]
fn the_obliq_templates_bugs_are_named() {
    if installed("racket") {
        let diagnoses = [
            ("wrong-clone", "clone-shares-fields"),
            ("wrong-for", "for-excludes-end"),
            ("wrong-var", "parallel-var"),
        ];
        assert_samples("obliq-racket", &diagnoses);
    }
}

#[test]
fn the_classc_templates_bugs_are_named() {
    if installed("racket") {
        let diagnoses = [
            ("wrong-argument", "method-stored-as-argument"),
            ("wrong-initializers", "subclass-init-first"),
            ("wrong-store", "get-drops-store"),
        ];
        assert_samples("classc-racket", &diagnoses);
    }
}

#[test]
fn the_program_templates_samples_are_what_their_names_say() {
    // Under either mistake, the parent and the subclass use one slot.
    let one_slot = ["shadowed-field-in-parent", "subclass-field-in-parent"];
    assert_samples("eopl-program", &one_slot.map(|name| ("wrong-field-declared-again", name)));
    assert_samples("oz-program", &[("wrong-rebinds-a-variable", "rebinding-overwrites")]);
}

#[test]
fn a_starter_that_fails_on_nearly_everything_fits_no_mistake() {
    if installed("racket") {
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().display().to_string();
        assert_eq!(denota(&["init", &folder, "--template", "eopl-racket"]).code, 0);
        let record = denota(&["try", &folder, &format!("{folder}/starter"), "--json"]).json();
        assert_eq!(record["status"], "graded");
        assert_eq!(record["diagnosis"], Value::Array(Vec::new()));
    }
}
