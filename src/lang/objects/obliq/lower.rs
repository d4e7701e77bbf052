//! From Obliq to the core.

use std::rc::Rc;

use super::mistakes::{self, Slip};
use super::rules::site;
use super::syntax::{Exp, Syntax};
use crate::lang::MistakeSet;
use crate::lang::objects::core::{Binding, Emitter, Layout, Lower, Op, enter};
use crate::lang::objects::error::Site;
use crate::lang::objects::names::Names;
use crate::lang::objects::primitives::{Operator, Primitive, Relation};
use crate::lang::objects::syntax::ExpId;
use crate::lang::objects::value::Literal;

pub struct Lowering<'a, 'c> {
    pub syntax: &'a Syntax,
    pub out: Emitter<'c>,
    pub mistakes: MistakeSet,
}

impl<'c> Lower<'c> for Lowering<'_, 'c> {
    fn out(&mut self) -> &mut Emitter<'c> {
        &mut self.out
    }

    fn site(&self, id: ExpId) -> Site {
        site(self.syntax, id)
    }

    fn construct(&mut self, id: ExpId) {
        let constant =
            if self.has(Slip::AssignableLet) { Binding::Assignable } else { Binding::Constant };
        match &self.syntax[id] {
            Exp::Literal(literal) => self.out.literal(literal.clone()),
            Exp::Variable(name) => self.out.load(*name),
            Exp::Operation(operator, operands) => self.operation(operator, operands),
            Exp::Let(bindings, body) if self.has(Slip::SequentialLet) => {
                self.sequential("let", bindings, constant, *body);
            }
            Exp::Let(bindings, body) => self.parallel("let", bindings, constant, *body),
            Exp::Var(bindings, body) if self.has(Slip::ParallelVar) => {
                self.parallel("var", bindings, Binding::Assignable, *body);
            }
            Exp::Var(bindings, body) => {
                self.sequential("var", bindings, Binding::Assignable, *body)
            }
            Exp::Letrec(procedures, body) => self.letrec(procedures, constant, *body),
            Exp::Set(name, value) => self.assignment(*name, *value),
            Exp::Begin(steps) => self.sequence(steps),
            Exp::If(arms, otherwise) => self.conditional(arms, *otherwise),
            Exp::For { counter, from, to, body } => self.for_loop(counter, [*from, *to], *body),
            Exp::Proc(text) | Exp::Meth(text) => self.closure(None, text, Binding::Assignable),
            Exp::Apply(callee, arguments) => self.call(*callee, arguments, Op::Call),
            Exp::Object(fields) => {
                let layout = Layout { names: fields.names.clone(), origins: Vec::new() };
                let layout = enter(&mut self.out.code.layouts, Rc::new(layout));
                self.after(&fields.values, Op::Object(layout));
            }
            Exp::Get(object, field) => self.after(&[*object], Op::Get(*field)),
            Exp::Update(object, field, value) => self.after(&[*object, *value], Op::Put(*field)),
            Exp::Send(object, field, arguments) => {
                self.call(*object, arguments, |count| Op::Invoke(*field, count));
            }
            Exp::Clone(originals) => {
                let count = if self.has(Slip::CloneFirstOnly) { 1 } else { originals.len() };
                self.after(&originals[..count], Op::Clone(count as u32));
            }
        }
    }
}

impl Lowering<'_, '_> {
    fn has(&self, slip: Slip) -> bool {
        self.mistakes.contains(slip as usize)
    }

    fn operation(&mut self, operator: &'static Operator, operands: &[ExpId]) {
        match operator.primitive {
            Primitive::And | Primitive::Or if self.has(Slip::ShortCircuit) => {
                self.short_circuit(operator.primitive == Primitive::Or, operands);
            }
            _ => {
                let (operator, most) = mistakes::operation(operator, self.mistakes);
                self.operate(operator, operands, most);
            }
        }
    }

    /// Stops at the first operand that has the `decisive` value.
    fn short_circuit(&mut self, decisive: bool, operands: &[ExpId]) {
        let mut decided = Vec::new();
        for &operand in operands {
            self.expression(operand);
            let on_false = self.emit(Op::Branch(0));
            if decisive {
                decided.push(self.emit(Op::Jump(0)));
                self.out.land(on_false);
            } else {
                decided.push(on_false);
            }
        }
        self.out.literal(Literal::Bool(!decisive));
        let exit = self.emit(Op::Jump(0));
        decided.into_iter().for_each(|jump| self.out.land(jump));
        self.out.literal(Literal::Bool(decisive));
        self.out.land(exit);
    }

    fn for_loop(&mut self, counter: &Names, bounds: [ExpId; 2], body: ExpId) {
        self.each(&bounds);
        let scope = self.out.open_scope("for", counter, Binding::Assignable);
        if self.has(Slip::ForRunsOnce) {
            // An untested round, which goes past the tested one into the body.
            self.emit(Op::Round { scope, test: None, done: 0 });
            let body = self.out.here() + 2;
            self.emit(Op::Jump(body));
        }
        let test = if self.has(Slip::ForExcludesEnd) { Relation::Less } else { Relation::AtMost };
        let round = self.emit(Op::Round { scope, test: Some(test), done: 0 });
        self.after(&[body], Op::Discard);
        self.out.unbind(1);
        self.emit(Op::Jump(round));
        self.out.land(round);
    }
}
