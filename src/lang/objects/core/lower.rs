//! Lowering the constructs that the languages share.

use std::rc::Rc;

use super::{Binding, ClassId, Emitter, Label, Lambda, LambdaId, Op, enter};
use crate::lang::MistakeSet;
use crate::lang::objects::error::Fault;
use crate::lang::objects::names::Names;
use crate::lang::objects::primitives::Operator;
use crate::lang::objects::syntax::{Bindings, Construct, ExpId, Procedure, Syntax};
use crate::lang::objects::value::Literal;
use crate::limits::deep;
use crate::source::Symbol;

/// What a language says about its expressions and its definitions `D`. [`Lowering`] has the rest.
pub trait Lower<D>: Construct + Sized {
    /// Emits the instructions of one construct, which leave its value on the operand stack.
    fn lower(&self, lowering: &mut Lowering<Self, D>);

    /// Emits the definitions that take effect before the program's expression runs.
    fn lower_definitions(_definitions: &[D], _lowering: &mut Lowering<Self, D>) {}
}

pub struct Lowering<'a, E, D> {
    pub syntax: &'a Syntax<E, D>,
    pub out: Emitter<'a>,
    pub mistakes: MistakeSet,
    /// The EOPL class whose methods are being lowered.
    pub host: Option<ClassId>,
}

impl<'a, E: Lower<D>, D> Lowering<'a, E, D> {
    pub fn new(syntax: &'a Syntax<E, D>, out: Emitter<'a>, mistakes: MistakeSet) -> Self {
        Lowering { syntax, out, mistakes, host: None }
    }

    /// Emits the definitions from the `first`th on, and then the expression.
    pub fn program(mut self, first: usize, body: Option<ExpId>) {
        E::lower_definitions(&self.syntax.definitions[first..], &mut self);
        self.each(body.as_slice());
    }

    /// For a mistake in an interpreter's grammar: fails at once if the program has such a part.
    pub fn refuse_any(&mut self, what: &'static str, is_refused: impl Fn(&E) -> bool) {
        if let Some(id) = self.syntax.find(is_refused) {
            self.out.site = self.syntax.site(id);
            self.out.fail(Fault::Refused(what));
        }
    }

    pub fn emit(&mut self, op: Op) -> Label {
        self.out.emit(op)
    }

    pub fn expression(&mut self, id: ExpId) {
        let outer = std::mem::replace(&mut self.out.site, self.syntax.site(id));
        deep(|| self.syntax[id].lower(self));
        self.out.site = outer;
    }

    pub fn each(&mut self, ids: &[ExpId]) {
        ids.iter().for_each(|&id| self.expression(id));
    }

    /// Lowers the operands of an operator or a call, and gives their count.
    pub fn operands(&mut self, ids: &[ExpId]) -> u32 {
        self.in_order(ids, self.out.code.mistakes.operands_right_to_left)
    }

    /// Lowers the right sides of a `let`, or the fields of an object.
    pub fn right_sides(&mut self, of: &Bindings<ExpId>) {
        self.in_order(&of.values, self.out.code.mistakes.bindings_right_to_left);
    }

    /// Whichever runs first, the values end in the order of the text.
    fn in_order(&mut self, ids: &[ExpId], right_to_left: bool) -> u32 {
        let count = ids.len() as u32;
        if right_to_left && count > 1 {
            ids.iter().rev().for_each(|&id| self.expression(id));
            self.emit(Op::Reverse(count));
        } else {
            self.each(ids);
        }
        count
    }

    /// Lowers the parts in order, and then emits `op`.
    pub fn after(&mut self, parts: &[ExpId], op: Op) {
        self.each(parts);
        self.emit(op);
    }

    /// Lowers `first` and then the operands, whose count `op` is given.
    pub fn call(&mut self, first: ExpId, operands: &[ExpId], op: impl FnOnce(u32) -> Op) {
        let count = operands.len() as u32;
        if self.out.code.mistakes.operands_before_operator {
            self.operands(operands);
            self.expression(first);
            // These two move `first` below the operands, and leave the operands in order.
            self.emit(Op::Reverse(count + 1));
            self.emit(Op::Reverse(count));
        } else {
            self.expression(first);
            self.operands(operands);
        }
        self.emit(op(count));
    }

    /// Applies an operator to at most `most` of its operands.
    pub fn operate(&mut self, operator: &'static Operator, ids: &[ExpId], most: u32) {
        let count = self.operands(ids);
        for _ in most..count {
            self.emit(Op::Discard);
        }
        self.emit(Op::Operate(operator, count.min(most)));
    }

    pub fn sequence(&mut self, steps: &[ExpId]) {
        for (index, &step) in steps.iter().enumerate() {
            if index > 0 {
                self.emit(Op::Discard);
            }
            self.expression(step);
        }
    }

