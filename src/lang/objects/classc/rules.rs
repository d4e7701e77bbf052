//! The named rules of `spec/classc.md`.

use super::syntax::Exp;
use crate::lang::objects::syntax::Construct;
use crate::lang::{RuleInfo, catalogue, rule};

catalogue! {
    pub enum Rule in RULES: RuleInfo {
        Constant => rule(
            "constant",
            "A number, a boolean, void or the empty list is its own value.",
        ),
        Var => rule("var", "A name gives the value of its nearest binding."),
        Primitive => rule(
            "primitive",
            "The parts run from the left, and the operation is applied to their values.",
        ),
        Let => rule(
            "let",
            "The first part runs outside the new binding, and the second inside it.",
        ),
        Seq => rule("seq", "Both parts run, and the second gives the value."),
        If => rule("if", "The test runs, and then one branch."),
        Fun => rule("fun", "A closure keeps the environment, and not the current object."),
        Call => rule(
            "call",
            "The body runs in the closure's environment, with the caller's current object.",
        ),
        Ref => rule("ref", "The value goes into a new location."),
        Deref => rule("deref", "A reference gives its content."),
        Assign => rule("assign", "A reference takes a new content, which is also the result."),
        Class => rule(
            "class",
            "The superclass, the initializer and the methods run once, and become a class \
                value.",
        ),
        New => rule(
            "new",
            "An object gets empty fields, and every initializer runs, the oldest ancestor's \
                first.",
        ),
        Current => rule("self", "It gives the current object, or void if there is none."),
        Disp => rule(
            "disp",
            "The method is found from the receiver's class, and runs with the receiver as \
                current object.",
        ),
        Get => rule("get", "A field that has been written gives its content."),
        Set => rule(
            "set",
            "A field that the object has takes a new content, which is also the result.",
        ),
        Term => rule(
            "term",
            "A defined name stands for its tree, which is evaluated again at each use.",
        ),
    }
}

impl Construct for Exp {
    fn rule(&self) -> usize {
        let rule = match self {
            Exp::Constant(_) => Rule::Constant,
            Exp::Var(_) => Rule::Var,
            Exp::Primitive(..) => Rule::Primitive,
            Exp::LetC(..) => Rule::Let,
            Exp::Seq(..) => Rule::Seq,
            Exp::IfE(..) => Rule::If,
            Exp::Fun(_) => Rule::Fun,
            Exp::Call(..) => Rule::Call,
            Exp::Ref(_) => Rule::Ref,
            Exp::Deref(_) => Rule::Deref,
            Exp::Assign(..) => Rule::Assign,
            Exp::ClassC(_) => Rule::Class,
            Exp::NewC(_) => Rule::New,
            Exp::SelfC => Rule::Current,
            Exp::Disp(..) => Rule::Disp,
            Exp::GetC(..) => Rule::Get,
            Exp::SetC(..) => Rule::Set,
            Exp::Term(_) => Rule::Term,
        };
        rule as usize
    }
}
