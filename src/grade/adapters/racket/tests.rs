//! Tests of the parts that need no Racket.

use std::collections::{BTreeMap, BTreeSet};

use super::code::{Code, Datum, read};
use super::output;
use super::sllgen::{Language, Tables};
use super::structures::{self, Sorts};
use super::values::{Packing, Values, as_built_in};
use super::writing::{Refusal, Source, Writer};
use crate::grade::adapters::grammar::{Entry, Grammar, Syntax};
use crate::lang::{self, Rng, Subset};
use crate::tree::Tree;

const LEXICON: &str = r#"((blank (whitespace) skip) (comment ("(*" (arbno any) "*)") skip)
    (id (letter (arbno (or letter digit))) symbol) (int (digit (arbno digit)) number)
    (sign ((or "+" "*")) string))"#;

const RULES: &str = r#"((program (e) a-program) (e (int) lit) (e (id) name)
    (e (sign "(" e "," e ")") binary) (e ("- (" e ";" e ")") difference)
    (e ("if" test "then" e "else" e) choice) (test ("nulo" "(" e ")") is-nothing)
    (e ("let" binding "in" e "end") local) (binding (id ":=" e) a-binding)
    (e ("begin" e ";" (arbno e ";") "end") block) (e ("fn" "(" (arbno id) ")" e) function)
    (e ("[" e (arbno "," e) "]") call-exp) (e ("let rec" id "(" id ")" "=" e "in" e) recursive))"#;

