//! Names mean the same in a long chain of ribs or classes as in a short one.

use super::language;
use crate::lang::{RunOptions, Verdict};
use crate::limits::Limits;

/// Past the reach of an address, and of several directories.
const LONG: usize = 400;

fn repeated(piece: impl Fn(usize) -> String) -> String {
    (1..=LONG).map(piece).collect()
}

fn on_both_engines(name: &str, text: &str) -> String {
    let comparison = language(name).parse_text(text).unwrap().check(&Limits::default(), None);
    assert_eq!(comparison.verdict, Verdict::Agree);
    comparison.outcome.summary()
}

fn with_mistake(name: &str, mistake: &str, text: &str) -> String {
    let mistakes = language(name).info().mistake_set(&[mistake.to_owned()]).unwrap();
    language(name).run_text(text, &RunOptions { mistakes, ..RunOptions::default() }).summary()
}

#[test]
fn distant_variables_are_read_assigned_and_hidden() {
    let bindings = repeated(|n| format!(", v{n} = add1(v{})", n / 2));
    let within = |body| {
        let text = format!("let k = 7 in var v0 = 0, x = 9 {bindings} in {body} end end");
        on_both_engines("obliq", &text)
    };
    assert_eq!(within("begin set v1 := k; list(v1 v256 x y) end"), "(7 9 9 2)");
    assert_eq!(within("set k := 1"), "error: immutable");
    assert_eq!(within("missing"), "error: unbound");
}

#[test]
fn a_field_is_seen_from_deep_inside_its_method() {
    let lets = repeated(|n| format!("let v{n} = a in "));
    let text = format!(
        "class c extends object field a method initialize () set a = 3
           method m (b) {lets} begin set a = +(v1, b); a end
         send new c() m(4)"
    );
    assert_eq!(on_both_engines("eopl", &text), "7");
}

#[test]
fn the_nearest_member_of_a_deep_hierarchy_wins() {
    let classes = repeated(|n| {
        let (parent, member) = (n - 1, n / 100);
        format!("class c{n} extends c{parent} field f{member} method m{member} () {n} ")
    });
    let text = format!(
        "class c0 extends object field f0 method initialize () set f0 = 5 {classes}
         class leaf extends c{LONG} method all () list(f0, send self m0(), send self m2())
         send new leaf() all()"
    );
    assert_eq!(on_both_engines("eopl", &text), "(0 99 299)");
    assert_eq!(with_mistake("eopl", "overrides-ignored", &text), "(0 1 200)");
    assert_eq!(with_mistake("eopl", "shadowed-field-in-parent", &text), "(5 99 299)");
}

#[test]
fn a_method_is_found_far_up_a_chain_of_class_values() {
    let classes = repeated(|n| {
        let (parent, member) = (n - 1, n / 100);
        format!(
            "(define c{n} (classC c{parent} nop null '(m{member}) (list (fun #f #f (num {n})))))"
        )
    });
    let text = format!(
        "(define nop (fun #f #f (voidC))) (define c0 (voidC)) {classes}
         (disp (newC c{LONG}) 'm1 (voidC))"
    );
    assert_eq!(on_both_engines("classc", &text), "199");
}

#[test]
fn dynamic_scope_looks_through_every_caller() {
    let text = format!(
        "let a = 1 in letrec f(n) = if n then (f -(n, 1)) else a in let a = 2 in (f {LONG})"
    );
    assert_eq!(with_mistake("eopl", "dynamic-scope", &text), "2");
}
