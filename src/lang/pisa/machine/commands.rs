//! The steps for commands and declarations. The lecture names `itsemcl`, `itsemdecl` and
//! `itsemrdecl`, and prints none of them.

use super::Labeled::{self, Com2, Com3, Coml, Decl2, Expr1, Exprd1, Rdecl};
use super::{Label, Machine};
use crate::lang::pisa::semantics::closure::functional;
use crate::lang::pisa::semantics::domains::{Dval, evaltomval};
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::semantics::primitives::{check_arity, holds, location, procedure};
use crate::lang::pisa::syntax::{Block, Com, Decl, Id, List, Proc, Rule};

impl Machine<'_, '_> {
    /// `Coml`: the first command starts, and the others wait under it.
    pub(super) fn itsemcl(&mut self, cl: List<Id<Com>>) -> Result<Rule> {
        let (first, rest) = cl.split_first().expect("an empty list is never pushed");
        let c = self.syntax[first];
        self.labelcom(rest);
        Ok(match self.syntax[c] {
            Com::Assign(e1, _) => self.wait([Com2(c), Exprd1(e1)]),
            Com::Cifthenelse(e, ..) | Com::While(e, _) => self.wait([Com2(c), Expr1(e)]),
            Com::Call(e1, e2) => {
                self.push([Com2(c)]);
                self.pushargs(e2);
                self.wait([Exprd1(e1)])
            }
            Com::Block(b) => {
                self.newframes(Label::Block(c), self.stacks.topenv().clone())?;
                self.push_block(b);
                Rule::Block
            }
        })
    }

    /// `Com2`: the parts that run first have left their values.
    pub(super) fn itsemc2(&mut self, c: Id<Com>) -> Result<Rule> {
        match self.syntax[c] {
            Com::Assign(_, e2) => {
                let n = location(self.pop_dval())?;
                self.stacks.tempdvalstack.push(Dval::Dloc(n));
                self.push([Com3(c), Expr1(e2)]);
                Ok(Rule::Locate)
            }
            Com::Cifthenelse(_, cl1, cl2) => {
                let branch = if holds(self.pop_eval())? { cl1 } else { cl2 };
                self.labelcom(branch);
                Ok(Rule::Cifthenelse)
            }
            Com::While(e, cl) => {
                if holds(self.pop_eval())? {
                    self.push([Com2(c), Expr1(e)]);
                    self.labelcom(cl);
                }
                Ok(Rule::While)
            }
            Com::Call(_, e2) => self.applyproc(c, e2.len()),
            Com::Block(_) => unreachable!("a block has no part to wait for"),
        }
    }

    /// `Com3`: both sides of an assignment have run.
    pub(super) fn itsemc3(&mut self) -> Result<Rule> {
        let n = location(self.pop_dval())?;
        let m = evaltomval(self.pop_eval())?;
        self.stacks.topstore_mut().write(n, m)?;
        Ok(Rule::Assign)
    }

    /// Opens a record for the procedure that lies on the temporaries under its `count` arguments.
    pub fn applyproc(&mut self, c: Id<Com>, count: usize) -> Result<Rule> {
        let apars = self.getargs(count);
        let closure = procedure(self.pop_dval())?;
        let Proc { parameters, body } = self.syntax[closure.code()];
        check_arity(parameters.len(), count)?;
        let r = closure.env().clone().bindlist(&self.syntax[parameters], apars);
        self.newframes(Label::Call(c), r)?;
        self.push_block(body);
        Ok(Rule::Call)
    }

    /// `Decl`: the first declaration's expression starts.
    pub(super) fn itsemdecl(&mut self, dl: List<Decl>) -> Rule {
        let (_, e) = self.syntax[dl][0];
        self.wait([Decl2(dl), Exprd1(e)])
    }

    /// `Decl2`: its value is bound in the record's own environment.
    pub(super) fn itsemdecl2(&mut self, dl: List<Decl>) -> Rule {
        let (first, rest) = dl.split_first().expect("an empty list is never pushed");
        let (i, _) = self.syntax[first];
        let r = self.stacks.topenv().clone().bind(i, self.pop_dval());
        self.stacks.replace_env(r);
        self.labeldec(rest);
        Rule::Decl
    }

    /// `Rdecl`: all are values, so they are bound in one step.
    pub(super) fn itsemrdecl(&mut self, rl: List<Decl>) -> Result<Rule> {
        let r = self.stacks.topenv().clone().fix(functional(&self.syntax[rl], self.syntax)?);
        self.stacks.replace_env(r);
        Ok(Rule::Rdecl)
    }

    /// Plain declarations run first, then recursive ones, then commands.
    pub(super) fn push_block(&mut self, b: Block) {
        self.labelcom(b.commands);
        if !b.recursive.is_empty() {
            self.push([Rdecl(b.recursive)]);
        }
        self.labeldec(b.plain);
    }

    pub fn labelcom(&mut self, cl: List<Id<Com>>) {
        if !cl.is_empty() {
            self.push([Coml(cl)]);
        }
    }

    fn labeldec(&mut self, dl: List<Decl>) {
        if !dl.is_empty() {
            self.push([Labeled::Decl(dl)]);
        }
    }
}
