//! From Obliq to the core.

use std::convert::Infallible;
use std::rc::Rc;

use super::mistakes::{self, MistakeId};
use super::operators::is_test;
use super::syntax::Exp;
use crate::lang::objects::core::{self, Binding, Layout, Lower, Op, enter};
use crate::lang::objects::names::Names;
use crate::lang::objects::primitives::{Operator, Primitive, Relation};
use crate::lang::objects::syntax::{ExpId, Procedure};
use crate::lang::objects::value::Literal;

type Lowering<'a> = core::Lowering<'a, Exp, Infallible>;

impl Lower<Infallible> for Exp {
    fn lower(&self, lowering: &mut Lowering) {
        let constant = if lowering.has(MistakeId::AssignableLet) {
            Binding::Assignable
        } else {
            Binding::Constant
        };
        match self {
            Exp::Literal(literal) => lowering.out.literal(literal.clone()),
            Exp::Variable(name) => lowering.out.load(*name),
            Exp::Operation(operator, operands) => lowering.operation(operator, operands),
            Exp::Let(bindings, body) if lowering.has(MistakeId::SequentialLet) => {
                lowering.sequential("let", bindings, constant, *body);
            }
            Exp::Let(bindings, body) => lowering.parallel("let", bindings, constant, *body),
            Exp::Var(bindings, body) if lowering.has(MistakeId::ParallelVar) => {
                lowering.parallel("var", bindings, Binding::Assignable, *body);
            }
            Exp::Var(bindings, body) => {
                lowering.sequential("var", bindings, Binding::Assignable, *body)
            }
            Exp::Letrec(procedures, body) => lowering.letrec(procedures, constant, *body),
            Exp::Set(name, value) => lowering.assignment(*name, *value),
            Exp::Begin(steps) => lowering.sequence(steps),
            Exp::If(arms, otherwise) => lowering.conditional(arms, *otherwise),
            Exp::For { counter, from, to, body } => lowering.for_loop(counter, [*from, *to], *body),
            Exp::Proc(text) | Exp::Meth(text) => lowering.closure(None, text, Binding::Assignable),
            Exp::Apply(callee, arguments) => lowering.call(*callee, arguments, Op::Call),
            Exp::Object(fields) => {
                let layout = Layout { names: fields.names.clone(), origins: Vec::new() };
                let layout = enter(&mut lowering.out.code.layouts, Rc::new(layout));
                lowering.out.check_repetition(&fields.names);
                if lowering.has(MistakeId::FieldsEvaluatedLate) {
                    fields.values.iter().for_each(|&value| lowering.delayed(value));
                } else {
                    lowering.right_sides(fields);
                }
                lowering.emit(Op::Object(layout));
            }
            Exp::Get(object, field) => lowering.after(&[*object], Op::Get(*field)),
            Exp::Update(object, field, value) if lowering.has(MistakeId::FieldsEvaluatedLate) => {
                lowering.expression(*object);
                lowering.delayed(*value);
                lowering.emit(Op::Put(*field));
            }
            Exp::Update(object, field, value) => {
                lowering.call(*object, &[*value], |_| Op::Put(*field))
            }
            Exp::Send(object, field, arguments) => {
                lowering.call(*object, arguments, |count| Op::Invoke(*field, count));
            }
            Exp::Clone(originals) => {
                let count =
                    if lowering.has(MistakeId::CloneFirstOnly) { 1 } else { originals.len() };
                lowering.after(&originals[..count], Op::Clone(count as u32));
            }
        }
    }

