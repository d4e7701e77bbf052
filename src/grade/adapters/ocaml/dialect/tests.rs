use super::*;
use crate::grade::adapters::ocaml::context::Material;
use crate::grade::adapters::ocaml::types::Types;

const RECURSION: &str = r#"Let("f", Rec("f", Fun(["n"], Den "n")), Appl(Den "f", [Eint 1]))"#;

/// The term as a value of `exp`, which has these constructors beside `Den` and `Let`.
fn fitted(constructors: &str, term: &str) -> Result<String, Misfit> {
    spelled(constructors, term, Spellings::default())
}

fn spelled(constructors: &str, term: &str, spellings: Spellings) -> Result<String, Misfit> {
    let declarations =
        format!("type exp = Den of string | Let of string * exp * exp | {constructors}");
    let (types, exp) = Types::declared("exp", &declarations);
    let mut sorts = Sorts::new(vec!["+".to_owned()]);
    let (exp, material) = (sorts.of(&types, &exp), Material::new(None, &[]));
    let dialect = Dialect::new(sorts, &material.constructs, spellings, Vec::new());
    Ok(dialect.rewrite(&Term::parse(term).unwrap(), exp)?.tree().flat())
}

fn lacks(construct: &str) -> Result<String, Misfit> {
    Err(Misfit::Lacks(construct.to_owned()))
}

