//! The constructors of the abstract syntax, in each spelling that courses use.

use super::datum::{Datum, Located, Read};
use super::lexer::unqualified;
use super::reader::Reader;
use crate::lang::pisa::script::Operand;
use crate::lang::pisa::syntax::{Class, Com, Exp, Fun, Id, List, Proc};
use crate::source::{Diagnostic, Span, Symbol};

macro_rules! constructors {
    ($($name:ident: $($spelling:literal)|+ takes $parts:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Constructor { $($name,)* }

        pub static SPELLINGS: &[&str] = &[$($($spelling,)+)*];

        impl Constructor {
            pub fn named(spelling: &str) -> Option<Self> {
                match unqualified(spelling) {
                    $($($spelling)|+ => Some(Self::$name),)*
                    _ => None,
                }
            }

            fn parts(self) -> &'static str {
                match self { $(Self::$name => $parts,)* }
            }
        }
    };
}

constructors! {
    Eint: "Eint" | "EInt" | "CstInt" takes "a number";
    Ebool: "Ebool" | "EBool" takes "a boolean";
    True: "CstTrue" takes "nothing";
    False: "CstFalse" takes "nothing";
    Den: "Den" takes "a name";
    Sum: "Sum" takes "two expressions";
    Diff: "Diff" | "Sub" takes "two expressions";
    Prod: "Prod" | "Times" takes "two expressions";
    Minus: "Minus" takes "one expression";
    Eq: "Eq" takes "two expressions";
    Iszero: "Iszero" | "IsZero" takes "one expression";
    And: "And" takes "two expressions";
    Or: "Or" takes "two expressions";
    Not: "Not" takes "one expression";
    Ifthenelse: "Ifthenelse" | "IfThenElse" takes "a guard and two expressions";
    Let: "Let" takes "a name, its expression and a body";
    Letrec: "Letrec" | "LetRec" takes "a name, a function (or its parameter and body) and a body";
    Val: "Val" takes "one expression";
    Newloc: "Newloc" takes "one expression";
    Fun: "Fun" takes "parameters and a body";
    Appl: "Appl" | "Apply" | "FunCall" takes "a function and a list of arguments";
    Rec: "Rec" takes "a name and a function";
    Proc: "Proc" takes "parameters and a block";
    Field: "Field" takes "an expression and a name";
    New: "New" takes "a name and a list of arguments";
    This: "This" takes "nothing";
    Assign: "Assign" takes "two expressions";
    Cifthenelse: "Cifthenelse" takes "a guard and two lists of commands";
    While: "While" takes "a guard and a list of commands";
    Block: "Block" takes "a block";
    Call: "Call" takes "a procedure and a list of arguments";
    Class: "Class" takes "a name, parameters, a superclass with its arguments, and a block";
}

impl Constructor {
    /// The lecture's name for the construct that it spells.
    pub fn construct(self) -> String {
        match self {
            Constructor::True | Constructor::False => "Ebool".to_owned(),
            Constructor::Letrec => "Rec".to_owned(),
            other => format!("{other:?}"),
        }
    }
}

/// The value that a constructor of `eval`, `dval` or `mval` makes of its parts.
pub fn value(spelling: &str, parts: &[Located]) -> Option<Operand> {
    match (unqualified(spelling), parts) {
        ("Int" | "Dint" | "Mint", [(Datum::Int(n), _)]) => Some(Operand::Int(*n)),
        ("Bool" | "Dbool" | "Mbool", [(Datum::Bool(b), _)]) => Some(Operand::Bool(*b)),
        ("Dloc", [(Datum::Int(n), _)]) => Some(Operand::Location(*n)),
        ("Dloc", [(Datum::Value(location), _)]) => Some(*location),
        ("Unbound" | "UnBound" | "Novalue" | "Undefined", []) => Some(Operand::Unbound),
        _ => None,
    }
}