    /// Obliq has no definitions, but a mistake in a grammar shows before the expression runs.
    fn lower_definitions(_: &[Infallible], lowering: &mut Lowering) {
        let syntax = lowering.syntax;
        if lowering.has(MistakeId::ConditionsOnlyTests) {
            // An interpreter that takes `0` for true must be able to read it as a condition.
            let reads_literals = lowering.has(MistakeId::UncheckedGuard)
                || lowering.has(MistakeId::UncheckedOperand);
            let is_read = |exp: &Exp| {
                is_written_as_test(exp) || reads_literals && matches!(exp, Exp::Literal(_))
            };
            lowering.refuse_any("a condition that is not written as a test", |exp| {
                conditions(exp).into_iter().any(|id| !is_read(&syntax[id]))
            });
        }
        if lowering.has(MistakeId::OneOperandRefused) {
            lowering.refuse_any("fewer than two operands", folds_fewer_than_two);
        }
        if lowering.has(MistakeId::OperandsCountedEarly) {
            lowering.refuse_any("a wrong number of operands", has_wrong_count);
        }
    }
}

fn is_written_as_test(exp: &Exp) -> bool {
    match exp {
        Exp::Operation(operator, _) => is_test(operator),
        other => matches!(other, Exp::Literal(Literal::Bool(_))),
    }
}

fn folds_fewer_than_two(exp: &Exp) -> bool {
    use Primitive::{And, Concatenate, FoldRight, Or};
    let Exp::Operation(operator, operands) = exp else { return false };
    matches!(operator.primitive, FoldRight(_) | Concatenate | And | Or) && operands.len() < 2
}

fn has_wrong_count(exp: &Exp) -> bool {
    let Exp::Operation(operator, operands) = exp else { return false };
    !operator.primitive.count().admits(operands.len())
}

/// The parts of an expression that must give booleans.
fn conditions(exp: &Exp) -> Vec<ExpId> {
    use Primitive::{And, Not, Or};
    match exp {
        Exp::If(arms, _) => arms.iter().map(|(condition, _)| *condition).collect(),
        Exp::Operation(Operator { primitive: Not | And | Or, .. }, operands) => operands.clone(),
        _ => Vec::new(),
    }
}

impl Lowering<'_> {
    fn has(&self, mistake: MistakeId) -> bool {
        self.mistakes.contains(mistake as usize)
    }

    fn operation(&mut self, operator: &'static Operator, operands: &[ExpId]) {
        match operator.primitive {
            Primitive::And | Primitive::Or if self.has(MistakeId::ShortCircuit) => {
                self.short_circuit(operator.primitive == Primitive::Or, operands);
            }
            _ => {
                let (operator, most) = mistakes::operation(operator, self.mistakes);
                self.operate(operator, operands, most);
            }
        }
    }

    /// Makes a closure for `Get` to call. Where a method runs is a mistake of its own.
    fn delayed(&mut self, body: ExpId) {
        if matches!(self.syntax[body], Exp::Proc(_) | Exp::Meth(_)) {
            return self.expression(body);
        }
        let text = Procedure { parameters: Names::default(), body, span: self.syntax.span(body) };
        self.closure(None, &Rc::new(text), Binding::Delayed);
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
        self.expression(bounds[0]);
        let upper_bound = self.out.here();
        self.expression(bounds[1]);
        let scope = self.out.open_scope("for", counter, Binding::Assignable);
        if self.has(MistakeId::ForRunsOnce) {
            // An untested round, which goes past the tested one into the body.
            self.emit(Op::Round { scope, test: None, done: 0 });
            let body = self.out.here() + 2;
            self.emit(Op::Jump(body));
        }
        let test =
            if self.has(MistakeId::ForExcludesEnd) { Relation::Less } else { Relation::AtMost };
        let round = self.emit(Op::Round { scope, test: Some(test), done: 0 });
        self.after(&[body], Op::Discard);
        self.out.unbind(1);
        if self.has(MistakeId::ForBoundReevaluated) && !self.has(MistakeId::ForRunsOnce) {
            self.emit(Op::Discard);
            self.emit(Op::Jump(upper_bound));
        } else {
            self.emit(Op::Jump(round));
        }
        self.out.land(round);
        if self.has(MistakeId::ForGivesOtherValue) {
            self.replace_value(Literal::Nil);
        }
    }
}
