//! The named rules of `spec/obliq.md`.

use super::syntax::Exp;
use crate::lang::objects::syntax::Construct;
use crate::lang::{RuleInfo, catalogue, rule};

catalogue! {
    pub enum Rule in RULES: RuleInfo {
        Literal => rule("literal", "A literal is its own value."),
        Variable => rule("variable", "A name gives the content of its nearest cell."),
        Operation => rule(
            "operation",
            "All operands run from the left; then their count is checked, then their kinds.",
        ),
        Let => rule(
            "let",
            "All right sides run in the outer scope, and the body runs with new constants.",
        ),
        Var => rule(
            "var",
            "Each right side sees the names before it, and becomes an assignable cell.",
        ),
        Letrec => rule("letrec", "The procedures are constants that see one another."),
        Set => rule(
            "set",
            "An assignable cell is found, the right side runs, and the cell takes its value.",
        ),
        Begin => rule("begin", "The steps run in order, and the last gives the value."),
        If => rule("if", "The conditions are tried in order, and only one arm runs."),
        For => rule(
            "for",
            "The bounds run once; the body runs with a fresh counter for each number up to the \
                second.",
        ),
        Proc => rule("proc", "A procedure shares the cells that are in scope where it is made."),
        Apply => rule("apply", "The arguments run, and then the body, with each in a fresh cell."),
        Object => rule(
            "object",
            "Each field runs once, in the surrounding scope, and the object holds the values.",
        ),
        Meth => rule(
            "meth",
            "A method is a procedure whose first parameter is meant for the receiver.",
        ),
        Get => rule("get", "A field's content is read, and never called."),
        Update => rule(
            "update",
            "The right side runs, and a field that the object has takes its value.",
        ),
        Send => rule(
            "send",
            "The arguments run, and what the field now holds is called with the object first.",
        ),
        Clone => rule("clone", "A new object gets a copy of each field of each operand."),
    }
}

impl Construct for Exp {
    fn rule(&self) -> usize {
        let rule = match self {
            Exp::Literal(_) => Rule::Literal,
            Exp::Variable(_) => Rule::Variable,
            Exp::Operation(..) => Rule::Operation,
            Exp::Let(..) => Rule::Let,
            Exp::Var(..) => Rule::Var,
            Exp::Letrec(..) => Rule::Letrec,
            Exp::Set(..) => Rule::Set,
            Exp::Begin(_) => Rule::Begin,
            Exp::If(..) => Rule::If,
            Exp::For { .. } => Rule::For,
            Exp::Proc(_) => Rule::Proc,
            Exp::Apply(..) => Rule::Apply,
            Exp::Object(_) => Rule::Object,
            Exp::Meth(_) => Rule::Meth,
            Exp::Get(..) => Rule::Get,
            Exp::Update(..) => Rule::Update,
            Exp::Send(..) => Rule::Send,
            Exp::Clone(_) => Rule::Clone,
        };
        rule as usize
    }
}
