//! The steps for commands and declarations. The lecture names these functions and prints none.

use super::Labeled::{self, Com2, Com3, Coml, Decl2, Expr1, Exprd1};
use super::{Label, Machine};
use crate::lang::pisa::semantics::domains::{Dval, evaltomval};
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::semantics::primitives::{check_arity, holds, knots, location, procedure};
use crate::lang::pisa::syntax::{Com, Decl, Id, List, Proc, Rule};

impl Machine<'_, '_> {
    /// `Coml`: the first command starts, and the others wait under it.
    #[inline(always)]
    pub(super) fn itsemcl(&mut self, cl: List<Id<Com>>) -> Result<Rule> {
        let (first, rest) = cl.split_first().expect("an empty list is never pushed");
        let c = self.syntax[first];
        self.push_commands(rest);
        match self.syntax[c] {
            Com::Assign(left, _) => self.schedule([Com2(c), Exprd1(left)]),
            Com::Cifthenelse(guard, ..) | Com::While(guard, _) => {
                self.schedule([Com2(c), Expr1(guard)])
            }
            Com::Call(p, arguments) => {
                self.push(Com2(c));
                self.pushargs(arguments);
                self.schedule([Exprd1(p)])
            }
            Com::Block(block) => {
                self.enter(Label::Block(c), self.topenv().clone())?;
                self.push_block(block);
                Ok(Rule::Block)
            }
        }
    }

    /// `Com2`: the parts that run first have left their values.
    #[inline(always)]
    pub(super) fn itsemc2(&mut self, c: Id<Com>) -> Result<Rule> {
        match self.syntax[c] {
            Com::Assign(_, right) => {
                let l = location(self.pop_dval())?;
                self.stacks.tempdvalstack.push(Dval::Dloc(l));
                self.stacks.cstack.items.extend([Com3(c), Expr1(right)]);
                Ok(Rule::Locate)
            }
            Com::Cifthenelse(_, yes, no) => {
                let branch = if holds(self.pop_eval())? { yes } else { no };
                self.push_commands(branch);
                Ok(Rule::Cifthenelse)
            }
            Com::While(guard, body) => {
                if holds(self.pop_eval())? {
                    self.stacks.cstack.items.extend([Com2(c), Expr1(guard)]);
                    self.push_commands(body);
                }
                Ok(Rule::While)
            }
            Com::Call(_, arguments) => self.applyproc(c, arguments.len()),
            Com::Block(_) => unreachable!("a block has no part to wait for"),
        }
    }

    /// `Com3`: both sides of an assignment have run.
    #[inline(always)]
    pub(super) fn assign(&mut self) -> Result<Rule> {
        let l = location(self.pop_dval())?;
        let m = evaltomval(self.pop_eval())?;
        self.stacks.storestack.top.write(l, m)?;
        Ok(Rule::Assign)
    }

    /// Enters the procedure that lies on the temporaries under its `count` arguments.
    #[inline(always)]
    pub fn applyproc(&mut self, c: Id<Com>, count: usize) -> Result<Rule> {
        let temporaries = self.stacks.tempdvalstack.top();
        let (proc, r) = procedure(temporaries[temporaries.len() - count - 1].shared())?;
        let Proc { parameters, body } = self.syntax[proc];
        check_arity(parameters.len(), count)?;
        let r = self.bind_arguments(r, parameters);
        self.pop_dval();
        self.enter(Label::Call(c), r)?;
        self.push_block(body);
        Ok(Rule::Call)
    }

    /// `Decl`: the first declaration's expression starts.
    #[inline(always)]
    pub(super) fn itsemdecl(&mut self, dl: List<Decl>) -> Rule {
        let (_, e) = self.syntax[dl][0];
        self.stacks.cstack.items.extend([Decl2(dl), Exprd1(e)]);
        Rule::Operands
    }

    /// `Decl2`: its value is bound in the record's own environment.
    #[inline(always)]
    pub(super) fn itsemdecl2(&mut self, dl: List<Decl>) -> Rule {
        let (first, rest) = dl.split_first().expect("an empty list is never pushed");
        let (i, _) = self.syntax[first];
        self.stacks.envstack.top =
            self.take_env().declare(i, self.pop_dval(), rest.len(), &mut self.cx.spares);
        if !rest.is_empty() {
            self.push(Labeled::Decl(rest));
        }
        Rule::Decl
    }

    /// `Rdecl`: all are values, so they are bound in one step.
    pub(super) fn itsemrdecl(&mut self, rl: List<Decl>) -> Result<Rule> {
        let knots = self.cx.once(knots, rl)?;
        self.stacks.envstack.top = self.take_env().tie(knots);
        Ok(Rule::Rdecl)
    }

    #[inline(always)]
    pub fn push_commands(&mut self, cl: List<Id<Com>>) {
        if !cl.is_empty() {
            self.push(Coml(cl));
        }
    }
}
