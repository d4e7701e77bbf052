//! The rules of spec/pisa.md.

use super::{Class, Com, Exp, Id, OBJECT, Syntax};
use crate::lang::{RuleInfo, catalogue, rule};
use crate::source::Span;

catalogue! {
    pub enum Rule in RULES: RuleInfo {
        Eint => rule("Eint", "An integer literal gives its integer."),
        Ebool => rule("Ebool", "A boolean literal gives its boolean."),
        Den => rule("Den", "A name gives what the environment binds it to."),
        Sum => rule("Sum", "Two integers are added."),
        Diff => rule("Diff", "The second integer is taken from the first."),
        Prod => rule("Prod", "Two integers are multiplied."),
        Minus => rule("Minus", "An integer is negated."),
        Eq => rule("Eq", "Two integers are compared."),
        Iszero => rule("Iszero", "An integer is compared with zero."),
        And => rule("And", "Both operands have run, and give true if both are true."),
        Or => rule("Or", "Both operands have run, and give true if either is true."),
        Not => rule("Not", "A boolean is negated."),
        Ifthenelse => rule("Ifthenelse", "The guard chooses the one branch that runs."),
        Let => rule("Let", "The body runs in an environment with one more binding."),
        Val => rule("Val", "A location gives its content in the store."),
        Newloc => rule("Newloc", "A new location is added to the store."),
        Fun => rule("Fun", "A function is closed over the current environment."),
        Rec => rule("Rec", "A function is closed over an environment that binds its own name."),
        Proc => rule("Proc", "A procedure is closed over the current environment."),
        Appl => rule("Appl", "The function's body runs in its closure's environment, with the parameters bound."),
        Field => rule("Field", "A member is looked up in the object's environment on the heap."),
        New => rule("New", "The class is looked up, and its instantiation begins."),
        This => rule("This", "The name `this` gives the current object."),
        Assign => rule("Assign", "The value is stored in the location."),
        Cifthenelse => rule("Cifthenelse", "The guard chooses the one list of commands that runs."),
        While => rule("While", "If the guard holds, the body runs and the loop comes again."),
        Block => rule("Block", "A block's declarations and commands run in a scope of their own."),
        Call => rule("Call", "The procedure's block runs in its closure's environment, with the parameters bound."),
        Decl => rule("Decl", "A plain declaration binds its name for all that follows."),
        Rdecl => rule("Rdecl", "The recursive declarations are bound together, each seeing them all."),
        Root => rule("Root", "A class under Object takes a new pointer and binds `this` to it."),
        Super => rule("Super", "The superclass is instantiated first, with arguments picked by name."),
        Eredita => rule("Eredita", "The members so far come into scope, under the class's parameters."),
        Localenv => rule("Localenv", "What the class's block bound, less its parameters, becomes the object."),
        Operands => rule("Operands", "The construct waits while its parts run."),
        Denote => rule("Denote", "An expressible value becomes a denotable one."),
        Locate => rule("Locate", "The left side is a location, so the right side can run."),
        Leave => rule("Leave", "A finished activation record hands its value and its store to the one below."),
    }
}

impl Rule {
    pub fn name(self) -> &'static str {
        RULES[self as usize].name
    }

    pub fn of_exp(e: Exp) -> Rule {
        match e {
            Exp::Eint(_) => Rule::Eint,
            Exp::Ebool(_) => Rule::Ebool,
            Exp::Den(_) => Rule::Den,
            Exp::Sum(..) => Rule::Sum,
            Exp::Diff(..) => Rule::Diff,
            Exp::Prod(..) => Rule::Prod,
            Exp::Minus(_) => Rule::Minus,
            Exp::Eq(..) => Rule::Eq,
            Exp::Iszero(_) => Rule::Iszero,
            Exp::And(..) => Rule::And,
            Exp::Or(..) => Rule::Or,
            Exp::Not(_) => Rule::Not,
            Exp::Ifthenelse(..) => Rule::Ifthenelse,
            Exp::Let(..) => Rule::Let,
            Exp::Val(_) => Rule::Val,
            Exp::Newloc(_) => Rule::Newloc,
            Exp::Fun(_) => Rule::Fun,
            Exp::Appl(..) => Rule::Appl,
            Exp::Rec(..) => Rule::Rec,
            Exp::Proc(_) => Rule::Proc,
            Exp::Field(..) => Rule::Field,
            Exp::New(..) => Rule::New,
            Exp::This => Rule::This,
        }
    }

    pub fn of_com(c: Com) -> Rule {
        match c {
            Com::Assign(..) => Rule::Assign,
            Com::Cifthenelse(..) => Rule::Cifthenelse,
            Com::While(..) => Rule::While,
            Com::Block(_) => Rule::Block,
            Com::Call(..) => Rule::Call,
        }
    }
}

/// The construct that a rule was applied to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Site {
    Exp(Id<Exp>),
    Com(Id<Com>),
    /// A class on its way to its superclass.
    Class(Id<Class>),
}

impl From<Id<Exp>> for Site {
    fn from(e: Id<Exp>) -> Self {
        Site::Exp(e)
    }
}

impl From<Id<Com>> for Site {
    fn from(c: Id<Com>) -> Self {
        Site::Com(c)
    }
}

impl From<Id<Class>> for Site {
    fn from(class: Id<Class>) -> Self {
        Site::Class(class)
    }
}

impl Site {
    pub fn rule(self, syntax: &Syntax) -> Rule {
        match self {
            Site::Exp(e) => Rule::of_exp(syntax[e]),
            Site::Com(c) => Rule::of_com(syntax[c]),
            Site::Class(class) if syntax[class].superclass == OBJECT => Rule::Root,
            Site::Class(_) => Rule::Super,
        }
    }

    pub fn span(self, syntax: &Syntax) -> Span {
        match self {
            Site::Exp(e) => syntax.exp_span(e),
            Site::Com(c) => syntax.com_span(c),
            Site::Class(class) => syntax[class].header,
        }
    }
}
