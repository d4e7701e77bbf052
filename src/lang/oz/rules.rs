//! The rules of the spec, by name.

use super::kernel::Statement;
use crate::lang::{RuleInfo, catalogue, rule};

catalogue! {
    pub enum Rule in RULES: RuleInfo {
        Skip => rule("skip", "`skip` is popped, and nothing else happens."),
        Sequence => rule("sequence", "The two parts of a sequence are pushed, the first on top."),
        Local => rule("local", "Each identifier gets a new unbound variable, and the body is pushed."),
        Declare => rule("declare", "As `local`, but later units see the identifiers too."),
        BindVariable => rule("bind-variable", "Two variables are unified."),
        BindValue => rule("bind-value", "A constant or a record is built and unified with the variable."),
        BindProcedure => rule(
            "bind-procedure",
            "A closure is made, whose contextual environment holds only its free identifiers.",
        ),
        Operator => rule("operator", "An operator needs its operands, and its result is unified."),
        If => rule("if", "The condition is needed, and the branch that it chooses is pushed."),
        Case => rule(
            "case",
            "The subject is needed. If its label and features match, the pattern names its fields.",
        ),
        Call => rule(
            "call",
            "The body is pushed, with the contextual environment extended by the parameters.",
        ),
        Primitive => rule("primitive", "A built-in procedure does its work in one step."),
        Library => rule("library", "A library procedure runs on; its own steps are not shown."),
        Suspend => rule("suspend", "The statement needs an unbound variable, so its thread waits."),
        Thread => rule("thread", "The body becomes a new stack, at the back of the queue."),
        Try => rule("try", "A catch marker is pushed, and then the body."),
        Catch => rule("catch", "A catch marker that is reached without an exception acts as `skip`."),
        Raise => rule("raise", "The stack is popped to the nearest catch marker, and its handler is pushed."),
    }
}

impl Rule {
    pub fn name(self) -> &'static str {
        RULES[self as usize].name
    }

    /// Whether its statement has the form `X = …`.
    pub fn binds(self) -> bool {
        matches!(self, Rule::BindVariable | Rule::BindValue | Rule::BindProcedure | Rule::Operator)
    }

    /// The rule for a statement, as far as its form tells.
    pub fn of(statement: &Statement) -> Rule {
        match statement {
            Statement::Skip => Rule::Skip,
            Statement::Sequence(..) => Rule::Sequence,
            Statement::Local(..) => Rule::Local,
            Statement::Declare(..) => Rule::Declare,
            Statement::BindVariable(..) => Rule::BindVariable,
            Statement::BindConstant(..) | Statement::BindRecord(..) => Rule::BindValue,
            Statement::BindProcedure(..) => Rule::BindProcedure,
            Statement::Operate(..) | Statement::Negate(..) => Rule::Operator,
            Statement::If(..) => Rule::If,
            Statement::Case(..) => Rule::Case,
            Statement::Call(..) => Rule::Call,
            Statement::Thread(_) => Rule::Thread,
            Statement::Try(..) => Rule::Try,
            Statement::Catch(..) => Rule::Catch,
            Statement::Raise(_) => Rule::Raise,
        }
    }
}
