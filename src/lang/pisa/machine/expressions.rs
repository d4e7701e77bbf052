//! The steps for expressions: the lecture's `itsem` and `itsemden`.

use super::Labeled::{self, Expr1, Expr2, Exprd1, Exprd2};
use super::{Label, Machine};
use crate::lang::pisa::semantics::closure::{function_of_rec, makefun, makefunrec, makeproc};
use crate::lang::pisa::semantics::domains::{
    Dval, Eval, Kind, dvaltoeval, evaltodval, evaltomval, mvaltoeval,
};
use crate::lang::pisa::semantics::error::{Fault, Result};
use crate::lang::pisa::semantics::primitives::*;
use crate::lang::pisa::syntax::{Exp, Fun, Id, List, Rule, THIS};

impl Machine<'_, '_> {
    /// `Expr1`: the parts go above the expression, the first to run on top. An expression that
    /// has no part to wait for gives its value at once.
    pub(super) fn itsem1(&mut self, e: Id<Exp>) -> Result<Rule> {
        Ok(match self.syntax[e] {
            Exp::Eint(n) => self.give(Eval::Int(n), Rule::Eint),
            Exp::Ebool(b) => self.give(truth(b), Rule::Ebool),
            Exp::Den(i) => {
                let v = dvaltoeval(self.cx.applyenv(self.stacks.topenv(), i, e))?;
                self.give(v, Rule::Den)
            }
            Exp::This => {
                let v = dvaltoeval(self.cx.applyenv(self.stacks.topenv(), THIS, e))?;
                self.give(v, Rule::This)
            }
            Exp::Fun(fun) => self.give(dvaltoeval(makefun(fun, self.stacks.topenv()))?, Rule::Fun),
            Exp::Rec(i, e1) => {
                let fun = function_of_rec(e1, self.syntax)?;
                self.give(dvaltoeval(makefunrec(i, fun, self.stacks.topenv()))?, Rule::Rec)
            }
            Exp::Sum(a, b)
            | Exp::Diff(a, b)
            | Exp::Prod(a, b)
            | Exp::Eq(a, b)
            | Exp::And(a, b)
            | Exp::Or(a, b) => self.wait([Expr2(e), Expr1(b), Expr1(a)]),
            Exp::Minus(a)
            | Exp::Iszero(a)
            | Exp::Not(a)
            | Exp::Ifthenelse(a, ..)
            | Exp::Field(a, _) => self.wait([Expr2(e), Expr1(a)]),
            Exp::Val(a) | Exp::Let(_, a, _) => self.wait([Expr2(e), Exprd1(a)]),
            Exp::Appl(a, b) => {
                self.push([Expr2(e), Expr1(a)]);
                self.pushargs(b)
            }
            Exp::New(_, ge) => {
                self.push([Expr2(e)]);
                self.pushargs(ge)
            }
            Exp::Newloc(_) => return Err(Fault::OnlyDenotable(Kind::Location).into()),
            Exp::Proc(_) => return Err(Fault::OnlyDenotable(Kind::Procedure).into()),
        })
    }

    /// `Expr2`: the values of the parts are on the temporaries.
    pub(super) fn itsem2(&mut self, e: Id<Exp>) -> Result<Rule> {
        match self.syntax[e] {
            Exp::Sum(..) => self.binary(plus, Rule::Sum),
            Exp::Diff(..) => self.binary(diff, Rule::Diff),
            Exp::Prod(..) => self.binary(mult, Rule::Prod),
            Exp::Eq(..) => self.binary(equ, Rule::Eq),
            Exp::And(..) => self.binary(et, Rule::And),
            Exp::Or(..) => self.binary(vel, Rule::Or),
            Exp::Minus(_) => self.unary(minus, Rule::Minus),
            Exp::Iszero(_) => self.unary(iszero, Rule::Iszero),
            Exp::Not(_) => self.unary(non, Rule::Not),
            Exp::Ifthenelse(_, b, c) => {
                let branch = if holds(self.pop_eval())? { b } else { c };
                self.push([Expr1(branch)]);
                Ok(Rule::Ifthenelse)
            }
            Exp::Val(_) => {
                let n = location(self.pop_dval())?;
                Ok(self.give(mvaltoeval(self.stacks.topstore().applystore(n)), Rule::Val))
            }
            Exp::Let(i, _, e2) => {
                let r = self.stacks.topenv().clone().bind(i, self.pop_dval());
                self.newframes(Label::Let(e), r)?;
                self.push([Expr1(e2)]);
                Ok(Rule::Let)
            }
            Exp::Field(_, i) => {
                let n = object(self.pop_eval())?;
                let field = self.cx.member(&self.currentheap, n, i, e);
                Ok(self.give(dvaltoeval(field)?, Rule::Field))
            }
            Exp::Appl(_, b) => self.applyfun(e, b.len()),
            Exp::New(i, ge) => {
                let arg = self.getargs(ge.len());
                let ev1 = self.cx.applyenv(self.stacks.topenv(), i, e);
                self.applyclass(ev1, arg, Default::default())?;
                Ok(Rule::New)
            }
            Exp::Eint(_)
            | Exp::Ebool(_)
            | Exp::Den(_)
            | Exp::This
            | Exp::Fun(_)
            | Exp::Rec(..)
            | Exp::Newloc(_)
            | Exp::Proc(_) => unreachable!("an expression without parts is never put back"),
        }
    }

