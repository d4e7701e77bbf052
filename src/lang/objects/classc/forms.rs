//! How the class language's constructs are written.

use super::syntax::{Exp, Syntax};
use crate::lang::objects::names::NAMELESS;
use crate::lang::objects::syntax::{ExpId, SPACE};
use crate::lang::objects::value::Literal;
use crate::limits::deep;
use crate::source::Symbol;
use crate::tree::{Form, Tree};

pub static PROGRAM: Form = Form::new("", "program", "%%");
pub static DEFINE: Form = Form::new("define", "definition", "@<(define %@[@ %@])@>@;");
pub static TERM: Form = Form::new("define", "exp", "%");
pub static QUOTED: Form = Form::new("", "name", "'%");
pub static NO_NAME: Form = Form::new("", "name", "#f");
static LIST: Form = Form::new("", "list", "(list@[@ %@])");
static NULL: Form = Form::new("", "list", "null");

pub static NUM: Form = Form::new("num", "exp", "(num %)");
pub static VOID: Form = Form::new("voidC", "exp", "(voidC)");
pub static BOOL: Form = Form::new("bool", "exp", "(bool %)");
pub static NUL: Form = Form::new("nul", "exp", "(nul)");
pub static VAR: Form = Form::new("var", "exp", "(var '%)");
pub static LET: Form = Form::new("letC", "exp", "(@<letC '%@[@[@ %@]@]@>@[@ %@])");
pub static SEQ: Form = Form::new("seq", "exp", "(seq@[@ %@ %@])");
pub static IF: Form = Form::new("if-e", "exp", "(if-e @[%@ %@ %@])");
pub static FUN: Form = Form::new("fun", "exp", "(fun % %@[@ %@])");
pub static CALL: Form = Form::new("call", "exp", "(call@[@ %@ %@])");
pub static REF: Form = Form::new("ref", "exp", "(ref@[@ %@])");
pub static DEREF: Form = Form::new("deref", "exp", "(deref@[@ %@])");
pub static ASSIGN: Form = Form::new("assign", "exp", "(assign@[@ %@ %@])");
pub static CLASS: Form = Form::new("classC", "exp", "(classC@[@ %@ %@ %@ %@ %@])");
pub static NEW: Form = Form::new("newC", "exp", "(newC@[@ %@])");
pub static SELF: Form = Form::new("self", "exp", "(self)");
pub static DISP: Form = Form::new("disp", "exp", "(disp @[@<%@ '%@>@ %@])");
pub static GET: Form = Form::new("getC", "exp", "(getC @[%@ '%@])");
pub static SET: Form = Form::new("setC", "exp", "(setC @[@<%@ '%@>@ %@])");

pub fn list(items: impl IntoIterator<Item = Tree>) -> Tree {
    let items = Tree::list(SPACE, items);
    if items.children().is_empty() { NULL.of([]) } else { LIST.of([items]) }
}

pub fn simplest(sort: &str) -> Vec<Tree> {
    match sort {
        "exp" => vec![NUM.of([Tree::text("0")]), NUM.of([Tree::text("1")])],
        "name" => vec![NO_NAME.of([])],
        "list" => vec![NULL.of([])],
        _ => Vec::new(),
    }
}

pub fn program(syntax: &Syntax, body: Option<ExpId>) -> Tree {
    let definitions = syntax.definitions.iter().map(|definition| {
        DEFINE.of([syntax.name_tree(definition.name), expression(syntax, definition.body)])
    });
    let body = body.map_or(Tree::text(""), |body| expression(syntax, body));
    PROGRAM.of([Tree::list("", definitions), body])
}

fn expression(syntax: &Syntax, id: ExpId) -> Tree {
    let one = |id: &ExpId| deep(|| expression(syntax, *id));
    let name = |name: &Symbol| syntax.name_tree(*name);
    let quoted = |s: &Symbol| if *s == NAMELESS { NO_NAME.of([]) } else { QUOTED.of([name(s)]) };
    match &syntax[id] {
        Exp::Constant(literal) => constant(literal),
        Exp::Var(s) => VAR.of([name(s)]),
        Exp::Primitive(operator, operands) => {
            operator.form.of(Vec::from_iter(operands.iter().map(one)))
        }
        Exp::LetC(s, value, body) => LET.of([name(&s[0]), one(value), one(body)]),
        Exp::Seq(first, second) => SEQ.of([first, second].map(one)),
        Exp::IfE(test, then, otherwise) => IF.of([test, then, otherwise].map(one)),
        Exp::Fun(f) => FUN.of([quoted(&f.parameters[0]), quoted(&f.parameters[1]), one(&f.body)]),
        Exp::Call(function, argument) => CALL.of([function, argument].map(one)),
        Exp::Ref(value) => REF.of([one(value)]),
        Exp::Deref(reference) => DEREF.of([one(reference)]),
        Exp::Assign(reference, value) => ASSIGN.of([reference, value].map(one)),
        Exp::ClassC(class) => CLASS.of([
            one(&class.superclass),
            one(&class.init),
            list(class.fnames.iter().map(quoted)),
            list(class.mnames.iter().map(quoted)),
            list(class.methods.iter().map(one)),
        ]),
        Exp::NewC(class) => NEW.of([one(class)]),
        Exp::SelfC => SELF.of([]),
        Exp::Disp(object, s, argument) => DISP.of([one(object), name(s), one(argument)]),
        Exp::GetC(object, s) => GET.of([one(object), name(s)]),
        Exp::SetC(object, s, value) => SET.of([one(object), name(s), one(value)]),
        Exp::Term(definition) => TERM.of([name(&definition.name)]),
    }
}

fn constant(literal: &Literal) -> Tree {
    match literal {
        Literal::Bool(truth) => BOOL.of([Tree::text(if *truth { "#t" } else { "#f" })]),
        Literal::Unit => VOID.of([]),
        Literal::Nil => NUL.of([]),
        Literal::Number(_) | Literal::Char(_) | Literal::Text(_) => NUM.of([literal.tree()]),
    }
}