    /// `arms` holds tests, each with its consequent.
    pub fn conditional(&mut self, arms: &[(ExpId, ExpId)], otherwise: ExpId) {
        if self.out.code.mistakes.both_branches {
            return self.eager_conditional(arms, otherwise);
        }
        let mut exits = Vec::new();
        for &(test, consequent) in arms {
            self.expression(test);
            let branch = self.emit(Op::Branch(0));
            self.expression(consequent);
            exits.push(self.emit(Op::Jump(0)));
            self.out.land(branch);
        }
        self.expression(otherwise);
        exits.into_iter().for_each(|exit| self.out.land(exit));
    }

    /// Evaluates every part, and then chooses among the values, from the last arm to the first.
    fn eager_conditional(&mut self, arms: &[(ExpId, ExpId)], otherwise: ExpId) {
        arms.iter().for_each(|&(test, consequent)| self.each(&[test, consequent]));
        self.expression(otherwise);
        for _ in arms {
            self.emit(Op::Reverse(3));
            let branch = self.emit(Op::Branch(0));
            self.emit(Op::Reverse(2));
            self.out.land(branch);
            self.emit(Op::Discard);
        }
    }

    pub fn assignment(&mut self, name: Symbol, value: ExpId) {
        let store = match self.out.resolve(name) {
            Some((_, Binding::IgnoresAssignment)) => return self.lost_assignment(value),
            Some((address, binding)) if binding != Binding::Constant => Op::Store(address),
            _ => {
                self.emit(Op::Locate(name));
                Op::StoreNamed(name)
            }
        };
        self.expression(value);
        self.emit(store);
    }

    fn lost_assignment(&mut self, value: ExpId) {
        self.expression(value);
        if let Some(result) = self.out.code.assignment_gives.clone() {
            self.replace_value(result);
        }
    }

    /// Drops the value of the construct so far, and gives `result`.
    pub fn replace_value(&mut self, result: Literal) {
        self.emit(Op::Discard);
        self.out.literal(result);
    }

    /// Binds all the names at once, after all their values have been found.
    pub fn parallel(
        &mut self,
        title: &'static str,
        of: &Bindings<ExpId>,
        how: Binding,
        body: ExpId,
    ) {
        self.right_sides(of);
        self.out.bind(title, &of.names, how);
        self.expression(body);
        self.out.unbind(1);
    }

    /// Binds each name before the next value is found.
    pub fn sequential(
        &mut self,
        title: &'static str,
        of: &Bindings<ExpId>,
        how: Binding,
        body: ExpId,
    ) {
        for (name, &value) in of.iter() {
            self.expression(value);
            self.out.bind(title, &Names::of([name]), how);
        }
        self.expression(body);
        self.out.unbind(of.values.len());
    }

    pub fn letrec(&mut self, procedures: &Bindings<Rc<Procedure>>, how: Binding, body: ExpId) {
        let recursive = !self.out.code.mistakes.letrec_not_recursive;
        let scope = recursive.then(|| self.out.open_scope("letrec", &procedures.names, how));
        for (name, text) in procedures.iter() {
            self.closure(Some(name), text, Binding::Assignable);
        }
        match scope {
            Some(scope) => _ = self.emit(Op::BindRecursively(scope)),
            None => self.out.bind("letrec", &procedures.names, how),
        }
        self.expression(body);
        self.out.unbind(1);
    }

    pub fn closure(&mut self, name: Option<Symbol>, text: &Rc<Procedure>, how: Binding) {
        let next = self.out.code.lambdas.len() as LambdaId;
        self.emit(Op::Close(next));
        self.lambda(name, text, how);
    }

    /// Emits a body, which the instruction before must jump over.
    pub fn lambda(&mut self, name: Option<Symbol>, text: &Rc<Procedure>, how: Binding) -> LambdaId {
        let out = &mut self.out;
        let (mistakes, outer_scopes, entry) = (out.code.mistakes, out.code.chain.len(), out.here());
        let has_other_environment = matches!(how, Binding::Method(_) | Binding::Delayed);
        if has_other_environment || mistakes.procedures_see_caller || mistakes.methods_see_caller {
            out.code.chain.push(None);
        }
        let scope = out.open_scope("call", &text.parameters, how);
        let lambda = Lambda { name, text: Rc::clone(text), scope, entry, end: entry };
        let id = enter(&mut out.code.lambdas, lambda);
        self.expression(text.body);
        let out = &mut self.out;
        out.emit(Op::Return);
        out.code.chain.truncate(outer_scopes);
        out.code.lambdas[id as usize].end = out.here();
        id
    }

    /// Emits a use of a named term, and at the first use its code. Its free variables mean
    /// something else at each use, so they are left to be found by name.
    pub fn term(&mut self, body: ExpId) {
        if !self.out.code.terms.contains_key(&body) {
            let over = self.emit(Op::Jump(0));
            self.out.code.chain.push(None);
            self.after(&[body], Op::Return);
            let out = &mut self.out;
            out.code.chain.pop();
            out.code.terms.insert(body, over + 1);
            out.land(over);
        }
        let entry = self.out.code.terms[&body];
        self.emit(Op::Expand(entry));
    }
}