const STRUCTURES: &str = "(struct lit (q)) (struct use (q)) (struct two (q r s)) (struct bind (q r))
    (struct abs (q r s)) (struct closure (f env))
    (define (run p) (ev p '()))
    (define (ev t env)
      (match t
        [(lit k) (+ k 0)]
        [(use k) (cdr (assq k env))]
        [(two k a b) (case k [(plus) (+ (ev a env) (ev b env))] [(ap) (call (ev a env) (ev b env))])]
        [(bind ks b) (ev b (append (map (lambda (k) (cons (car k) (ev (cdr k) env))) ks) env))]
        [(abs _ _ _) (closure t env)]
        [(closure _ _) t]))
    (define (call c v)
      (let ([f (closure-f c)])
        (ev (abs-s f) (cons (cons (abs-r f) v) (if (abs-q f) (list (cons (abs-q f) c)) '())))))";

fn tables(rules: &str) -> Option<Tables> {
    Tables::new(read(LEXICON).pop()?, read(rules).pop()?)
}

fn program(text: &str) -> Tree {
    lang::by_name("eopl").unwrap().parse_text(text).unwrap().tree("eopl").unwrap()
}

fn source() -> Source {
    Source::built_in(lang::by_name("eopl").unwrap().info().constructs)
}

fn text_of(writer: &Writer, text: &str) -> Result<String, Refusal> {
    let written = writer.write(&program(text))?;
    let tokens = written.tokens(&writer.tables().scanner).unwrap();
    assert!(writer.tables().term(&tokens).is_some(), "{text}");
    Ok(written.texts().join(" "))
}

fn written(text: &str) -> Result<String, Refusal> {
    text_of(&Writer::new(tables(RULES).unwrap(), &source(), BTreeMap::new(), BTreeSet::new()), text)
}

#[test]
fn programs_are_written_with_the_grammars_own_literals() {
    assert_eq!(written("-(1, +(2, 3))").unwrap(), "- ( 1 ; + ( 2 , 3 ) )");
    assert_eq!(written("begin 1; 2 end").unwrap(), "begin 1 ; 2 ; end");
    assert_eq!(written("(proc (a, b) a 1 2)").unwrap(), "[ fn ( a b ) a , 1 , 2 ]");
    assert_eq!(written("letrec f(n) = n in 1").unwrap(), "let rec f ( n ) = n in 1");
    assert_eq!(written("let fn = 1 in fn").unwrap(), "let fnqa := 1 in fnqa end");
}

#[test]
fn a_form_is_rewritten_only_where_that_keeps_its_meaning() {
    assert_eq!(written("+(1, 2, 3)").unwrap(), "+ ( 1 , + ( 2 , 3 ) )");
    assert_eq!(written("let a = 1 b = 2 in a").unwrap(), "let a := 1 in let b := 2 in a end end");
    assert_eq!(
        written("letrec f(a, b) = a in f").unwrap(),
        "let rec f ( unused ) = fn ( a b ) a in [ f , 0 ]"
    );
    assert_eq!(written("let a = 1 b = a in b"), Err(Refusal::Form("let")));
    assert_eq!(written("-(1, 2, 3)"), Err(Refusal::Form("-")));
}

#[test]
fn a_refusal_names_the_construct_that_is_lacking() {
    assert_eq!(written("begin 1; list(1, 2) end"), Err(Refusal::Absent("list")));
    assert_eq!(written("class c extends object 1"), Err(Refusal::Absent("class")));
    assert_eq!(written("if 1 then 2 else 3"), Err(Refusal::Place("number")));
}

#[test]
fn an_unknown_keyword_is_a_doubt_until_the_teacher_settles_it() {
    let (source, text) = (source(), "if zero?(0) then 1 else 2");
    let with = |name: Option<&str>| {
        let spellings = name.map(|name| ("zero?".to_owned(), name.to_owned())).into_iter();
        let writer = Writer::new(tables(RULES).unwrap(), &source, spellings.collect(), [].into());
        let written = text_of(&writer, text);
        (written, writer.doubts().pop().and_then(|doubt| doubt.settled_by))
    };
    let right = Ok("if nulo ( 0 ) then 1 else 2".to_owned());
    assert_eq!(with(None), (right.clone(), Some(r#"spellings = { "zero?" = "nulo" }"#.into())));
    assert_eq!(with(Some("nulo")), (right, None));
    assert_eq!(with(Some("")), (Err(Refusal::Absent("zero?")), None));
}

#[test]
fn a_repetition_gives_a_list_for_each_of_its_fields() {
    let tables =
        tables(r#"((e ("let" (arbno id "(" (separated-list id ",") ")")) local))"#).unwrap();
    let term = tables.term(&tables.scanner.scan("let f(a, b) (* no *) g()").unwrap()).unwrap();
    assert_eq!(term.to_string(), "(local (#%list 'f 'g) (#%list (#%list 'a 'b) (#%list)))");
}

fn syntax_of(tables: &Tables) -> Option<&'static Syntax> {
    let entries = vec![Entry { name: "run".to_owned(), sort: tables.start().to_owned() }];
    Syntax::new(Grammar { productions: Language::new(tables).productions, entries }).ok()
}

#[test]
fn each_operator_of_a_solution_is_a_construct() {
    let tables = tables(RULES).unwrap();
    let text = "let a := *(1, 2) in [a, +(a, 3)] end";
    let tree = tables.tree(syntax_of(&tables).unwrap(), text).unwrap();
    assert_eq!(tree.flat(), text);
    assert_eq!(tree.constructs(), ["*", "+", "call", "let", "number", "variable"].into());
}

fn structure_syntax(code: &Code) -> Option<&'static Syntax> {
    let mut sorts = Sorts::new(code, "run")?;
    let (productions, _) = structures::productions(&sorts.shapes(&[]));
    let entries = vec![Entry { name: "run".to_owned(), sort: sorts.start }];
    Syntax::new(Grammar { productions, entries }).ok()
}

#[test]
fn the_fields_of_structures_are_known_by_their_uses() {
    let syntax = structure_syntax(&Code::of_text(STRUCTURES)).unwrap();
    let term =
        "(bind (list (cons 'a (lit -1))) (two 'ap (abs #f 'b (use 'b)) (abs 'f 'b (lit 2))))";
    let examples =
        format!("(define one (lit 1)) (check-equal? (run {term}) (closure one (lit 'a)))");
    let found = structures::terms(syntax, &Code::of_text(&examples));
    assert_eq!(found.iter().map(Tree::flat).collect::<Vec<_>>(), ["(lit 1)", term]);
    assert_eq!(found[1].constructs(), ["abs", "ap", "bind", "lit", "use"].into());
}

#[test]
fn lists_are_read_whatever_their_representation() {
    let code = Code::of_text("(struct done (v sto)) (struct cierre (a b)) (struct odd (a b))");
    let shown = |packing, result: &str| {
        let value = Values::new(&code, &BTreeSet::new()).read(&read(result)[0], packing);
        as_built_in(&value, ["#t", "#f", ""])
    };
    for list in [
        "(struct list-val (list (struct num-val 1) 2))",
        "(struct pair-val (dotted 1 (struct pair-val (dotted 2 (struct null-val)))))",
        "(struct done (struct cell-val 1 (struct cell-val 2 (struct emptylist-val))) (list))",
    ] {
        assert_eq!(shown(Packing::Plain, list), "(1 2)");
    }
    assert_eq!(shown(Packing::Tagged, "(list lst (list (list num 1) (dotted num 2)))"), "(1 2)");
    assert_eq!(shown(Packing::First, "(dotted 1 (hash))"), "1");
    assert_eq!(
        shown(Packing::Plain, "(list (opaque cierre) (struct odd 1 2))"),
        "(#<procedure> #<odd>)"
    );
}

#[test]
fn a_courses_own_answers_are_compared_word_by_word_and_without_their_functions() {
    let same = |expected: &str, actual: &str| {
        let lines = |text: &str| text.lines().map(String::from).collect::<Vec<_>>();
        output::same_lines(&lines(expected), &lines(actual))
    };
    assert!(same("1\n2\n=> [<function>, 3]", "1 2\n=> [box(\"f\", []), 3]"));
    assert!(!same("1\n2\n=> 3", "2\n1\n=> 3"));
    assert!(!same("=> [<function>, 3]", "=> [5, 3]"));
    assert!(!same("=> left(1, 2)", "=> right(1, 2)"));
}

/// The text with a few of its words dropped, doubled or replaced.
fn damaged(text: &str, rng: &mut Rng) -> String {
    const PIECES: [&str; 14] = [
        "(",
        ")",
        "'",
        "\"",
        "#\\",
        "#|",
        "|",
        "é",
        "()",
        "(arbno)",
        "e",
        "\"\"",
        "#;",
        "(e (e) e)",
    ];
    let mut words: Vec<&str> = text.split(' ').collect();
    for _ in 0..rng.between(1, 3) {
        let (at, other) = (rng.below(words.len()), rng.below(words.len()));
        words[at] = [PIECES[rng.below(PIECES.len())], words[other], ""][rng.below(3)];
    }
    words.join(" ")
}

#[test]
fn damaged_code_is_read_without_a_panic_and_what_is_read_is_written_back() {
    let (eopl, source) = (lang::by_name("eopl").unwrap(), source());
    let subset: Subset = eopl.info().subset(Some("state"), &[]).unwrap();
    let mut usable = 0;
    for index in 0..150 {
        let rng = &mut Rng::new(7, index);
        let code = Code::of_text(&damaged(STRUCTURES, rng));
        let again: Vec<String> = code.forms.iter().map(Datum::to_string).collect();
        assert_eq!(read(&again.join(" ")), code.forms);
        structure_syntax(&code).map(|syntax| structures::terms(syntax, &code));
        let Some(tables) = tables(&damaged(RULES, rng)) else { continue };
        syntax_of(&tables).and_then(|syntax| tables.tree(syntax, "begin [f, 1]; end"));
        let writer = Writer::new(tables, &source, BTreeMap::new(), BTreeSet::new());
        for tree in [eopl.generate(rng, &subset), program("(proc (a) +(a, 1, 2) 3)")] {
            let tokens =
                writer.write(&tree).ok().and_then(|it| it.tokens(&writer.tables().scanner));
            usable += usize::from(tokens.and_then(|it| writer.tables().term(&it)).is_some());
        }
    }
    assert!(usable > 5, "only {usable} programs reached the parser");
}