    /// `Exprd1`: as `Expr1`, for what an expression denotes.
    pub(super) fn itsemden1(&mut self, e: Id<Exp>) -> Rule {
        let rho = self.stacks.topenv();
        match self.syntax[e] {
            Exp::Den(i) => {
                let d = self.cx.applyenv(rho, i, e);
                self.denote(d, Rule::Den)
            }
            Exp::Fun(fun) => self.denote(makefun(fun, rho), Rule::Fun),
            Exp::Proc(proc) => self.denote(makeproc(proc, rho), Rule::Proc),
            Exp::Newloc(a) | Exp::Field(a, _) => self.wait([Exprd2(e), Expr1(a)]),
            Exp::Eint(_)
            | Exp::Ebool(_)
            | Exp::Iszero(_)
            | Exp::Eq(..)
            | Exp::Prod(..)
            | Exp::Sum(..)
            | Exp::Diff(..)
            | Exp::Minus(_)
            | Exp::And(..)
            | Exp::Or(..)
            | Exp::Not(_)
            | Exp::Ifthenelse(..)
            | Exp::Val(_)
            | Exp::Let(..)
            | Exp::Rec(..)
            | Exp::Appl(..)
            | Exp::New(..)
            | Exp::This => self.wait([Exprd2(e), Expr1(e)]),
        }
    }

    /// `Exprd2`: one expressible value is on the temporaries.
    pub(super) fn itsemden2(&mut self, e: Id<Exp>) -> Result<Rule> {
        let arg = self.pop_eval();
        if let Exp::Newloc(_) = self.syntax[e] {
            let l = self.stacks.topstore_mut().0.add(evaltomval(arg)?);
            self.stacks.tempdvalstack.push(Dval::Dloc(l));
            self.collect_if_due();
            Ok(Rule::Newloc)
        } else if let Exp::Field(_, i) = self.syntax[e] {
            let field = self.cx.member(&self.currentheap, object(arg)?, i, e);
            Ok(self.denote(field, Rule::Field))
        } else {
            Ok(self.denote(evaltodval(arg), Rule::Denote))
        }
    }

    /// Opens a record for the function on the temporaries, with the `count` arguments there.
    pub fn applyfun(&mut self, e: Id<Exp>, count: usize) -> Result<Rule> {
        let closure = function(self.pop_eval())?;
        let Fun { parameters, body } = self.syntax[closure.code()];
        check_arity(parameters.len(), count)?;
        let (r, fpars) = (closure.env().clone(), &self.syntax[parameters]);
        let r = r.bindlist(fpars, self.stacks.tempdvalstack.pop_many(count).by_ref());
        self.newframes(Label::Appl(e), r)?;
        self.push([Expr1(body)]);
        Ok(Rule::Appl)
    }

    pub(super) fn pushargs(&mut self, el: List<Id<Exp>>) -> Rule {
        for &e in self.syntax[el].iter().rev() {
            self.push([Exprd1(e)]);
        }
        Rule::Operands
    }

    pub(super) fn getargs(&mut self, count: usize) -> Vec<Dval> {
        self.stacks.tempdvalstack.pop_many(count).collect()
    }

    /// Puts a construct back, under the parts that it waits for.
    pub(super) fn wait<const N: usize>(&mut self, constructs: [Labeled; N]) -> Rule {
        self.push(constructs);
        Rule::Operands
    }

    fn give(&mut self, v: Eval, rule: Rule) -> Rule {
        self.stacks.tempvalstack.push(v);
        rule
    }

    fn denote(&mut self, d: Dval, rule: Rule) -> Rule {
        self.stacks.tempdvalstack.push(d);
        rule
    }

    fn unary(&mut self, operation: impl Fn(Eval) -> Result<Eval>, rule: Rule) -> Result<Rule> {
        let v = operation(self.pop_eval())?;
        Ok(self.give(v, rule))
    }

    fn binary(
        &mut self,
        operation: impl Fn(Eval, Eval) -> Result<Eval>,
        rule: Rule,
    ) -> Result<Rule> {
        let (second, first) = (self.pop_eval(), self.pop_eval());
        Ok(self.give(operation(first, second)?, rule))
    }
}
