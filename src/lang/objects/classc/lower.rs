//! From the class language to the core.

use super::mistakes::MistakeId;
use super::syntax::{ClassC, Definition, Exp};
use crate::lang::objects::core::{self, Binding, ClassText, Lower, Op};
use crate::lang::objects::error::Fault;
use crate::lang::objects::names::NAMELESS;
use crate::lang::objects::syntax::ExpId;

type Lowering<'a> = core::Lowering<'a, Exp, Definition>;

impl Lower<Definition> for Exp {
    fn lower(&self, lowering: &mut Lowering) {
        match self {
            Exp::Constant(constant) => lowering.out.literal(constant.clone()),
            Exp::Var(name) => lowering.out.load(*name),
            Exp::Primitive(operator, operands) => match operands[..] {
                [left, right] if lowering.has(MistakeId::StaleStoreOperator) => {
                    lowering.undoing(|lowering| lowering.expression(left));
                    lowering.after(&[right], Op::Operate(operator, 2));
                }
                _ => lowering.operate(operator, operands, u32::MAX),
            },
            Exp::LetC(name, value, body) => {
                lowering.expression(*value);
                lowering.out.bind("letC", name, Binding::Constant);
                lowering.expression(*body);
                lowering.out.unbind(1);
            }
            Exp::Seq(first, second) if lowering.has(MistakeId::StaleStoreSeq) => {
                lowering.undoing(|lowering| lowering.after(&[*first], Op::Discard));
                lowering.expression(*second);
            }
            Exp::Seq(first, second) => lowering.sequence(&[*first, *second]),
            Exp::IfE(test, then, otherwise) => lowering.conditional(&[(*test, *then)], *otherwise),
            Exp::Fun(text) => {
                let name = Some(text.parameters[0]).filter(|name| *name != NAMELESS);
                lowering.closure(name, text, Binding::Optional);
            }
            Exp::Call(function, _)
                if lowering.has(MistakeId::OnlyNamesApplied)
                    && !matches!(lowering.syntax[*function], Exp::Var(_)) =>
            {
                lowering.out.fail(Fault::Refused("a call of something that is not a name"));
            }
            Exp::Call(function, argument) => lowering.call(*function, &[*argument], |_| Op::Apply),
            Exp::Ref(value) => lowering.after(&[*value], Op::Reference),
            Exp::Deref(reference) => lowering.after(&[*reference], Op::Fetch),
            Exp::Assign(reference, value) => lowering.after(&[*reference, *value], Op::Assign),
            Exp::ClassC(class) => lowering.class(class),
            Exp::NewC(class) => lowering.new_object(*class),
            Exp::SelfC => lowering.after(&[], Op::Current),
            Exp::Disp(object, name, argument) if lowering.has(MistakeId::ArgumentFirst) => {
                lowering.after(&[*argument, *object], Op::Reverse(2));
                lowering.emit(Op::Dispatch(*name));
            }
            Exp::Disp(object, name, argument) => {
                lowering.after(&[*object, *argument], Op::Dispatch(*name))
            }
            Exp::GetC(object, name) if lowering.has(MistakeId::GetDropsStore) => {
                lowering.undoing(|lowering| lowering.after(&[*object], Op::Get(*name)));
            }
            Exp::GetC(object, name) => lowering.after(&[*object], Op::Get(*name)),
            Exp::SetC(object, name, value) => lowering.after(&[*object, *value], Op::Put(*name)),
            Exp::Term(Definition { excess: Some(limit), .. }) => lowering.out.fail((*limit).into()),
            Exp::Term(Definition { body, .. }) => lowering.term(*body),
        }
    }
}

impl Lowering<'_> {
    fn has(&self, mistake: MistakeId) -> bool {
        self.mistakes.contains(mistake as usize)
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
