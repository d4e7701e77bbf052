//! How each construct is spelled in the lecture's notation. Children are in the lecture's order.

use crate::ocaml::quoted;
use crate::tree::{Form, Tree};

macro_rules! forms {
    ($($name:ident = $construct:literal, $sort:literal, $layout:literal;)*) => {
        $(pub static $name: Form = Form::new($construct, $sort, $layout);)*
    };
}

forms! {
    EINT = "Eint", "exp", "Eint %";
    NEGATIVE = "Eint", "exp", "Eint (-%)";
    EBOOL = "Ebool", "exp", "Ebool %";
    DEN = "Den", "exp", "Den %";
    SUM = "Sum", "exp", "Sum(@[%,@ %@])";
    DIFF = "Diff", "exp", "Diff(@[%,@ %@])";
    PROD = "Prod", "exp", "Prod(@[%,@ %@])";
    MINUS = "Minus", "exp", "Minus(%)";
    EQ = "Eq", "exp", "Eq(@[%,@ %@])";
    ISZERO = "Iszero", "exp", "Iszero(%)";
    AND = "And", "exp", "And(@[%,@ %@])";
    OR = "Or", "exp", "Or(@[%,@ %@])";
    NOT = "Not", "exp", "Not(%)";
    IFTHENELSE = "Ifthenelse", "exp", "Ifthenelse(@[%,@ %,@ %@])";
    LET = "Let", "exp", "Let(@[@<%,@ %@>,@ %@])";
    VAL = "Val", "exp", "Val(%)";
    NEWLOC = "Newloc", "exp", "Newloc(%)";
    FUN = "Fun", "exp", "Fun(@[@<[@|%@]]@>,@ %@])";
    APPL = "Appl", "exp", "Appl(@[%,@ @<[@|%@]]@>@])";
    REC = "Rec", "exp", "Rec(%, %)";
    PROC = "Proc", "exp", "Proc(@[@<[@|%@]]@>,@ %@])";
    FIELD = "Field", "exp", "Field(%, %)";
    NEW = "New", "exp", "New(@[%,@ @<[@|%@]]@>@])";
    THIS = "This", "exp", "This";
    ASSIGN = "Assign", "com", "Assign(@[%,@ %@])";
    CIFTHENELSE = "Cifthenelse", "com", "Cifthenelse(@[%,@ @<[@|%@]]@>,@ @<[@|%@]]@>@])";
    WHILE = "While", "com", "While(@[%,@ @<[@|%@]]@>@])";
    BLOCK = "Block", "com", "Block(%)";
    CALL = "Call", "com", "Call(@[%,@ @<[@|%@]]@>@])";
    CLASS = "Class", "class", "Class(@[%, @<[%]@>, (%, @<[%]@>),@ %@])";
    DECL = "", "decl", "(@|%,@ %@])";
    BODY = "", "block", "(@|@<[@|%@]]@>,@ @<[@|%@]]@>,@ @<[@|%@]]@>@])";
    PROG = "", "prog", "(@|@<[@|%@]]@>,@ %@])";
    PHRASE = "", "phrase", "%;;";
}

/// The items of an OCaml list; the brackets belong to the form around it.
pub fn list(items: impl IntoIterator<Item = Tree>) -> Tree {
    Tree::list(";@ ", items)
}

pub fn int(n: i64) -> Tree {
    let form = if n < 0 { &NEGATIVE } else { &EINT };
    form.of([Tree::text(n.unsigned_abs().to_string())])
}

pub fn bool(b: bool) -> Tree {
    EBOOL.of([Tree::text(if b { "true" } else { "false" })])
}

pub fn name(name: &str) -> Tree {
    Tree::name(quoted(name))
}