#[test]
fn recursion_takes_each_form_of_letrec() {
    let unary = "CstInt of int | Fun of string * exp | FunCall of exp * exp";
    assert_eq!(
        fitted(&format!("{unary} | Letrec of string * exp * exp"), RECURSION).unwrap(),
        r#"Letrec("f", Fun("n", Den "n"), FunCall(Den "f", CstInt 1))"#
    );
    let spread = format!("{unary} | LetRec of string * string * exp * exp");
    assert_eq!(
        fitted(&spread, RECURSION).unwrap(),
        r#"LetRec("f", "n", Den "n", FunCall(Den "f", CstInt 1))"#
    );
    assert_eq!(
        fitted(&spread, r#"Rec("f", Fun(["n"], Den "n"))"#).unwrap(),
        r#"LetRec("f", "n", Den "n", Den "f")"#
    );
    assert_eq!(fitted(&spread, r#"Rec("f", Eint 1)"#), Err(Misfit::Inexpressible));
    assert_eq!(fitted(unary, RECURSION), lacks("Rec"));
}

#[test]
fn a_missing_construct_is_named() {
    let unary = "Fun of string * exp | Sum of exp * exp";
    assert_eq!(fitted(unary, r#"Fun(["x"; "y"], Den "x")"#), lacks("several-parameters"));
    assert_eq!(fitted(unary, r#"Sum(Den "x", Fun(["x"], Not(Den "x")))"#), lacks("Not"));
}

#[test]
fn minus_is_told_from_minus_by_its_operands() {
    let term = r#"Diff(Den "x", Minus(Den "y"))"#;
    assert_eq!(
        fitted("Minus of exp * exp | Neg of exp", term).unwrap(),
        r#"Minus(Den "x", Neg(Den "y"))"#
    );
    assert_eq!(fitted("Minus of exp * exp", term), lacks("Minus"));
}

#[test]
fn operators_may_share_a_constructor() {
    let term = r#"Sum(Ebool true, Den "y")"#;
    assert_eq!(
        fitted("CstTrue | BinOp of exp * op * exp type op = Times | Plus", term).unwrap(),
        r#"BinOp(CstTrue, Plus, Den "y")"#
    );
    assert_eq!(
        fitted("CstB of bool | Prim of string * exp * exp", term).unwrap(),
        r#"Prim("+", CstB true, Den "y")"#
    );
}

#[test]
fn a_block_is_regrouped() {
    let term = r#"Proc(["x"], ([("y", Den "x")], [], []))"#;
    let types =
        "type decls = (string * exp) list type com = Assign of exp * exp | While of exp * com list";
    for (parts, wanted) in [
        ("(decls * decls) * com list", r#"Proc(["x"], ([("y", Den "x")], []), [])"#),
        ("(decls * com list)", r#"Proc(["x"], ([("y", Den "x")], []))"#),
        (
            "b type b = { d : decls; c : com list; }",
            r#"Proc(["x"], { d = [("y", Den "x")]; c = [] })"#,
        ),
    ] {
        assert_eq!(
            fitted(&format!("Proc of string list * {parts} {types}"), term).unwrap(),
            wanted
        );
    }
}

#[test]
fn nested_choices_take_no_exponential_time() {
    let term = format!("{}Den \"f\"{}", "Appl(".repeat(60), ", [Den \"x\"])".repeat(60));
    assert!(
        fitted("FunCall of exp * int | Apply of exp * exp", &term)
            .unwrap()
            .starts_with("Apply(Apply(")
    );
}

#[test]
fn annotations_are_inferred() {
    let typed = "Eint of int | Iszero of exp | Fun of string * ty * ty * exp \
                 type ty = TInt | TBool | TArrow of ty * ty";
    assert_eq!(
        fitted(typed, r#"Fun(["x"], Fun(["y"], Iszero(Den "y")))"#).unwrap(),
        r#"Fun("x", TInt, TArrow(TInt, TBool), Fun("y", TInt, TBool, Iszero(Den "y")))"#
    );
}

#[test]
fn an_element_type_is_added_translated_or_dropped() {
    let term = r#"Union(Empty "bool", Singleton(Ebool true))"#;
    for (sets, wanted) in [
        (
            "Vuoto of ty | Singleton of ty * exp",
            "Unione(Vuoto TBool, Singleton(TBool, Ebool true))",
        ),
        (
            "SetEmpty | Singleton of exp * string",
            r#"Unione(SetEmpty, Singleton(Ebool true, "bool"))"#,
        ),
    ] {
        let all = format!("Ebool of bool | Unione of exp * exp | {sets} type ty = TInt | TBool");
        assert_eq!(fitted(&all, term).unwrap(), wanted);
    }
}

#[test]
fn a_list_may_have_constructors_of_its_own() {
    let chain = "Dict of d type d = Void | Item of string * exp * d";
    assert_eq!(
        fitted(chain, r#"Dict [("a", Den "x")]"#).unwrap(),
        r#"Dict(Item("a", Den "x", Void))"#
    );
    assert_eq!(
        fitted("Dict of (string * exp) list", r#"Dict(Item("a", Den "x", Empty))"#).unwrap(),
        r#"Dict [("a", Den "x")]"#
    );
}

#[test]
fn a_spelling_that_would_rewrite_without_end_is_passed_over() {
    for val in ["Val of exp", "Val of exp list"] {
        let likely = [("Den".to_owned(), vec!["Val".to_owned()])].into();
        let spellings = Spellings { likely, ..Spellings::default() };
        assert_eq!(spelled(val, r#"Den "x""#, spellings).unwrap(), r#"Den "x""#);
    }
}

#[test]
fn the_note_on_spellings_has_the_names_of_the_course() {
    let declarations = "type exp = Var of string | True | False | Lambda of string * exp \
                        | Letrec of string * string * exp * exp";
    let (types, exp) = Types::declared("exp", declarations);
    let mut sorts = Sorts::new(Vec::new());
    let (exp, material) = (sorts.of(&types, &exp), Material::new(None, &[]));
    let dialect = Dialect::new(sorts, &material.constructs, Spellings::default(), Vec::new());
    dialect.rewrite(&Term::parse(r#"Rec("f", Fun(["n"], Ebool true))"#).unwrap(), exp).unwrap();
    let notes = dialect.notes().concat();
    for reading in ["`Rec` as `Letrec`", "`Ebool true` as `True`", "`Den` as `Var`"] {
        assert!(notes.contains(reading), "{notes}");
    }
}

#[test]
fn a_type_error_is_placed_inside_or_outside_a_function() {
    let material = Material::new(None, &[]);
    let dialect = Dialect::new(
        Sorts::new(Vec::new()),
        &material.constructs,
        Spellings::default(),
        Vec::new(),
    );
    for (term, typing) in [
        (RECURSION, Typing::Typable),
        ("Ifthenelse(Ebool true, Eint 1, Ebool true)", Typing::IllTyped),
        (r#"Fun(["x"], Not(Eint 1))"#, Typing::IllTypedFunction),
        (r#"Fun(["x"], Den "y")"#, Typing::IllTypedFunction),
        ("Not(Unheard(Eint 1, Not(Eint 1)))", Typing::Unknown),
    ] {
        assert_eq!(dialect.typing(&Term::parse(term).unwrap()), typing, "{term}");
    }
}
