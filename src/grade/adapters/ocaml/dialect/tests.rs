use super::*;

const RECURSION: &str = r#"Let("f", Rec("f", Fun(["n"], Den "n")), Appl(Den "f", [Eint 1]))"#;

/// The term as a value of `exp`, which has these constructors beside `Den` and `Let`.
fn fitted(constructors: &str, term: &str) -> Result<String, Misfit> {
    let declarations =
        format!("type exp = Den of string | Let of string * exp * exp | {constructors}");
    let (types, exp) = Types::declared("exp", &declarations);
    let fitted = Dialect::new(&types, &Overrides::new()).fit(&Term::parse(term).unwrap(), &exp)?;
    Ok(fitted.tree().flat())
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
