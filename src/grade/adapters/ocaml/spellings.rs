//! The names under which courses and students write the lecture's constructors.

use std::collections::BTreeMap;

use crate::grade::adapters::one_or_more::OneOrMore;

/// The lecture's name, and then the others from the likeliest. Case and `_` do not count.
const ROWS: &[&[&str]] = &[
    &["Eint", "CstInt", "ConstInt", "IntConst", "IntLit", "CstI", "Int", "Num", "Integer", "Const"],
    &["Ebool", "CstBool", "ConstBool", "BoolConst", "BoolLit", "CstB", "Bool", "Boolean"],
    &["Estring", "CstString", "CstStr", "Estr", "String", "Str"],
    &["CstTrue", "True", "Etrue"],
    &["CstFalse", "False", "Efalse"],
    &["Den", "Var", "Id", "Ide", "Ident", "Evar", "Variable"],
    &["Sum", "Add", "Plus", "Somma"],
    &["Diff", "Sub", "Minus", "Subtract"],
    &["Prod", "Times", "Mul", "Mult", "Multiply", "Product"],
    &["Minus", "Neg", "UMinus", "Negate", "Opposite"],
    &["Eq", "Equ", "Equal", "Equals", "IsEqual"],
    &["Iszero", "Zero"],
    &["Ifthenelse", "If", "Ite", "Cond", "IfElse"],
    &["Let", "LetIn"],
    &["Val", "Deref"],
    &["Newloc", "Ref", "NewRef"],
    &["Fun", "Lambda", "Func", "Function", "Lam", "Abs", "Efun"],
    &["Appl", "FunCall", "Apply", "App", "Call", "Application"],
    &["Rec", "RecFun", "FunRec", "Fix"],
    &["Letrec", "Rec"],
    &["Proc", "Procedure"],
    &["Field", "GetField", "Select"],
    &["This", "Self"],
    &["Assign", "Assignment"],
    &["Cifthenelse", "Ifthenelse", "Cif", "If"],
    &["Call", "ProcCall", "CallProc"],
    &["Prim", "Op", "BinOp", "UnOp", "BinaryOp", "UnaryOp"],
];

/// The signs by which an interpreter with one constructor for all operators knows them.
const OPERATORS: [(&str, &str); 9] = [
    ("Sum", "+"),
    ("Diff", "-"),
    ("Prod", "*"),
    ("Eq", "="),
    ("And", "&&"),
    ("Or", "||"),
    ("Minus", "-"),
    ("Not", "not"),
    ("Iszero", "iszero"),
];

/// The teacher's own spellings, by the name that the cases use.
pub type Overrides = BTreeMap<String, OneOrMore>;

pub fn same(one: &str, other: &str) -> bool {
    let letters =
        |name| str::bytes(name).filter(|&it| it != b'_').map(|it| it.to_ascii_lowercase());
    letters(one).eq(letters(other))
}

/// The names to look for, in order. One that is not the lecture's stands for all of its row.
pub fn of<'a>(name: &'a str, overrides: &'a Overrides) -> impl Iterator<Item = &'a str> {
    let own = overrides.get(name).into_iter().flat_map(OneOrMore::names);
    let headed = ROWS.iter().find(|row| row[0] == name);
    let row = headed.or_else(|| ROWS.iter().find(|row| row.iter().any(|it| same(it, name))));
    own.chain([name]).chain(row.into_iter().flat_map(|row| row.iter().copied()))
}

pub fn operator_sign(name: &str) -> Option<&'static str> {
    OPERATORS.iter().find(|(operator, _)| *operator == name).map(|(_, sign)| *sign)
}