impl Reader<'_> {
    pub fn construct(
        &mut self,
        constructor: Constructor,
        parts: &[Located],
        span: Span,
    ) -> Read<Datum> {
        use Constructor as C;
        let c = match (constructor, parts) {
            (C::Assign, &[a, b]) => Com::Assign(self.exp(a)?, self.exp(b)?),
            (C::Cifthenelse, &[g, yes, no]) => {
                Com::Cifthenelse(self.exp(g)?, self.coms(yes)?, self.coms(no)?)
            }
            (C::While, &[g, body]) => Com::While(self.exp(g)?, self.coms(body)?),
            (C::Block, [_, ..]) => Com::Block(self.block(parts, span)?),
            (C::Call, &[p, arguments]) => Com::Call(self.exp(p)?, self.exps(arguments)?),
            (C::Class, &[name, parameters, parent, ref body @ ..]) if !body.is_empty() => {
                return self.class_of((name, parameters, parent), body, span).map(Datum::Class);
            }
            _ => {
                let e = self.expression(constructor, parts, span)?;
                return self.added(e, span).map(Datum::Exp);
            }
        };
        self.syntax.add_com(c, span, self.limits).map(Datum::Com)
    }

    fn expression(&mut self, constructor: Constructor, parts: &[Located], span: Span) -> Read<Exp> {
        use Constructor as C;
        Ok(match (constructor, parts) {
            (C::Eint, &[(Datum::Int(n), _)]) => Exp::Eint(n),
            (C::Eint, &[other]) => return Err(self.mismatch("a number", other)),
            (C::Ebool, &[(Datum::Bool(b), _)]) => Exp::Ebool(b),
            (C::Ebool, &[other]) => return Err(self.mismatch("`true` or `false`", other)),
            (C::True | C::False, []) => Exp::Ebool(constructor == C::True),
            (C::Den, &[name]) => Exp::Den(self.ide(name)?),
            (C::Sum, &[a, b]) => Exp::Sum(self.exp(a)?, self.exp(b)?),
            (C::Diff, &[a, b]) => Exp::Diff(self.exp(a)?, self.exp(b)?),
            (C::Prod, &[a, b]) => Exp::Prod(self.exp(a)?, self.exp(b)?),
            (C::Eq, &[a, b]) => Exp::Eq(self.exp(a)?, self.exp(b)?),
            (C::And, &[a, b]) => Exp::And(self.exp(a)?, self.exp(b)?),
            (C::Or, &[a, b]) => Exp::Or(self.exp(a)?, self.exp(b)?),
            (C::Minus, &[a]) => Exp::Minus(self.exp(a)?),
            (C::Iszero, &[a]) => Exp::Iszero(self.exp(a)?),
            (C::Not, &[a]) => Exp::Not(self.exp(a)?),
            (C::Val, &[a]) => Exp::Val(self.exp(a)?),
            (C::Newloc, &[a]) => Exp::Newloc(self.exp(a)?),
            (C::Ifthenelse, &[g, a, b]) => {
                Exp::Ifthenelse(self.exp(g)?, self.exp(a)?, self.exp(b)?)
            }
            (C::Let, &[name, a, body]) => Exp::Let(self.ide(name)?, self.exp(a)?, self.exp(body)?),
            (C::Fun, &[parameters, body]) => self.fun(parameters, body)?,
            (C::Appl, &[f, arguments]) => Exp::Appl(self.exp(f)?, self.exps(arguments)?),
            (C::Rec, &[name, fun]) => Exp::Rec(self.ide(name)?, self.exp(fun)?),
            (C::Letrec, &[name, fun, body]) => self.letrec(name, fun, body)?,
            (C::Letrec, &[name, parameters, fbody, body]) => {
                let (fun, span) = (self.fun(parameters, fbody)?, parameters.1.to(fbody.1));
                let fun = self.added(fun, span)?;
                self.letrec(name, (Datum::Exp(fun), span), body)?
            }
            (C::Proc, &[parameters, ref body @ ..]) if !body.is_empty() => {
                let proc =
                    Proc { parameters: self.ides(parameters)?, body: self.block(body, span)? };
                Exp::Proc(self.syntax.procs.add(proc))
            }
            (C::Field, &[object, name]) => Exp::Field(self.exp(object)?, self.ide(name)?),
            (C::New, &[name, arguments]) => Exp::New(self.ide(name)?, self.exps(arguments)?),
            (C::This, []) => Exp::This,
            _ => return Err(self.wrong_count(constructor, parts.len(), span)),
        })
    }

    pub fn added(&mut self, e: Exp, span: Span) -> Read<Id<Exp>> {
        self.syntax.add_exp(e, span, self.limits)
    }

    fn fun(&mut self, parameters: Located, body: Located) -> Read<Exp> {
        let fun = Fun { parameters: self.ides(parameters)?, body: self.exp(body)? };
        Ok(Exp::Fun(self.syntax.funs.add(fun)))
    }

    fn letrec(&mut self, name: Located, fun: Located, body: Located) -> Read<Exp> {
        let (f, code) = (self.ide(name)?, self.exp(fun)?);
        Ok(Exp::Let(f, self.added(Exp::Rec(f, code), name.1.to(fun.1))?, self.exp(body)?))
    }

    fn class_of(
        &mut self,
        (name, parameters, parent): (Located, Located, Located),
        body: &[Located],
        span: Span,
    ) -> Read<Id<Class>> {
        let header = Span { start: span.start, end: parent.1.end.clamp(span.start, span.end) };
        let (name, parameters) = (self.ide(name)?, self.ides(parameters)?);
        let (superclass, passed) = self.pair("a pair of a superclass and its arguments", parent)?;
        let (superclass, passed): (Symbol, List<Symbol>) =
            (self.ide(superclass)?, self.ides(passed)?);
        let class =
            Class { name, parameters, superclass, passed, body: self.block(body, span)?, header };
        Ok(self.syntax.classes.add(class))
    }

    fn wrong_count(&self, constructor: Constructor, found: usize, span: Span) -> Diagnostic {
        let spelling = self
            .sources
            .text(span)
            .split(|letter: char| !letter.is_alphanumeric() && letter != '.')
            .next();
        let (spelling, wanted) = (spelling.unwrap_or_default(), constructor.parts());
        let subtraction =
            (constructor == Constructor::Minus && found == 2).then_some("subtraction is `Diff`");
        Diagnostic::syntax(
            span,
            format!(
                "`{spelling}` takes {wanted}, and is given {}",
                crate::source::counted(found, "part")
            ),
        )
        .maybe_hint(subtraction)
    }
}
