//! The steps for expressions: the lecture's `itsem` and `itsemden`, split by label.

use super::Labeled::{Expr1, Expr2, Exprd1, Exprd2};
use super::{Label, Machine};
use crate::lang::pisa::semantics::closure::Closure;
use crate::lang::pisa::semantics::domains::{
    Dval, Eval, Kind, dvaltoeval, evaltodval, evaltomval, mvaltoeval,
};
use crate::lang::pisa::semantics::error::{Fault, Result};
use crate::lang::pisa::semantics::primitives::*;
use crate::lang::pisa::syntax::{Exp, Fun, Id, List, Rule, THIS};

impl Machine<'_, '_> {
    /// `Expr1`: the parts go above the expression, the first to run on top. An expression that
    /// has no part to wait for gives its value at once.
    #[inline(always)]
    pub(super) fn itsem1(&mut self, e: Id<Exp>) -> Result<Rule> {
        match self.syntax[e] {
            Exp::Eint(n) => self.give(Eval::Int(n), Rule::Eint),
            Exp::Ebool(b) => self.give(truth(b), Rule::Ebool),
            Exp::Den(i) => {
                let d = self.cx.applyenv(&self.stacks.envstack.top, i, e);
                self.give(dvaltoeval(d)?, Rule::Den)
            }
            Exp::This => {
                let d = self.cx.applyenv(&self.stacks.envstack.top, THIS, e);
                self.give(dvaltoeval(d)?, Rule::This)
            }
            Exp::Fun(fun) => self.give(Eval::Funval(Closure::new(fun, self.topenv())), Rule::Fun),
            Exp::Rec(f, fun) => {
                self.give(makefunrec(f, fun, self.topenv(), self.syntax)?, Rule::Rec)
            }
            Exp::Sum(a, b)
            | Exp::Diff(a, b)
            | Exp::Prod(a, b)
            | Exp::Eq(a, b)
            | Exp::And(a, b)
            | Exp::Or(a, b) => self.schedule([Expr2(e), Expr1(b), Expr1(a)]),
            Exp::Minus(a)
            | Exp::Iszero(a)
            | Exp::Not(a)
            | Exp::Ifthenelse(a, ..)
            | Exp::Field(a, _) => self.schedule([Expr2(e), Expr1(a)]),
            Exp::Val(a) | Exp::Let(_, a, _) => self.schedule([Expr2(e), Exprd1(a)]),
            Exp::Appl(f, arguments) => {
                self.stacks.cstack.items.extend([Expr2(e), Expr1(f)]);
                Ok(self.pushargs(arguments))
            }
            Exp::New(_, arguments) => {
                self.push(Expr2(e));
                Ok(self.pushargs(arguments))
            }
            Exp::Newloc(_) => Err(Fault::OnlyDenotable(Kind::Location).into()),
            Exp::Proc(_) => Err(Fault::OnlyDenotable(Kind::Procedure).into()),
        }
    }

    /// Puts the value of `e` on the temporaries, if a glance gives it.
    #[inline(always)]
    pub(super) fn gives_at_a_glance(&mut self, e: Id<Exp>) -> bool {
        let state = (&self.stacks.envstack.top, &self.stacks.storestack.top, &self.currentheap);
        let Some(v) = self.cx.value_at_a_glance(e, state) else { return false };
        self.stacks.tempvalstack.push(v);
        true
    }

    /// Puts what `e` denotes on the temporaries, if a glance gives it.
    #[inline(always)]
    pub(super) fn denotes_at_a_glance(&mut self, e: Id<Exp>) -> bool {
        let state = (&self.stacks.envstack.top, &self.stacks.storestack.top, &self.currentheap);
        let Some(d) = self.cx.denotation_at_a_glance(e, state) else { return false };
        self.stacks.tempdvalstack.push(d);
        true
    }

