//! How Obliq's constructs are written, in the customary layout.

use super::operators::is_test;
use super::syntax::{Exp, Syntax};
use crate::lang::objects::primitives::Operator;
use crate::lang::objects::syntax::{Bindings, COMMA, ExpId, Procedure, SPACE, STEPS};
use crate::lang::objects::value::Literal;
use crate::limits::deep;
use crate::tree::{Form, Tree};

pub static NUMBER: Form = Form::new("number", "exp", "%");
pub static STRING: Form = Form::new("string", "exp", "%");
pub static CHARACTER: Form = Form::new("character", "exp", "%");
pub static TRUE: Form = Form::new("boolean", "exp", "true");
pub static FALSE: Form = Form::new("boolean", "exp", "false");
pub static OK: Form = Form::new("ok", "exp", "ok");
pub static VARIABLE: Form = Form::new("variable", "exp", "%");
pub static LET: Form = Form::new("let", "exp", "@<let @[@[%@]@]@>@ @<in@[@ %@]@>@ end");
pub static VAR: Form = Form::new("var", "exp", "@<var @[@[%@]@]@>@ @<in@[@ %@]@>@ end");
pub static BINDING: Form = Form::new("", "binding", "% =@[@ %@]");
pub static LETREC: Form = Form::new("letrec", "exp", "@<letrec@[@ %@]@>@ @<in@[@ %@]@>@ end");
pub static DEFINITION: Form = Form::new("", "definition", "%@<(@[%@])@> =@[@ %@]");
pub static SET: Form = Form::new("set", "exp", "set % :=@[@ %@]");
pub static BEGIN: Form = Form::new("begin", "exp", "begin@[@ %@]@ end");
pub static IF: Form = Form::new("if", "exp", "if %@ @<else@[@ %@]@>@ end");
pub static ARM: Form = Form::new("", "arm", "@[%@] then@[@ %@]");
pub const ARMS: &str = "@ elseif ";
pub static FOR: Form = Form::new("for", "exp", "for % = @[%@] to @[%@] do@[@ %@]@ end");
pub static PROC: Form = Form::new("proc", "exp", "proc@<(@[%@])@>@[@ %@]@ end");
pub static METH: Form = Form::new("meth", "exp", "meth@<(@[%@])@>@[@ %@]@ end");
pub static APPLY: Form = Form::new("apply", "exp", "apply %(@[@,%@])");
pub static OBJECT: Form = Form::new("object", "exp", "object {@[@ %@]@ }");
pub static FIELD: Form = Form::new("", "field", "% =>@[@ %@]");
pub static GET: Form = Form::new("get", "exp", "get %.%");
pub static UPDATE: Form = Form::new("update", "exp", "update %.% :=@[@ %@]");
pub static SEND: Form = Form::new("send", "exp", "send %.%(@[@,%@])");
pub static CLONE: Form = Form::new("clone", "exp", "clone(@[@,%@])");

pub fn operation(operator: &'static Operator, operands: impl IntoIterator<Item = Tree>) -> Tree {
    operator.form.of([Tree::list(if is_test(operator) { COMMA } else { SPACE }, operands)])
}

pub fn simplest(sort: &str) -> Vec<Tree> {
    if sort != "exp" {
        return Vec::new();
    }
    // A boolean here would replace most numbers of a small program, and make it harder to read.
    ["0", "1"].map(|digit| NUMBER.of([Tree::text(digit)])).into()
}

pub fn expression(syntax: &Syntax, id: ExpId) -> Tree {
    let one = |id: &ExpId| deep(|| expression(syntax, *id));
    let many = |separator, ids: &[ExpId]| Tree::list(separator, ids.iter().map(one));
    let name = |name| syntax.name_tree(name);
    // Where only a name may stand, it is no construct of its own.
    let bare =
        |id: &ExpId| if let Exp::Variable(known) = syntax[*id] { name(known) } else { one(id) };
    let pairs = |form: &'static Form, separator, bindings: &Bindings<ExpId>| {
        Tree::list(
            separator,
            bindings.iter().map(|(bound, value)| form.of([name(bound), one(value)])),
        )
    };
    let parts = |text: &Procedure| [syntax.names_tree(COMMA, &text.parameters), one(&text.body)];
    match &syntax[id] {
        Exp::Literal(value) => literal(value),
        Exp::Variable(known) => VARIABLE.of([name(*known)]),
        Exp::Operation(operator, operands) => operation(operator, operands.iter().map(one)),
        Exp::Let(bindings, body) => LET.of([pairs(&BINDING, COMMA, bindings), one(body)]),
        Exp::Var(bindings, body) => VAR.of([pairs(&BINDING, COMMA, bindings), one(body)]),
        Exp::Letrec(procedures, body) => {
            let definitions = procedures.iter().map(|(bound, text)| {
                let [parameters, body] = parts(text);
                DEFINITION.of([name(bound), parameters, body])
            });
            LETREC.of([Tree::list(SPACE, definitions), one(body)])
        }
        Exp::Set(target, value) => SET.of([name(*target), one(value)]),
        Exp::Begin(steps) => BEGIN.of([many(STEPS, steps)]),
        Exp::If(arms, otherwise) => {
            let arms = arms.iter().map(|(condition, arm)| ARM.of([one(condition), one(arm)]));
            IF.of([Tree::list(ARMS, arms), one(otherwise)])
        }
        Exp::For { counter, from, to, body } => {
            FOR.of([name(counter[0]), one(from), one(to), one(body)])
        }
        Exp::Proc(text) => PROC.of(parts(text)),
        Exp::Meth(text) => METH.of(parts(text)),
        Exp::Apply(callee, arguments) => APPLY.of([bare(callee), many(COMMA, arguments)]),
        Exp::Object(fields) => OBJECT.of([pairs(&FIELD, SPACE, fields)]),
        Exp::Get(object, field) => GET.of([bare(object), name(*field)]),
        Exp::Update(object, field, value) => UPDATE.of([bare(object), name(*field), one(value)]),
        Exp::Send(object, field, arguments) => {
            SEND.of([bare(object), name(*field), many(COMMA, arguments)])
        }
        Exp::Clone(originals) => CLONE.of([Tree::list(COMMA, originals.iter().map(bare))]),
    }
}

fn literal(literal: &Literal) -> Tree {
    match literal {
        Literal::Number(_) => NUMBER.of([literal.tree()]),
        Literal::Text(_) => STRING.of([literal.tree()]),
        Literal::Char(_) => CHARACTER.of([literal.tree()]),
        Literal::Bool(true) => TRUE.of([]),
        Literal::Bool(false) => FALSE.of([]),
        Literal::Unit | Literal::Nil => OK.of([]),
    }
}
