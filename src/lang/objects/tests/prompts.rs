//! What persists from one phrase to the next.

use super::language;
use crate::lang::RunOptions;
use crate::source::Sources;

/// Enters each phrase, and checks what it gives.
fn converse(name: &str, exchanges: &[(&str, &str)]) {
    let (mut session, mut sources) = (language(name).session(), Sources::default());
    for (phrase, expected) in exchanges {
        let span = sources.add("prompt", phrase);
        let outcome = session.enter(&mut sources, span, &RunOptions::default(), None);
        let unfinished = outcome.error().is_some_and(|error| error.unfinished);
        let answer = if unfinished { "…".to_owned() } else { outcome.result_lines().join("\n") };
        assert_eq!(answer, *expected, "{phrase}");
    }
}

#[test]
fn an_unreserved_word_is_a_name_once_it_is_defined() {
    converse(
        "eopl3",
        &[
            ("define r = newref(1)", ""),
            ("deref(r)", "1"),
            ("true", "#t"),
            ("define true = 5", ""),
            ("true", "5"),
            ("define deref = proc () 2", ""),
            ("(proc (a, b) (a) deref (deref))", "2"),
            ("setref(r,", "…"),
        ],
    );
}

#[test]
fn eopl_keeps_classes_and_variables() {
    converse(
        "eopl",
        &[
            ("class tally extends object", ""),
            ("field n", ""),
            ("method initialize () set n = 1", ""),
            ("method next ()", "…"),
            ("method next () begin set n = add1(n); n end", ""),
            ("define t = new tally()", ""),
            ("send t next()", "2"),
            ("begin send t next(); missing end", "error: unbound"),
            ("send t next()", "3"),
            ("class lost extends nothing", "error: no-class"),
            ("new lost()", "error: no-class"),
            ("define f = proc (k) if k then +(k, (f sub1(k))) else 0", ""),
            ("(f 4)", "10"),
        ],
    );
}

#[test]
fn obliq_keeps_assignments_and_definitions() {
    converse(
        "obliq",
        &[
            ("set x := 9", "ok"),
            ("define o = object { n => x }", ""),
            ("define p = missing", "error: unbound"),
            ("p", "error: unbound"),
            ("define x =", "…"),
            ("define x = add1(x)", ""),
            ("let u = 1", "…"),
            ("list(x get o.n)", "(10 9)"),
            ("define end = 1", "error: syntax"),
        ],
    );
}

#[test]
fn the_class_language_keeps_named_terms() {
    converse(
        "classc",
        &[
            ("(define twice (arith + (var 'a) (var 'a)))", ""),
            ("(letC 'a (num 2)", "…"),
            ("(letC 'a (num 2) twice)", "4"),
            ("(define lost (num 1)) twice", "error: unbound"),
            ("lost", "error: syntax"),
            ("(letC 'a (num 5) twice)", "10"),
        ],
    );
}
