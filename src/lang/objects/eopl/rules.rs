//! The named rules of `spec/eopl.md`.

use super::syntax::Exp;
use crate::lang::objects::error::Site;
use crate::lang::objects::syntax::Construct;
use crate::lang::{RuleInfo, catalogue, rule};
use crate::source::Span;

catalogue! {
    pub enum Rule in RULES: RuleInfo {
        Literal => rule("literal", "A number or a boolean is its own value."),
        Variable => rule(
            "variable",
            "A name gives the content of its nearest binding, which may be a field.",
        ),
        Primitive => rule(
            "primitive",
            "The operands run from the left, and the primitive is applied to them.",
        ),
        If => rule("if", "The test runs, and then one branch."),
        Let => rule(
            "let",
            "All right sides run in the outer scope, and the body runs with the new variables.",
        ),
        Letrec => rule(
            "letrec",
            "The procedures are closed over an environment that holds them all.",
        ),
        Proc => rule("proc", "A procedure keeps the environment in which it is made."),
        Call => rule(
            "call",
            "The operator runs, then the operands, then the body in the procedure's own \
                environment.",
        ),
        Set => rule(
            "set",
            "The variable is found, the right side runs, and the variable takes its value.",
        ),
        Begin => rule("begin", "The steps run in order, and the last gives the value."),
        Class => rule("class", "A class is joined to its parent, which must be declared earlier."),
        New => rule("new", "The operands run, an object is made, and its `initialize` is called."),
        Send => rule(
            "send",
            "The operands run, then the receiver; the search for the method starts at the \
                receiver's class.",
        ),
        Super => rule(
            "super",
            "The search for the method starts at the parent of the class in which the call is \
                written.",
        ),
        NewRef => rule("newref", "The operand runs, and a new location takes its value."),
        Deref => rule("deref", "The operand gives a reference, and the result is its content."),
        SetRef => rule(
            "setref",
            "Both operands run, and the location that the first gives takes the second's value.",
        ),
    }
}

impl Rule {
    pub fn at(self, span: Span) -> Site {
        Site { span, rule: self as usize }
    }
}

impl Construct for Exp {
    fn rule(&self) -> usize {
        let rule = match self {
            Exp::Lit(_) => Rule::Literal,
            Exp::Var(_) => Rule::Variable,
            Exp::PrimApp(..) => Rule::Primitive,
            Exp::If(..) => Rule::If,
            Exp::Let(..) => Rule::Let,
            Exp::Letrec(..) => Rule::Letrec,
            Exp::Proc(_) => Rule::Proc,
            Exp::App(..) => Rule::Call,
            Exp::VarAssign(..) => Rule::Set,
            Exp::Begin(_) => Rule::Begin,
            Exp::NewObject(..) => Rule::New,
            Exp::MethodApp(..) => Rule::Send,
            Exp::SuperCall(..) => Rule::Super,
            Exp::NewRef(_) => Rule::NewRef,
            Exp::Deref(_) => Rule::Deref,
            Exp::SetRef(..) => Rule::SetRef,
        };
        rule as usize
    }
}