    /// `Expr2`: the values of the parts are on the temporaries.
    #[inline(always)]
    pub(super) fn itsem2(&mut self, e: Id<Exp>) -> Result<Rule> {
        match self.syntax[e] {
            Exp::Sum(..) => self.combine(plus, Rule::Sum),
            Exp::Diff(..) => self.combine(diff, Rule::Diff),
            Exp::Prod(..) => self.combine(mult, Rule::Prod),
            Exp::Eq(..) => self.combine(equ, Rule::Eq),
            Exp::And(..) => self.combine(et, Rule::And),
            Exp::Or(..) => self.combine(vel, Rule::Or),
            Exp::Minus(_) => self.transform(minus, Rule::Minus),
            Exp::Iszero(_) => self.transform(iszero, Rule::Iszero),
            Exp::Not(_) => self.transform(non, Rule::Not),
            Exp::Ifthenelse(_, yes, no) => {
                let branch = if holds(self.pop_eval())? { yes } else { no };
                self.push(Expr1(branch));
                Ok(Rule::Ifthenelse)
            }
            Exp::Val(_) => {
                let l = location(self.pop_dval())?;
                self.give(mvaltoeval(self.stacks.storestack.top.applystore(l)), Rule::Val)
            }
            Exp::Let(i, _, body) => {
                let r = self.topenv().clone().bind(i, self.pop_dval());
                self.enter(Label::Let(e), r)?;
                self.push(Expr1(body));
                Ok(Rule::Let)
            }
            Exp::Field(_, i) => {
                let n = object(self.pop_eval())?;
                let member = self.cx.member(&self.currentheap, n, i, e);
                self.give(dvaltoeval(member)?, Rule::Field)
            }
            Exp::Appl(_, arguments) => self.applyfun(e, arguments.len()),
            Exp::New(i, arguments) => {
                let class = self.cx.applyenv(&self.stacks.envstack.top, i, e);
                self.applyclass(class, arguments.len())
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
    #[inline(always)]
    pub(super) fn itsemden1(&mut self, e: Id<Exp>) -> Rule {
        let first = match self.syntax[e] {
            Exp::Den(i) => {
                let d = self.cx.applyenv(&self.stacks.envstack.top, i, e);
                return self.denote(d, Rule::Den);
            }
            Exp::Fun(fun) => {
                return self.denote(Dval::Dfunval(Closure::new(fun, self.topenv())), Rule::Fun);
            }
            Exp::Proc(proc) => {
                return self.denote(Dval::Dprocval(Closure::new(proc, self.topenv())), Rule::Proc);
            }
            Exp::Newloc(a) | Exp::Field(a, _) => a,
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
            | Exp::This => e,
        };
        self.stacks.cstack.items.extend([Exprd2(e), Expr1(first)]);
        Rule::Operands
    }

    /// `Exprd2`: one expressible value is on the temporaries.
    #[inline(always)]
    pub(super) fn itsemden2(&mut self, e: Id<Exp>) -> Result<Rule> {
        let v = self.pop_eval();
        if let Exp::Newloc(_) = self.syntax[e] {
            let l = self.stacks.storestack.top.0.add(evaltomval(v)?);
            self.denote(Dval::Dloc(l), Rule::Newloc);
            self.allocated();
            Ok(Rule::Newloc)
        } else if let Exp::Field(_, i) = self.syntax[e] {
            let member = self.cx.member(&self.currentheap, object(v)?, i, e);
            Ok(self.denote(member, Rule::Field))
        } else {
            Ok(self.denote(evaltodval(v), Rule::Denote))
        }
    }

    /// Enters the function on the temporaries with the `count` arguments there.
    #[inline(always)]
    pub fn applyfun(&mut self, e: Id<Exp>, count: usize) -> Result<Rule> {
        let (fun, r) = function(self.pop_eval())?;
        let Fun { parameters, body } = self.syntax[fun];
        check_arity(parameters.len(), count)?;
        let r = self.bind_arguments(r, parameters);
        self.enter(Label::Appl(e), r)?;
        self.push(Expr1(body));
        Ok(Rule::Appl)
    }

    #[inline(always)]
    pub(super) fn pushargs(&mut self, arguments: List<Id<Exp>>) -> Rule {
        for &argument in self.syntax[arguments].iter().rev() {
            self.push(Exprd1(argument));
        }
        Rule::Operands
    }

    #[inline(always)]
    pub(super) fn schedule<const N: usize>(
        &mut self,
        constructs: [super::Labeled; N],
    ) -> Result<Rule> {
        self.stacks.cstack.items.extend(constructs);
        Ok(Rule::Operands)
    }

    #[inline(always)]
    fn give(&mut self, v: Eval, rule: Rule) -> Result<Rule> {
        self.stacks.tempvalstack.push(v);
        Ok(rule)
    }

    #[inline(always)]
    fn denote(&mut self, d: Dval, rule: Rule) -> Rule {
        self.stacks.tempdvalstack.push(d);
        rule
    }

    #[inline(always)]
    fn transform(&mut self, operation: fn(Eval) -> Result<Eval>, rule: Rule) -> Result<Rule> {
        let v = operation(self.pop_eval())?;
        self.give(v, rule)
    }

    #[inline(always)]
    fn combine(&mut self, operation: fn(Eval, Eval) -> Result<Eval>, rule: Rule) -> Result<Rule> {
        let second = self.pop_eval();
        let v = operation(self.pop_eval(), second)?;
        self.give(v, rule)
    }
}
