//! `denota trace` and `denota repl`, used as a person would use them.

#![cfg(unix)]

#[path = "../support/mod.rs"]
mod support;

mod browser;
mod derivation;
mod explore;
mod page;
mod prompt;
mod pty;
mod record;
mod terminal;

/// For each language, a program that makes something unreachable and prints 60 last.
const LAMPS: [&str; 6] = [
    "tests/stepper/programs/lamp.pisa",
    "tests/stepper/programs/lamp.eopl",
    "tests/stepper/programs/lamp.eopl3",
    "tests/stepper/programs/lamp.rkt",
    "tests/stepper/programs/lamp.obl",
    "tests/stepper/programs/lamp.oz",
];

const SCOPE: &str = "examples/pisa/scope.pisa";
const ENDLESS: &str = "tests/stepper/programs/endless.pisa";
const FAILING: &str = "tests/stepper/programs/failing.pisa";

fn trace(file: &str, flags: &[&str]) -> support::Run {
    support::denota(&[&["trace", file], flags].concat())
}

fn trace_text(language: &str, text: &str, flags: &[&str]) -> support::Run {
    support::denota_reading(text, &[&["trace", "-", "--lang", language], flags].concat())
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in\n{text}");
    }
}
