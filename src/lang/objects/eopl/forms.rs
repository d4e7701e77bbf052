//! How EOPL's constructs are written.

use super::syntax::{ClassDecl, Exp, Syntax};
use crate::lang::objects::names::{OBJECT, SELF};
use crate::lang::objects::syntax::{COMMA, ExpId, Procedure, SPACE, STEPS};
use crate::lang::objects::value::Literal;
use crate::limits::deep;
use crate::source::Symbol;
use crate::tree::{Form, Tree};

pub static PROGRAM: Form = Form::new("", "program", "%%");
pub static CLASS: Form = Form::new("class", "class", "class % %@[%%@]@;@;");
pub static EXTENDS: Form = Form::new("extends", "parent", "extends %");
pub static EXTENDS_OBJECT: Form = Form::new("", "parent", "extends object");
pub static FIELD: Form = Form::new("field", "field", "@;field %");
pub static METHOD: Form = Form::new("method", "method", "@;@<method % @<(@[%@])@>@[@ %@]@>");

pub static NUMBER: Form = Form::new("number", "exp", "%");
pub static VARIABLE: Form = Form::new("variable", "exp", "%");
pub static SELF_VARIABLE: Form = Form::new("self", "exp", "self");
pub static IF: Form = Form::new("if", "exp", "if @[%@]@ then @[%@]@ else %");
pub static LET: Form = Form::new("let", "exp", "@<let @[@[%@]@]@>@ in %");
pub static BINDING: Form = Form::new("", "binding", "% =@[@ %@]");
pub static LETREC: Form = Form::new("letrec", "exp", "@<letrec@[@ %@]@>@ in %");
pub static DEFINITION: Form = Form::new("", "definition", "%@<(@[%@])@> =@[@ %@]");
pub static PROC: Form = Form::new("proc", "exp", "proc @<(@[%@])@>@[@ %@]");
static CALL: Form = Form::new("call", "exp", "(%@[@ %@])");
static BARE_CALL: Form = Form::new("call", "exp", "(%)");
pub static SET: Form = Form::new("set", "exp", "set % =@[@ %@]");
pub static BEGIN: Form = Form::new("begin", "exp", "begin@[@ %@]@ end");
pub static NEW: Form = Form::new("new", "exp", "new %(@[@,%@])");
pub static SEND: Form = Form::new("send", "exp", "send % %@<(@[@,%@])@>");
pub static SUPER: Form = Form::new("super", "exp", "super %(@[@,%@])");
pub static TRUE: Form = Form::new("boolean", "exp", "true");
pub static FALSE: Form = Form::new("boolean", "exp", "false");
pub static NEWREF: Form = Form::new("newref", "exp", "newref(@[@,%@])");
pub static DEREF: Form = Form::new("deref", "exp", "deref(@[@,%@])");
pub static SETREF: Form = Form::new("setref", "exp", "setref(@[@,%,@ %@])");

pub fn call(rator: Tree, rands: Vec<Tree>) -> Tree {
    if rands.is_empty() {
        BARE_CALL.of([rator])
    } else {
        CALL.of([rator, Tree::list(SPACE, rands)])
    }
}

pub fn simplest(sort: &str) -> Vec<Tree> {
    match sort {
        "exp" => ["0", "1"].map(|digit| NUMBER.of([Tree::text(digit)])).into(),
        "parent" => vec![EXTENDS_OBJECT.of([])],
        _ => Vec::new(),
    }
}

pub fn program(syntax: &Syntax, body: Option<ExpId>) -> Tree {
    let classes = Tree::list("", syntax.definitions.iter().map(|decl| class(syntax, decl)));
    PROGRAM.of([classes, body.map_or(Tree::text(""), |body| expression(syntax, body))])
}

fn class(syntax: &Syntax, decl: &ClassDecl) -> Tree {
    let parent = match decl.super_name {
        OBJECT => EXTENDS_OBJECT.of([]),
        name => EXTENDS.of([syntax.name_tree(name)]),
    };
    let fields = decl.field_ids.iter().map(|&name| FIELD.of([syntax.name_tree(name)]));
    let methods = decl.methods.iter().map(|(name, text)| METHOD.of(named(syntax, name, text, 1)));
    CLASS.of([syntax.name_tree(decl.name), parent, Tree::list("", fields), Tree::list("", methods)])
}

/// The name, the parameters after the `implicit` ones, and the body.
fn named(syntax: &Syntax, name: Symbol, text: &Procedure, implicit: usize) -> [Tree; 3] {
    let parameters = syntax.names_tree(COMMA, &text.parameters[implicit..]);
    [syntax.name_tree(name), parameters, expression(syntax, text.body)]
}

fn expression(syntax: &Syntax, id: ExpId) -> Tree {
    let one = |id: &ExpId| deep(|| expression(syntax, *id));
    let many = |separator, ids: &[ExpId]| Tree::list(separator, ids.iter().map(one));
    let name = |name: &Symbol| syntax.name_tree(*name);
    match &syntax[id] {
        Exp::Lit(Literal::Bool(truth)) => if *truth { &TRUE } else { &FALSE }.of([]),
        Exp::Lit(datum) => NUMBER.of([datum.tree()]),
        Exp::Var(SELF) => SELF_VARIABLE.of([]),
        Exp::Var(id) => VARIABLE.of([name(id)]),
        Exp::PrimApp(operator, rands) => operator.form.of([many(COMMA, rands)]),
        Exp::If(test, consequent, other) => IF.of([test, consequent, other].map(one)),
        Exp::Let(bindings, body) => {
            let bindings = bindings.iter().map(|(id, rhs)| BINDING.of([name(&id), one(rhs)]));
            LET.of([Tree::list(SPACE, bindings), one(body)])
        }
        Exp::Letrec(procedures, body) => {
            let definition = |(id, text): (_, &std::rc::Rc<_>)| deep(|| named(syntax, id, text, 0));
            let definitions =
                procedures.iter().map(|procedure| DEFINITION.of(definition(procedure)));
            LETREC.of([Tree::list(SPACE, definitions), one(body)])
        }
        Exp::Proc(text) => PROC.of([syntax.names_tree(COMMA, &text.parameters), one(&text.body)]),
        Exp::App(rator, rands) => call(one(rator), rands.iter().map(one).collect()),
        Exp::VarAssign(id, rhs) => SET.of([name(id), one(rhs)]),
        Exp::Begin(steps) => BEGIN.of([many(STEPS, steps)]),
        Exp::NewObject(class, rands) => NEW.of([name(class), many(COMMA, rands)]),
        Exp::MethodApp(receiver, id, rands) => {
            SEND.of([one(receiver), name(id), many(COMMA, rands)])
        }
        Exp::SuperCall(id, rands) => SUPER.of([name(id), many(COMMA, rands)]),
        Exp::NewRef(value) => NEWREF.of([one(value)]),
        Exp::Deref(reference) => DEREF.of([one(reference)]),
        Exp::SetRef(reference, value) => SETREF.of([reference, value].map(one)),
    }
}
