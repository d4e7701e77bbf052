//! From the class language to the core.

use super::mistakes::Slip;
use super::rules::site;
use super::syntax::{ClassC, Definition, Exp, Syntax};
use crate::lang::MistakeSet;
use crate::lang::objects::core::{Binding, ClassText, Emitter, Lower, Op};
use crate::lang::objects::error::Site;
use crate::lang::objects::names::NAMELESS;
use crate::lang::objects::syntax::ExpId;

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
        match &self.syntax[id] {
            Exp::Constant(constant) => self.out.literal(constant.clone()),
            Exp::Var(name) => self.out.load(*name),
            Exp::Primitive(operator, operands) => match operands[..] {
                [left, right] if self.has(Slip::StaleStoreOperator) => {
                    self.undoing(|lowering| lowering.expression(left));
                    self.after(&[right], Op::Operate(operator, 2));
                }
                _ => self.operate(operator, operands, u32::MAX),
            },
            Exp::LetC(name, value, body) => {
                self.expression(*value);
                self.out.bind("letC", name, Binding::Constant);
                self.expression(*body);
                self.out.unbind(1);
            }
            Exp::Seq(first, second) => self.sequence(&[*first, *second]),
            Exp::IfE(test, then, otherwise) => self.conditional(&[(*test, *then)], *otherwise),
            Exp::Fun(text) => {
                let name = Some(text.parameters[0]).filter(|name| *name != NAMELESS);
                self.closure(name, text, Binding::Optional);
            }
            Exp::Call(function, argument) => self.after(&[*function, *argument], Op::Apply),
            Exp::Ref(value) => self.after(&[*value], Op::Reference),
            Exp::Deref(reference) => self.after(&[*reference], Op::Fetch),
            Exp::Assign(reference, value) => self.after(&[*reference, *value], Op::Assign),
            Exp::ClassC(class) => self.class(class),
            Exp::NewC(class) => self.new_object(*class),
            Exp::SelfC => self.after(&[], Op::Current),
            Exp::Disp(object, name, argument) if self.has(Slip::ArgumentFirst) => {
                self.after(&[*argument, *object], Op::Reverse(2));
                self.emit(Op::Dispatch(*name));
            }
            Exp::Disp(object, name, argument) => {
                self.after(&[*object, *argument], Op::Dispatch(*name))
            }
            Exp::GetC(object, name) if self.has(Slip::GetDropsStore) => {
                self.undoing(|lowering| lowering.after(&[*object], Op::Get(*name)));
            }
            Exp::GetC(object, name) => self.after(&[*object], Op::Get(*name)),
            Exp::SetC(object, name, value) => self.after(&[*object, *value], Op::Put(*name)),
            Exp::Term(Definition { excess: Some(limit), .. }) => self.out.fail((*limit).into()),
            Exp::Term(Definition { body, .. }) => self.term(*body),
        }
    }
}

impl Lowering<'_, '_> {
    fn has(&self, slip: Slip) -> bool {
        self.mistakes.contains(slip as usize)
    }

    fn class(&mut self, class: &ClassC) {
        let (fields, methods) = (class.fnames.clone(), class.mnames.clone());
        let text = ClassText { span: Some(class.span), fields, methods, ..ClassText::default() };
        let text = self.out.code.classes.add(text);
        self.each(&[class.superclass, class.init]);
        self.after(&class.methods, Op::Class(text, class.methods.len() as u32));
    }

    fn new_object(&mut self, class: ExpId) {
        self.after(&[class], Op::Instantiate);
        let next = self.emit(Op::Initialize(0));
        self.emit(Op::Discard);
        self.emit(Op::Jump(next));
        self.out.land(next);
    }

    /// Lowers a part whose effects on the store are then lost.
    fn undoing(&mut self, part: impl FnOnce(&mut Self)) {
        self.emit(Op::Mark);
        part(self);
        self.emit(Op::Undo);
    }
}
